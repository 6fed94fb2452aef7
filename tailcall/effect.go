package tailcall

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/tilia-ir/tilia/effects"
)

// An Effect bounds the successive tail calls that calling a function leads to,
// that call included. It is the paper's ρ = ω·Cycles + Calls: at most Calls plain
// calls, and then a run through at most Cycles cycles, one after another.
type Effect struct{ Cycles, Calls int }

// Unbounded reports whether e has the form ω·i, which is the effect of the
// functions that lie on a cycle of tail calls.
func (e Effect) Unbounded() bool { return e.Cycles > 0 && e.Calls == 0 }

// String returns e as the paper writes it: "2", "ω", "ω+1", "ω·2".
func (e Effect) String() string {
	if e.Cycles == 0 {
		return strconv.Itoa(e.Calls)
	}
	s := "ω"
	if e.Cycles > 1 {
		s += fmt.Sprintf("·%d", e.Cycles)
	}
	if e.Calls > 0 {
		s += fmt.Sprintf("+%d", e.Calls)
	}
	return s
}

// successor is the paper's ρ⁺.
func (e Effect) successor() Effect { return Effect{e.Cycles, e.Calls + 1} }

// limit returns the least effect of the form ω·i that covers e.
func (e Effect) limit() Effect {
	if e.Unbounded() {
		return e
	}
	return Effect{Cycles: e.Cycles + 1}
}

func (e Effect) covers(other Effect) bool {
	return cmp.Or(cmp.Compare(e.Cycles, other.Cycles), cmp.Compare(e.Calls, other.Calls)) >= 0
}

func effectLattice() effects.Lattice[Effect] {
	return effects.Lattice[Effect]{
		Covers: Effect.covers,
		Join: func(a, b Effect) Effect {
			if a.covers(b) {
				return a
			}
			return b
		},
		// A call from one cycle into another is a plain call, so each counts.
		Cycle: func(entering Effect) Effect { return Effect{Cycles: entering.Cycles + 1} },
	}
}
