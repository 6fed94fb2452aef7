package checks

import (
	"cmp"

	"github.com/tilia-ir/tilia/internal/retype"
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes/flow"
)

// An unboxer gives each place that holds one kind that type, and converts where it
// meets a dyn.
type unboxer struct {
	*places
	types retype.Rewriter
}

func unbox(body ir.Expr, values func(ir.Expr) flow.Set) ir.Expr {
	u := &unboxer{places: findPlaces(body, values)}
	u.types.Type = u.typeAt
	return u.expr(body, nil)
}

// typeAt returns the type that a variable or label has once places are unboxed.
func (u *unboxer) typeAt(at retype.Site, t ir.Type) ir.Type {
	v := at.Var
	if content := u.kind(u.contents[v]); content != nil {
		return ir.RefOf(content)
	}
	if l := u.functions[v]; l != nil {
		result := cmp.Or(u.kind(u.results[v]), t.(*ir.FuncType).Result)
		return &ir.FuncType{Params: ir.TypesOf(u.types.Vars(l.Params)), Result: result, Conv: l.Conv}
	}
	return cmp.Or(u.kind(u.vars[v]), t)
}

// expr rewrites e. If want is not nil, e is a dyn of that kind and the result is what it
// holds.
func (u *unboxer) expr(e ir.Expr, want ir.Type) ir.Expr {
	branch := func(child ir.Expr) ir.Expr { return u.expr(child, want) }
	switch e := e.(type) {
	case *ir.Block:
		bindings := make([]ir.Binding, len(e.Bindings))
		for i, b := range e.Bindings {
			bindings[i] = u.binding(b)
		}
		if len(bindings) == 0 {
			return branch(e.Body)
		}
		return &ir.Block{Origin: e.Origin, Bindings: bindings, Body: branch(e.Body)}
	case *ir.Match:
		m := *ir.MapChildren(&ir.Match{Origin: e.Origin, Arms: e.Arms, Default: e.Default}, branch).(*ir.Match)
		m.X = u.expr(e.X, nil)
		return &m
	case *ir.Join:
		return ir.MapChildren(u.types.Join(e, want), branch)
	case *ir.Try, *ir.LetRegion:
		return ir.MapChildren(e, branch)
	case *ir.Jump:
		return u.types.Node(u.operands(e))
	case *ir.Raise:
		return &ir.Raise{Origin: e.Origin, X: u.expr(e.X, nil), Type: cmp.Or(want, e.Type)}
	}
	return convert(u.simple(e), u.kind(u.source(e)), want)
}

// simple rewrites an expression that has no branches, and leaves its value as it comes.
func (u *unboxer) simple(e ir.Expr) ir.Expr {
	switch e := e.(type) {
	case *ir.Ident:
		return &ir.Ident{Origin: e.Origin, Var: u.types.Var(e.Var)}
	case *ir.Op:
		if e.Prim == ir.DynAs {
			return u.expr(e.Args[0], e.TypeArgs[0])
		}
		if e.Prim == ir.RefGet || e.Prim == ir.RefSet {
			content := cmp.Or(u.kind(u.contents[term.Var(e.Args[0])]), e.TypeArgs[0])
			return ir.At(e.Origin, e.Prim.At(content, u.operands(e).(*ir.Op).Args...))
		}
	}
	return u.operands(e)
}

func (u *unboxer) operands(e ir.Expr) ir.Expr {
	i := -1
	return ir.MapChildren(e, func(child ir.Expr) ir.Expr {
		i++
		return u.expr(child, u.kind(u.destination(e, i)))
	})
}

// convert makes a value that is unboxed as have one that is unboxed as want. Nil stands
// for a dyn.
func convert(e ir.Expr, have, want ir.Type) ir.Expr {
	if ir.Identical(have, want) {
		return e
	}
	if have != nil {
		e = ir.At(e.Source(), ir.DynOf.At(have, e))
	}
	if op, ok := e.(*ir.Op); ok && op.Prim == ir.DynOf && ir.Identical(op.TypeArgs[0], want) {
		return op.Args[0]
	}
	if want != nil {
		e = ir.At(e.Source(), ir.DynAs.At(want, e))
	}
	return e
}

func (u *unboxer) binding(b ir.Binding) ir.Binding {
	val, ok := b.(*ir.Val)
	if !ok {
		funs := &ir.Funs{Origin: b.Source()}
		for _, f := range ir.Functions(b) {
			funs.Defs = append(funs.Defs, ir.Fun{Var: u.types.Var(f.Var), Lambda: u.function(f)})
		}
		return funs
	}
	out := &ir.Val{Origin: val.Origin, Var: u.types.Var(val.Var)}
	if funs := ir.Functions(b); funs != nil {
		out.Value = u.function(funs[0])
	} else if content := u.kind(u.contents[val.Var]); content != nil {
		out.Value = ir.At(val.Value.Source(), ir.RefNew.At(content, u.expr(val.Value.(*ir.Op).Args[0], content)))
	} else {
		out.Value = u.expr(val.Value, u.kind(u.vars[val.Var]))
	}
	return out
}

func (u *unboxer) function(f ir.Fun) *ir.Lambda {
	l := *f.Lambda
	l.Params, l.Body = u.types.Vars(l.Params), u.expr(l.Body, u.kind(u.results[f.Var]))
	return &l
}
