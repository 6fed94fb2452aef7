package support

import "testing"

// collectList is what the backend writes, with the state of a cell in a map.
func collectList(r *region[cell], mark *int64, list *cell) *cell {
	if old := oldCells(r, mark); old >= 0 {
		var survivors survivorQueue[cell]
		states := map[*cell]*uint32{}
		r.after(old, func(cells []cell) {
			for i := range cells {
				states[&cells[i]] = new(uint32(unmovedCell))
			}
		})
		move := func(c **cell) {
			if state := states[*c]; state != nil {
				*c = survivors.move(*c, state)
			}
		}
		move(&list)
		for c := survivors.next(); c != nil; c = survivors.next() {
			move(&c.next)
		}
		freeYoung(r, mark, &survivors, len(survivors.copies))
	}
	*mark = regionMark(r) + 1
	return list
}

func TestCollectionKeepsOldCells(t *testing.T) {
	for _, before := range []int{0, 1, pageCells, pageCells + 1, 3 * pageCells} {
		r := newPool(64, false).open()
		old := build(r, before)
		mark := regionMark(r)
		for round := range 50 {
			list := build(r, 300)
			if collectionDue(r, &mark) {
				list = collectList(r, &mark, list)
			}
			if !intact(list, 300) || !intact(old, before) || r.spilled {
				t.Fatalf("after %d old cells, round %d broke a list or filled the region", before, round)
			}
		}
		if collectList(r, &mark, nil); r.size() != before || !markRenewed(&mark) {
			t.Errorf("%d cells are left of %d old ones", r.size(), before)
		}
	}
}

func TestMarksGoStale(t *testing.T) {
	for name, spoil := range map[string]func(r *region[cell]){
		"spill": func(r *region[cell]) { build(r, 100*pageCells) },
		"inner collection": func(r *region[cell]) {
			inner := regionMark(r)
			collectList(r, &inner, build(r, 5))
		},
	} {
		for _, before := range []int{0, 1, pageCells, 2*pageCells + 1} {
			r := newPool(64, false).open()
			build(r, 1)
			r.reset() // so that the next can take the fast path
			build(r, before)
			mark := regionMark(r)
			if build(r, 3); oldCells(r, &mark) != before {
				t.Errorf("got %d old cells, want %d", oldCells(r, &mark), before)
			}
			if spoil(r); oldCells(r, &mark) >= 0 {
				t.Errorf("a mark after %d cells outlived a %s", before, name)
			}
		}
	}
}

func TestMarksOutliveResets(t *testing.T) {
	for _, before := range []int{0, 1, pageCells, 2*pageCells + 1, 100 * pageCells} {
		r := newPool(64, false).open()
		build(r, before)
		mark := regionMark(r)
		for _, after := range []int{3, 2 * pageCells, 1} {
			r.reset()
			if build(r, after); oldCells(r, &mark) != 0 || youngCells(r, &mark) != int64(after) {
				t.Errorf("marked at %d: %d old cells and %d young, want 0 and %d", before, oldCells(r, &mark), youngCells(r, &mark), after)
			}
		}
		inner := regionMark(r)
		if collectList(r, &inner, build(r, 5)); oldCells(r, &mark) >= 0 {
			t.Errorf("marked at %d: the mark outlived an inner collection", before)
		}
	}
}

func TestOneCellNeedsNoPage(t *testing.T) {
	p := newPool(64, false)
	*p.open().only() = cell{n: 1}
	for range keepPageDepth {
		p.open()
	}
	r := p.open()
	mark := regionMark(r)
	if !intact(build(r, 1), 1) || p.budget.left != p.budget.size || oldCells(r, &mark) >= 0 {
		t.Errorf("%d bytes of pages are taken, and %d cells are old", p.budget.size-p.budget.left, oldCells(r, &mark))
	}
}
