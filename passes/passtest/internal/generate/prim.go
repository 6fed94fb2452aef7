package generate

import (
	"math"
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
	return p.Effects&(ir.Writes|ir.Guarded) == 0 && !p.IsDyn() && !special(p.Result) && p != ir.ArrayNew && p != ir.RefLocal && p != ir.RegionMark && p != ir.RegionLevel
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
	} else if i := g.rand.IntN(2); len(p.Raises) > 0 && i < len(p.Params) && ir.KindOf(p.Params[i]) == ir.IntKind && g.risks(20) {
		op.Args[i] = ir.IntLit(pick(g, extremeInts...))
	}
	return op
}

// drill prints the results of one primitive on edge cases. Each operand is a
// literal or else a parameter, since compilers treat the two apart.
func (g *generator) drill() ir.Expr {
	prims := slices.DeleteFunc(ir.Prims(), func(p *ir.Prim) bool {
		return len(p.Params) == 0 || !unrestricted(p) && p != ir.ArrayNew && p != ir.ArraySet
	})
	p := pick(g, prims...)
	if len(p.Raises) == 0 {
		p = pick(g, prims...)
	}
	op := &ir.Op{Prim: p, TypeArgs: repeat(len(p.TypeParams), g.equatableType)}
	ts := ir.BindTypes(p.TypeParams, op.TypeArgs).Types(p.Params)
	var params []*ir.Var
	var places []int // of params among the operands
	for i, t := range ts {
		if g.chance(35) {
			op.Args = append(op.Args, g.edgeCase(p, i, t))
			continue
		}
		v := g.newVar(t)
		params, places, op.Args = append(params, v), append(places, i), append(op.Args, ir.Use(v))
	}
	var result ir.Expr = op
	if inexact(p) {
		result = ir.FloatFormat.Of(op, ir.IntLit('e'), ir.IntLit(2))
	}
	body := g.guard(g.report(result))
	if len(params) == 0 {
		return body
	}
	f := g.newVar(ir.FuncOf(ir.TypesOf(params), ir.Unit))
	calls := repeat(g.between(2, 6), func() ir.Binding {
		call := ir.Apply(ir.Use(f))
		for _, i := range places {
			call.Args = append(call.Args, g.edgeCase(p, i, ts[i]))
		}
		return ir.Do(call)
	})
	var fn ir.Expr = ir.Fn(params, body)
	if g.chance(60) {
		fn = g.opaque(fn)
	}
	return ir.Let(append([]ir.Binding{ir.Bind(f, fn)}, calls...), ir.Group())
}

// edgeCase returns operand i of p, which has type t.
func (g *generator) edgeCase(p *ir.Prim, i int, t ir.Type) ir.Expr {
	switch {
	case p == ir.ArrayNew && i == 0:
		return ir.IntLit(pick[int64](g, -1, 0, 1, 3, ir.MaxArrayLength+1, math.MinInt64, math.MaxInt64))
	case p == ir.FloatFormat && i == 1:
		return ir.IntLit(pick[int64](g, 'e', 'f', 'g', 'e', 'f', 'g', 'x', 'e'+256))
	case p == ir.FloatFormat && i == 2:
		return ir.IntLit(pick[int64](g, -2, -1, 0, 1, 3, 20, 1001))
	case ir.KindOf(t) == ir.IntKind && g.chance(50):
		return ir.IntLit(pick(g, extremeInts...))
	case ofKind(ir.IntKind, ir.WordKind, ir.FloatKind, ir.StringKind)(t):
		return g.literal(t, 65)
	}
	defer g.enter()()
	g.pure, g.cheap = true, true
	return g.introduce(t, 3)
}
