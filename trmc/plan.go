package trmc

import (
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
)

// A group is the plan for one Funs.
type group struct {
	functions []*function
	byVar     map[*ir.Var]*function
}

type function struct {
	ir.Fun
	index  int
	result ir.Type
	body   ir.Expr // with its calls sunk
	sites  []site

	// cycle numbers the functions that reach one another by tail calls modulo
	// context. They get workers together or not at all.
	cycle  int
	worker *ir.Var
	// unrolled says that the wrapper is a copy of the body, which enters the
	// worker only where it has a context. A worker applies its context to the
	// result of any call that leaves the cycle, and so keeps a frame; this way
	// that frame stands for one that the source had too.
	unrolled bool
	blocker  *ir.Call // the tail call for whose sake there is no worker
}

// A site is a call in tail position modulo context.
type site struct {
	call      *ir.Call
	inContext bool
}

// callee returns the function of g that e calls, if any.
func (g *group) callee(e ir.Expr) (*ir.Call, *function) {
	if call, ok := e.(*ir.Call); ok {
		if id, ok := call.Fn.(*ir.Ident); ok {
			return call, g.byVar[id.Var]
		}
	}
	return nil, nil
}

// continues returns the function that the exit e of f calls, if f's context
// fits it and it lies on f's cycle.
func (g *group) continues(f *function, e ir.Expr) *function {
	if _, callee := g.callee(e); callee != nil && callee.cycle == f.cycle && ir.Identical(ir.TypeOf(e), f.result) {
		return callee
	}
	return nil
}

// callWorker turns a call of f into one of its worker.
func (f *function) callWorker(call *ir.Call, k ir.Expr) *ir.Call {
	worker := *call.Fn.(*ir.Ident)
	worker.Var = f.worker
	return &ir.Call{Origin: call.Origin, Fn: &worker, Args: append(slices.Clip(call.Args), k), MustTail: call.MustTail}
}

func (r *rewriter) plan(b *ir.Funs) *group {
	g := &group{byVar: map[*ir.Var]*function{}}
	for i, d := range b.Defs {
		f := &function{Fun: d, index: i, result: d.Var.Type.(*ir.FuncType).Result}
		g.functions, g.byVar[d.Var] = append(g.functions, f), f
	}
	edges := make([][]int, len(g.functions))
	for i, f := range g.functions {
		f.body = r.sinkCalls(g, f.Lambda.Body)
		r.eachExit(f.body, false, func(exit ir.Expr, inContext bool) {
			if call, ok := exit.(*ir.Call); ok {
				f.sites = append(f.sites, site{call, inContext})
			}
			// So far all functions count as one cycle.
			if callee := g.continues(f, exit); callee != nil {
				edges[i] = append(edges[i], callee.index)
			}
		})
	}
	cycles := make([][]*function, 0, len(edges))
	for n, component := range effects.Components(len(edges), func(i int) []int { return edges[i] }) {
		cycles = append(cycles, nil)
		for _, i := range component {
			g.functions[i].cycle, cycles[n] = n, append(cycles[n], g.functions[i])
		}
	}
	for _, cycle := range cycles {
		r.planCycle(g, cycle)
	}
	return g
}

// maxUnrolling bounds the copies within copies, each of which doubles the code.
const maxUnrolling = 2

func (r *rewriter) planCycle(g *group, cycle []*function) {
	var (
		pays    bool
		blocker *ir.Call
	)
	for _, f := range cycle {
		for _, s := range f.sites {
			if g.continues(f, s.call) != nil {
				pays = pays || s.inContext
			} else if s.call.MustTail {
				blocker = s.call
			} else if blocker == nil && !s.inContext && (r.tailCalls == nil || r.tailCalls.Unbounded(s.call)) {
				blocker = s.call
			}
		}
	}
	if !pays {
		return
	}
	// Even an unrolled worker applies its context to the blocker's result.
	declined := blocker != nil && (blocker.MustTail || !r.canUnroll(cycle))
	for _, f := range cycle {
		if declined {
			f.blocker = blocker
			continue
		}
		params := append(ir.TypesOf(f.Lambda.Params), r.instance.contextType(f.result))
		f.worker = &ir.Var{Origin: f.Var.Origin, Name: f.Var.Name + "_trmc", TypeParams: f.Var.TypeParams, Type: ir.FuncOf(params, f.result)}
		f.unrolled = blocker != nil
	}
}

func (r *rewriter) canUnroll(cycle []*function) bool {
	budget := r.UnrollSize
	for _, f := range cycle {
		budget = spend(f.body, budget)
	}
	return budget > 0 && r.unrolling < maxUnrolling
}

// eachExit visits the expressions in tail position modulo context in e that do
// not pass that position on.
func (r *rewriter) eachExit(e ir.Expr, inContext bool, visit func(exit ir.Expr, inContext bool)) {
	ir.MapTails(e, func(tail ir.Expr) ir.Expr {
		if hole := r.instance.hole(tail); hole != nil {
			r.eachExit(hole, true, visit)
		} else {
			visit(tail, inContext)
		}
		return tail
	})
}

// mapTailChildren applies f to the children of e that are in tail position if e
// is, and reports whether it has any.
func mapTailChildren(e ir.Expr, f func(ir.Expr) ir.Expr) (ir.Expr, bool) {
	switch e := e.(type) {
	case *ir.Block:
		if body := f(e.Body); body != e.Body {
			return &ir.Block{Origin: e.Origin, Bindings: e.Bindings, Body: body}, true
		}
		return e, true
	case *ir.Join:
		return ir.MapChildren(e, f), true
	case *ir.Match, *ir.Try:
		first := true
		return ir.MapChildren(e, func(child ir.Expr) ir.Expr {
			if first {
				first = false
				return child
			}
			return f(child)
		}), true
	}
	return e, false
}
