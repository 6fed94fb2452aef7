package tailcall

import (
	"cmp"
	"strings"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/internal/reconv"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// trampoline makes the tail calls that the mode selects bounce.
func trampoline(u *passes.Unit, info *Info, mode Mode) *ir.Program {
	selected := func(callee, caller effects.Var) bool { return mode == Full || info.onCycle(callee, caller) }
	bounces := func(call *ir.Call, caller *ir.Lambda) bool {
		return selected(info.flow.Callee(call), info.flow.Lambda(caller))
	}
	var sites []Site
	for _, site := range info.sites {
		if bounces(site.Call, site.Caller) {
			sites = append(sites, site)
		}
	}
	if len(sites) == 0 {
		return u.Program
	}
	explain(u, info, sites)

	classes := reconv.NewClasses(u.Program, info.flow)
	for _, site := range sites {
		classes.Merge(info.flow.Callee(site.Call), info.flow.Lambda(site.Caller))
	}
	for _, e := range info.flow.Edges {
		// A wrapper would put a plain call on the cycle.
		if e.Escape && selected(e.From, e.To) {
			classes.Merge(e.From, e.To)
		}
	}
	numbers := map[effects.Var]int{}
	for _, site := range sites {
		if class := classes.Of(info.flow.Lambda(site.Caller)); numbers[class] == 0 {
			numbers[class] = len(numbers) + 1
		}
	}
	conv := func(class effects.Var, old ir.Conv) ir.Conv {
		old.Bounce = numbers[class]
		return old
	}
	return classes.Rebuild(conv, func(old, rebuilt ir.Expr) ir.Expr {
		if fn, ok := old.(*ir.Lambda); ok {
			return markBounces(fn, rebuilt.(*ir.Lambda), bounces)
		}
		return rebuilt
	})
}

// markBounces sets Bounce on the tail calls of rebuilt whose originals bounce.
func markBounces(old, rebuilt *ir.Lambda, bounces func(*ir.Call, *ir.Lambda) bool) *ir.Lambda {
	originals, fn := tailCalls(old), *rebuilt
	fn.Body = ir.MapTails(fn.Body, func(e ir.Expr) ir.Expr {
		call, ok := e.(*ir.Call)
		if !ok {
			return e
		}
		marked := *call
		marked.Bounce, originals = bounces(originals[0], old), originals[1:]
		return &marked
	})
	return &fn
}

// Finding a cycle takes time in proportion to its component, so after this many
// calls of one component a remark repeats a cycle that is already known.
const maxCycleSearches = 32

// explain remarks on each bouncing call with the cycle that forces it.
func explain(u *passes.Unit, info *Info, sites []Site) {
	cycles := map[int][]string{}
	for _, site := range sites {
		caller := info.flow.Lambda(site.Caller)
		component := info.graph.Component(caller)
		switch known := cycles[component]; {
		case !info.onCycle(info.flow.Callee(site.Call), caller):
			u.Remarkf(site.Call.Pos, "tail call uses a trampoline: the mode is full")
		case len(known) == maxCycleSearches:
			u.Remarkf(site.Call.Pos, "tail call uses a trampoline: it leads to and from the cycle %s", known[0])
		default:
			var names []string
			for _, s := range info.cycle(site) {
				names = append(names, cmp.Or(s.Name, "fn"))
			}
			cycle := list(names, " -> ") + " -> " + names[0]
			cycles[component] = append(known, cycle)
			u.Remarkf(site.Call.Pos, "tail call uses a trampoline: it is on the cycle %s", cycle)
		}
	}
}

// list joins the first few of names.
func list(names []string, separator string) string {
	const most = 8
	if len(names) > most {
		return strings.Join(names[:most], separator) + separator + "..."
	}
	return strings.Join(names, separator)
}
