package main

import (
	"fmt"
	"slices"
)

type heap[T any] struct {
	items []T
	less  func(a, b T) bool
}

func (h *heap[T]) push(x T) {
	i := len(h.items)
	h.items = append(h.items, x)
	for i > 0 {
		parent := (i - 1) / 2
		if !h.less(x, h.items[parent]) {
			break
		}
		h.items[i], i = h.items[parent], parent
	}
	h.items[i] = x
}

func (h *heap[T]) pop() T {
	n := len(h.items) - 1
	first, x, i := h.items[0], h.items[n], 0
	for {
		child := 2*i + 1
		if child+1 < n && h.less(h.items[child+1], h.items[child]) {
			child++
		}
		if child >= n || !h.less(h.items[child], x) {
			break
		}
		h.items[i], i = h.items[child], child
	}
	h.items[i] = x
	h.items = h.items[:n]
	return first
}

const side = 300

type path struct{ length, cell int }

func farthest(cost []int, source int) int {
	best := slices.Repeat([]int{1000000}, side*side)
	frontier := heap[path]{make([]path, 0, side*side), func(a, b path) bool { return a.length < b.length }}
	reach := func(length, cell int) {
		if length < best[cell] {
			best[cell] = length
			frontier.push(path{length, cell})
		}
	}
	for reach(0, source); len(frontier.items) > 0; {
		here := frontier.pop()
		for _, step := range [...]struct{ dx, dy int }{{1, 0}, {0, 1}, {-1, 0}, {0, -1}} {
			x, y := here.cell%side+step.dx, here.cell/side+step.dy
			if 0 <= x && x < side && 0 <= y && y < side {
				reach(here.length+cost[y*side+x], y*side+x)
			}
		}
	}
	return slices.Max(best)
}

func main() {
	cost, seed := make([]int, side*side), 1
	for i := range cost {
		seed = (seed*75 + 74) % 65537
		cost[i] = 1 + seed%9
	}
	for b := range 10 {
		total := 0
		for i := range 4 {
			total += farthest(cost, 8000*b+2003*i)
		}
		fmt.Println(total)
	}
}
