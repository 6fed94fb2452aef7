package support

import (
	"math/rand/v2"
	"testing"
)

// A twinList is a list in a region, and the same list on Go's heap.
type twinList struct{ placed, plain *cell }

func (l twinList) agrees() bool {
	a, b := l.placed, l.plain
	for ; a != nil && b != nil && a.n == b.n; a, b = a.next, b.next {
	}
	return a == nil && b == nil
}

// A randomUser does to a region whatever emitted code may.
type randomUser struct {
	*rand.Rand
	r      *region[cell]
	cells  int
	broken bool
}

// step returns a list made from l, which it leaves intact.
func (u *randomUser) step(l twinList, depth int) twinList {
	switch u.IntN(4 + 3*min(depth, 1)) {
	case 0, 1:
		for range []int{1, 2, patience, pageCells - 1, pageCells, u.IntN(600)}[u.IntN(6)] {
			c := allocate(u.r)
			u.cells++
			*c = cell{u.cells, l.placed}
			l = twinList{c, &cell{u.cells, l.plain}}
		}
	case 2:
		for n := u.IntN(900); n > 0 && l.placed != nil && l.plain != nil; n-- {
			l = twinList{l.placed.next, l.plain.next}
		}
	case 3: // Go collects, and finds its heap larger or smaller
		u.r.noticed--
		u.r.pool.budget.outside += (u.IntN(3) - 1) * u.r.pool.budget.size
	case 4:
		level := u.r.size()
		if u.steps(l, depth-1, nil); u.IntN(4) > 0 { // an exception skips it
			u.r.rewind(int64(level))
		}
	default:
		mark, before := regionMark(u.r), l
		l = u.steps(l, depth-1, &mark)
		if markRenewed(&mark) {
			l.placed = collectList(u.r, &mark, l.placed)
		}
		u.broken = u.broken || !before.agrees()
	}
	u.broken = u.broken || !l.agrees()
	return l
}

// steps is a loop, which collects if it has a mark.
func (u *randomUser) steps(l twinList, depth int, mark *int64) twinList {
	for n := u.IntN(7); n > 0 && !u.broken; n-- {
		if l = u.step(l, depth); mark != nil && collectionDue(u.r, mark) {
			l.placed = collectList(u.r, mark, l.placed)
		}
	}
	return l
}

func TestRandomUseKeepsLiveCells(t *testing.T) {
	for seed := range uint64(400) {
		u := &randomUser{Rand: rand.New(rand.NewPCG(seed, 0))}
		p := newPool([]int{1, 3, 8, 64}[u.IntN(4)], u.IntN(4) > 0)
		for range []int{0, keepPageDepth, eagerDepth}[u.IntN(3)] {
			p.open()
		}
		u.r = p.open()
		for range 3 {
			if l := u.steps(twinList{}, 3, nil); u.broken || !l.agrees() {
				t.Fatalf("seed %d: a live cell was overwritten", seed)
			}
			u.r.reset()
		}
	}
}
