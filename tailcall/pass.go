package tailcall

import (
	"errors"
	"fmt"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// A Mode says which tail calls go through a trampoline, of those that have not
// become jumps.
type Mode uint8

// The modes, which are the three columns of the paper's measurements.
const (
	Selective Mode = iota // those on a cycle of tail calls
	None                  // none, so that such a cycle grows the stack
	Full                  // all
)

// Options adjust the pass. The zero Options give proper tail calls at the least
// cost.
type Options struct {
	Mode Mode // the default is Selective
	// NoLoops leaves the tail calls of a function to itself as calls, unless it
	// is merged with others.
	NoLoops bool
	// NoMerge leaves cycles of several known functions as calls.
	NoMerge bool
	// NoPolymorphism gives a higher-order function one effect for all its uses,
	// as the paper does, and so never copies one.
	NoPolymorphism bool
	// MaxStackFactor, if positive, is the most frames that a run of tail calls
	// may hold, where proper tail calls would hold one. Calls bounce as needed to
	// keep to it. Mode Full implies a factor of 1, and mode None can keep to none.
	MaxStackFactor int

	_ [0]func() // leaves room for more fields, of any type
}

// Pass returns the pass "tailcall".
func Pass(opts Options) passes.Pass {
	return passes.Pass{
		Name:     "tailcall",
		Doc:      "turn cycles of tail calls into loops, or else trampolines",
		Needs:    []*passes.Property{passes.Monomorphic},
		Gives:    []*passes.Property{passes.Trampolined},
		Before:   []*passes.Property{passes.Trampolined},
		Expanded: true,
		Run:      opts.run,
	}
}

func (opts Options) validate() error {
	switch {
	case opts.Mode > Full:
		return fmt.Errorf("unknown mode %d", opts.Mode)
	case opts.MaxStackFactor < 0:
		return fmt.Errorf("MaxStackFactor is %d: it must be positive, or 0 for no cap", opts.MaxStackFactor)
	case opts.MaxStackFactor > 0 && opts.Mode == None:
		return errors.New("mode None cannot keep to a MaxStackFactor")
	}
	return nil
}

func (opts Options) run(u *passes.Unit) (*ir.Program, error) {
	t, err := opts.translate(u)
	if err != nil {
		return nil, err
	}
	if opts.Mode != None && (len(t.monovariant.unbounded) > 0 || len(t.plan.sites) > 0) {
		t.report().remark(u, opts.Mode)
	}
	return clearDemands(t.output), nil
}

// A translation records the stages of one run of the pass.
type translation struct {
	monovariant *Info // of the program with its loops made
	plan        *plan // for that program with its copies made
	bounces     bool  // the plan was carried out
	output      *ir.Program
}

func (opts Options) translate(u *passes.Unit) (*translation, error) {
	if err := opts.validate(); err != nil {
		return nil, err
	}
	if err := checkDemands(u.Program); err != nil {
		return nil, err
	}
	u = u.With(makeLoops(u, findCycles(u, opts)))
	info, err := Analysis.Of(u)
	if err != nil {
		return nil, err
	}
	limit := opts.MaxStackFactor
	if opts.Mode == Full {
		limit = 1
	}
	t := &translation{monovariant: info, plan: newPlan(info, limit), output: u.Program}
	if !opts.NoPolymorphism && limit != 1 {
		t.plan = specialise(u, t.plan)
	}
	if opts.Mode == None {
		return t, t.plan.refuseDemands()
	}
	// If nothing bounces, the copies served only to show that: they differ from
	// their originals in no convention.
	if t.bounces = len(t.plan.sites) > 0; t.bounces {
		t.output = t.plan.trampoline()
	}
	return t, u.Context.Err()
}
