package unwind

import (
	"go/token"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/internal/reconv"
	"github.com/tilia-ir/tilia/ir"
)

// foreign accounts for what a primitive that is not built in brings into the
// program.
func (a *analysis) foreign(e *ir.Op) {
	if e.Prim.IsImport() || e.Prim.IsExport() {
		a.crossings.Walk(a.flow, e, func(c reconv.Crossing) { a.cross(c, e.Pos) })
		if e.Prim.IsImport() && len(e.Args) > 0 { // the tag for its errors is in the pool
			a.include(a.pools[ir.TagKind], a.flow.TypeArg(e, 0)[0], e.Pos)
		}
		a.givesToGo = a.givesToGo || e.Prim.IsExport()
		return
	}
	a.givesToGo = true
	// What comes back at a type variable went in, and so is in the pools.
	for work := []ir.Type{e.Prim.Result}; len(work) > 0; work = append(work[1:], ir.TypeParts(work[0])...) {
		a.unknownValue(work[0], e.Pos)
	}
}

// unknownValue lets a tag or exception from outside be any at all.
func (a *analysis) unknownValue(t ir.Type, pos token.Pos) {
	if pool, ok := a.pools[ir.KindOf(t)]; ok {
		a.raised.AtLeast(pool, everything(), effects.Reason{Pos: pos})
	}
}

// raiseFromGo lets each function from Go raise anything, if Go is ever given a function to
// call or an exception to panic with.
func (a *analysis) raiseFromGo() {
	for _, arrow := range a.fromGo {
		if a.givesToGo {
			a.raised.AtLeast(arrow, everything(), effects.Reason{})
		}
	}
}

// cross follows a value to or from Go. A function that goes to Go needs nothing: its
// exceptions leave as panics, whatever its convention.
func (a *analysis) cross(c reconv.Crossing, pos token.Pos) {
	kind := ir.KindOf(c.Type)
	if c.ToGo {
		a.givesToGo = a.givesToGo || kind == ir.FuncKind || kind == ir.ExnKind
		return
	}
	a.unknownValue(c.Type, pos)
	if kind == ir.FuncKind {
		a.fromGo = append(a.fromGo, c.Vars[0])
	}
}
