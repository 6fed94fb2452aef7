package regions

import (
	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// A cause says why cells are on the heap.
type cause string

const (
	inGlobal           cause = "a top-level variable may hold them"
	inPayload          cause = "an exception may carry them out of any region"
	seenByGo           cause = "Go code may keep them"
	underControl       cause = "a continuation may keep them"
	inHugeType         cause = "they may be part of a value whose type is too large to annotate"
	inPolymorphicValue cause = "a polymorphic value may hold them, and cannot take regions"
	outlivesTypeVar    cause = "their region would be bound outside the scope of a type variable in their type"
	notPolymorphic     cause = "a top-level function that is not polymorphic in its regions uses them"
)

// A banished variable was sent to the heap.
type banished struct {
	v   effects.Var
	why cause
}

// A confined region holds cells whose type has a variable bound at level. Its own
// type could not be written further out.
type confined struct {
	v     effects.Var
	level int
}

func (in *inference) toHeap(vars []effects.Var, why cause) {
	for _, v := range vars {
		if in.store.Level(v) > heapLevel || why == inPayload {
			in.store.Lower(v, heapLevel)
			in.banished = append(in.banished, banished{v, why})
		}
	}
}

// confine sends to the heap the regions that have left the scope of their types.
func (in *inference) confine() {
	for _, c := range in.confined {
		if in.store.Level(c.v) < c.level {
			in.toHeap([]effects.Var{c.v}, outlivesTypeVar)
		}
	}
}

// remarkOnHeap says why cells are on the heap, once for each type and cause in a
// top-level binding, at the first place that makes such a cell or has it made.
func (p *placement) remarkOnHeap(u *passes.Unit) {
	causes := map[effects.Var]cause{}
	for _, b := range p.banished {
		p.store.Reach([]effects.Var{b.v}, func(v effects.Var) bool {
			_, known := causes[v]
			if !known {
				causes[v] = b.why
			}
			return !known
		})
		if b.why == inPayload { // and not that the tag is a top-level variable
			causes[p.store.Find(b.v)] = b.why
		}
	}
	type remark struct {
		binding, cell int
		why           cause
	}
	made, binding := map[remark]bool{}, 0
	for i, n := range p.nodes {
		if n.parent == 0 {
			binding = i
		}
		for _, v := range p.fillsAt(i) {
			r := remark{binding, p.layout.index.Of(p.cells[v]), causes[p.store.Find(v)]}
			if r.why == inHugeType {
				r.cell = 0 // or there would be one for each type that it reaches
			}
			if r.why != "" && !made[r] {
				made[r] = true
				u.Remarkf(n.expr.Source().Pos, "cells of %v stay on the heap: %s", p.cells[v], r.why)
			}
		}
	}
	for _, i := range p.gaveUp {
		u.Remarkf(p.nodes[i].expr.Source().Pos, "this function is not polymorphic in its regions: its closures would need more than %d", maxHidden)
	}
	p.remarkOnTypes(u)
}

// fillsAt returns the regions that the node i allocates in, or gives to a function
// that does.
func (p *placement) fillsAt(i int) (regions []effects.Var) {
	n := &p.nodes[i]
	if n.allocates {
		return []effects.Var{n.region}
	}
	if n.site != nil {
		for j, actual := range n.site.vars() {
			if formal := p.store.Find(n.site.scheme.Vars[j]); p.generic[formal] && p.filled[formal] {
				regions = append(regions, actual)
			}
		}
	}
	return regions
}

func (p *placement) remarkOnTypes(u *passes.Unit) {
	for _, d := range u.Program.Types {
		if ir.KindOf(d.Of()) == ir.DataKind && p.layout.decl(d).wide {
			u.Remarkf(d.Pos, "cells of %s stay on the heap: they reach more than %d data and function types", d.Name, maxDataSlots)
		} else if why := p.unfit[d]; why != "" {
			u.Remarkf(d.Pos, "cells of %s stay on the heap: a dead one in a region would keep %s", d.Name, why)
		}
	}
}
