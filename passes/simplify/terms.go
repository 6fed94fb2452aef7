package simplify

import (
	"strings"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// The names of variables that the source does not have.
const (
	temporary = "t"
	anonymous = "_fn" // after the name of the binding that the function is in
)

func isAnonymous(f *ir.Var) bool { return strings.HasSuffix(f.Name, anonymous) }

const (
	maxAtomText = 40  // bytes in a string that is copied freely
	maxScan     = 200 // nodes that a test for effects looks at before it gives up
)

func polymorphic(v *ir.Var) bool { return len(v.TypeParams) > 0 }

func use(at ir.Origin, v *ir.Var) *ir.Ident { return &ir.Ident{Origin: at, Var: v} }

func newVar(at ir.Origin, name string, t ir.Type) *ir.Var {
	return &ir.Var{Origin: at, Name: name, Type: t}
}

// staysFunction reports whether the body of l cannot take the place of a call.
func staysFunction(l *ir.Lambda) bool { return l.Traits != nil || demandsTailCall(l) }

// demandsTailCall reports whether one of the tail calls of l must stay one. Its
// body then stays in a function of its own.
func demandsTailCall(l *ir.Lambda) (demands bool) {
	term.EachTail(l.Body, func(e ir.Expr) {
		call, ok := e.(*ir.Call)
		demands = demands || ok && call.MustTail
	})
	return demands
}

func resultOf(f *ir.Var) ir.Type { return f.Type.(*ir.FuncType).Result }

// withParams returns a new function variable that is like f but for its
// parameters.
func withParams(f *ir.Var, params []*ir.Var) *ir.Var {
	return newVar(f.Origin, f.Name, ir.FuncOf(ir.TypesOf(params), resultOf(f)))
}

// atomic reports whether e costs nothing to repeat.
func atomic(e ir.Expr) bool {
	switch e := e.(type) {
	case *ir.Ident:
		return true
	case *ir.Lit:
		return len(e.Value.Text()) <= maxAtomText
	case *ir.Tuple:
		return len(e.Elems) == 0
	case *ir.Construct:
		return len(e.Args) == 0 && e.At == nil
	case *ir.Op:
		if e.Prim == ir.NewOperation { // it must stay known wherever it is used
			_, named := e.Args[0].(*ir.Lit)
			return named
		}
		return len(e.Args) == 0 && e.Prim.Pure() && (e.Prim.IsBuiltIn() || e.Prim.IsImport())
	}
	return false
}

// runsOnly reports whether ok holds of every node that evaluating e may run. To
// take constant time, it says no to a large e.
func runsOnly(e ir.Expr, ok func(ir.Expr) bool) bool {
	fuel := maxScan
	ir.Inspect(e, func(e ir.Expr) bool {
		if fuel--; fuel < 0 || !ok(e) {
			fuel = -1
		}
		_, isLambda := e.(*ir.Lambda)
		return fuel >= 0 && !isLambda
	})
	return fuel >= 0
}

// primitiveOnly reports whether all that e does is to apply primitives that
// satisfy ok. Any join point counts as a loop that may not end.
func primitiveOnly(e ir.Expr, ok func(*ir.Op) bool) bool {
	return runsOnly(e, func(e ir.Expr) bool {
		switch e := e.(type) {
		case *ir.Op:
			return e.Prim == ir.NewOperation || ok(e)
		case *ir.Lit, *ir.Ident, *ir.Lambda, *ir.Tuple, *ir.Select, *ir.Construct, *ir.Match, *ir.Block:
			return true
		}
		return false
	})
}

// droppable reports whether e need not run if its value is unused.
func droppable(e ir.Expr) bool {
	return primitiveOnly(e, func(op *ir.Op) bool { return op.Prim.Effects&ir.Writes == 0 && !opMayRaise(op) })
}

// pure reports whether it makes no difference when e runs.
func pure(e ir.Expr) bool {
	return primitiveOnly(e, func(op *ir.Op) bool { return op.Prim.Effects == 0 && !opMayRaise(op) })
}

func callFree(e ir.Expr) bool {
	return primitiveOnly(e, func(op *ir.Op) bool { return !op.Prim.Calls() })
}

// usesRegion reports whether e, which is call-free, may allocate in a region or free
// cells of one.
func usesRegion(e ir.Expr) bool {
	return !runsOnly(e, func(e ir.Expr) bool {
		switch e := e.(type) {
		case *ir.Construct:
			return e.At == nil
		case *ir.Op:
			return e.Prim != ir.RegionReset && e.Prim != ir.RegionLevel && e.Prim != ir.RegionRewind && e.Prim != ir.RegionCollect && e.Prim != ir.RegionSettle
		}
		return true
	})
}

func cannotRaise(e ir.Expr) bool {
	return runsOnly(e, func(e ir.Expr) bool {
		switch e := e.(type) {
		case *ir.Op:
			return !opMayRaise(e)
		case *ir.Call, *ir.Raise:
			return false
		}
		return true
	})
}

func opMayRaise(op *ir.Op) bool {
	return len(op.Prim.Raises) > 0 && !term.DividesSafely(op) || op.Prim.Calls()
}

// rewriteProgram applies f to every node of a program, children first.
func rewriteProgram(program []ir.Binding, f func(ir.Expr) ir.Expr) []ir.Binding {
	return ir.Rewrite(term.Block(program...), f).(*ir.Block).Bindings
}

// replaceFunctions returns e with each function that it defines replaced by the
// definitions that f gives for it. Where f gives none, the function stays.
func replaceFunctions(e *ir.Block, f func(ir.Fun) []ir.Fun) *ir.Block {
	bindings := make([]ir.Binding, len(e.Bindings))
	for i, b := range e.Bindings {
		bindings[i] = b
		if funs, ok := b.(*ir.Funs); ok {
			var defs []ir.Fun
			for _, d := range funs.Defs {
				if by := f(d); by != nil {
					defs = append(defs, by...)
				} else {
					defs = append(defs, d)
				}
			}
			bindings[i] = &ir.Funs{Origin: funs.Origin, Defs: defs}
		}
	}
	return &ir.Block{Origin: e.Origin, Bindings: bindings, Body: e.Body}
}
