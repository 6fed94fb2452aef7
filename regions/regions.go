package regions

import (
	"fmt"
	"go/token"

	"github.com/tilia-ir/tilia/contalloc"
	"github.com/tilia-ir/tilia/internal/uses"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/regions/internal/typing"
)

// Options adjust the pass.
type Options struct {
	// NoPolymorphicRecursion makes a function's calls of itself pass on its own
	// regions. Everything that a recursion allocates then lives until it is over.
	NoPolymorphicRecursion bool
	// NoPolymorphism turns region polymorphism off. All the calls of a function then use
	// the same regions, which are bound around its definition: for a top-level
	// function, that is the heap.
	NoPolymorphism bool
	// NoDanglingPointers keeps a region alive while a closure or an argument points
	// into it, read or not, and resets no region. It is for a runtime whose collector
	// traces through regions.
	NoDanglingPointers bool
	// NoCollection leaves what a loop or a call has let go of in its regions until
	// they end or are reset.
	NoCollection bool

	// Boxed first puts every number, boolean, tuple and closure in a cell, as the
	// paper does, so that the counters of package eval can be set beside its own.
	Boxed bool
	// PlainTailCalls lets a region be bound around a tail call, as the paper does,
	// unless the call is marked, or is one of a function that calls itself only in
	// tail position. A program may then need more stack than it did.
	PlainTailCalls bool

	_ [0]func() // leaves room for more fields, of any type
}

// Pass returns the regions pass. In a pipeline that verifies, it checks its output
// against the paper's rules.
func Pass(opts Options) passes.Pass {
	return passes.Pass{
		Name:     "regions",
		Doc:      "allocate cells in regions that are freed as a whole",
		Needs:    []*passes.Property{passes.Typed},
		Gives:    []*passes.Property{passes.Placed},
		Before:   []*passes.Property{passes.Placed, passes.Unwound, passes.Trampolined},
		Expanded: true,
		Run: func(u *passes.Unit) (*ir.Program, error) {
			if pos, why := obstacle(u.Program); why != "" {
				u.Remarkf(pos, "not run: %s", why)
				return u.Program, nil
			}
			placed, proof, err := translate(u, opts)
			if err != nil {
				return nil, err
			}
			if proof != nil {
				if err := typing.Check(placed, proof, typing.Options{NoDanglingPointers: opts.NoDanglingPointers}); err != nil {
					return nil, fmt.Errorf("its output breaks the rules of regions:\n%v", err) // not the user's fault, so not wrapped
				}
			}
			return represent(u, placed, opts), nil
		},
	}
}

// represent runs the phases that come after the paper's, and work from the placed
// program alone.
func represent(u *passes.Unit, placed *ir.Program, opts Options) *ir.Program {
	if placed == u.Program || opts.Boxed || !passes.Monomorphic.Holds(placed) {
		return placed
	}
	if !opts.NoCollection && !opts.NoDanglingPointers {
		placed = collect(u, placed)
	}
	return markSingleCells(placed)
}

// obstacle says where and why p can have no regions, if it cannot.
func obstacle(p *ir.Program) (pos token.Pos, why string) {
	if at, found := uses.FirstRow(p); found {
		return at.Pos, "the fields of an open record are not known; add mono before it"
	}
	if uses.Control(p) && (!passes.Monomorphic.Holds(p) || !contalloc.Allocated.Holds(p)) {
		return ir.FirstControl(p).Pos, fmt.Sprintf("a continuation might outlive any region; add %s before it", contalloc.Allocated.Pass)
	}
	return token.NoPos, ""
}

// translate returns the program of u with regions. If that has any and u verifies,
// it also returns a derivation of it.
func translate(u *passes.Unit, opts Options) (*ir.Program, *typing.Derivation, error) {
	if opts.Boxed {
		u = u.With(boxed(u))
	}
	in, err := infer(u, opts)
	if err != nil {
		return nil, nil, err
	}
	p := place(u, in)
	p.remarkOnHeap(u)
	if len(p.scopes) == 0 {
		return u.Program, nil, nil
	}
	s := findResets(p)
	s.remarkOnResets(u)
	if !u.Verify {
		return rewrite(u.Program, s, nil), nil, nil
	}
	d := newDeriver(p, u.Program.Types)
	return rewrite(u.Program, s, d), d.Derivation, nil
}
