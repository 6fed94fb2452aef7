package eval

import (
	"cmp"

	"github.com/tilia-ir/tilia/ir"
)

var heap = value{object: (*region)(nil)}

// touch checks that c may be used in the way that verb names.
func (m *machine) touch(c *cell, verb string) error {
	if c.shares == recycled {
		return faultf("cannot %s a cell of type %s, which has been freed", verb, c.con.Decl.Name)
	}
	r := c.region
	if r == nil || !r.freed && !r.isDead(c.serial) {
		return nil
	}
	name := r.name
	if at := m.program.Position(r.pos); at.IsValid() {
		name += " (" + at.String() + ")"
	}
	if !r.freed {
		return faultf("cannot %s a cell of region %s, which has been reset or collected", verb, name)
	}
	return faultf("cannot %s a cell of region %s, which has been freed", verb, name)
}

// enterRegions binds consecutive slots to new regions, under one guard.
type enterRegions struct {
	slot int
	vars []*ir.Var
}

func (in *enterRegions) exec(m *machine, f *frame) error {
	regions := make([]region, len(in.vars))
	for i, v := range in.vars {
		regions[i] = region{name: v.Name, pos: v.Pos}
		f.slots[in.slot+i] = value{object: &regions[i]}
	}
	f.guards = &guard{regions: regions, outer: f.guards}
	m.regions += len(regions)
	m.stats.Regions += int64(len(regions))
	m.stats.MaxRegions = max(m.stats.MaxRegions, m.regions)
	return nil
}

func (m *machine) free(regions []region) {
	for i := range regions {
		regions[i].freed = true
		m.stats.FinalCells -= regions[i].cells
	}
	m.regions -= len(regions)
}

type construct struct {
	slot   int
	con    *ir.Con
	fields []operand
	at     operand
}

func (in *construct) exec(m *machine, f *frame) error {
	c, err := m.allocate(in.con, m.collect(f, in.fields), m.get(f, in.at))
	f.slots[in.slot] = value{object: c}
	return err
}

func (m *machine) allocate(con *ir.Con, fields []value, at value) (*cell, error) {
	r, ok := at.object.(*region)
	c := &cell{con: con, fields: fields, region: r}
	switch {
	case !ok:
		return nil, faultf("cannot allocate in %s", at.describe())
	case len(fields) == 0:
		return &cell{con: con}, nil
	case r == nil:
		m.stats.HeapCells++
	case r.single && r.next > 0:
		return nil, faultf("region %s was to have only one cell", r.name)
	default:
		r.admit(c)
		m.stats.RegionCells++
	}
	m.stats.FinalCells++
	m.stats.MaxCells = max(m.stats.MaxCells, m.stats.FinalCells)
	return c, m.touch(c, "allocate")
}

type extend struct {
	ctx  operand
	node *ir.Extend
	construct
}

func (in *extend) exec(m *machine, f *frame) error {
	ctx := m.get(f, in.ctx)
	k, ok := ctx.object.(*partial)
	if !ok {
		return faultf("cannot extend %s", ctx.describe())
	}
	var hole *value
	fields := ir.JoinFields(in.node, m.collect(f, in.fields), value{}, func(elems []value, s ir.PathStep) value {
		hole = cmp.Or(hole, &elems[s.Index])
		return value{object: &tuple{elems, s.Labels}}
	})
	c, err := m.allocate(in.con, fields, m.get(f, in.at))
	if err != nil {
		return err
	}
	c.shares = uncounted
	root, err := m.fill(k, value{object: c})
	f.slots[in.slot] = value{object: &partial{root: root, last: c, hole: cmp.Or(hole, &fields[in.node.Hole])}}
	return err
}

func (k *partial) outermost() (value, error) {
	if k.last == nil {
		return value{}, fault("an empty context has no root")
	}
	return k.root, nil
}

// fill uses k up by putting v in its hole, and returns the whole.
func (m *machine) fill(k *partial, v value) (value, error) {
	if k.last == nil {
		return v, nil
	}
	if k.used {
		return value{}, fault("the context has already been used")
	}
	k.used, *k.hole = true, v
	return k.root, m.touch(k.last, "fill the hole in")
}

// equal compares two values from left to right, on a stack of its own. A value
// that holds a NaN is not equal even to itself, so shared parts are visited too.
func (m *machine) equal(a, b value) (bool, error) {
	type pairs struct{ as, bs []value }
	var pending []pairs
	for {
		as, bs, same, err := m.compareOutermost(a, b)
		if !same || err != nil {
			return false, err
		}
		if len(as) > 0 {
			pending = append(pending, pairs{as, bs})
		}
		if len(pending) == 0 {
			return true, nil
		}
		if err := m.step(); err != nil {
			return false, err
		}
		top := &pending[len(pending)-1]
		a, b, top.as, top.bs = top.as[0], top.bs[0], top.as[1:], top.bs[1:]
		if len(top.as) == 0 {
			pending = pending[:len(pending)-1]
		}
	}
}

// compareOutermost reports whether a and b are equal provided that as and bs are.
func (m *machine) compareOutermost(a, b value) (as, bs []value, same bool, err error) {
	switch x := a.object.(type) {
	case *closure, *dynamic, *exception, *partial, *region, *opaque, operation:
		return nil, nil, false, faultf("equality is not defined on %s", a.describe())
	case *tuple:
		if y, ok := b.object.(*tuple); ok && len(x.elems) == len(y.elems) {
			return x.elems, y.elems, true, nil
		}
	case *cell:
		if y, ok := b.object.(*cell); ok && x.con.Decl == y.con.Decl {
			if err = m.touch(x, "read"); err == nil {
				err = m.touch(y, "read")
			}
			return x.fields, y.fields, x.con == y.con, err
		}
	default:
		if k := a.kind(); k == b.kind() {
			if k == ir.FloatKind {
				return nil, nil, a.float() == b.float(), nil
			}
			return nil, nil, a == b, nil
		}
	}
	return nil, nil, false, faultf("cannot compare %s with %s of another type", a.describe(), b.describe())
}
