package main

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

var dropCalls = passes.Pass{
	Name:  "dropcalls",
	Doc:   "drop the discarded calls that nothing can notice",
	Needs: []*passes.Property{passes.Monomorphic},
	Run: func(u *passes.Unit) (*ir.Program, error) {
		in, err := noticeable.Of(u)
		if err != nil {
			return nil, err
		}
		body := dropper{u, in}.expr(u.Program.Body())
		return u.Program.WithBody(body), nil
	},
}

type dropper struct {
	unit *passes.Unit
	info *info
}

// expr works from the outside in: the analysis knows a call by its identity,
// which rewriting its operands would change.
func (d dropper) expr(e ir.Expr) ir.Expr {
	if block, ok := e.(*ir.Block); ok {
		var bindings []ir.Binding
		for _, b := range block.Bindings {
			bindings = d.appendBinding(bindings, b)
		}
		if !slices.Equal(bindings, block.Bindings) {
			e = ir.At(block.Origin, &ir.Block{Bindings: bindings, Body: block.Body})
		}
	}
	return ir.MapChildren(e, d.expr)
}

// appendBinding appends b or, if it is a call to drop, the operands that still
// have to run.
func (d dropper) appendBinding(bindings []ir.Binding, b ir.Binding) []ir.Binding {
	val, ok := b.(*ir.Val)
	if !ok || val.Var != nil {
		return append(bindings, b)
	}
	call, ok := val.Value.(*ir.Call)
	if !ok {
		return append(bindings, b)
	}
	if cause, noticed := d.info.why(call); noticed {
		d.unit.Remarkf(call.Pos, "the call stays: on line %d, %s", d.unit.Program.Position(cause.Pos).Line, cause.Text)
		return append(bindings, b)
	}
	d.unit.Remarkf(call.Pos, "the call is dropped")
	for operand := range ir.Children(call) {
		if !ir.IsValue(operand) {
			bindings = d.appendBinding(bindings, ir.Do(operand))
		}
	}
	return bindings
}
