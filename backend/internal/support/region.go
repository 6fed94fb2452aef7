package support

import (
	"runtime/metrics"
	"weak"
)

const (
	pageCells = 256

	// Of the regions of one type that are open at once, the outermost
	// keepPageDepth keep a page while closed, so that a small region in a loop
	// never leaves the fast path. Past eagerDepth, a region takes its first
	// fewCells from Go's heap, since there may be one in each of a million frames.
	// Past keepHeaderDepth, not even its header is kept.
	keepPageDepth   = 32
	eagerDepth      = 512
	fewCells        = 8
	keepHeaderDepth = 1 << 16
)

type page[T any] struct {
	cells [pageCells]T
	next  *page[T]
}

// A region is a chain of pages that are freed together. The zero region stands
// for Go's heap, and is never written.
type region[T any] struct {
	left        int // free cells at the end of last
	last, first *page[T]
	pool        *pool[T]
	next        *region[T] // among the pool's closed regions
	outside     int        // what budget.outside was when the region first asked for a page
	pages       int32
	depth       int32 // how many regions of the pool are open around this one
	few         uint8 // cells taken from Go's heap before the first page
	spilled     bool  // refused a page, so all further cells are on Go's heap
	dirty       bool  // closing has more to do than reset left
}

// A pool recycles the regions and pages of one type of cell. Its regions close
// in the reverse of the order in which they opened.
type pool[T any] struct {
	closed    *region[T]
	idle      *page[T]
	regions   int32 // open or closed
	wipe      bool  // cells can point out of their region, so must not linger
	pageBytes int
	budget    *budget
}

// A budget bounds the bytes of all pages, in use and idle, of all pools.
type budget struct {
	size, left int
	pools      []interface{ trim() }

	outsideBytes int
	sentinel     weak.Pointer[[4]*int] // nil after a collection
}

func (b *budget) init(size int) { b.size, b.left = size, size }

// outside returns how much of Go's heap, besides pages, the last collection found live.
func (b *budget) outside() int {
	if b.sentinel.Value() == nil {
		b.sentinel = weak.Make(new([4]*int))
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		if metrics.Read(live); live[0].Value.Kind() == metrics.KindUint64 {
			b.outsideBytes = max(0, int(live[0].Value.Uint64())-(b.size-b.left))
		}
	}
	return b.outsideBytes
}

func (p *pool[T]) init(b *budget, cellBytes int, wipe bool) {
	p.budget, p.pageBytes, p.wipe = b, cellBytes*pageCells, wipe
	b.pools = append(b.pools, p)
}

func (p *pool[T]) open() *region[T] {
	r := p.closed
	if r == nil {
		r = &region[T]{pool: p, depth: p.regions, dirty: true}
		p.regions++
	}
	p.closed = r.next
	return r
}

// close frees every cell of r.
func (r *region[T]) close() {
	if r.dirty {
		if r.release(); r.depth >= keepHeaderDepth {
			r.pool.regions--
			return
		}
	} else if r.last != nil {
		r.left = pageCells
	}
	r.next, r.pool.closed = r.pool.closed, r
}

// reset frees every cell of r, which stays open.
func (r *region[T]) reset() {
	if r.dirty {
		r.release()
	} else if r.last != nil {
		r.left = pageCells
	}
}

func (r *region[T]) release() {
	p := r.pool
	if r.last != nil {
		if p.wipe || r.spilled || r.few > 0 {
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
	r.few, r.spilled = 0, false
	r.dirty = p.wipe && r.last != nil || r.depth >= keepHeaderDepth
}

// slow returns a cell when r.left is 0. Its fields may hold anything.
func (r *region[T]) slow() *T {
	if r.pool == nil || r.spilled {
		return new(T)
	}
	r.dirty = true
	if r.depth >= eagerDepth && r.few < fewCells {
		r.few++
		return new(T)
	}
	var pg *page[T]
	if !r.pool.wipe || !r.mayBeHoarding() {
		pg = r.pool.take(int(r.pages))
	}
	if pg == nil {
		r.spilled = true
		return new(T)
	}
	if r.last == nil {
		r.first = pg
	} else {
		r.last.next = pg
	}
	r.last, r.left = pg, pageCells-1
	r.pages++
	return &pg.cells[0]
}

// mayBeHoarding reports whether Go's heap has grown much while r has. Dead cells
// of r may be what keeps it alive, and the budget does not count that.
func (r *region[T]) mayBeHoarding() bool {
	b := r.pool.budget
	if r.pages <= 1 {
		r.outside = b.outside()
	}
	return b.outside()-r.outside > b.size/4
}

// take returns a page for a region that already has some, or nil. A region may
// not outgrow what is left of the budget, so that one which fills with garbage
// leaves room for the others.
func (p *pool[T]) take(has int) *page[T] {
	if pg := p.idle; pg != nil {
		p.idle, pg.next = pg.next, nil
		return pg
	}
	b, wanted := p.budget, (has+1)*p.pageBytes
	if b.left < wanted {
		for _, other := range b.pools {
			other.trim()
		}
	}
	if b.left < wanted {
		return nil
	}
	b.left -= p.pageBytes
	return new(page[T])
}

// trim gives the idle pages up to the collector. They are cleared so that a
// stale pointer to one holds no others.
func (p *pool[T]) trim() {
	for p.idle != nil {
		pg := p.idle
		p.idle, *pg = pg.next, page[T]{}
		p.budget.left += p.pageBytes
	}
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
