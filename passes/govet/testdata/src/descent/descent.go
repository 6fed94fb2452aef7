package descent

import "unsafe"

type tree struct {
	key         int
	left, right *tree
	kids        map[string]*tree
}

func find(t *tree, key int) *tree {
	if t == nil || t.key == key {
		return t
	}
	next := t.left
	if key > t.key {
		next = t.right
	}
	return find(next, key)
}

func (t *tree) at(path []string) *tree {
	if len(path) == 0 {
		return t
	}
	return t.kids[path[0]].at(path[1:])
}

func last(parent, t *tree) *tree {
	if t == nil {
		return parent
	}
	return last(t, t.right)
}

type typ interface{ elem() typ }

func innermost(t typ) typ {
	if t.elem() == nil {
		return t
	}
	return innermost(t.elem())
}

type header struct{ kind int }
type array struct {
	header
	elem *header
}

func scalar(h *header) int {
	if h.kind == 0 {
		return scalar((*array)(unsafe.Pointer(h)).elem)
	}
	return h.kind
}

type closer interface{ close() error }
type wrapper struct{ inner closer }

func (w wrapper) close() error { return w.inner.close() }

var _ closer = wrapper{wrapper{}}

func logged(next func()) func() { return func() { println(); next() } }

var _ = logged(logged(func() {}))

// What follows is as deep as its input is long.

func sum(xs []int, total int) int {
	if len(xs) == 0 {
		return total
	}
	return sum(xs[1:], total+xs[0]) // want `sum -> sum`
}

func (t *tree) retry(hint *tree) *tree { return t.retry(t.left) } // want `retry -> tree.retry`

func sometimes(t *tree, n int) int {
	if n > 0 {
		t = t.left
	}
	return sometimes(t, n-1) // want `sometimes -> sometimes`
}

func both(t *tree, n int) int {
	if n > 0 {
		return both(t.left, n)
	}
	return both(t, n+1) // want `both -> both`
}
