package contalloc

import (
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

func mapped[T, U any](xs []T, f func(T) U) (ys []U) {
	for _, x := range xs {
		ys = append(ys, f(x))
	}
	return ys
}

// isDeclaration reports whether e declares an operation and does nothing else.
func isDeclaration(e ir.Expr) bool {
	op, ok := e.(*ir.Op)
	return ok && op.Prim == ir.NewOperation && ir.IsValue(op.Args[0])
}

// usedInParts reports whether v is a tuple with a context in it. Once the context
// has been used, the other elements still may be, but the whole cannot be passed on.
func usedInParts(v *ir.Var) bool { return ir.KindOf(v.Type) == ir.TupleKind && ir.HoldsContext(v.Type) }

func isVar(e ir.Expr, v *ir.Var) bool { return term.Var(e) == v }

// usesAsValues is [term.CountUses], less the calls.
func usesAsValues(e ir.Expr) map[*ir.Var]int {
	uses := term.CountUses(e)
	ir.Inspect(e, func(e ir.Expr) bool {
		if call, ok := e.(*ir.Call); ok {
			uses[term.Var(call.Fn)]--
		}
		return true
	})
	return uses
}

// resumable reports whether p has contexts, which switches and frames may hold.
func resumable(p *ir.Program) bool {
	return p.Resumable || term.ContainsPrim(p.Body(), func(p *ir.Prim) bool { return p == ir.ContextEmpty })
}

func arrowOf(fn ir.Expr) *ir.FuncType { return ir.TypeOf(fn).(*ir.FuncType) }

// onHeap reports whether the function fn has its frames on the heap.
func onHeap(fn ir.Expr) bool {
	if l, ok := fn.(*ir.Lambda); ok {
		return l.Conv.Heap
	}
	return arrowOf(fn).Conv.Heap
}

func resumesOnHeap(clause ir.Expr) bool { return arrowOf(clause).Params[1].(*ir.FuncType).Conv.Heap }

// calledOperands returns the positions of the functions that a control operator
// takes, other than the continuation of a throw.
func calledOperands(e *ir.Op) (positions []int) {
	if e.Prim.IsControl() && e.Prim != ir.Throw {
		for i, t := range e.Prim.Params {
			if ir.KindOf(t) == ir.FuncKind {
				positions = append(positions, i)
			}
		}
	}
	return positions
}

// bodyOf returns the body of a function for a place that may not be a tail.
func bodyOf(fn ir.Expr) ir.Expr { return term.SetMustTail(fn.(*ir.Lambda).Body, false) }
