package main

import "fmt"

func repeat(n int, work func(int) int) (total int) {
	for ; n > 0; n-- {
		total = (total + work(n)) % 100000007
	}
	return total
}

type tree struct {
	left  *tree
	value int
	right *tree
}

func build(depth, x int) *tree {
	if depth == 0 {
		return &tree{value: x}
	}
	return &tree{build(depth-1, x+1), x, build(depth-1, x+2)}
}

func total(t *tree) int {
	if t == nil {
		return 0
	}
	return total(t.left) + t.value + total(t.right)
}

func main() {
	long := build(18, 0)
	for _, r := range []struct{ depth, times int }{{4, 262144}, {8, 16384}, {12, 1024}, {16, 64}} {
		fmt.Println(repeat(r.times, func(i int) int { return total(build(r.depth, i%8)) }))
	}
	fmt.Println(total(long))
}
