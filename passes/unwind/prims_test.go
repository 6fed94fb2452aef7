package unwind

import (
	"errors"
	"math"
	"testing"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
)

// With one constant operand, mayRaise must be true exactly if some value of the
// other makes the interpreter raise the tag.
func TestMayRaiseIsExact(t *testing.T) {
	edges := []int64{math.MinInt64, math.MinInt64 + 1, -2, -1, 0, 1, 2, math.MaxInt64}
	unknown := ir.Use(ir.NewVar("x", ir.Int))
	for _, prim := range []*ir.Prim{ir.IntAdd, ir.IntSub, ir.IntMul, ir.IntDiv, ir.IntMod, ir.IntQuot, ir.IntRem} {
		for side := range 2 {
			for _, constant := range edges {
				with := func(other ir.Expr) *ir.Op {
					args := []ir.Expr{other, other}
					args[side] = ir.IntLit(constant)
					return prim.Of(args...)
				}
				raised := map[string]bool{}
				for _, n := range edges {
					_, err := eval.Run(t.Context(), &ir.Program{Bindings: []ir.Binding{ir.Do(with(ir.IntLit(n)))}}, eval.Options{})
					if uncaught, ok := errors.AsType[*eval.Uncaught](err); ok {
						raised["exn."+uncaught.Name] = true
					}
				}
				for _, tag := range prim.Raises {
					if got := mayRaise(with(unknown), tag); got != raised[tag.Name] {
						t.Errorf("%s with %d as operand %d: may raise %s is %t", prim.Name, constant, side, tag.Name, got)
					}
				}
			}
		}
	}
}
