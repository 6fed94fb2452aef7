package simplify

import (
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

const maxScan = 200 // nodes that a test for effects looks at before it gives up

// runsOnly reports whether ok holds of every node that evaluating e may run. To
// take constant time, it says no to a large e.
func runsOnly(e ir.Expr, ok func(ir.Expr) bool) bool {
	fuel := maxScan
	ir.Inspect(e, func(e ir.Expr) bool {
		if fuel--; fuel < 0 || !ok(e) {
			fuel = -1
		}
		_, isLambda := e.(*ir.Lambda)
		return fuel >= 0 && !isLambda
	})
	return fuel >= 0
}

// primitiveOnly reports whether all that e does is to apply primitives that
// satisfy ok. Any join point counts as a loop that may not end.
func primitiveOnly(e ir.Expr, ok func(*ir.Op) bool) bool {
	return runsOnly(e, func(e ir.Expr) bool {
		switch e := e.(type) {
		case *ir.Op:
			return e.Prim == ir.NewOperation || ok(e)
		case *ir.Lit, *ir.Ident, *ir.Lambda, *ir.Tuple, *ir.Select, *ir.Construct, *ir.Match, *ir.Block:
			return true
		}
		return false
	})
}

// droppable reports whether e need not run if its value is unused.
func droppable(e ir.Expr) bool {
	return primitiveOnly(e, func(op *ir.Op) bool { return op.Prim.Effects&ir.Writes == 0 && !opMayRaise(op) })
}

// pure reports whether it makes no difference when e runs.
func pure(e ir.Expr) bool {
	return primitiveOnly(e, func(op *ir.Op) bool { return op.Prim.Effects == 0 && !opMayRaise(op) })
}

func callFree(e ir.Expr) bool {
	return primitiveOnly(e, func(op *ir.Op) bool { return !op.Prim.Calls() })
}

// usesRegion reports whether e, which is call-free, may allocate in a region or free
// cells of one.
func usesRegion(e ir.Expr) bool {
	return !runsOnly(e, func(e ir.Expr) bool {
		switch e := e.(type) {
		case *ir.Construct:
			return e.At == nil
		case *ir.Op:
			return e.Prim != ir.RegionReset && e.Prim != ir.RegionLevel && e.Prim != ir.RegionRewind && e.Prim != ir.RegionCollect && e.Prim != ir.RegionSettle
		}
		return true
	})
}

func cannotRaise(e ir.Expr) bool {
	return runsOnly(e, func(e ir.Expr) bool {
		switch e := e.(type) {
		case *ir.Op:
			return !opMayRaise(e)
		case *ir.Call, *ir.Raise:
			return false
		}
		return true
	})
}

func opMayRaise(op *ir.Op) bool {
	return len(op.Prim.Raises) > 0 && !term.DividesSafely(op) || op.Prim.Calls()
}
