package effects

import "slices"

// Components returns the strongly connected components of the graph on the
// nodes 0 to n-1. Each component is sorted, and comes after every other one that
// it has an edge to. The search keeps its own stack, so a path may be any length.
func Components(n int, successors func(node int) []int) [][]int {
	type frame struct {
		node int
		next []int
	}
	const finished = int(^uint(0) >> 1)
	var (
		components [][]int
		open       []int
		closed     = make([]int, 0, n) // the components, end to end
		path       []frame
		clock      int
		entered    = make([]int, n)
		low        = make([]int, n) // the earliest open node within reach
	)
	enter := func(v int) {
		clock++
		entered[v], low[v] = clock, clock
		open = append(open, v)
		path = append(path, frame{v, successors(v)})
	}
	for root := range n {
		if entered[root] == 0 {
			enter(root)
		}
		for len(path) > 0 {
			f := &path[len(path)-1]
			v := f.node
			if len(f.next) > 0 {
				if w := f.next[0]; entered[w] == 0 {
					enter(w) // and look at this edge again afterwards
				} else {
					low[v], f.next = min(low[v], low[w]), f.next[1:]
				}
				continue
			}
			path = path[:len(path)-1]
			if low[v] == entered[v] {
				start := len(open) - 1
				for open[start] != v {
					start--
				}
				closed = append(closed, open[start:]...)
				component := slices.Clip(closed[len(closed)-len(open[start:]):])
				slices.Sort(component)
				for _, w := range component {
					low[w] = finished
				}
				components, open = append(roomFor(components, 1), component), open[:start]
			}
		}
	}
	return components
}
