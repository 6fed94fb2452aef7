package regions

import (
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/internal/uses"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// unfitTypes returns the data types whose cells must not be in regions, each with
// what a dead cell would keep. To the collector a dead cell in a live page is
// alive, and so is all that it points to. The budget bounds that loss, except for
// an array, which may be of any size, and for a chain: a structure that grows at
// its far end by assignment, such as a queue or a memoised stream. Any other
// stream makes a closure for each cell, which the dead cells would hoard.
func unfitTypes(p *ir.Program) map[*ir.TypeDecl]string {
	g := newTypeGraph(p)
	grows := g.assignedLate(p)
	holdsChain := make([]bool, len(g.types))
	for _, component := range effects.Components(len(g.types), func(i int) []int { return g.edges[i] }) {
		chain := false
		for _, i := range component {
			chain = chain || len(component) > 1 && grows(i)
			for _, j := range g.edges[i] {
				chain = chain || holdsChain[j]
			}
		}
		for _, i := range component {
			holdsChain[i] = chain
		}
	}
	unfit := map[*ir.TypeDecl]string{}
	for _, d := range p.Types {
		if i := g.node(d.Of()); holdsChain[i] {
			unfit[d] = "all that is later added to a chain of refs or arrays"
		} else if g.holdsArray(i) {
			unfit[d] = "an array"
		} else if g.isStream(i) {
			unfit[d] = "the closure for the rest of a stream"
		}
	}
	return unfit
}

// assignedLate returns a test for the ref and array types at which a chain can grow.
// A function that assigns one which it has made itself, as it does to tie a knot,
// adds no more links than there are frames on the stack. One that is a top-level
// variable is alive anyway. That shows only in a monomorphic program, and only if no
// frame can be resumed.
func (g *typeGraph) assignedLate(p *ir.Program) func(node int) bool {
	if !passes.Monomorphic.Holds(p) || uses.Control(p) {
		return func(i int) bool { kind := ir.KindOf(g.types[i]); return kind == ir.RefKind || kind == ir.ArrayKind }
	}
	late, maker, global := map[int]bool{}, map[*ir.Var]ir.Expr{}, map[*ir.Var]bool{}
	var walk func(e, in ir.Expr)
	walk = func(e, in ir.Expr) {
		switch e := e.(type) {
		case *ir.Lambda:
			in = e
		case *ir.Block:
			for _, b := range e.Bindings {
				if val, ok := b.(*ir.Val); ok && makesPlace(val.Value) {
					maker[val.Var] = in
				}
			}
		case *ir.Op:
			if e.Prim == ir.RefSet || e.Prim == ir.ArraySet {
				if v := term.Var(e.Args[0]); v == nil || !global[v] && maker[v] != in {
					late[g.index.Of(ir.TypeOf(e.Args[0]))] = true
				}
			}
		}
		for child := range ir.Children(e) {
			walk(child, in)
		}
	}
	body := p.Body()
	for v := range ir.Binders(body) {
		global[v] = true
	}
	walk(body, body)
	return func(i int) bool { return i != hidden && late[g.index.Of(g.types[i])] }
}

func makesPlace(e ir.Expr) bool {
	op, ok := e.(*ir.Op)
	return ok && (op.Prim == ir.RefNew || op.Prim == ir.ArrayNew)
}

// A typeGraph has an edge from each type to those that its values point to
// directly. A closure's or an exception's type does not show what it holds, so
// these have an edge to a node, hidden, that stands for whatever any of them does.
type typeGraph struct {
	index ir.TypeIndex
	nodes map[int]int // by number in index
	types []ir.Type
	edges [][]int
}

const hidden = 0

func newTypeGraph(p *ir.Program) *typeGraph {
	g := &typeGraph{nodes: map[int]int{}, types: []ir.Type{nil}, edges: [][]int{nil}}
	for _, d := range p.Types {
		g.node(d.Of())
	}
	hide := func(t ir.Type) {
		to := g.node(t)
		g.edges[hidden] = append(g.edges[hidden], to)
	}
	owner := map[*ir.Var]*ir.Lambda{} // has no top-level variables, which no closure need hold
	var walk func(e ir.Expr, in *ir.Lambda)
	walk = func(e ir.Expr, in *ir.Lambda) {
		switch e := e.(type) {
		case *ir.Lambda:
			in = e
		case *ir.Ident:
			if at, local := owner[e.Var]; local && at != in {
				hide(e.Var.Type)
			}
		case *ir.Op:
			if e.Prim == ir.ExnMake {
				hide(e.TypeArgs[0])
			}
		}
		for v := range ir.Binders(e) {
			owner[v] = in
		}
		for child := range ir.Children(e) {
			walk(child, in)
		}
	}
	for e := range ir.Children(p.Body()) {
		walk(e, nil)
	}
	return g
}

func (g *typeGraph) node(t ir.Type) int {
	i, ok := g.nodes[g.index.Of(t)]
	if ok {
		return i
	}
	i = len(g.types)
	g.nodes[g.index.Of(t)], g.types, g.edges = i, append(g.types, t), append(g.edges, nil)
	var edges []int
	switch ir.KindOf(t) {
	case ir.FuncKind, ir.ExnKind:
		edges = []int{hidden}
	case ir.DataKind:
		for _, arg := range ir.TypeParts(t) {
			edges = append(edges, g.node(arg))
		}
		for _, c := range t.(*ir.Named).Decl.Cons {
			for _, field := range c.Fields {
				edges = append(edges, g.node(field))
			}
		}
	default:
		for _, part := range ir.TypeParts(t) {
			edges = append(edges, g.node(part))
		}
	}
	g.edges[i] = edges
	return i
}

// holdsArray reports whether a cell of the data type i has an array in it.
func (g *typeGraph) holdsArray(i int) bool {
	return slices.ContainsFunc(g.inCell(i), func(t ir.Type) bool { return ir.KindOf(t) == ir.ArrayKind })
}

// isStream reports whether a cell of the data type i has a function in it that
// returns another such cell, perhaps inside other data.
func (g *typeGraph) isStream(i int) bool {
	var work []int
	for _, t := range g.inCell(i) {
		if fn, ok := t.(*ir.FuncType); ok {
			work = append(work, g.node(fn.Result))
		}
	}
	for seen := map[int]bool{hidden: true}; len(work) > 0; work = work[1:] {
		if j := work[0]; !seen[j] {
			if named, ok := g.types[j].(*ir.Named); ok && named.Decl == g.types[i].(*ir.Named).Decl {
				return true
			}
			seen[j], work = true, append(work, g.edges[j]...)
		}
	}
	return false
}

// inCell returns the types of the fields of the data type i, and of the elements of
// the tuples among them.
func (g *typeGraph) inCell(i int) (types []ir.Type) {
	seen := map[int]bool{}
	for work := slices.Clone(g.edges[i]); len(work) > 0; work = work[1:] {
		if j := work[0]; !seen[j] {
			if seen[j], types = true, append(types, g.types[j]); ir.KindOf(g.types[j]) == ir.TupleKind {
				work = append(work, g.edges[j]...)
			}
		}
	}
	return types
}
