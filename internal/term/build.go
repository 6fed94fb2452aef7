package term

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// Block returns the block that has only the given bindings, so that they can be
// walked as an expression.
func Block(bindings ...ir.Binding) *ir.Block { return &ir.Block{Bindings: bindings, Body: ir.Group()} }

// BoundBy returns the variables that the bindings bind.
func BoundBy(bindings ...ir.Binding) []*ir.Var {
	return slices.Collect(ir.Binders(&ir.Block{Bindings: bindings}))
}

// Fresh returns a new variable like each of vars.
func Fresh(vars []*ir.Var) []*ir.Var {
	fresh := make([]*ir.Var, len(vars))
	for i, v := range vars {
		fresh[i] = v.Fresh()
	}
	return fresh
}

// Unreachable returns code of type t for a place that control never comes to.
func Unreachable(at ir.Origin, t ir.Type) ir.Expr {
	exn := ir.ExnMake.Of(ir.At(at, ir.ExnDomain.Of()), &ir.Tuple{Origin: at})
	return &ir.Raise{Origin: at, X: ir.At(at, exn), Type: t}
}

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
		if IsUnit(t) {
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
