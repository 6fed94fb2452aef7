package regions

import (
	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/regions/internal/typing"
)

// modes tells get(ρ) from put(ρ). Both keep ρ alive, so the inference solves for
// effects as plain sets. The mode of each member then follows along the same
// constraints, which no longer change.
type modes struct {
	*inference
	graph *effects.Graph[typing.Mode]
	atoms map[[2]effects.Var]effects.Var // numbers the pairs of an effect and a region
}

func findModes(in *inference) *modes {
	m := &modes{inference: in, atoms: map[[2]effects.Var]effects.Var{}, graph: effects.NewGraph(effects.Lattice[typing.Mode]{
		Join:   func(a, b typing.Mode) typing.Mode { return a | b },
		Covers: func(a, b typing.Mode) bool { return a&b == b },
	})}
	for _, fn := range in.lambdas {
		m.seed(fn.latent, fn.touched, typing.Get)
		m.seed(fn.latent, fn.filled, typing.Put)
		masked := func(v effects.Var) bool { return in.store.Level(v) >= fn.level }
		m.inherit(fn.latent, fn.touched, masked, nil)
	}
	for i := range in.nodes {
		if n := &in.nodes[i]; n.site != nil && !n.site.own {
			m.instance(n.site, n.typeArgs)
		}
	}
	m.graph.Solve()
	return m
}

func (m *modes) atom(set, region effects.Var) effects.Var {
	pair := [2]effects.Var{m.store.Find(set), m.store.Find(region)}
	if _, ok := m.atoms[pair]; !ok {
		m.atoms[pair] = effects.Var(len(m.atoms))
	}
	return m.atoms[pair]
}

func (m *modes) of(set, region effects.Var) typing.Mode { return m.graph.Value(m.atom(set, region)) }

func (m *modes) seed(set effects.Var, vars []effects.Var, mode typing.Mode) {
	for _, v := range vars {
		if m.cells[v] != nil {
			m.graph.AtLeast(m.atom(set, v), mode, effects.Reason{})
		}
	}
}

// inherit gives set the modes of the regions in those effects, reached from vars,
// that it stands in for. A region with an image is renamed to that.
func (m *modes) inherit(set effects.Var, vars []effects.Var, standsFor func(effects.Var) bool, image map[effects.Var]effects.Var) {
	m.store.Reach(vars, func(from effects.Var) bool {
		if !standsFor(from) {
			return false
		}
		for _, region := range m.store.Members(from) {
			to, renamed := image[m.store.Find(region)]
			if !renamed {
				to = region
			}
			if m.cells[region] != nil {
				m.graph.Flow(m.atom(from, region), m.atom(set, to), effects.Reason{})
			}
		}
		return true
	})
}

func (m *modes) instance(use *site, typeArgs []shape) {
	sc, image := use.scheme, map[effects.Var]effects.Var{}
	for i, v := range sc.Vars {
		image[m.store.Find(v)] = use.instance[i]
	}
	for i, formal := range sc.Vars {
		if formal = m.store.Find(formal); m.cells[formal] == nil {
			m.inherit(use.instance[i], []effects.Var{formal}, func(v effects.Var) bool {
				_, listed := image[v]
				return m.store.Level(v) == sc.Level && (v == formal || !listed)
			}, image)
		}
	}
	for i, arg := range typeArgs {
		m.seed(use.instance[sc.shown-len(typeArgs)+i], arg.vars, typing.Get)
	}
}
