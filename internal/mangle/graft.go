package mangle

import (
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// Graft copies expressions of p, which passes [ir.Check], to other places in it. The
// result passes too: an edit tries several expressions, and is dropped if none fits.
func Graft(p *ir.Program, script []byte) *ir.Program {
	const tries = 6
	for e := range edits(script) {
		body := p.Body()
		nodes := replaceable(body)
		if len(nodes) == 0 {
			break
		}
		stock, join := nodes[e.to%len(nodes)], grafts[e.kind%len(grafts)]
		var scions []ir.Expr
		for _, x := range nodes {
			if join.anyType || ir.Identical(ir.TypeOf(x), ir.TypeOf(stock)) {
				scions = append(scions, x)
			}
		}
		for i := range min(tries, len(scions)) {
			scion := ir.Subst{}.Apply(scions[(e.from+i*len(scions)/tries)%len(scions)])
			if q := p.WithBody(replace(body, stock, placed(join.of(stock, scion), stock.Source()))); ir.Check(q) == nil {
				p = q
				break
			}
		}
	}
	return p
}

// replaceable lists the expressions in body, but for the lambdas that define functions.
func replaceable(body ir.Expr) (nodes []ir.Expr) {
	fixed := map[ir.Expr]bool{body: true}
	for _, f := range term.Functions(body) {
		fixed[f.Lambda] = true
	}
	ir.Inspect(body, func(e ir.Expr) bool {
		if !fixed[e] {
			nodes = append(nodes, e)
		}
		return true
	})
	return nodes
}

// grafts are the ways to make one expression, of the type of the first, out of two.
var grafts = []struct {
	anyType bool // the two need not have one type
	of      func(stock, scion ir.Expr) ir.Expr
}{
	{false, func(_, scion ir.Expr) ir.Expr { return scion }},
	{false, func(stock, scion ir.Expr) ir.Expr { return ir.If(hidden(ir.BoolLit(true)), stock, scion) }},
	{false, func(stock, scion ir.Expr) ir.Expr { return ir.If(hidden(ir.BoolLit(false)), stock, scion) }},
	{false, func(stock, scion ir.Expr) ir.Expr {
		return &ir.Try{Body: stock, Var: ir.NewVar("e", ir.Exn), Handler: scion}
	}},
	{true, func(stock, scion ir.Expr) ir.Expr { return ir.Let([]ir.Binding{ir.Do(scion)}, stock) }},
	{true, func(stock, scion ir.Expr) ir.Expr { return ir.Elem(ir.Group(stock, scion), 0) }},
	{true, func(stock, _ ir.Expr) ir.Expr { return hidden(stock) }},
	{true, func(stock, _ ir.Expr) ir.Expr { return ir.Apply(hidden(ir.Fn(nil, stock))) }},
	{true, func(stock, _ ir.Expr) ir.Expr {
		return ir.Let([]ir.Binding{ir.Do(ir.PrintOut.Of(ir.StringLit("here")))}, stock)
	}},
}

// hidden has the value of e, which the simplifier cannot see.
func hidden(e ir.Expr) ir.Expr { return ir.ArrayGet.Of(ir.ArrayNew.Of(ir.IntLit(1), e), ir.IntLit(0)) }

// placed gives an origin to the new nodes at the top of e.
func placed(e ir.Expr, o ir.Origin) ir.Expr {
	if e.Source().Pos.IsValid() {
		return e
	}
	return ir.MapChildren(ir.At(o, e), func(child ir.Expr) ir.Expr { return placed(child, o) })
}

func replace(e, old, new ir.Expr) ir.Expr {
	if e == old {
		return new
	}
	return ir.MapChildren(e, func(child ir.Expr) ir.Expr { return replace(child, old, new) })
}
