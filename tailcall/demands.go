package tailcall

import (
	"go/token"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// A demand is a call that is marked MustTail. It is met by a jump, by a bounce,
// or by a plain call that lies on no cycle.

// checkDemands reports the demands that an earlier pass has moved out of tail
// position. A pipeline looks for those only if it verifies.
func checkDemands(p *ir.Program) error {
	var faults ir.Errors
	inTail := map[*ir.Call]int{} // the places that the walk has yet to reach
	ir.Inspect(p.Body(), func(e ir.Expr) bool {
		switch e := e.(type) {
		case *ir.Lambda:
			for _, call := range term.TailCalls(e.Body) {
				if call.MustTail {
					inTail[call]++
				}
			}
		case *ir.Call:
			if inTail[e] > 0 {
				inTail[e]--
			} else if e.MustTail {
				faults = append(faults, p.Errorf(e.Pos, "call must be a tail call, but an earlier pass has moved it out of tail position"))
			}
		}
		return true
	})
	if len(faults) > 0 {
		return faults
	}
	return nil
}

// refuseDemands reports the demands that only carrying out the plan would meet.
func (p *plan) refuseDemands() error {
	var faults ir.Errors
	cycles, reported := cycleNamer{info: p.Info}, map[token.Pos]bool{}
	for _, site := range p.sites {
		if pos := site.Call.Pos; site.Call.MustTail && !reported[pos] {
			reported[pos] = pos.IsValid() // copies of a call share its position
			faults = append(faults, p.program.Errorf(pos, "call must be a tail call, but %s and mode None allows no trampoline", cycles.describe(site)))
		}
	}
	if len(faults) > 0 {
		return faults
	}
	return nil
}

// clearDemands returns p without its marks, or p itself if it has none.
func clearDemands(p *ir.Program) *ir.Program {
	body := p.Body()
	cleared := ir.Rewrite(body, func(e ir.Expr) ir.Expr {
		if call, ok := e.(*ir.Call); ok && call.MustTail {
			met := *call
			met.MustTail = false
			return &met
		}
		return e
	}).(*ir.Block)
	if cleared == body {
		return p
	}
	return p.WithBindings(cleared.Bindings)
}
