package regions

import (
	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/internal/uses"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/tailcall"
)

// tailCalls says what must stay in tail position, as [tailcall.Info] does.
type tailCalls interface {
	Unbounded(*ir.Call) bool
	LoopsThroughHandler(*ir.Lambda) bool
}

// A callSet is the unbounded tail calls of a program without control operators.
type callSet map[*ir.Call]bool

func (s callSet) Unbounded(call *ir.Call) bool      { return s[call] }
func (callSet) LoopsThroughHandler(*ir.Lambda) bool { return false }

func findTailCalls(u *passes.Unit, opts Options) (tailCalls, error) {
	switch {
	case opts.PlainTailCalls && !uses.Control(u.Program):
		return pureLoops(u.Program), nil
	case passes.Monomorphic.Holds(u.Program):
		return tailcall.Analysis.Of(u)
	}
	return cyclicCalls(u.Program), nil
}

// namedFunctions returns the function of each variable that names one.
func namedFunctions(p *ir.Program) map[*ir.Var]*ir.Lambda {
	named := map[*ir.Var]*ir.Lambda{}
	for _, d := range term.Functions(p.Body()) {
		named[d.Var] = d.Lambda
	}
	return named
}

// cyclicCalls stands in for the analysis of package tailcall, which needs a
// monomorphic program. It takes a call of an unknown function to run any function
// that is used as a value.
func cyclicCalls(p *ir.Program) callSet {
	const unknown = 0
	named, number := namedFunctions(p), map[*ir.Lambda]int{nil: unknown}
	functions, uses := []*ir.Lambda{nil}, map[*ir.Lambda]int{} // other than calls and definitions
	callee := func(call *ir.Call) *ir.Lambda { return named[term.Var(call.Fn)] }
	for _, fn := range named {
		uses[fn]--
	}
	ir.Inspect(p.Body(), func(e ir.Expr) bool {
		switch e := e.(type) {
		case *ir.Lambda:
			if uses[e]++; number[e] == unknown {
				number[e], functions = len(functions), append(functions, e)
			}
		case *ir.Ident:
			uses[named[e.Var]]++
		case *ir.Call:
			uses[callee(e)]--
		}
		return true
	})
	edges := make([][]int, len(functions))
	for i, fn := range functions[1:] {
		if uses[fn] > 0 {
			edges[unknown] = append(edges[unknown], i+1)
		}
		for _, call := range term.TailCalls(fn.Body) {
			edges[i+1] = append(edges[i+1], number[callee(call)])
		}
	}
	component := make([]int, len(functions))
	for c, members := range effects.Components(len(functions), func(i int) []int { return edges[i] }) {
		for _, i := range members {
			component[i] = c
		}
	}
	cyclic := callSet{}
	for i, fn := range functions[1:] {
		for _, call := range term.TailCalls(fn.Body) {
			cyclic[call] = cyclic[call] || component[number[callee(call)]] == component[i+1]
		}
	}
	return cyclic
}

// pureLoops returns the self calls of the functions that use themselves only in
// tail calls.
func pureLoops(p *ir.Program) callSet {
	loops := callSet{}
	for self, fn := range namedFunctions(p) {
		uses, calls := 0, []*ir.Call(nil)
		ir.Inspect(fn, func(e ir.Expr) bool {
			if term.Var(e) == self {
				uses++
			}
			return true
		})
		for _, call := range term.TailCalls(fn.Body) {
			if isSelfCall(call, self) {
				calls = append(calls, call)
			}
		}
		for _, call := range calls {
			loops[call] = len(calls) == uses
		}
	}
	return loops
}
