// Package standard holds the standard pipeline. [passes.Pipeline.Select] and
// [passes.Pipeline.Without] find its passes by name.
package standard

import (
	"github.com/tilia-ir/tilia/contalloc"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/checks"
	"github.com/tilia-ir/tilia/passes/closure"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/lazy"
	"github.com/tilia-ir/tilia/passes/mono"
	"github.com/tilia-ir/tilia/passes/simplify"
	"github.com/tilia-ir/tilia/passes/stage"
	"github.com/tilia-ir/tilia/passes/unwind"
	"github.com/tilia-ir/tilia/regions"
	"github.com/tilia-ir/tilia/tailcall"
	"github.com/tilia-ir/tilia/trmc"
)

// Pipeline returns the standard passes in their order, with default options. The
// caller may change the result, for instance to insert a pass.
func Pipeline() passes.Pipeline {
	return passes.Pipeline{
		infer.Pass(infer.Options{}),
		stage.Pass(stage.Options{}),
		mono.Pass(mono.Options{}),
		simplify.Pass(simplify.Options{}),
		checks.Pass(checks.Options{}),
		lazy.Pass(lazy.Options{}),
		again(simplify.Pass(simplify.Options{})),
		trmc.Pass(trmc.Options{}),
		contalloc.Pass(contalloc.Options{}),
		closure.Pass(closure.Options{}),
		regions.Pass(regions.Options{}),
		contalloc.Frames(contalloc.FramesOptions{}),
		contalloc.Recycle(contalloc.RecycleOptions{}),
		unwind.Pass(unwind.Options{}),
		tailcall.Pass(tailcall.Options{}),
	}
}

func again(pass passes.Pass) passes.Pass {
	pass.Again, pass.Doc = true, "again, if the program has changed"
	return pass
}

// reasons says why the order is what it is. A test holds [Pipeline] to it.
var reasons = []struct{ first, then, why string }{
	{"infer", "stage", "generators are found by their types"},
	{"stage", "mono", "generated code may need instances of its own, and a generator that has run needs none"},
	{"infer", "mono", "specialisation reads the type arguments of each use"},
	{"mono", "simplify", "a specialised function has known tuples to flatten, and unused code is gone"},
	{"simplify", "checks", "each copy of an inlined function has checks of its own, and unboxing needs to see which functions are only called"},
	{"checks", "simplify", "what is left once arms and boxes are gone is small enough to inline"},
	{"checks", "lazy", "an operation that has lost its check may be cheap and safe"},
	{"lazy", "simplify", "a thunk that has become a value or a function can be inlined"},
	{"simplify", "trmc", "uncurrying and inlining expose the self calls under constructors"},
	{"trmc", "regions", "regions places the cells that contexts add, and must know which calls have become tail calls"},
	{"trmc", "contalloc", "a recursion that has become a loop needs no frames, on either resource"},
	{"contalloc", "closure", "only functions that no continuation captures may change their form"},
	{"closure", "regions", "a closure that has become a cell can be placed"},
	{"contalloc", "regions", "no region may be bound around code whose frames are on the heap"},
	{"regions", "frames", "regions are inferred for direct style, and the closures that frames makes are in none"},
	{"regions", "recycle", "a cell that is recycled is in no region"},
	{"frames", "recycle", "the closures that frames leaves may be continuations too"},
	{"recycle", "unwind", "a switch is a new function, and conventions are chosen for those"},
	{"recycle", "tailcall", "a cycle through a switch is a loop, and needs no trampoline"},
	{"frames", "unwind", "escapes and aborts become exceptions, which must travel as results"},
	{"frames", "tailcall", "every call on the heap becomes a tail call"},
	{"regions", "unwind", "regions gives functions their final parameters, and conventions are chosen for those"},
	{"unwind", "tailcall", "the functions of one trampoline share a signature, which includes the result for exceptions"},
	{"regions", "tailcall", "a call inside a letregion is no tail call"},
}
