package main

import "fmt"

func repeat(n int, work func(int) int) (total int) {
	for ; n > 0; n-- {
		total = (total + work(n)) % 100000007
	}
	return total
}

type tree struct {
	red   bool
	left  *tree
	key   int
	right *tree
}

func (t *tree) isRed() bool { return t != nil && t.red }

func rotated(a *tree, x int, b *tree, y int, c *tree, z int, d *tree) *tree {
	return &tree{true, &tree{false, a, x, b}, y, &tree{false, c, z, d}}
}

func balance(l *tree, k int, r *tree) *tree {
	switch {
	case l.isRed() && l.left.isRed():
		return rotated(l.left.left, l.left.key, l.left.right, l.key, l.right, k, r)
	case l.isRed() && l.right.isRed():
		return rotated(l.left, l.key, l.right.left, l.right.key, l.right.right, k, r)
	case r.isRed() && r.left.isRed():
		return rotated(l, k, r.left.left, r.left.key, r.left.right, r.key, r.right)
	case r.isRed() && r.right.isRed():
		return rotated(l, k, r.left, r.key, r.right.left, r.right.key, r.right.right)
	}
	return &tree{false, l, k, r}
}

func descend(t *tree, k int) *tree {
	if t == nil {
		return &tree{red: true, key: k}
	}
	l, r := t.left, t.right
	switch {
	case k < t.key:
		l = descend(l, k)
	case k > t.key:
		r = descend(r, k)
	default:
		return t
	}
	if t.red {
		return &tree{true, l, t.key, r}
	}
	return balance(l, t.key, r)
}

func insert(t *tree, k int) *tree {
	t = descend(t, k)
	return &tree{false, t.left, t.key, t.right}
}

func blacks(t *tree) int {
	if t == nil {
		return 0
	}
	n := blacks(t.left) + blacks(t.right)
	if !t.red {
		n++
	}
	return n
}

func main() {
	fmt.Println(repeat(2000, func(i int) int {
		var t *tree
		for k := 1000 + i%2; k > 0; k-- {
			t = insert(t, k)
		}
		return blacks(t)
	}))
}
