package support

import (
	"reflect"
	"runtime"
	"testing"
)

type cell struct {
	n    int
	next *cell
}

// allocate is the sequence that the backend writes out in line.
func allocate(r *region[cell]) (c *cell) {
	if r.left == 0 || r.pool.wipe && r.collections.Load() != r.noticed {
		c = r.slow()
	} else {
		r.left--
		c = &r.last.cells[uint8(^r.left)]
	}
	return c
}

func build(r *region[cell], n int) (list *cell) {
	for i := range n {
		c := allocate(r)
		c.n, c.next, list = i, list, c
	}
	return list
}

func intact(list *cell, n int) bool {
	for ; list != nil && list.n == n-1; list = list.next {
		n--
	}
	return list == nil && n == 0
}

const cellBytes = 16

func newPool(pages int, wipe bool) *pool[cell] {
	p, b := new(pool[cell]), new(budget)
	b.init(pages * pageCells * cellBytes)
	p.init(b, cellBytes, wipe)
	return p
}

func TestNestedRegionsKeepTheirCells(t *testing.T) {
	p := newPool(200, false)
	var nest func(depth int)
	nest = func(depth int) {
		r, n := p.open(), depth*37%700
		if depth > 2*eagerDepth {
			n = depth % 12
		}
		list := build(r, n)
		if depth < maxRegionDepth+10 {
			nest(depth + 1)
		}
		if !intact(list, n) {
			t.Fatalf("the list at depth %d was overwritten", depth)
		}
		r.close()
	}
	nest(0)
	nest(0)
	if p.regions != maxRegionDepth {
		t.Errorf("the pool keeps %d headers", p.regions)
	}
}

func TestPagesAreRecycled(t *testing.T) {
	p := newPool(100, false)
	for _, n := range []int{0, 1, pageCells, pageCells + 1, 10 * pageCells} {
		allocations := testing.AllocsPerRun(5, func() {
			r := p.open()
			if !intact(build(r, n), n) {
				t.Errorf("a list of %d is broken", n)
			}
			r.close()
		})
		if allocations != 0 {
			t.Errorf("%d cells take %v allocations", n, allocations)
		}
	}
}

func TestResetReusesPages(t *testing.T) {
	r := newPool(16, false).open()
	for i := range 100 {
		if n := i * 37 % (3 * pageCells); !intact(build(r, n), n) || r.spilled {
			t.Fatalf("round %d: the list is broken, or the region is full", i)
		}
		r.reset()
	}
	var heap region[cell]
	if heap.reset(); !reflect.ValueOf(heap).IsZero() {
		t.Errorf("resetting the heap made it %+v", heap)
	}
}

func TestRewind(t *testing.T) {
	sizes := []int{0, 1, pageCells - 1, pageCells, pageCells + 1, 3 * pageCells}
	for _, old := range sizes {
		r := newPool(16, true).open()
		list := build(r, old)
		level, mark := int64(r.size()), regionMark(r)
		for _, young := range append(sizes, 100*pageCells, 5) {
			dead := build(r, young)
			if !intact(dead, young) || r.spilled != (young > 16*pageCells) {
				t.Fatalf("%d cells after %d are broken, or spilled is %v", young, old, r.spilled)
			}
			if r.rewind(level); !intact(list, old) || r.size() != old || oldCells(r, &mark) != old {
				t.Fatalf("%d cells after %d leave %d, and a mark at %d", young, old, r.size(), oldCells(r, &mark))
			}
			if young > 1 && young < 16*pageCells && *dead != (cell{}) {
				t.Errorf("the last of %d cells after %d lingers", young, old)
			}
		}
	}
}

func TestBudget(t *testing.T) {
	p := newPool(16, false)
	greedy := p.open()
	list := build(greedy, 100*pageCells)
	if !greedy.spilled || greedy.pages != 12 || !intact(list, 100*pageCells) {
		t.Fatalf("a region took %d of 16 pages", greedy.pages)
	}
	modest := p.open()
	if build(modest, 2*pageCells); modest.spilled {
		t.Error("a greedy region starved the next")
	}
	modest.close()
	first := greedy.first
	if greedy.close(); first.cells[1] != (cell{}) {
		t.Error("a region that spilled left pointers in its pages")
	}

	var other pool[cell]
	other.init(p.budget, cellBytes, false)
	r := other.open()
	if build(r, 7*pageCells); r.spilled {
		t.Error("idle pages of one type starved another")
	}
}

func TestWipe(t *testing.T) {
	p := newPool(16, true)
	for range 3 {
		r := p.open()
		list := build(r, 10)
		if r.close(); *list != (cell{}) {
			t.Fatal("a cell outlived its region")
		}
	}
}

func TestDeadCellsCannotHoardTheHeap(t *testing.T) {
	var p pool[[]byte]
	var b budget
	b.init(16 << 20)
	p.init(&b, 24, true)
	r, held := p.open(), 0
	for runtime.GC(); held < 100; held++ {
		c := r.slow()
		if r.spilled {
			break
		}
		for *c = make([]byte, 1<<20); r.collections.Load() == r.noticed; runtime.Gosched() {
			runtime.GC()
		}
	}
	if held -= patience; held < 3 || held > 8 {
		t.Errorf("the region held %d MB when it asked to be collected, and its share of the budget is 12", held)
	}
}

func TestRegionThatHoardsIsCollectedOften(t *testing.T) {
	p := newPool(1000, true)
	r := p.open()
	mark := regionMark(r)
	build(r, 10)
	p.budget.outside += p.budget.size
	r.noticed--
	if build(r, 1); r.spilled || !collectionDue(r, &mark) {
		t.Fatal("the region spilled, or no collection is due")
	}
	freeYoung(r, &mark, new(survivorQueue[cell]), 2)
	mark = regionMark(r)
	if build(r, 2*patience); r.spilled || !collectionDue(r, &mark) {
		t.Error("after a collection the region spilled, or the next is far off")
	}
	if r.reset(); r.nursery != p.leastNursery() {
		t.Errorf("after a reset the nursery has %d cells", r.nursery)
	}
}

func TestHeapRegionIsNeverWritten(t *testing.T) {
	var heap region[cell]
	if !intact(build(&heap, 1000), 1000) || !reflect.ValueOf(heap).IsZero() {
		t.Errorf("got %+v", heap)
	}
}

func TestTryClosesWhatAPanicLeavesOpen(t *testing.T) {
	p := newPool(16, false)
	var open regionStack
	open.push(p.open())
	var inner *region[cell]
	e := open.try(func() {
		inner = p.open()
		open.push(inner)
		panic(&tagDiv.plain)
	})
	if e != &tagDiv.plain || len(open) != 1 || p.closed != inner {
		t.Errorf("caught %v with %d regions open", e, len(open))
	}
}
