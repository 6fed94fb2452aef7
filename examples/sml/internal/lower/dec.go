package lower

import (
	"slices"

	"github.com/tilia-ir/tilia/examples/sml/internal/core"
	"github.com/tilia-ir/tilia/examples/sml/internal/syntax"
	"github.com/tilia-ir/tilia/examples/sml/internal/types"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/pattern"
)

func (l *lowerer) decs(decs []core.Dec) (b block) {
	for _, d := range decs {
		switch d := d.(type) {
		case *core.Exn:
			l.exnDec(&b, d)
		case *core.Rec:
			l.rec(&b, d)
		case *core.Val:
			if len(d.Params) > 0 {
				l.polymorphicVal(&b, d)
			} else {
				l.val(&b, d, true)
			}
		}
	}
	return b
}

func (l *lowerer) exnDec(b *block, d *core.Exn) {
	o, payload := origin(d.Node), l.typ(d.Arg)
	l.vars[d] = variable{Var: &ir.Var{Origin: o, Name: d.Text, Type: ir.TagOf(payload)}}
	name := ir.At(o, ir.StringLit(d.Text))
	b.bind(l.vars[d].Var, &ir.Op{Origin: o, Prim: ir.ExnTag, TypeArgs: []ir.Type{payload}, Args: []ir.Expr{name}})
}

func (l *lowerer) rec(b *block, d *core.Rec) {
	funs := &ir.Funs{Origin: origin(d.Vars[0].Node), Defs: make([]ir.Fun, len(d.Vars))}
	l.under(d.Params, func(params []*ir.TypeVar) {
		for i, v := range d.Vars {
			f := l.declare(v)
			f.TypeParams, f.Type = params, l.comparingType(d.Params, f.Type)
			funs.Defs[i].Var, l.vars[v] = f, variable{Var: f, params: d.Params}
		}
		for i, fn := range d.Fns {
			funs.Defs[i].Lambda = l.comparing(origin(fn.Node), d.Params, func() ir.Expr { return l.fn(fn) }).(*ir.Lambda)
		}
	})
	*b = append(*b, funs)
}

// val binds the variables of a pattern. One that can fail yields the tuple of its
// variables, so that what follows is not nested in a match.
func (l *lowerer) val(b *block, d *core.Val, warn bool) {
	o, x := origin(d.Node), l.exp(d.Exp)
	if !refutable(d.Pat) {
		l.destructure(b, d.Pat, x)
		return
	}
	var p patterns
	row := pattern.Row{Patterns: []pattern.Pattern{l.pat(&p, d.Pat)}}
	found, results := &ir.Tuple{Origin: o}, &ir.TupleType{}
	for _, v := range d.Vars {
		found.Elems, results.Elems = append(found.Elems, use(o, l.vars[v].Var)), append(results.Elems, l.typ(v.Type))
	}
	row.Body = ir.Let(p.rebuilt, found)
	result := compile(pattern.Match{Origin: o, Scrutinees: []ir.Expr{x}, Rows: []pattern.Row{row}, Fail: l.failure(o, core.Bind, results)})
	if warn {
		l.warnMissing(d.Node, result, p.chars)
	}
	all := b.atom(result.Expr, results)
	for i, v := range d.Vars {
		b.bind(l.declare(v), &ir.Select{Origin: o, X: all, Index: i})
	}
}

// refutable reports whether p has anything but variables and tuples of the IR.
func refutable(p core.Pat) bool {
	switch p := p.(type) {
	case *core.VarPat:
		return refutable(p.As)
	case *core.RecordPat:
		return wide(types.As(p.Type, types.Record)) || slices.ContainsFunc(p.Fields, func(f syntax.Field[core.Pat]) bool { return refutable(f.Value) })
	}
	return p != nil
}

