package effects

import (
	"go/token"
	"iter"
	"slices"
)

// A Lattice orders the values of a [Graph]. The zero T is its least value. Its
// functions must not change their arguments.
type Lattice[T any] struct {
	Join   func(a, b T) T    // the least value that covers both
	Covers func(a, b T) bool // a ≥ b

	// Cycle, if not nil, gives the value of all the variables of a component
	// that has a transfer inside it, from the join of what enters the component.
	// If it is nil, such a component is iterated until nothing grows, so the
	// lattice must then have no infinite ascending chain.
	Cycle func(entering T) T
}

// A Reason says where a constraint comes from, in the words of the analysis.
type Reason struct {
	Pos  token.Pos // of the code that gave rise to it
	Text string    // which the solver only carries
}

// A Constraint says that To covers what comes from From.
type Constraint struct {
	From, To Var // From is NoVar if the constraint was made by AtLeast
	Reason
}

// NoVar is no variable of any [Store].
const NoVar Var = -1

// A Graph finds the least values of variables under inclusion constraints. It
// tells variables apart by number, so where a [Store] has unified some, give it
// their representatives.
type Graph[T any] struct {
	lattice    Lattice[T]
	vertices   []vertex[T]
	edges      []edge[T]
	watching   map[Var][]condition[T]
	conditions []condition[T] // those that no vertex is watching yet
	queue      []Var
}

type vertex[T any] struct {
	value     T
	edges     [2]edgeList // by direction
	component int32       // counts from 1
	pending   bool        // its value has yet to be passed on
}

type edge[T any] struct {
	Constraint
	transfer func(T) T // nil for the identity
	next     [2]int32  // by direction
}

// An edgeList is threaded through Graph.edges, in the order of their making. Its links
// count from 1, so that 0 ends it.
type edgeList struct{ first, last int32 }

// The directions of an edge at a vertex.
const incoming, outgoing = 0, 1

// at yields the edges that have a direction at v.
func (g *Graph[T]) at(v Var, direction int) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for link := g.vertices[v].edges[direction].first; link != 0 && yield(link-1); {
			link = g.edges[link-1].next[direction]
		}
	}
}

// attach gives the newest edge a direction at v.
func (g *Graph[T]) attach(v Var, direction int) {
	list, link := &g.vertices[v].edges[direction], int32(len(g.edges))
	if list.first == 0 {
		list.first = link
	} else {
		g.edges[list.last-1].next[direction] = link
	}
	list.last = link
}

// roomFor returns s with room for n more. It doubles, where append would grow a long
// slice by a quarter and so copy five times its length in all.
func roomFor[T any](s []T, n int) []T {
	if len(s)+n <= cap(s) {
		return s
	}
	return slices.Grow(s, max(n, len(s)))
}

type condition[T any] struct {
	on    Var
	holds func(T) bool
	then  func()
}

// NewGraph returns a graph without constraints.
func NewGraph[T any](lattice Lattice[T]) *Graph[T] {
	return &Graph[T]{lattice: lattice, watching: map[Var][]condition[T]{}}
}

// AtLeast makes v cover value.
func (g *Graph[T]) AtLeast(v Var, value T, why Reason) {
	g.Transfer(NoVar, v, func(T) T { return value }, why)
}

// Flow makes to cover from.
func (g *Graph[T]) Flow(from, to Var, why Reason) { g.Transfer(from, to, nil, why) }

// Transfer makes to cover f of from. The function f must be monotone.
func (g *Graph[T]) Transfer(from, to Var, f func(T) T, why Reason) {
	g.grow(max(from, to))
	g.edges = append(roomFor(g.edges, 1), edge[T]{Constraint: Constraint{from, to, why}, transfer: f})
	if g.attach(to, incoming); from != NoVar {
		g.attach(from, outgoing)
	}
}

// When has [Graph.Solve] call then, once, if the value of v comes to satisfy
// holds, which must stay true of all greater values. The call may add
// constraints, conditional ones too.
func (g *Graph[T]) When(v Var, holds func(T) bool, then func()) {
	g.grow(v)
	g.conditions = append(g.conditions, condition[T]{v, holds, then})
}

func (g *Graph[T]) grow(v Var) {
	if n := int(v) + 1 - len(g.vertices); n > 0 {
		g.vertices = roomFor(g.vertices, n)[:int(v)+1]
	}
}

// Value returns the value that the last [Graph.Solve] gave v.
func (g *Graph[T]) Value(v Var) (value T) {
	if v != NoVar && int(v) < len(g.vertices) {
		value = g.vertices[v].value
	}
	return value
}

// Component returns a number that two variables share exactly if, at the last
// [Graph.Solve], constraints led from each to the other.
func (g *Graph[T]) Component(v Var) int {
	if int(v) >= len(g.vertices) || g.vertices[v].component == 0 {
		return -int(v)
	}
	return int(g.vertices[v].component)
}

// Solve gives every variable its least value. More constraints may be added
// afterwards, and solved by another call.
//
// The constraints that conditions add are followed with a worklist. If the
// lattice has a Cycle function they might close a cycle that a worklist would
// climb for ever, so each wave of them is solved by components instead.
func (g *Graph[T]) Solve() {
	for solved := -1; solved != len(g.edges); {
		solved = len(g.edges)
		g.solveComponents()
		g.fireConditions()
	}
}
