package support

import "sync/atomic"

const (
	pageCells = 256

	// Of the regions of one type that are open at once, the outermost
	// keepPageDepth keep a page while closed, so that a small region in a loop
	// never leaves the fast path. The others have their first cell in their
	// header. Past eagerDepth, a region takes a page only after fewCells, the rest of
	// which are on Go's heap. Past maxRegionDepth it takes no memory of its own at
	// all, since there may be one in each of a million frames.
	keepPageDepth  = 32
	eagerDepth     = 512
	fewCells       = 8
	maxRegionDepth = 1 << 16

	nurseryShare = 32 // a nursery starts as this part of the budget

	patience = 8 // the cells for which a region that hoards the heap waits to be collected

	unsettled = -1 // a region's whenEmpty, once it has done more than fill the page that it keeps
)

type page[T any] struct {
	cells          [pageCells]T
	next, previous *page[T]
}

// A region is a chain of pages that are freed together. One without a pool stands
// for Go's heap, and is never written.
type region[T any] struct {
	left        int // free cells at the end of last
	whenEmpty   int // what left is if nothing has happened since the region was emptied, or else unsettled
	last, first *page[T]
	pool        *pool[T]
	inner       *region[T] // the next to open while this one is open
	spilled     bool       // refused a page, so all further cells are on Go's heap
	mixed       bool       // some of its cells are on Go's heap, and its pages may point to them
	waited      uint8      // cells taken since it seemed to hoard the heap, and until it is emptied
	few         uint8      // cells taken before the first page
	pages       int32
	depth       int32 // how many regions of the pool are open around this one

	// The cells in pages are numbered in a row, up to end. The numbers jump whenever
	// the marks taken so far cease to be good.
	end     int64
	floor   int64 // the first number since the last reset, to which earlier marks move up
	nursery int64 // how many young cells make a collection due

	// Where cells can point out of the region, the first after each of Go's collections
	// takes the slow path.
	collections *atomic.Uint32 // the budget's
	noticed     uint32
	outside     int // what the budget's was when the region was last emptied or collected

	observe func(fresh int) // for a profile: called after each change, with the cells allocated
	cell    T               // for a region that needs no page yet
}

// A pool recycles the regions and pages of one type of cell. Its regions close
// in the reverse of the order in which they opened.
type pool[T any] struct {
	closed    *region[T] // the next to open, or nil if all are open
	innermost *region[T]
	idle      *page[T]
	regions   int32 // open or closed
	wipe      bool  // cells can point out of their region, so must not linger
	pageBytes int
	budget    *budget
	poison    func([]T) // in a debug build: spoils freed cells, which are never used again
	deepest   region[T] // stands for all regions past maxRegionDepth
}

func (p *pool[T]) init(b *budget, cellBytes int, wipe bool) {
	p.budget, p.pageBytes, p.wipe, p.deepest.inner = b, cellBytes*pageCells, wipe, &p.deepest
	b.pools = append(b.pools, p)
}

// open, close and reset are just small enough for Go to inline them.
func (p *pool[T]) open() (r *region[T]) {
	if p.closed == nil {
		p.grow()
	}
	r, p.closed = p.closed, p.closed.inner
	return
}

// close frees every cell of r.
func (p *pool[T]) close(r *region[T]) {
	if p.closed = r; r.left != r.whenEmpty {
		r.release()
	}
}

// grow is kept out of line, where it adds nothing to the frame of each function
// that opens a region.
//
//go:noinline
func (p *pool[T]) grow() {
	p.closed = &p.deepest
	if p.regions < maxRegionDepth {
		p.closed = &region[T]{pool: p, depth: p.regions, nursery: p.leastNursery(), collections: p.budget.collections}
		p.regions++
	}
	if p.innermost != nil {
		p.innermost.inner = p.closed
	}
	p.innermost = p.closed
}

// leastNursery is none at all in a debug build, which so collects often.
func (p *pool[T]) leastNursery() int64 {
	if p.poison != nil {
		return 0
	}
	return int64(p.budget.size / nurseryShare / p.pageBytes * pageCells)
}

// close is for a caller that does not know the pool.
func (r *region[T]) close() {
	if r.pool != nil {
		r.pool.close(r)
	}
}

// reset frees every cell of r, which stays open.
func (r *region[T]) reset() {
	if r.left != r.whenEmpty {
		r.release()
	}
}

func (r *region[T]) release() {
	if r.whenEmpty == unsettled {
		r.settle()
	} else {
		if r.pool.wipe {
			clear(r.last.cells[:pageCells-r.left])
		}
		r.left = pageCells
	}
	r.end += pageCells + 1
	r.floor, r.outside = r.end-int64(r.left), r.pool.budget.outside
}

