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

const maxAtomText = 40 // bytes in a string that is copied freely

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
