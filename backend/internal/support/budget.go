package support

import (
	"runtime/metrics"
	"weak"
)

// A budget bounds the bytes of all pages, in use and idle, of all pools.
type budget struct {
	size, left int
	pools      []interface{ trim() }

	outsideBytes int
	liveBytes    uint64 // at the last collection
	asked        uint
	sentinel     weak.Pointer[[4]*int] // nil after a collection
}

func (b *budget) init(size int) { b.size, b.left = size, size }

// outside returns how much of Go's heap, besides pages, the last collection found live.
func (b *budget) outside() int {
	// Asking for the sentinel during a collection keeps it alive, so it can miss one.
	collected := b.sentinel.Value() == nil
	if collected {
		b.sentinel = weak.Make(new([4]*int))
	}
	if b.asked++; collected || b.asked%16 == 0 {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		if metrics.Read(live); live[0].Value.Kind() == metrics.KindUint64 && live[0].Value.Uint64() != b.liveBytes {
			b.liveBytes = live[0].Value.Uint64()
			b.outsideBytes = max(0, int(b.liveBytes)-(b.size-b.left))
		}
	}
	return b.outsideBytes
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
	switch {
	case !r.pool.wipe || r.pages == 0:
		return false
	case r.pages == 1:
		r.outside = b.outside()
		return false
	}
	return 3*(b.outside()-r.outside)+int(r.pages)*r.pool.pageBytes > b.size/4*3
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
