package regions

import (
	"github.com/tilia-ir/tilia/contalloc"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/tailcall"
)

// Options adjust the pass.
type Options struct {
	// MonomorphicRecursion makes a function's calls of itself pass on its own
	// regions. Everything that a recursion allocates then lives until it is over.
	MonomorphicRecursion bool
}

// Pass returns the regions pass.
func Pass(opts Options) passes.Pass {
	return passes.Pass{
		Name:     "regions",
		Doc:      "allocate cells in regions that are freed as a whole",
		Needs:    []*passes.Property{passes.Monomorphic},
		Gives:    []*passes.Property{passes.Placed},
		Before:   []*passes.Property{passes.Placed, passes.Unwound, passes.Trampolined},
		Expanded: true,
		Run: func(u *passes.Unit) (*ir.Program, error) {
			if !contalloc.Allocated.Holds(u.Program) {
				u.Remarkf(ir.FirstControl(u.Program).Pos, "not run: a continuation might outlive any region; add %s before it", contalloc.Allocated.Pass)
				return u.Program, nil
			}
			tails, err := tailcall.Analysis.Of(u)
			if err != nil {
				return nil, err
			}
			inferred, err := infer(u, tails, opts)
			if err != nil {
				return nil, err
			}
			return rewrite(u.Program, place(u, inferred)), nil
		},
	}
}
