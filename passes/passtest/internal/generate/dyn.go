package generate

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// useDyn puts dyn among the program's favourite types, with a few kinds to hold.
func (g *generator) useDyn() {
	g.kinds = []ir.Type{ir.Int, g.scalar(), pick[ir.Type](g, ir.TupleOf(ir.Dyn, ir.Dyn), ir.RefOf(ir.Dyn), ir.FuncOf([]ir.Type{ir.Dyn}, ir.Dyn))}
	for range g.between(0, 3) {
		if t := g.typ(); ir.KindOf(t) != ir.DynKind {
			g.kinds = append(g.kinds, t)
		}
	}
	g.pool = append(g.pool, ir.Dyn, ir.Dyn, ir.Dyn)
	g.values = append(g.values, form[valueRule]{16, g.openDyn})
}

// makeDyn makes a dyn, and at size 0 one that ends soon.
func (g *generator) makeDyn(size int) ir.Expr {
	kind := pick(g, g.kinds[:2]...)
	if size > 1 && g.chance(70) {
		kind = pick(g, g.kinds...)
	}
	return ir.DynOf.At(kind, g.expr(kind, size-1))
}

// openDyn tests a dyn, or checks it, and uses what it holds.
func (g *generator) openDyn(t ir.Type, size int) ir.Expr {
	message := ir.StringLit(g.name("Check"))
	if slices.ContainsFunc(g.kinds, identicalTo(t)) && g.risks(40) {
		return ir.DynTo.At(t, g.expr(ir.Dyn, size-1), message)
	}
	kind := pick(g, g.kinds...)
	d, content := g.newVar(ir.Dyn), g.newVar(kind)
	bind := ir.Bind(d, g.expr(ir.Dyn, size/3))
	defer g.enter(d)()
	otherwise := g.expr(t, size/3)
	open := pick(g, ir.DynAs.At(kind, ir.Use(d)), ir.DynTo.At(kind, ir.Use(d), message))
	g.declare(content)
	then := ir.Let([]ir.Binding{ir.Bind(content, open)}, g.expr(t, size/3))
	return ir.Let([]ir.Binding{bind}, ir.If(pick(g, ir.DynIs, ir.DynFits).At(kind, ir.Use(d)), then, otherwise))
}

// showDyn shows the value in x, whatever its kind.
func (g *generator) showDyn(x *ir.Var, depth func() ir.Expr) ir.Expr {
	var text ir.Expr = ir.StringLit("?")
	for _, kind := range g.kinds {
		text = ir.If(ir.DynIs.At(kind, ir.Use(x)), g.show(ir.DynAs.At(kind, ir.Use(x)), depth), text)
	}
	return ir.If(ir.IntLe.Of(depth(), ir.IntLit(showDepth-4)), ir.StringLit("..."), text)
}
