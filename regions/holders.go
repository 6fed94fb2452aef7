package regions

import (
	"slices"
	"sort"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
)

// The search for resets may take so many steps, and so many more for each node.
const (
	baseFuel    = 200_000
	fuelPerNode = 20
)

// holdings finds the values that hold cells of a region. It goes by types: a value
// is taken to hold cells of every region that its shape reaches.
type holdings struct {
	*placement
	fuel int // a question is answered in full, but none is asked once this is negative

	sets  [][]effects.Var // by variable: the effects that have it as a member
	users [][]int         // and the nodes that have it in their shapes, or in their schemes

	includers map[effects.Var]map[effects.Var]bool // by region: itself, and the effects that reach it
	holders   map[effects.Var][]int                // by region: the nodes that hold it, in order
}

func newHoldings(p *placement) *holdings {
	return &holdings{
		placement: p, fuel: baseFuel + fuelPerNode*len(p.nodes),
		includers: map[effects.Var]map[effects.Var]bool{}, holders: map[effects.Var][]int{},
	}
}

func (h *holdings) index() {
	h.sets, h.users = make([][]effects.Var, h.store.Len()), make([][]int, h.store.Len())
	for set := range effects.Var(h.store.Len()) {
		if h.store.Find(set) == set {
			for _, v := range h.store.Members(set) {
				h.sets[h.store.Find(v)] = append(h.sets[h.store.Find(v)], set)
			}
		}
	}
	for i := range h.nodes {
		for _, v := range h.held(i) {
			h.users[h.store.Find(v)] = append(h.users[h.store.Find(v)], i)
		}
	}
}

// held returns the variables through which the value of the node i may hold cells.
func (h *holdings) held(i int) []effects.Var {
	n := &h.nodes[i]
	switch e := n.expr.(type) {
	case *ir.Construct:
		if len(e.Args) == 0 {
			return nil
		}
	case *ir.Ident:
		if h.lasting[e.Var] {
			return nil
		}
	}
	if n.site != nil {
		return n.site.scheme.Vars
	}
	return n.shape.vars
}

func (h *holdings) includersOf(region effects.Var) map[effects.Var]bool {
	if h.sets == nil {
		h.index()
	}
	if h.includers[region] == nil {
		all := map[effects.Var]bool{region: true}
		for work := []effects.Var{region}; len(work) > 0; work = work[1:] {
			for _, set := range h.sets[work[0]] {
				if h.fuel--; !all[set] {
					all[set], work = true, append(work, set)
				}
			}
		}
		h.includers[region] = all
	}
	return h.includers[region]
}

// reaches reports whether region is among vars, or among what they include.
func (h *holdings) reaches(vars []effects.Var, region effects.Var) bool {
	all := h.includersOf(region)
	return slices.ContainsFunc(vars, func(v effects.Var) bool { return all[h.store.Find(v)] })
}

// holds reports whether the value of the node i may hold cells of region. A named
// function holds only what is free in its scheme.
func (h *holdings) holds(i int, region effects.Var) bool {
	use := h.nodes[i].site
	return (use == nil || h.store.Level(region) < use.scheme.Level) && h.reaches(h.held(i), region)
}

// holdersIn returns the nodes from first to last that hold cells of region.
func (h *holdings) holdersIn(first, last int, region effects.Var) []int {
	all, ok := h.holders[region]
	if !ok {
		for v := range h.includersOf(region) {
			all = append(all, h.users[v]...)
		}
		h.fuel -= len(all)
		slices.Sort(all)
		all = slices.DeleteFunc(slices.Compact(all), func(i int) bool { return !h.holds(i, region) })
		h.holders[region] = all
	}
	all = all[sort.SearchInts(all, first):]
	return all[:sort.SearchInts(all, last+1)]
}
