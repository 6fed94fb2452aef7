// Package derived holds what the interpreter, package expand and the passes must agree
// on about the IR's derived constructs: thunks, boxes, dyn and record updates.
package derived

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// LoopName names the exception that a thunk raises when it needs its own value.
const LoopName = "Loop"

// Immediate reports whether a dyn of the kind t needs no memory of its own. That is
// so of ints, words, bools, enumerations and (), and of tuples and records of one
// such element.
func Immediate(t ir.Type) bool {
	switch parts := ir.TypeParts(t); ir.KindOf(t) {
	case ir.IntKind, ir.WordKind, ir.BoolKind:
		return true
	case ir.DataKind:
		return !t.(*ir.Named).Decl.IsBoxed()
	case ir.TupleKind:
		return len(parts) == 0 || len(parts) == 1 && Immediate(parts[0])
	}
	return false
}

// AsClosure returns what the modal operation e, which is no [ir.Pop], does if code is a
// function without parameters: section 2.5 of Davies and Pfenning.
func AsClosure(e *ir.Op) ir.Expr {
	switch e.Prim {
	case ir.Unbox:
		return &ir.Call{Origin: e.Origin, Fn: e.Args[0]}
	case ir.BoxLift:
		v := &ir.Var{Origin: e.Origin, Name: "lifted"}
		if len(e.TypeArgs) > 0 {
			v.Type = e.TypeArgs[0]
		}
		code := &ir.Lambda{Origin: e.Origin, Body: &ir.Ident{Origin: e.Origin, Var: v}}
		return ir.Let([]ir.Binding{ir.Bind(v, e.Args[0])}, code)
	}
	return e.Args[0]
}

// Assemble returns the labels of the result of the [ir.With] p, and an element for
// each, given the labels and the elements of its first operand and its other operands.
func Assemble[T any](p *ir.Prim, labels []string, elems, values []T) (outLabels []string, out []T) {
	labels, elems = slices.Concat(p.Labels(), labels), slices.Concat(values, elems)
	order := make([]int, len(labels))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return ir.CompareLabels(labels[i], labels[j]) })
	for _, i := range slices.CompactFunc(order, func(i, j int) bool { return labels[i] == labels[j] }) {
		outLabels, out = append(outLabels, labels[i]), append(out, elems[i])
	}
	return outLabels, out
}
