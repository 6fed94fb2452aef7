package tailcall

import (
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// Analysis infers the effect of every function of a monomorphic program.
var Analysis = &passes.Analysis[*Info]{Name: "tailcall", Run: func(u *passes.Unit) (*Info, error) {
	return infer(u.Program), nil
}}

// Info is the result of [Analysis].
type Info struct {
	flow      *effects.Flow
	graph     *effects.Graph[Effect]
	sites     []Site
	unbounded map[*ir.Call]Site
	byArrows  map[[2]effects.Var]Site // an unbounded call, by its callee and caller
}

// A Site is a tail call and the function that makes it.
type Site struct {
	Call   *ir.Call
	Caller *ir.Lambda
	Name   string // of the variable that Caller is bound to; "" if there is none
}

// Unbounded reports whether call is a tail call that lies on a cycle of tail
// calls, a call of a function by itself included. Turning any other tail call
// into a plain call costs only a constant factor of stack.
func (info *Info) Unbounded(call *ir.Call) bool {
	_, ok := info.unbounded[call]
	return ok
}

// Effect returns the effect of a function of the program.
func (info *Info) Effect(fn *ir.Lambda) Effect { return info.graph.Value(info.flow.Lambda(fn)) }

// Cycle returns a cycle of tail calls that makes call unbounded, or nil if it
// is not. It starts with call, and each call may run the Caller of the next.
func (info *Info) Cycle(call *ir.Call) []Site {
	if site, ok := info.unbounded[call]; ok {
		return info.cycle(site)
	}
	return nil
}

func (info *Info) cycle(site Site) []Site {
	cycle := []Site{site}
	// Constraints lead from callee to caller, against the order of the calls.
	for _, c := range slices.Backward(info.graph.Path(info.flow.Lambda(site.Caller), info.flow.Callee(site.Call))) {
		if next, ok := info.byArrows[[2]effects.Var{c.From, c.To}]; ok {
			cycle = append(cycle, next)
		}
	}
	return cycle
}

// onCycle reports whether the constraint between a and b lies on a cycle.
func (info *Info) onCycle(a, b effects.Var) bool {
	return info.graph.Component(a) == info.graph.Component(b)
}

// infer solves the constraints of the paper's section 5:
//
//	α ≤ α'   where a function of effect α flows to a place of effect α'
//	α < α'   where a function of effect α' tail-calls one of effect α
//	0 < α    for every function of effect α
func infer(p *ir.Program) *Info {
	info := &Info{
		flow:      effects.Trace(p, new(effects.Store), new(effects.Layout)),
		graph:     effects.NewGraph(effectLattice()),
		unbounded: map[*ir.Call]Site{},
		byArrows:  map[[2]effects.Var]Site{},
	}
	for _, e := range info.flow.Edges {
		info.graph.Flow(e.From, e.To, effects.Reason{Pos: e.Pos, Text: "a function is passed on"})
	}
	names := map[*ir.Lambda]string{}
	ir.Inspect(p.Body(), func(e ir.Expr) bool {
		switch e := e.(type) {
		case *ir.Block:
			for _, b := range e.Bindings {
				for _, d := range definitions(b) {
					names[d.Lambda] = d.Var.Name
				}
			}
		case *ir.Lambda:
			info.constrain(e, names[e])
		}
		return true
	})
	info.graph.Solve()
	for _, site := range info.sites {
		if callee, caller := info.flow.Callee(site.Call), info.flow.Lambda(site.Caller); info.onCycle(callee, caller) {
			info.unbounded[site.Call] = site
			info.byArrows[[2]effects.Var{callee, caller}] = site
		}
	}
	return info
}

func (info *Info) constrain(fn *ir.Lambda, name string) {
	arrow := info.flow.Lambda(fn)
	info.graph.AtLeast(arrow, Effect{Calls: 1}, effects.Reason{Pos: fn.Pos, Text: "a function"})
	for _, call := range tailCalls(fn) {
		info.sites = append(info.sites, Site{call, fn, name})
		info.graph.Transfer(info.flow.Callee(call), arrow, Effect.successor, effects.Reason{Pos: call.Pos, Text: "a tail call"})
	}
}

// tailCalls returns the tail calls of fn, in the order of [ir.MapTails].
func tailCalls(fn *ir.Lambda) (calls []*ir.Call) {
	ir.MapTails(fn.Body, func(e ir.Expr) ir.Expr {
		if call, ok := e.(*ir.Call); ok {
			calls = append(calls, call)
		}
		return e
	})
	return calls
}

// definitions returns the known functions that b binds.
func definitions(b ir.Binding) []ir.Fun {
	switch b := b.(type) {
	case *ir.Funs:
		return b.Defs
	case *ir.Val:
		if fn, ok := b.Value.(*ir.Lambda); ok && b.Var != nil {
			return []ir.Fun{{Var: b.Var, Lambda: fn}}
		}
	}
	return nil
}
