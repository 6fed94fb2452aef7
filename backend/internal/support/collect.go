package support

// A cell of a type that may be collected has a state, which is 0 at all other
// times. During a collection that of a young cell is unmovedCell, and then that
// plus the number of its copy. Go gives no other way to tell where a cell is.
const unmovedCell = 1

// regionMark returns twice the number that r's next cell will have. A mark that a
// collection has renewed is odd.
func regionMark[T any](r *region[T]) int64 { return (r.end - int64(r.left)) << 1 }

func youngCells[T any](r *region[T], mark *int64) int64 {
	return r.end - int64(r.left) - max(*mark>>1, r.floor)
}

func collectionDue[T any](r *region[T], mark *int64) bool { return youngCells(r, mark) > r.nursery }

func markRenewed(mark *int64) bool { return *mark&1 != 0 }

// oldCells returns how many cells of r come before a mark. That is negative unless
// all the cells that r has had since the mark are still in its pages: one on Go's
// heap, such as a copy made by an inner loop, would hide what it points to.
func oldCells[T any](r *region[T], mark *int64) int {
	young := youngCells(r, mark)
	if r.pool == nil || r.spilled || young < 0 || young > 1<<31 {
		return -1
	}
	return r.size() - int(young)
}

// A survivorQueue holds the copies of the live cells of one type. Scanning it in
// order is Cheney's algorithm, which needs no stack.
type survivorQueue[T any] struct {
	copies  []*T
	scanned int
}

// move returns the copy, on Go's heap, of the young cell c with the given state.
func (s *survivorQueue[T]) move(c *T, state *uint32) *T {
	if *state == unmovedCell {
		*state = 0
		copied := *c
		s.copies = append(s.copies, &copied)
		*state = unmovedCell + uint32(len(s.copies))
	}
	return s.copies[*state-unmovedCell-1]
}

// next returns a copy whose fields have not been moved, or nil.
func (s *survivorQueue[T]) next() *T {
	if s.scanned == len(s.copies) {
		return nil
	}
	s.scanned++
	return s.copies[s.scanned-1]
}

// freeYoung ends a collection that took some work: cells copied, and elements of
// arrays. The next is due when eight times as much has been allocated, or a
// quarter of the budget. If even then most survives, copying does not pay, and
// the region is left to grow.
func freeYoung[T any](r *region[T], mark *int64, survivors *survivorQueue[T], work int) {
	keep := oldCells(r, mark)
	if keep < 0 { // the region was named twice
		return
	}
	p, young := r.pool, r.size()-keep
	r.truncate(keep)
	switch least := p.leastNursery(); {
	case p.poison != nil:
		r.nursery++
	case r.waited > 0: // its cells hold much, so few may lie dead
		r.waited, r.nursery = 1, min(int64(work)*int64(min(1+work/8, 8)), least*nurseryShare/4)
	case int64(young) >= least*nurseryShare/4 && len(survivors.copies) > young/4*3:
		r.nursery = least * nurseryShare
	default:
		r.nursery = max(least, min(8*int64(work), least*nurseryShare/4))
	}
	r.end += int64(r.pages)*pageCells + r.nursery + 1 // so other marks are stale, and soon renewed
	r.whenEmpty, r.mixed = unsettled, true
	r.outside = p.budget.outside
	r.note(0)
}
