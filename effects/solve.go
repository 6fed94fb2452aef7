package effects

import (
	"maps"
	"slices"
)

func (g *Graph[T]) solveComponents() {
	from := make([]int, 0, len(g.edges))
	sources := func(v int) []int {
		start := len(from)
		for e := range g.at(Var(v), incoming) {
			if w := g.edges[e].From; w != NoVar {
				from = append(from, int(w))
			}
		}
		return from[start:]
	}
	components := Components(len(g.vertices), sources)
	for i, members := range components {
		for _, v := range members {
			g.vertices[v].component = int32(i + 1)
		}
	}
	for _, members := range components {
		g.solveComponent(members)
	}
}

// solveComponent solves one component, after all those that flow into it.
func (g *Graph[T]) solveComponent(members []int) {
	var entering T
	transfers := false
	for _, v := range members {
		var own T
		for e := range g.at(Var(v), incoming) {
			if g.onCycle(e) {
				transfers = transfers || g.edges[e].transfer != nil
			} else {
				own = g.lattice.Join(own, g.carried(e))
			}
		}
		g.vertices[v].value = own
		entering = g.lattice.Join(entering, own)
	}
	if transfers && g.lattice.Cycle == nil {
		g.iterate(Var(members[0]))
		return
	}
	if transfers {
		entering = g.lattice.Cycle(entering)
	}
	for _, v := range members {
		g.vertices[v].value = entering
	}
}

// iterate solves the component of root by sweeps over its variables. These go
// along the constraints and against them by turns, so that values cross a ring,
// or a chain that leads both ways, in a few sweeps and not one step in each.
func (g *Graph[T]) iterate(root Var) {
	order := g.postorder(root)
	for growing := true; growing; {
		growing = false
		slices.Reverse(order)
		for _, v := range order {
			if !g.vertices[v].pending {
				continue
			}
			g.vertices[v].pending = false
			for e := range g.at(v, outgoing) {
				if g.onCycle(e) && g.relax(e) {
					g.vertices[g.edges[e].To].pending, growing = true, true
				}
			}
		}
	}
}

// postorder lists the component of root depth first, and marks it all pending.
func (g *Graph[T]) postorder(root Var) (order []Var) {
	type frame struct {
		v    Var
		next int32 // a link
	}
	var path []frame
	enter := func(v Var) {
		g.vertices[v].pending = true
		path = append(path, frame{v, g.vertices[v].edges[outgoing].first})
	}
	for enter(root); len(path) > 0; {
		f := &path[len(path)-1]
		if f.next == 0 {
			order, path = append(order, f.v), path[:len(path)-1]
			continue
		}
		e := f.next - 1
		if f.next = g.edges[e].next[outgoing]; g.onCycle(e) && !g.vertices[g.edges[e].To].pending {
			enter(g.edges[e].To)
		}
	}
	return order
}

func (g *Graph[T]) fireConditions() {
	for _, v := range slices.Sorted(maps.Keys(g.watching)) {
		g.enqueue(v)
	}
	follow := func(e int32) {
		if g.lattice.Cycle == nil && g.relax(e) {
			g.enqueue(g.edges[e].To)
		}
	}
	for next := len(g.edges); ; {
		for _, c := range g.conditions {
			g.watching[c.on] = append(g.watching[c.on], c)
			g.enqueue(c.on)
		}
		g.conditions = nil
		for ; next < len(g.edges); next++ {
			follow(int32(next))
		}
		if len(g.queue) == 0 {
			return
		}
		v := g.dequeue()
		g.fire(v)
		for e := range g.at(v, outgoing) {
			follow(e)
		}
	}
}

func (g *Graph[T]) fire(v Var) {
	var waiting []condition[T]
	for _, c := range g.watching[v] {
		if c.holds(g.vertices[v].value) {
			c.then()
		} else {
			waiting = append(waiting, c)
		}
	}
	if delete(g.watching, v); waiting != nil {
		g.watching[v] = waiting
	}
}

// relax satisfies the edge e, and reports whether its target grew.
func (g *Graph[T]) relax(e int32) bool {
	to, value := &g.vertices[g.edges[e].To], g.carried(e)
	if g.lattice.Covers(to.value, value) {
		return false
	}
	to.value = g.lattice.Join(to.value, value)
	return true
}

// carried returns what the edge e brings to its target.
func (g *Graph[T]) carried(e int32) T {
	value := g.Value(g.edges[e].From)
	if f := g.edges[e].transfer; f != nil {
		return f(value)
	}
	return value
}

func (g *Graph[T]) onCycle(e int32) bool {
	c := &g.edges[e]
	return c.From != NoVar && g.Component(c.From) == g.Component(c.To)
}

func (g *Graph[T]) enqueue(v Var) {
	if !g.vertices[v].pending {
		g.vertices[v].pending = true
		g.queue = append(g.queue, v)
	}
}

func (g *Graph[T]) dequeue() Var {
	v := g.queue[0]
	g.queue = g.queue[1:]
	g.vertices[v].pending = false
	return v
}
