package generate

import "github.com/tilia-ir/tilia/ir"

// regionList returns a list with cells in the region r, which has none so far.
func (g *generator) regionList(r *ir.Var, elem ir.Type, size int) ir.Expr {
	list := g.list.Of(elem)
	on := func(prim *ir.Prim) ir.Expr { return prim.Of(ir.Use(r)) }
	cons := func(rest, at ir.Expr) ir.Expr {
		cell := g.list.Cons[1].Of(g.leaf(elem), rest)
		cell.At = at
		return cell
	}
	copyInto := func(at ir.Expr) ir.Expr {
		empty := &ir.Op{Prim: ir.ContextEmpty, TypeArgs: []ir.Type{list}}
		return ir.Apply(ir.Use(g.libraryVar("copy_into"), elem), at, g.expr(list, size), empty)
	}
	switch {
	case g.chance(20):
		return cons(g.expr(list, size), on(ir.RegionOnly))
	case g.chance(25):
		old, level := g.newVar(list), g.newVar(ir.Int)
		return ir.Let([]ir.Binding{
			ir.Bind(old, copyInto(ir.Use(r))), ir.Bind(level, on(ir.RegionLevel)),
			ir.Do(cons(ir.Use(old), ir.Use(r))), ir.Do(ir.RegionRewind.Of(ir.Use(r), ir.Use(level))),
		}, cons(ir.Use(old), ir.Use(r)))
	case g.chance(40):
		mark := g.newVar(ir.RefOf(ir.Int))
		marked := ir.Group(ir.Group(ir.Use(r), ir.Use(mark)))
		collected := ir.RegionCollect.Of(marked, copyInto(ir.Use(r)))
		return ir.Let([]ir.Binding{ir.Bind(mark, on(ir.RegionMark))}, ir.RegionSettle.Of(marked, cons(collected, ir.Use(r))))
	}
	return cons(copyInto(g.regionOrHeap(r)), g.regionOrHeap(r))
}

func (g *generator) regionOrHeap(r *ir.Var) ir.Expr {
	if g.chance(25) {
		return &ir.Op{Prim: ir.RegionHeap, TypeArgs: ir.TypeParts(r.Type)}
	}
	return ir.Use(r)
}
