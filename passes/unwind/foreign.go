package unwind

import (
	"go/token"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
)

// A crossing is a place in a type that an import or export shows to Go.
type crossing struct {
	typ    int         // in analysis.types
	first  effects.Var // of its annotation, if it has one
	fromGo bool
}

// foreign accounts for what a primitive that is not built in brings into the
// program.
func (a *analysis) foreign(e *ir.Op) {
	if e.Prim.IsImport() || e.Prim.IsExport() {
		a.cross(e.TypeArgs[0], a.flow.TypeArg(e, 0), e.Prim.IsImport(), e.Pos)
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

// cross follows a value of type t to or from Go. A function that goes
// to Go needs nothing: its exceptions leave as panics, whatever its convention.
func (a *analysis) cross(t ir.Type, arrows []effects.Var, fromGo bool, pos token.Pos) {
	key := crossing{typ: a.types.Of(t), fromGo: fromGo}
	if len(arrows) > 0 {
		key.first = arrows[0]
	}
	if a.crossed[key] {
		return
	}
	a.crossed[key] = true
	both := func(t ir.Type, arrows []effects.Var) {
		a.cross(t, arrows, true, pos)
		a.cross(t, arrows, false, pos)
	}
	if fromGo {
		a.unknownValue(t, pos)
	}
	if fromGo && ir.KindOf(t) == ir.FuncKind {
		a.fromGo = append(a.fromGo, arrows[0])
	}
	if kind := ir.KindOf(t); !fromGo && (kind == ir.FuncKind || kind == ir.ExnKind) {
		a.givesToGo = true
	}
	if ir.KindOf(t) == ir.DataKind { // Go has its constructors and accessors
		for _, c := range t.(*ir.Named).Decl.Cons {
			for i, field := range c.Fields {
				both(field, a.flow.Field(c, i))
			}
		}
	}
	parts, annotations := ir.TypeParts(t), a.flow.Parts(t, arrows)
	for i, part := range parts {
		switch ir.KindOf(t) {
		case ir.FuncKind:
			a.cross(part, annotations[i], fromGo == (i == len(parts)-1), pos)
		case ir.TupleKind:
			a.cross(part, annotations[i], fromGo, pos)
		default:
			both(part, annotations[i])
		}
	}
}
