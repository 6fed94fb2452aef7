package unwind

import (
	"math"
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// mayRaise reports whether op may raise tag, one of its primitive's Raises, in
// view of its constant operands.
func mayRaise(op *ir.Op, tag *ir.Prim) bool {
	// within reports whether operand i is a constant from low to high.
	within := func(i int, low, high int64) bool {
		lit, ok := op.Args[i].(*ir.Lit)
		return ok && low <= lit.Value.Int() && lit.Value.Int() <= high
	}
	isNot := func(i int, n int64) bool { return within(i, math.MinInt64, math.MaxInt64) && !within(i, n, n) }
	switch op.Prim {
	case ir.IntDiv, ir.IntQuot, ir.IntMod, ir.IntRem, ir.WordDiv, ir.WordMod:
		if tag == ir.ExnDiv {
			return !isNot(1, 0)
		}
		return !isNot(0, math.MinInt64) && !isNot(1, -1)
	case ir.IntAdd:
		return !within(0, 0, 0) && !within(1, 0, 0)
	case ir.IntSub:
		return !within(0, -1, -1) && !within(1, 0, 0)
	case ir.IntMul:
		return !within(0, 0, 1) && !within(1, 0, 1)
	case ir.IntNeg:
		return !isNot(0, math.MinInt64)
	case ir.ArrayNew:
		return !within(0, 0, ir.MaxArrayLength)
	case ir.FloatFormat:
		return !within(1, 'e', 'g') || !within(2, -1, 1000)
	}
	return slices.Contains(op.Prim.Raises, tag)
}
