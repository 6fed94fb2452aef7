package generate

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// useBoxes puts code among the program's favourite types. Code has only closed
// types, since a value of a type variable could not follow it into its stage.
func (g *generator) useBoxes() {
	number := ir.BoxOf(ir.Int)
	g.pool = append(g.pool, number, ir.BoxOf(pick[ir.Type](g, g.typ(), number, ir.FuncOf([]ir.Type{ir.Int}, pick(g, ir.Int, number)))))
	g.values = append(g.values, form[valueRule]{20, g.runCode}, form[valueRule]{6, g.letBox}, form[valueRule]{20, g.generateCode})
}

// makeCode makes a box[t].
func (g *generator) makeCode(t ir.Type, size int) ir.Expr {
	if ofKind(ir.IntKind, ir.StringKind, ir.BoolKind, ir.BoxKind)(t) && g.chance(30) {
		return ir.BoxLift.Of(g.expr(t, size-1))
	}
	outer := g.environment
	defer func() { g.environment = outer }()
	global := term.BoundBy(g.top...)
	g.environment = environment{
		vars:   slices.DeleteFunc(slices.Clone(outer.vars), func(v variable) bool { return !slices.Contains(global, v.Var) }),
		opened: outer.opened, earlier: &outer, pure: outer.pure, cheap: outer.cheap,
	}
	return ir.Quote(g.expr(t, size-1))
}

// runCode runs code that a let box has bound, or that this stage or an earlier one makes.
func (g *generator) runCode(t ir.Type, size int) ir.Expr {
	if !closed(t) || g.cheap {
		return nil
	}
	if i := slices.IndexFunc(g.opened, func(u *ir.Var) bool { return ir.Identical(u.Type, ir.BoxOf(t)) }); i >= 0 && g.chance(70) {
		return ir.Unbox.Of(ir.Use(g.opened[i]))
	}
	return ir.Unbox.Of(g.popped(ir.BoxOf(t), size-1))
}

func (g *generator) popped(t ir.Type, size int) ir.Expr {
	if g.earlier == nil || g.chance(20) {
		return g.expr(t, size)
	}
	inner := g.environment
	defer func() { g.environment = inner }()
	g.environment = *inner.earlier
	return ir.Pop.Of(g.popped(t, size))
}

func (g *generator) letBox(t ir.Type, size int) ir.Expr {
	u := g.newVar(ir.BoxOf(ir.Int))
	if ir.KindOf(t) == ir.BoxKind {
		u.Type = t
	}
	binding := ir.LetBox(u, g.popped(u.Type, size/2))
	defer g.enter()()
	g.opened = append([]*ir.Var{u}, g.opened...)
	return ir.Let([]ir.Binding{binding}, g.expr(t, size/2))
}

// generateCode calls a function that makes code, often one that can run at compile time.
func (g *generator) generateCode(t ir.Type, size int) ir.Expr {
	if ir.KindOf(t) != ir.BoxKind {
		return nil
	}
	params := []ir.Type{g.typ(), ir.Int}
	args := g.exprs(params, size/3)
	defer g.enter()()
	g.pure = g.pure || g.chance(50)
	return ir.Apply(g.lambda(ir.FuncOf(params, t), size), args...)
}
