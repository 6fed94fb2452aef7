package eval

import (
	"slices"
	"sort"

	"github.com/tilia-ir/tilia/ir"
)

// A history says which cells of an open region have been freed. Cells are numbered
// in the order of their allocation.
type history struct {
	next        int64
	dead        []span // in order
	oldestMark  int64  // that is still good: there has been no collection or reset since it was taken
	floor       int64  // the first number since the last reset, to which earlier marks move up
	collections int64
	single      bool // region.only has promised one cell
}

type span struct{ from, to int64 }

func (h *history) isDead(serial int64) bool {
	i := sort.Search(len(h.dead), func(i int) bool { return h.dead[i].to > serial })
	return i < len(h.dead) && h.dead[i].from <= serial
}

// freeFrom frees the cells from a number on, and returns how many were alive. It
// skips one, which sets the marks taken before apart from those taken after.
func (h *history) freeFrom(from int64) (freed int64) {
	start := from
	freed = h.next - from
	for n := len(h.dead); n > 0 && h.dead[n-1].to >= from; n-- {
		last := h.dead[n-1]
		freed -= last.to - max(from, last.from)
		start, h.dead = min(start, last.from), h.dead[:n-1]
	}
	h.next++
	h.dead = append(h.dead, span{start, h.next})
	return freed
}

// freeYoung frees the cells of r from a number on.
func (m *machine) freeYoung(r *region, from int64) {
	freed := r.freeFrom(from)
	r.cells -= freed
	m.stats.FinalCells -= freed
}

// admit gives a new cell its number in r.
func (r *region) admit(c *cell) {
	c.serial = r.next
	r.next++
	r.cells++
}

// openRegion returns the region v, which is nil for the heap.
func openRegion(v value, verb string) (*region, error) {
	r, ok := v.object.(*region)
	switch {
	case !ok:
		return nil, faultf("cannot %s %s", verb, v.describe())
	case r != nil && r.freed:
		return nil, faultf("cannot %s region %s, which has been freed", verb, r.name)
	}
	return r, nil
}

func resetRegion(m *machine, args []value) (value, error) {
	r, err := openRegion(args[0], "reset")
	if r != nil {
		m.freeYoung(r, 0)
		r.floor, r.oldestMark = r.next, r.next
	}
	return unit, err
}

func regionLevel(_ *machine, args []value) (value, error) {
	r, err := openRegion(args[0], "measure")
	if r == nil {
		return intValue(0), err
	}
	return intValue(r.next), nil
}

func rewindRegion(m *machine, args []value) (value, error) {
	r, err := openRegion(args[0], "rewind")
	if level := max(args[1].int(), 0); r != nil && level < r.next {
		m.freeYoung(r, level)
	}
	return unit, err
}

func onlyCell(_ *machine, args []value) (value, error) {
	if r := args[0].object.(*region); r != nil {
		r.single = true
	}
	return args[0], nil
}

func markRegion(_ *machine, args []value) (value, error) {
	r, err := openRegion(args[0], "mark")
	return value{object: &ref{r.newMark(0)}}, err
}

// newMark returns twice the number of the next cell, plus 1 for a mark that is renewed.
func (r *region) newMark(renewed int64) value {
	if r == nil {
		return intValue(0)
	}
	return intValue(r.next<<1 | renewed)
}

type markedRegion struct {
	*region
	mark *ref
}

func (r markedRegion) from() int64   { return max(r.mark.content.int()>>1, r.floor) }
func (r markedRegion) renewed() bool { return r.mark.content.int()&1 != 0 }

func markedRegions(v value) (group []markedRegion, err error) {
	const misuse = fault("a collection needs a tuple of pairs of a region and its mark")
	pairs, ok := v.object.(*tuple)
	if !ok {
		return nil, misuse
	}
	for _, elem := range pairs.elems {
		pair, ok := elem.object.(*tuple)
		if !ok || len(pair.elems) != 2 || pair.elems[1].kind() != ir.RefKind {
			return nil, misuse
		}
		r, err := openRegion(pair.elems[0], "collect")
		if err != nil {
			return nil, err
		}
		group = append(group, markedRegion{r, pair.elems[1].object.(*ref)})
	}
	return group, nil
}

// due holds much sooner than in built Go, so that small programs are policed too.
func (r markedRegion) due() bool {
	return r.region != nil && r.next-r.from() > r.collections
}

// stale reports whether a young cell may be known to something that is not traced.
func (r markedRegion) stale() bool {
	return r.region == nil || r.from() < r.oldestMark || r.from() > r.next
}

func collecting(wanted func(markedRegion) bool) primitive {
	return func(m *machine, args []value) (value, error) {
		group, err := markedRegions(args[0])
		roots := args[1]
		if !slices.ContainsFunc(group, wanted) {
			return roots, err
		}
		if !slices.ContainsFunc(group, markedRegion.stale) {
			roots = m.evacuate(group, roots)
		}
		for _, r := range group {
			r.mark.content = r.newMark(1)
		}
		return roots, nil
	}
}

// evacuate leaves the copies in the regions that they came from, so that they
// count as held, and are policed, for as long as the originals would be.
func (m *machine) evacuate(group []markedRegion, roots value) value {
	c := copier{marks: map[*region]int64{}, moved: map[object]object{}, pending: []*value{&roots}}
	for _, r := range group {
		c.marks[r.region] = r.from()
	}
	c.run()
	for r, mark := range c.marks {
		m.freeYoung(r, mark)
		r.collections++
	}
	for _, copied := range c.copies {
		copied.region.admit(copied)
	}
	for r := range c.marks {
		r.oldestMark = r.next
	}
	m.stats.Collections++
	m.stats.CopiedCells += int64(len(c.copies))
	m.stats.FinalCells += int64(len(c.copies))
	return roots
}

// A copier replaces the young cells that some values lead to by copies.
type copier struct {
	marks   map[*region]int64
	moved   map[object]object
	copies  []*cell
	pending []*value
}

func (c *copier) run() {
	for len(c.pending) > 0 {
		v := c.pending[len(c.pending)-1]
		c.pending = c.pending[:len(c.pending)-1]
		switch v.object.(type) {
		case *cell, *tuple, *ref, *array:
			if c.moved[v.object] == nil {
				c.moved[v.object] = c.move(v.object)
			}
			v.object = c.moved[v.object]
		}
	}
}

func (c *copier) move(x object) object {
	switch x := x.(type) {
	case *cell:
		if mark, ok := c.marks[x.region]; ok && x.serial >= mark {
			copied := &cell{con: x.con, fields: c.trace(slices.Clone(x.fields)), region: x.region}
			c.copies = append(c.copies, copied)
			return copied
		}
	case *tuple:
		return &tuple{c.trace(slices.Clone(x.elems)), x.labels}
	case *ref:
		c.pending = append(c.pending, &x.content)
	case *array:
		c.trace(x.elems)
	}
	return x
}

func (c *copier) trace(vs []value) []value {
	for i := range vs {
		c.pending = append(c.pending, &vs[i])
	}
	return vs
}
