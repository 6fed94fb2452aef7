package generate

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// inexact reports whether the last bits of p's result depend on who computes it.
func inexact(p *ir.Prim) bool {
	return slices.Contains([]*ir.Prim{ir.FloatSin, ir.FloatCos, ir.FloatExp, ir.FloatLog, ir.FloatAtan2, ir.FloatPow}, p)
}

// unrestricted reports whether p may be given any arguments of the right types,
// and is not the business of some other form.
func unrestricted(p *ir.Prim) bool {
	special := ofKind(ir.ContextKind, ir.RegionKind)
	return p.Effects&(ir.Writes|ir.Guarded) == 0 && !special(p.Result) && p != ir.ArrayNew
}

// primitive applies any primitive that can give a t.
func (g *generator) primitive(t ir.Type, size int) ir.Expr {
	var options []*ir.Prim
	risky := g.risks(35)
	for _, p := range ir.Prims() {
		switch {
		case !unrestricted(p) || inexact(p) || ir.KindOf(p.Result) == ir.VarKind:
		case !solve(ir.BindTypes(p.TypeParams, nil), p.Result, t):
		case g.cheap && (p == ir.StringConcat || p == ir.StringJoin || len(p.Raises) > 0):
		case p == ir.IntAdd || p == ir.IntSub || p == ir.Eq || p == ir.IntLt || p == ir.StringConcat:
			options = append(options, p, p, p)
		case len(p.Raises) == 0 || risky:
			options = append(options, p)
		}
	}
	if len(options) == 0 {
		return nil
	}
	p := pick(g, options...)
	s := ir.BindTypes(p.TypeParams, nil)
	solve(s, p.Result, t)
	if p == ir.Eq || p == ir.Ne {
		s[p.TypeParams[0]] = g.equatableType()
	}
	op := &ir.Op{Prim: p, TypeArgs: g.instance(p.TypeParams, s)}
	op.Args = g.exprs(ir.BindTypes(p.TypeParams, op.TypeArgs).Types(p.Params), size)
	if p == ir.FloatFormat {
		op.Args[1], op.Args[2] = g.number('e', 'g'), g.number(-1, 4)
	}
	return op
}

// drill prints the result of one primitive on edge cases, each of which the
// compiler may or may not be able to see.
func (g *generator) drill() ir.Expr {
	prims := slices.DeleteFunc(ir.Prims(), func(p *ir.Prim) bool {
		return len(p.Params) == 0 || !unrestricted(p) && p != ir.ArrayNew && p != ir.ArraySet
	})
	p := pick(g, prims...)
	op := &ir.Op{Prim: p, TypeArgs: repeat(len(p.TypeParams), g.equatableType)}
	for _, t := range ir.BindTypes(p.TypeParams, op.TypeArgs).Types(p.Params) {
		var arg ir.Expr
		switch {
		case p == ir.ArrayNew && op.Args == nil:
			arg = ir.IntLit(pick[int64](g, -1, 0, 1, 3, ir.MaxArrayLength+1, -1<<63, 1<<63-1))
		case p == ir.FloatFormat && op.Args != nil:
			arg = ir.IntLit(pick[int64](g, 'e', 'f', 'g', 'g', 'x', 'e'+256, -1, -2, 0, 1001))
		case ofKind(ir.IntKind, ir.WordKind, ir.FloatKind, ir.StringKind)(t):
			arg = g.literal(t, 70)
		default:
			arg = g.expr(t, 4)
		}
		if g.chance(40) {
			arg = g.opaque(arg)
		}
		op.Args = append(op.Args, arg)
	}
	if inexact(p) {
		return g.println(ir.FloatFormat.Of(op, ir.IntLit('e'), ir.IntLit(2)))
	}
	return g.report(op)
}
