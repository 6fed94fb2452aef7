package tailcall

import (
	"fmt"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// A Mode says which tail calls go through a trampoline, of those that have not
// become jumps.
type Mode int

// The modes, which are the three columns of the paper's measurements.
const (
	Selective Mode = iota // those on a cycle of tail calls
	None                  // none, so that such a cycle grows the stack
	Full                  // all
)

// Options adjust the pass. The zero Options give proper tail calls at the least
// cost.
type Options struct {
	Mode Mode
	// NoLoops leaves the tail calls of a function to itself as calls, unless it
	// is merged with others.
	NoLoops bool
	// NoMerge leaves cycles of several known functions as calls.
	NoMerge bool
}

// Pass returns the pass "tailcall".
func Pass(opts Options) passes.Pass {
	return passes.Pass{
		Name:   "tailcall",
		Doc:    "turn cycles of tail calls into loops, or else trampolines",
		Needs:  []*passes.Property{passes.Monomorphic},
		Gives:  []*passes.Property{passes.Trampolined},
		Before: []*passes.Property{passes.Trampolined},
		Run:    opts.run,
	}
}

func (opts Options) run(u *passes.Unit) (*ir.Program, error) {
	if opts.Mode < Selective || opts.Mode > Full {
		return nil, fmt.Errorf("unknown mode %d", opts.Mode)
	}
	u = u.With(makeLoops(u, findCycles(u, opts)))
	if opts.Mode == None {
		return u.Program, nil
	}
	info, err := Analysis.Of(u)
	if err != nil {
		return nil, err
	}
	return trampoline(u, info, opts.Mode), nil
}
