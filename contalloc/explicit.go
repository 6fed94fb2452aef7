package contalloc

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/closconv"
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/internal/uses"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/tailcall"
)

// RecycleOptions adjust [Recycle]. There are none so far.
type RecycleOptions struct {
	_ [0]func() // leaves room for fields of any type
}

// Recycle returns the pass "recycle", which treats continuations that the source passes
// as functions in the way that [Frames] treats its own. It takes a function value to be
// one if a call of it lies on a cycle of tail calls, and it is never stored.
func Recycle(RecycleOptions) passes.Pass {
	return passes.Pass{
		Name:     "recycle",
		Doc:      "make counted cells of the closures that are passed as continuations",
		Needs:    []*passes.Property{passes.Monomorphic},
		Gives:    []*passes.Property{passes.Divided},
		Before:   []*passes.Property{passes.Unwound, passes.Trampolined},
		Expanded: true,
		Run:      recycleContinuations,
	}
}

func recycleContinuations(u *passes.Unit) (*ir.Program, error) {
	calls := term.UnknownCalls(u.Program.Body())
	if len(calls) == 0 || uses.Control(u.Program) || passes.Divided.Holds(u.Program) {
		return u.Program, nil
	}
	info, err := tailcall.Analysis.Of(u)
	if err != nil {
		return nil, err
	}
	if calls = slices.DeleteFunc(calls, func(call *ir.Call) bool { return !info.Unbounded(call) }); len(calls) == 0 {
		return u.Program, nil
	}
	p, cells, err := closconv.TransientCells(u, calls)
	if err != nil {
		return nil, err
	}
	for _, d := range cells {
		u.Remarkf(d.Pos, "the continuations that meet this one are cells of type %s", d.Name)
	}
	return countCells(u, p, cells), nil
}
