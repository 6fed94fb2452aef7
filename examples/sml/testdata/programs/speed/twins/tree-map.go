package main

import "fmt"

func repeat(n int, work func(int) int) (total int) {
	for ; n > 0; n-- {
		total = (total + work(n)) % 100000007
	}
	return total
}

// A tree with no children is a tip.
type tree struct {
	left, right *tree
	value       int
}

func build(lo, hi int) *tree {
	if lo == hi {
		return &tree{value: lo % 100}
	}
	mid := (lo + hi) / 2
	return &tree{left: build(lo, mid), right: build(mid+1, hi)}
}

func mapTree(f func(int) int, t *tree) *tree {
	if t.left == nil {
		return &tree{value: f(t.value)}
	}
	return &tree{left: mapTree(f, t.left), right: mapTree(f, t.right)}
}

func sum(t *tree) int {
	if t.left == nil {
		return t.value
	}
	return sum(t.left) + sum(t.right)
}

func main() {
	t := build(1, 10000)
	fmt.Println(repeat(2000, func(i int) int { return sum(mapTree(func(x int) int { return x + i%7 }, t)) }))
}
