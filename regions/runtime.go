package regions

import (
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// represent runs the phases that work from the placed program alone.
func represent(u *passes.Unit, placed *ir.Program) *ir.Program {
	if placed == u.Program || !passes.Monomorphic.Holds(placed) {
		return placed
	}
	return markSingleCells(collectLoops(u, placed))
}
