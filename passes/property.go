package passes

import (
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// A Property is a fact about a program that some pass establishes.
type Property struct {
	Name  string                 // completes "the program is ..."
	Pass  string                 // the pass that gives it, for error messages
	Holds func(*ir.Program) bool // tests a pipeline's input, which is well-formed
}

// The properties that the standard passes give.
var (
	// Typed programs leave no type out.
	Typed = &Property{Name: "typed", Pass: "infer", Holds: ir.IsTyped}

	// Monomorphic programs are typed and have no type parameters, either on
	// variables or on data types.
	Monomorphic = &Property{Name: "monomorphic", Pass: "mono", Holds: monomorphic}

	// Divided programs say which functions have their frames on the heap, or count the
	// references to those frames.
	Divided = &Property{Name: "divided between stack and heap", Pass: "contalloc", Holds: having(func(e ir.Expr) bool {
		op, ok := e.(*ir.Op)
		return convAt(e).Heap || ok && op.Prim.IsRefcount()
	})}

	// Placed programs say in which regions cells are allocated.
	Placed = &Property{Name: "placed in regions", Pass: "regions", Holds: having(func(e ir.Expr) bool {
		switch e := e.(type) {
		case *ir.LetRegion:
			return true
		case *ir.Construct:
			return e.At != nil
		case *ir.Extend:
			return e.At != nil
		}
		return false
	})}

	// Unwound programs say which functions return exceptions as results.
	Unwound = &Property{Name: "unwound", Pass: "unwind", Holds: having(func(e ir.Expr) bool {
		try, ok := e.(*ir.Try)
		return ok && try.Direct || convAt(e).Raises
	})}

	// Trampolined programs say which functions run on trampolines.
	Trampolined = &Property{Name: "trampolined", Pass: "tailcall", Holds: having(func(e ir.Expr) bool {
		return convAt(e).Bounce != 0
	})}
)

func monomorphic(p *ir.Program) bool { return !term.IsGeneric(p) && ir.IsTyped(p) }

// convAt returns the convention of the function that e makes or calls.
func convAt(e ir.Expr) ir.Conv {
	switch e := e.(type) {
	case *ir.Lambda:
		return e.Conv
	case *ir.Call:
		if f, ok := ir.TypeOf(e.Fn).(*ir.FuncType); ok {
			return f.Conv
		}
	}
	return ir.Conv{}
}

// having returns the test for a program with a node that satisfies is.
func having(is func(ir.Expr) bool) func(*ir.Program) bool {
	return func(p *ir.Program) bool { return term.Contains(p.Body(), is) }
}
