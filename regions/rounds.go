package regions

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// A paths value is a set of what the ways to some place have done to one region.
// The empty set says that there is no way there.
type paths uint8

const (
	untouched paths = 1 << iota
	grown           // allocated in, and never reset
	emptied         // reset, whatever else was done
)

// then returns the paths of p, each followed by one of next.
func (p paths) then(next paths) (all paths) {
	for a := untouched; a <= emptied; a <<= 1 {
		for b := untouched; b <= emptied; b <<= 1 {
			if p&a != 0 && next&b != 0 {
				all |= max(a, b)
			}
		}
	}
	return all
}

// A regionIn is a region by the name that it has in a routine.
type regionIn struct {
	*routine
	region *ir.Var
}

func (r regionIn) isFilled() bool {
	return slices.ContainsFunc(r.footprint, func(t trace) bool { return t.kind == allocatesCell && t.in == r.region })
}

// A pathWalk follows one region through a routine. Where it errs, a loop only takes
// more time or memory than it need.
type pathWalk struct {
	*planner
	region *ir.Var
	loop   *routine // whose back edges end a path, if any
	jumps  map[*routine]paths
}

// accumulates reports whether a round of the loop may allocate in the region and
// not reset it.
func (p *planner) accumulates(loop *routine, region *ir.Var) bool {
	w := &pathWalk{p, region, loop, map[*routine]paths{}}
	w.after(loop.body, untouched)
	return w.jumps[loop]&grown != 0
}

// callPaths returns what a call of a function does to a region.
func (p *planner) callPaths(fn regionIn) paths {
	if !fn.isFilled() {
		return untouched
	}
	if _, ok := p.calls[fn]; !ok {
		p.calls[fn] = grown // for its recursive calls
		p.calls[fn] = (&pathWalk{p, fn.region, nil, map[*routine]paths{}}).after(fn.body, untouched)
	}
	return p.calls[fn]
}

// after returns the paths to the end of e, given those to its start.
func (w *pathWalk) after(e ir.Expr, before paths) (all paths) {
	switch e := e.(type) {
	case *ir.Lambda:
		return before
	case *ir.Match:
		before = w.after(e.X, before)
		for _, arm := range e.Arms {
			all |= w.after(arm.Body, before)
		}
		if e.Default != nil {
			all |= w.after(e.Default, before)
		}
		return all
	case *ir.Try:
		all = w.after(e.Body, before)
		return all | w.after(e.Handler, before|all)
	case *ir.Join:
		all = w.after(e.Body, before)
		for _, point := range e.Points {
			to := w.points[point.Label]
			start := w.jumps[to]
			if start == 0 { // only later points jump to it
				start = before.then(grown)
			} else if len(to.backEdges) > 0 && (regionIn{to, w.region}).isFilled() {
				start = start.then(grown)
			}
			all |= w.after(point.Body, start)
		}
		return all
	}
	for child := range ir.Children(e) {
		before = w.after(child, before)
	}
	return w.step(e, before)
}

// step is after for e itself, once its operands have been evaluated.
func (w *pathWalk) step(e ir.Expr, before paths) paths {
	switch e := e.(type) {
	case *ir.Construct:
		if term.Var(e.At) == w.region {
			return before.then(grown)
		}
	case *ir.Extend:
		if term.Var(e.At) == w.region {
			return before.then(grown)
		}
	case *ir.Op:
		if e.Prim == ir.RegionReset && term.Var(e.Args[0]) == w.region {
			return before.then(emptied)
		}
	case *ir.Jump:
		w.jumps[w.points[e.Label]] |= before
		return 0
	case *ir.Call:
		return w.call(e, before)
	}
	return before
}

func (w *pathWalk) call(e *ir.Call, before paths) paths {
	fn := w.named[term.Var(e.Fn)]
	if fn == nil {
		return before // what it allocates cannot be collected
	}
	if fn == w.loop && slices.ContainsFunc(fn.backEdges, func(args []ir.Expr) bool { return slices.Equal(args, e.Args) }) {
		w.jumps[fn] |= before
		return 0
	}
	for i, arg := range e.Args {
		if term.Var(arg) == w.region {
			before = before.then(w.callPaths(regionIn{fn, fn.params[i]}))
		}
	}
	if w.owner[w.region] != fn { // it may be free in fn
		before = before.then(w.callPaths(regionIn{fn, w.region}))
	}
	return before
}
