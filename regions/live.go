package regions

import (
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
)

// A liveness tells whether a region has cells that may yet be read.
type liveness struct {
	*holdings
	jumps  map[int]bool // the children of a Join that jump to one of its points
	cyclic map[int]bool // the Joins that are loops
	loop   []int        // by node: the innermost loop that may go round after it, or 0
}

func newLiveness(p *placement) *liveness {
	l := &liveness{holdings: newHoldings(p), jumps: map[int]bool{}, cyclic: map[int]bool{}, loop: make([]int, len(p.nodes))}
	ahead := make([]int, len(p.nodes)) // by node: the innermost loop around it that it has a back edge of
	for i := range p.nodes {
		loop := l.backEdge(i)
		for a := i; loop > 0 && a > loop && ahead[a] != loop; a = p.nodes[a].parent {
			ahead[a] = max(ahead[a], loop)
		}
	}
	for i := 1; i < len(p.nodes); i++ {
		if parent := p.nodes[i].parent; p.nodes[parent].fn == p.nodes[i].fn {
			if l.loop[i] = l.loop[parent]; l.precedesExits(i) {
				l.loop[i] = max(l.loop[i], ahead[parent])
			}
		}
	}
	return l
}

// backEdge returns the Join or the function that the node i starts again, or 0.
func (l *liveness) backEdge(i int) int {
	if use := l.siteOf(i); use != nil && use.own && l.nodes[i].unbounded {
		return l.nodes[i].fn.node
	}
	jump, ok := l.nodes[i].expr.(*ir.Jump)
	if !ok {
		return 0
	}
	for child := i; ; child = l.nodes[child].parent {
		at := l.nodes[child].parent
		join, ok := l.nodes[at].expr.(*ir.Join)
		if !ok {
			continue
		}
		target := slices.IndexFunc(join.Points, func(p ir.Point) bool { return p.Label == jump.Label })
		if target < 0 {
			continue
		}
		l.jumps[child] = true
		start := at + 1
		for range target {
			start = l.nodes[start].last + 1
		}
		if child < start || l.isLast(child) {
			return 0
		}
		l.cyclic[at] = true
		return at
	}
}

func (l *liveness) isLast(i int) bool { return l.nodes[i].last == l.nodes[l.nodes[i].parent].last }

// precedesExits reports whether the node i may run before any exit of its parent.
func (l *liveness) precedesExits(i int) bool {
	parent := l.nodes[i].parent
	switch l.nodes[parent].expr.(type) {
	case *ir.Match, *ir.Try:
		return i == parent+1
	case *ir.Block:
		return !l.isLast(i)
	case *ir.Join:
		return l.jumps[i]
	}
	return true
}

// operand returns a child of the node a, before the node end, that holds cells of
// region, or 0.
func (l *liveness) operand(a, end int, region effects.Var) int {
	for _, h := range l.holdersIn(a+1, end-1, region) {
		if l.fuel--; l.nodes[h].parent == a {
			return h
		}
	}
	return 0
}

// use returns a node from first to last that uses a variable which holds cells of
// region and is already bound at the node at, or 0.
func (l *liveness) use(first, last, at int, region effects.Var) int {
	for _, h := range l.holdersIn(first, last, region) {
		l.fuel--
		if id, ok := l.nodes[h].expr.(*ir.Ident); ok && l.bound[id.Var].from <= at {
			return h
		}
	}
	return 0
}

// liveAfter returns a node whose value holds cells of region and may be used, in
// the function of the node i, after that has run. It returns 0 if there is none.
func (l *liveness) liveAfter(i int, region effects.Var) (holder int) {
	outermost := l.nodes[i].fn.node + 1
	if !l.generic[region] {
		outermost = l.scope[region]
	}
	for child := i; holder == 0 && child > outermost; child = l.nodes[child].parent {
		a := l.nodes[child].parent
		switch l.fuel--; l.nodes[a].expr.(type) {
		case *ir.Join:
			holder = l.useByPoints(a, child, region)
			continue
		case *ir.Match, *ir.Try, *ir.Block:
		default:
			holder = l.operand(a, child, region)
		}
		if holder == 0 && l.precedesExits(child) {
			holder = l.use(l.nodes[child].last+1, l.nodes[a].last, i, region)
		}
	}
	return holder
}

// useByPoints is use for the points that a child of the Join at a may go on to.
func (l *liveness) useByPoints(a, child int, region effects.Var) (holder int) {
	for point := a + 1; l.jumps[child] && holder == 0 && !l.isLast(point); point = l.nodes[point].last + 1 {
		if point > child || l.isLast(child) || l.cyclic[a] {
			holder = l.use(point, l.nodes[point].last, a, region)
		}
	}
	return holder
}