// destructure evaluates x and binds the variables of a pattern that cannot fail.
func (l *lowerer) destructure(b *block, p core.Pat, x ir.Expr) {
	o := x.Source()
	if v, ok := p.(*core.VarPat); ok {
		bound := l.declare(v.Var)
		b.bind(bound, x)
		l.destructure(b, v.As, use(o, bound))
		return
	}
	if record, ok := p.(*core.RecordPat); ok && len(record.Fields) > 0 {
		t := types.As(record.Type, types.Record)
		x = b.atom(x, l.typ(t))
		for _, f := range record.Fields {
			if f.Value != nil {
				l.destructure(b, f.Value, l.field(o, x, t, t.Field(f.Label)))
			}
		}
	} else if _, evaluated := x.(*ir.Ident); !evaluated {
		b.bind(nil, x)
	}
}

// polymorphicVal lowers a binding with type parameters. The IR generalises only
// variables, so a pattern is matched once to see that it does match, and again for
// each polymorphic variable.
func (l *lowerer) polymorphicVal(b *block, d *core.Val) {
	if p, ok := d.Pat.(*core.VarPat); ok && p.As == nil {
		l.generalize(b, p.Var, d.Params, func() ir.Expr { return l.exp(d.Exp) })
		return
	}
	whole := &core.Var{Name: syntax.Name{Node: d.Node, Text: "whole"}, Type: d.Type}
	l.generalize(b, whole, d.Params, func() ir.Expr { return l.exp(d.Exp) })
	instance := &core.Use{Node: d.Node, Def: whole, Args: types.AsTypes(d.Params), Type: d.Type}
	l.val(b, &core.Val{Node: d.Node, Pat: d.Pat, Vars: d.Vars, Exp: instance}, true)
	for _, v := range d.Vars {
		if !mentions(v.Type, d.Params) {
			continue
		}
		l.generalize(b, v, d.Params, func() ir.Expr {
			var inner block
			l.val(&inner, &core.Val{Node: d.Node, Pat: pathTo(v, d.Pat), Vars: []*core.Var{v}, Exp: instance}, false)
			return ir.Let(inner, use(origin(d.Node), l.vars[v].Var))
		})
	}
}

// generalize binds v to a nonexpansive expression. If that is no value to the IR,
// it is evaluated again at each use, which cannot be told apart.
func (l *lowerer) generalize(b *block, v *core.Var, params []*types.Var, value func() ir.Expr) {
	l.under(params, func(typeParams []*ir.TypeVar) {
		x := l.comparing(origin(v.Node), params, value)
		bound, thunk := l.declare(v), !ir.IsValue(x)
		bound.TypeParams, bound.Type = typeParams, l.comparingType(params, bound.Type)
		if thunk {
			x, bound.Type = &ir.Lambda{Origin: bound.Origin, Body: x}, ir.FuncOf(nil, bound.Type)
		}
		l.vars[v] = variable{Var: bound, params: params, thunk: thunk}
		b.bind(bound, x)
	})
}

func mentions(t types.Type, params []*types.Var) (found bool) {
	types.Walk(t, func(t types.Type) bool {
		v, ok := t.(*types.Var)
		found = found || ok && slices.Contains(params, v)
		return !found
	})
	return found
}

// pathTo returns the part of p that leads to v, or nil if none does.
func pathTo(v *core.Var, p core.Pat) core.Pat {
	switch p := p.(type) {
	case *core.VarPat:
		if p.Var == v {
			return &core.VarPat{Var: v}
		}
		return pathTo(v, p.As)
	case *core.ConPat:
		if arg := pathTo(v, p.Arg); arg != nil {
			return &core.ConPat{Con: p.Con, Arg: arg}
		}
	case *core.RecordPat:
		for _, f := range p.Fields {
			if f.Value = pathTo(v, f.Value); f.Value != nil {
				return &core.RecordPat{Fields: []syntax.Field[core.Pat]{f}, Type: p.Type}
			}
		}
	}
	return nil
}
