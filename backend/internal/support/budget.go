package support

import (
	"runtime"
	"runtime/metrics"
	"sync/atomic"
)

// A budget bounds the bytes of all pages, in use and idle, of all pools.
type budget struct {
	size, left int
	pools      []interface{ trim() }

	collections *atomic.Uint32 // counts those of Go's collections that were waited for
	awaited     uint32         // what the count will be after the next
	liveBytes   uint64         // at the last collection
	outside     int            // how much of that was not pages
}

func (b *budget) init(size int) { b.size, b.left, b.collections = size, size, new(atomic.Uint32) }

// follow measures the heap if a collection has ended, and returns their count.
func (b *budget) follow() uint32 {
	count := b.collections.Load()
	if count == b.awaited {
		b.awaited++
		runtime.AddCleanup(new([4]*int), func(count *atomic.Uint32) { count.Add(1) }, b.collections)
		b.measure()
	}
	return count
}

func (b *budget) measure() {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	if metrics.Read(live); live[0].Value.Kind() == metrics.KindUint64 && live[0].Value.Uint64() != b.liveBytes {
		b.liveBytes = live[0].Value.Uint64()
		b.outside = max(0, int(b.liveBytes)-(b.size-b.left))
	}
}

// tooDeep reports whether r is one of very many regions, whose first pages, mostly
// empty, have taken their share of the budget.
func (r *region[T]) tooDeep() bool {
	p := r.pool
	return r.last == nil && r.depth >= eagerDepth && p.idle == nil && p.budget.left < p.budget.size/4*3
}

// mayBeHoarding reports whether Go's heap has grown much while r has. Dead cells
// of r may be what keeps it alive, so that counts against what r may have. It
// counts three times, since the heap can more than double before a collection tells.
func (r *region[T]) mayBeHoarding() bool {
	b := r.pool.budget
	if !r.pool.wipe {
		return false
	}
	if r.noticed = b.follow(); r.pages%16 == 15 { // in case cleanups do not get to run
		b.measure()
	}
	if r.size() == 0 {
		r.outside = b.outside
	}
	return 3*(b.outside-r.outside)+int(r.pages-1)*r.pool.pageBytes > b.size/4*3
}

// awaitCollection gives the loop that collects r, if there is one, a few cells' time
// to free what r hoards. It reports whether that time lasts.
func (r *region[T]) awaitCollection() bool {
	r.waited++
	r.noticed--
	r.nursery, r.whenEmpty = 0, unsettled
	return r.waited <= patience
}

// take returns a page for a region that already has some, or nil. A region may
// have only three times what is left of the budget, so that one which fills with
// garbage leaves room for the others.
func (p *pool[T]) take(has int) *page[T] {
	if pg := p.idle; pg != nil {
		p.idle, pg.next = pg.next, nil
		return pg
	}
	b, wanted := p.budget, (has/3+1)*p.pageBytes
	if b.left < max(wanted, b.size/4) {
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
