package contalloc

import (
	"github.com/tilia-ir/tilia/internal/uses"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// Options adjust the pass "contalloc".
type Options struct {
	// NoPolymorphism gives a higher-order function one effect for all its uses, and
	// so never copies one.
	NoPolymorphism bool
	// NoSharedSwitches gives each call on the stack from a function on the heap a switch of
	// its own, as the paper's naive translation does.
	NoSharedSwitches bool

	_ [0]func() // leaves room for more fields, of any type
}

// Allocated programs have no control operators, or else pass [Check].
var Allocated = &passes.Property{Name: "allocated between stack and heap", Pass: "contalloc", Holds: func(p *ir.Program) bool {
	return !uses.Control(p) || Check(p) == nil
}}

// Pass returns the pass "contalloc", which decides where each function has its
// frames. It returns a program without control operators as it is.
func Pass(opts Options) passes.Pass {
	return passes.Pass{
		Name:     "contalloc",
		Doc:      "find the functions whose frames may be captured, and put only those on the heap",
		Needs:    []*passes.Property{passes.Monomorphic},
		Gives:    []*passes.Property{Allocated, passes.Divided},
		Before:   []*passes.Property{passes.Placed, passes.Unwound, passes.Trampolined},
		Expanded: true,
		Run:      opts.run,
	}
}

const (
	// Each round of copies goes one level further down a chain of higher-order
	// functions that pass their arguments on.
	maxCopyRounds = 24
	// All copies together add at most this many nodes more than the program has.
	minCopyBudget = 20_000
	// One round of wrappers is enough, unless a type is too large to annotate.
	maxWrappings = 3
)

func (opts Options) run(u *passes.Unit) (*ir.Program, error) {
	if !uses.Control(u.Program) {
		return u.Program, nil
	}
	c, err := newCatalogue(u.Program)
	if err != nil {
		return nil, err
	}
	p, budget := prepare(c.declareOnce(u.Program)), minCopyBudget+u.Program.Size()
	for round, wrappings := 0, 0; ; round++ {
		a, err := annotate(p)
		if err != nil {
			return nil, err
		}
		if err := u.Context.Err(); err != nil {
			return nil, err
		}
		in := infer(a)
		if p = nil; !opts.NoPolymorphism && round < maxCopyRounds {
			p = instantiate(u, in, &budget)
		}
		if p == nil {
			p = gatherTopLevel(u, in)
		}
		if p != nil {
			continue
		}
		if faults := append(in.checkCrossings(), in.checkNamesakes()...); faults != nil {
			return nil, faults
		}
		al := allocate(in)
		if p, err = al.wrapCrossings(); err != nil {
			return nil, err
		} else if p == nil {
			al.remark(u)
			if p, err = addSwitches(al.rebuild(), opts); err != nil {
				return nil, err
			}
			return p, checkLocalRefs(u.Program, p)
		} else if wrappings++; wrappings > maxWrappings {
			return nil, u.Program.Errorf(al.crossings[0].op.Pos, "the types of the imports and exports are too large to keep apart from functions on the heap")
		}
	}
}
