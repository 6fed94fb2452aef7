package effects

import "slices"

// Why explains, after [Graph.Solve], why the value of v satisfies holds, which
// must stay true of all greater values. It returns a shortest chain of
// constraints that ends at v. The chain starts with the bound or transfer that
// first made holds true or, failing that, goes once round the cycle that did.
// It is nil if holds is false of v, or is true only of a join of several chains.
func (g *Graph[T]) Why(v Var, holds func(T) bool) []Constraint {
	if !holds(g.Value(v)) {
		return nil
	}
	passesOn := func(e int32) bool { return holds(g.carried(e)) }
	chain := g.searchBack(v, passesOn, func(e int32) bool {
		from := g.edges[e].From
		return from == NoVar || !holds(g.Value(from))
	})
	if chain != nil || g.lattice.Cycle == nil {
		return chain
	}
	chain = g.searchBack(v, passesOn, func(e int32) bool { return g.edges[e].transfer != nil && g.onCycle(e) })
	if chain == nil {
		return nil
	}
	return slices.Concat(g.Path(chain[0].To, chain[0].From), chain)
}

// Path returns a shortest chain of constraints between two variables of one
// [Graph.Component]. It is empty if they are the same or share no component.
func (g *Graph[T]) Path(from, to Var) []Constraint {
	if from == to || g.Component(from) != g.Component(to) {
		return nil
	}
	return g.searchBack(to, g.onCycle, func(e int32) bool { return g.edges[e].From == from })
}

// searchBack returns a shortest chain of usable edges that starts with a first
// one and ends at end.
func (g *Graph[T]) searchBack(end Var, usable, first func(e int32) bool) (chain []Constraint) {
	if int(end) >= len(g.vertices) {
		return nil
	}
	onward := map[Var]int32{end: -1}
	for work := []Var{end}; len(work) > 0; work = work[1:] {
		for e := range g.at(work[0], incoming) {
			if !usable(e) {
				continue
			}
			if first(e) {
				for ; e >= 0; e = onward[g.edges[e].To] {
					chain = append(chain, g.edges[e].Constraint)
				}
				return chain
			}
			from := g.edges[e].From
			if _, seen := onward[from]; !seen && from != NoVar {
				onward[from] = e
				work = append(work, from)
			}
		}
	}
	return nil
}
