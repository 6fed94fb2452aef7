package trmc

import (
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// cyclesAmong returns the strongly connected components of functions, in which
// each calls those that callees gives, less those that have no call within them.
func cyclesAmong(functions []*function, callees func(*function) []*function) (cycles [][]*function) {
	index := make(map[*function]int, len(functions))
	for i, f := range functions {
		index[f] = i
	}
	edges := make([][]int, len(functions))
	for i, f := range functions {
		for _, callee := range callees(f) {
			if j, ok := index[callee]; ok {
				edges[i] = append(edges[i], j)
			}
		}
	}
	for _, component := range effects.Components(len(edges), func(i int) []int { return edges[i] }) {
		if len(component) > 1 || slices.Contains(edges[component[0]], component[0]) {
			var cycle []*function
			for _, i := range slices.Sorted(slices.Values(component)) {
				cycle = append(cycle, functions[i])
			}
			cycles = append(cycles, cycle)
		}
	}
	return cycles
}

// recursions returns the sets of functions that reach one another by calls of
// any sort.
func recursions(functions []*function) [][]*function {
	byVar := make(map[*ir.Var]*function, len(functions))
	for _, f := range functions {
		byVar[f.Var] = f
	}
	return cyclesAmong(functions, func(f *function) (callees []*function) {
		inspectOwn(f.body, func(e ir.Expr) {
			if call, ok := e.(*ir.Call); ok {
				callees = append(callees, byVar[term.Var(call.Fn)])
			}
		})
		return callees
	})
}

// A trial is what one instance would achieve on a set of functions.
type trial struct {
	*translator
	sites  map[*function][]site
	cycles [][]*function // of tail calls modulo context, with a context on them
	gain   int           // the calls on those cycles that lose their frames
}

func (c *Cycle) try(instance Instance) trial {
	t := trial{translator: c.newTranslator(instance), sites: map[*function][]site{}}
	for _, f := range c.functions {
		if f.allows(instance.Name) {
			t.sites[f] = t.translator.sites(f)
		}
	}
	cycles := cyclesAmong(c.functions, func(f *function) (callees []*function) {
		for _, s := range t.sites[f] {
			callees = append(callees, s.callee)
		}
		return callees
	})
	cycleOf := map[*function]*function{}
	for _, cycle := range cycles {
		for _, f := range cycle {
			cycleOf[f] = cycle[0]
		}
		before := t.gain
		for _, f := range cycle {
			for _, s := range t.sites[f] {
				if s.inContext && cycleOf[s.callee] == cycle[0] {
					t.gain++
				}
			}
		}
		if t.gain > before {
			t.cycles = append(t.cycles, cycle)
		}
	}
	return t
}

func (f *function) allows(instance string) bool {
	return (f.traits.Force == "" || f.traits.Force == instance) && !slices.Contains(f.traits.Forbid, instance) &&
		!slices.Contains(f.traits.Forbid, all) && !ir.HoldsContext(f.result)
}

// best returns the trial of the first instance that meets a demand, or else of
// the cheapest of those that gain most.
func (c *Cycle) best() (best trial) {
	demanding := func(cycle []*function) bool {
		return slices.ContainsFunc(cycle, func(f *function) bool { return f.traits.Force != "" })
	}
	for _, instance := range c.instances() {
		t := c.try(instance)
		if slices.ContainsFunc(t.cycles, demanding) {
			return t
		}
		if t.gain > best.gain {
			best = t
		}
	}
	return best
}

// instances returns those that are to be tried on c.
func (c *Cycle) instances() []Instance {
	return slices.DeleteFunc(slices.Clone(c.r.known), func(i Instance) bool { return !c.r.isCandidate(i.Name) && !c.Forced(i.Name) })
}

// plan gives functions that reach one another their instances. Where the best one
// makes smaller cycles of them, each of those is planned afresh, and so is the rest.
func (r *rewriter) plan(functions []*function) (planned []*Cycle) {
	c := r.newCycle(functions)
	t := c.best()
	if t.gain == 0 {
		return nil
	}
	if len(t.cycles[0]) == len(functions) {
		return c.adopt(t)
	}
	taken := map[*function]bool{}
	for _, cycle := range t.cycles {
		planned = append(planned, r.plan(cycle)...)
		for _, f := range cycle {
			taken[f] = true
		}
	}
	for _, rest := range recursions(slices.DeleteFunc(slices.Clone(functions), func(f *function) bool { return taken[f] })) {
		planned = append(planned, r.plan(rest)...)
	}
	return planned
}

// demandedUnrolling is how much more is copied for an instance that was asked for.
const demandedUnrolling = 100

// adopt settles on t, unless some tail call would suffer.
func (c *Cycle) adopt(t trial) []*Cycle {
	budget, blocker := c.r.UnrollSize, c.blocker()
	if t.instance.General || c.Forced(t.instance.Name) {
		budget *= demandedUnrolling
	}
	for _, f := range c.functions {
		if blocker != nil {
			budget -= term.SizeUpTo(f.Lambda.Body, budget)
		}
	}
	// Even an unrolled worker applies its context to the blocker's result.
	if blocker != nil && (mustTail(blocker) || budget <= 0) {
		for _, f := range c.functions {
			f.blocker = blocker
		}
		return nil
	}
	c.translator = t.translator
	for _, f := range c.functions {
		f.cycle, f.unrolled = c, blocker != nil
	}
	return []*Cycle{c}
}

// blocker returns a tail call that leaves c and must not keep a frame, if any.
func (c *Cycle) blocker() (blocker ir.Expr) {
	for _, f := range c.functions {
		term.EachTail(f.Lambda.Body, func(tail ir.Expr) {
			if c.callee(tail) == nil && !mustTail(blocker) && (mustTail(tail) || blocker == nil && c.mayLoop(tail)) {
				blocker = tail
			}
		})
	}
	return blocker
}

func mustTail(e ir.Expr) bool {
	call, ok := e.(*ir.Call)
	return ok && call.MustTail
}

// mayLoop reports whether tail may lead back to its function in constant stack. A
// control operator that takes a function calls it in its own place.
func (c *Cycle) mayLoop(tail ir.Expr) bool {
	switch e := tail.(type) {
	case *ir.Call:
		return c.r.operators[term.Var(e.Fn)] == nil && c.r.unbounded(e)
	case *ir.Op:
		return e.Prim.IsHandle() || e.Prim == ir.Callcc || e.Prim == ir.UseHeap || e.Prim == ir.UseStack
	}
	return false
}