// settle empties r, and leaves it one page at most.
func (r *region[T]) settle() {
	p := r.pool
	switch {
	case r.last == nil:
	case p.poison != nil:
		r.truncate(0)
	default:
		if p.wipe || r.mixed {
			for pg := r.first; pg != r.last; pg = pg.next {
				clear(pg.cells[:])
			}
			clear(r.last.cells[:pageCells-r.left])
		}
		if r.depth >= keepPageDepth {
			r.last.next, p.idle = p.idle, r.first
			r.first, r.last, r.pages, r.left = nil, nil, 0, 0
		} else {
			if r.last != r.first {
				r.last.next, p.idle = p.idle, r.first.next
				r.first.next, r.last = nil, r.first
			}
			r.pages, r.left = 1, pageCells
		}
	}
	if r.mixed || r.waited > 0 {
		r.nursery = p.leastNursery()
	}
	r.cell, r.few, r.waited, r.spilled, r.mixed = *new(T), 0, 0, false, false
	if r.observe == nil {
		r.whenEmpty = r.left
	}
	r.note(0)
}

// size returns the number of cells in r's pages.
func (r *region[T]) size() int { return int(r.pages)*pageCells - r.left }

func (r *region[T]) note(fresh int) {
	if r.observe != nil {
		r.observe(fresh)
	}
}

// after visits the cells in r's pages but for the first skip, a page at a time.
func (r *region[T]) after(skip int, visit func([]T)) {
	for pg, rest, used := r.last, r.size()-skip, pageCells-r.left; rest > 0; pg, rest, used = pg.previous, rest-used, pageCells {
		visit(pg.cells[max(used-rest, 0):used])
	}
}

// truncate frees and clears the cells in r's pages but for the first keep.
func (r *region[T]) truncate(keep int) {
	p, pages := r.pool, int32((keep+pageCells-1)/pageCells)
	if p.poison != nil {
		r.after(keep, p.poison)
	} else {
		r.after(keep, func(cells []T) { clear(cells) })
	}
	last, rest := r.last, &r.first
	for range r.pages - pages {
		last = last.previous
	}
	if last != nil {
		rest = &last.next
	}
	r.left = int(pages)*pageCells - keep
	if p.poison != nil {
		p.budget.left += int(r.pages-pages) * p.pageBytes
		r.left = 0
	} else if *rest != nil {
		r.last.next, p.idle = p.idle, *rest
	}
	*rest, r.last, r.pages = nil, last, pages
}

// rewind frees the cells that r has had since its size was level.
func (r *region[T]) rewind(level int64) {
	if int64(r.pages)*pageCells-int64(r.left) > level { // with a call of size, Go would not inline it
		r.cutBack(level)
	}
}

func (r *region[T]) cutBack(level int64) {
	if r.last == nil { // only a made-up level is below that
		return
	}
	p, keep, used := r.pool, int(max(level, 0)), pageCells-r.left
	if young := r.size() - keep; young <= used && p.poison == nil {
		if p.wipe || r.mixed {
			clear(r.last.cells[used-young : used])
		}
		r.left += young
	} else {
		pages := r.pages
		r.truncate(keep)
		r.end -= int64(pages-r.pages) * pageCells
	}
	r.spilled = false // it was not when it had fewer cells
	r.note(0)
}

// only returns the cell of a region that has no other.
func (r *region[T]) only() *T {
	if r.pool == nil {
		return new(T)
	}
	if r.pool.wipe {
		r.whenEmpty = unsettled
	}
	return &r.cell
}

// slow returns a cell when r.left is 0, or r has a collection to notice. Its fields may hold anything.
func (r *region[T]) slow() *T {
	if r.pool == nil || r.spilled {
		return new(T)
	}
	if r.left > 0 && (!r.mayBeHoarding() || r.awaitCollection()) {
		r.left--
		return &r.last.cells[uint8(^r.left)]
	}
	r.whenEmpty = unsettled
	if r.last == nil && r.pool.poison == nil {
		switch {
		case r.depth >= keepPageDepth && r.few == 0:
			r.few, r.end = 1, r.end+1
			return &r.cell
		case r.depth >= eagerDepth && r.few < fewCells:
			r.few, r.end, r.mixed = r.few+1, r.end+1, true
			return new(T)
		}
	}
	var pg *page[T]
	if r.left == 0 && !r.tooDeep() && !r.mayBeHoarding() {
		pg = r.pool.take(int(r.pages))
	}
	if pg == nil {
		r.left, r.spilled, r.mixed = 0, true, true
		return new(T)
	}
	if r.last == nil {
		r.first = pg
	} else {
		r.last.next = pg
	}
	pg.previous, r.last, r.left = r.last, pg, pageCells-1
	r.pages++
	r.end += pageCells
	return &pg.cells[0]
}

// A regionStack lists the open regions, for a handler to close those that a
// panic has left.
type regionStack []interface{ close() }

func (s *regionStack) push(r interface{ close() }) { *s = append(*s, r) }

func (s *regionStack) pop() {
	top := len(*s) - 1
	(*s)[top].close()
	(*s)[top], *s = nil, (*s)[:top]
}

// try is catch for a body that may open regions.
func (s *regionStack) try(body func()) *exception {
	outer := len(*s)
	e := catch(body)
	for len(*s) > outer {
		s.pop()
	}
	return e
}
