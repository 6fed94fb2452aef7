package tailcall

import (
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// Analysis infers the effect of every function of an expanded, monomorphic program.
//
// It gives each function one effect for all its uses. So its cycles include all
// that [Pass] will find, however that copies functions.
var Analysis = &passes.Analysis[*Info]{Name: "tailcall", Needs: []*passes.Property{passes.Monomorphic}, Expanded: true, Run: analyze}

func analyze(u *passes.Unit) (*Info, error) {
	return infer(u.Program), nil
}

// Info is the result of [Analysis].
type Info struct {
	program      *ir.Program
	flow         *effects.Flow
	graph        *effects.Graph[Effect]
	functions    []*ir.Lambda
	sites        []Site
	inPlace      []effects.Edge       // from each function that a handle or callcc in tail position calls, to its caller
	handlerLoops map[effects.Var]bool // the callers for which such an edge is on a cycle
	unbounded    map[*ir.Call]Site
	byArrows     map[[2]effects.Var]Site // an unbounded call, by its callee and caller
	cyclic       map[int]bool            // the components that have an unbounded call
}

// A Site is a tail call and the function that makes it.
type Site struct {
	Call   *ir.Call
	Caller *ir.Lambda // the innermost function around Call
	Name   string     // of the variable that Caller is bound to; "" if there is none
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

// infer solves the constraints of the paper's section 5.
func infer(p *ir.Program) *Info {
	info := &Info{
		program:   p,
		flow:      effects.Trace(p, new(effects.Store), effects.TraceOptions{}),
		unbounded: map[*ir.Call]Site{},
		byArrows:  map[[2]effects.Var]Site{},
		cyclic:    map[int]bool{},

		handlerLoops: map[effects.Var]bool{},
	}
	names := map[*ir.Lambda]string{}
	ir.Inspect(p.Body(), func(e ir.Expr) bool {
		switch e := e.(type) {
		case *ir.Block:
			for _, b := range e.Bindings {
				for _, d := range ir.Functions(b) {
					names[d.Lambda] = d.Var.Name
				}
			}
		case *ir.Lambda:
			info.functions = append(info.functions, e)
			info.noteControl(e)
			for _, call := range term.TailCalls(e.Body) {
				info.sites = append(info.sites, Site{call, e, names[e]})
			}
		}
		return true
	})
	info.graph = rules[Effect]{
		lattice: effectLattice(),
		least:   Effect{Calls: 1},
		call:    func(Site) func(Effect) Effect { return Effect.successor },
	}.solve(info)
	for _, site := range info.sites {
		if callee, caller := info.arrows(site); info.onCycle(callee, caller) {
			info.unbounded[site.Call] = site
			info.byArrows[[2]effects.Var{callee, caller}] = site
			info.cyclic[info.graph.Component(caller)] = true
		}
	}
	for _, e := range info.inPlace {
		info.handlerLoops[e.To] = info.handlerLoops[e.To] || info.onCycle(e.From, e.To)
	}
	return info
}

// noteControl records the functions that a control operator in tail position of fn
// calls in the place of fn: that of a callcc, and those of a handle but its body.
func (info *Info) noteControl(fn *ir.Lambda) {
	term.EachTail(fn.Body, func(e ir.Expr) {
		op, ok := e.(*ir.Op)
		if !ok {
			return
		}
		for i := range op.Args {
			if op.Prim == ir.Callcc || op.Prim.IsHandle() && i%2 == 1 {
				info.inPlace = append(info.inPlace, effects.Edge{From: info.flow.Expr(op.Args[i])[0], To: info.flow.Lambda(fn), Pos: op.Pos})
			}
		}
	})
}

// LoopsThroughHandler reports whether fn has in tail position a handle or callcc
// that may lead back to it by tail calls. That must then stay in tail position.
func (info *Info) LoopsThroughHandler(fn *ir.Lambda) bool {
	return info.handlerLoops[info.flow.Lambda(fn)]
}

// arrows returns the variables for the effects of the two functions of a call.
func (info *Info) arrows(site Site) (callee, caller effects.Var) {
	return info.flow.Callee(site.Call), info.flow.Lambda(site.Caller)
}

// A rules says how to measure the run of tail calls that a function starts:
//
//	α ≤ α'         where a function of measure α flows to a place of measure α'
//	call(α) ≤ α'   where a function of measure α' tail-calls one of measure α
//	least ≤ α      for every function of measure α
//
// A nil transfer function is the identity.
type rules[T any] struct {
	lattice effects.Lattice[T]
	least   T
	call    func(Site) func(T) T
	escape  func(T) T // where a known function is used as a value, off any cycle
}

func (r rules[T]) solve(info *Info) *effects.Graph[T] {
	g := effects.NewGraph(r.lattice)
	for _, e := range slices.Concat(info.flow.Edges, info.inPlace) {
		var transfer func(T) T
		if e.Escape && r.escape != nil && !info.onCycle(e.From, e.To) {
			transfer = r.escape
		}
		g.Transfer(e.From, e.To, transfer, effects.Reason{Pos: e.Pos, Text: "a function is passed on"})
	}
	for _, fn := range info.functions {
		g.AtLeast(info.flow.Lambda(fn), r.least, effects.Reason{Pos: fn.Pos, Text: "a function"})
	}
	for _, site := range info.sites {
		callee, caller := info.arrows(site)
		// A function that comes from Go has no Lambda, but it takes a frame.
		g.AtLeast(callee, r.least, effects.Reason{Pos: site.Call.Pos, Text: "a function"})
		g.Transfer(callee, caller, r.call(site), effects.Reason{Pos: site.Call.Pos, Text: "a tail call"})
	}
	g.Solve()
	return g
}
