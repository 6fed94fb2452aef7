package closure

import (
	"cmp"
	"fmt"

	"github.com/tilia-ir/tilia/internal/closconv"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// A Strategy says what functions become.
type Strategy uint8

// The strategies. The last three are the paper's, and leave only closed code; see [Check].
const (
	// FlowDirected makes a data type and a switch of each small set of functions that
	// meet at an unknown call, and leaves all other functions as they are.
	FlowDirected Strategy = iota
	// Simple makes a closure of every function value (section 2).
	Simple
	// Selective leaves a set of functions without closures if none of them has a free
	// variable (section 3).
	Selective
	// Lightweight is Selective with closures that leave out variables which do not
	// escape. Their callers pass those (section 4).
	Lightweight
)

// Options adjust the pass.
type Options struct {
	Strategy Strategy // the default is FlowDirected
	// MaxFunctions is the most functions in one switch; the default is 16. If negative,
	// no switch is made.
	MaxFunctions int

	_ [0]func() // leaves room for more fields, of any type
}

// Pass returns the closure pass.
func Pass(opts Options) passes.Pass {
	opts.MaxFunctions = cmp.Or(opts.MaxFunctions, 16)
	return passes.Pass{
		Name:     "closure",
		Doc:      "turn functions into closed code and the data that it needs",
		Needs:    []*passes.Property{passes.Monomorphic},
		Before:   []*passes.Property{passes.Placed, passes.Unwound, passes.Trampolined},
		Expanded: true,
		Run:      opts.run,
	}
}

func (opts Options) run(u *passes.Unit) (*ir.Program, error) {
	if opts.Strategy > Lightweight {
		return nil, fmt.Errorf("unknown strategy %d", opts.Strategy)
	}
	if op := ir.FirstControl(u.Program); op != nil {
		u.Remarkf(op.Pos, "not run: with control operators, functions keep their form until frames has run")
		return u.Program, nil
	}
	if passes.Divided.Holds(u.Program) {
		u.Remarkf(0, "not run: the program is already %s", passes.Divided.Name)
		return u.Program, nil
	}
	if opts.Strategy == FlowDirected {
		return closconv.Switches(u, opts.MaxFunctions)
	}
	return closconv.Pairs(u, opts.Strategy != Simple, opts.Strategy == Lightweight)
}
