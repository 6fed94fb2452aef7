package reconv

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// Filler returns a value of type t that costs nothing to make, or nil if it knows
// of none.
func Filler(at ir.Origin, t ir.Type) ir.Expr {
	switch ir.KindOf(t) {
	case ir.IntKind:
		return ir.At(at, ir.IntLit(0))
	case ir.WordKind:
		return ir.At(at, ir.WordLit(0))
	case ir.FloatKind:
		return ir.At(at, ir.FloatLit(0))
	case ir.StringKind:
		return ir.At(at, ir.StringLit(""))
	case ir.RegionKind:
		return &ir.Op{Origin: at, Prim: ir.RegionHeap, TypeArgs: ir.TypeParts(t)}
	case ir.TupleKind:
		if len(ir.TypeParts(t)) == 0 {
			return &ir.Tuple{Origin: at}
		}
	case ir.BoolKind, ir.DataKind:
		cons := t.(*ir.Named).Decl.Cons
		if i := slices.IndexFunc(cons, func(c *ir.Con) bool { return len(c.Fields) == 0 }); i >= 0 {
			return &ir.Construct{Origin: at, Con: cons[i]}
		}
	}
	return nil
}
