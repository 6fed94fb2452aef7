package trmc

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// An instance is a kind of context: what Figure 2 is parameterised by. Contexts
// are taken apart one frame at a time, from the outside in. An instance obeys
// the laws of section 3.1, which for a frame F come to
//
//	apply(empty, e)         = e
//	apply(compose(k, F), e) = apply(k, F[e])
type instance interface {
	// hole returns x if e is F[x] for a frame F that the instance accepts, and
	// otherwise nil. This is the condition (★).
	hole(e ir.Expr) ir.Expr
	// compose returns k • ctx F, for an e that has a hole. Evaluating that has no
	// effect that the program could see: what F does ahead of its hole is lifted.
	compose(k, e ir.Expr) (lifted []ir.Binding, composed ir.Expr)

	contextType(result ir.Type) ir.Type
	empty(at ir.Origin, result ir.Type) ir.Expr
	apply(k, e ir.Expr) ir.Expr
}

// constructors is the instance whose frames are C(e..., □, v...), and whose
// contexts are updated in place (sections 5 and 7).
type constructors struct{ obstacles obstacles }

// holeIndex returns the last field of e that has to stay where it is, or -1.
func (c constructors) holeIndex(e *ir.Construct) int {
	i := len(e.Args) - 1
	for i >= 0 && c.obstacles.in(e.Args[i]) == nil {
		i--
	}
	return i
}

func (c constructors) hole(e ir.Expr) ir.Expr {
	if cell, ok := e.(*ir.Construct); ok {
		if i := c.holeIndex(cell); i >= 0 {
			return cell.Args[i]
		}
	}
	return nil
}

func (c constructors) compose(k, e ir.Expr) (lifted []ir.Binding, composed ir.Expr) {
	cell := e.(*ir.Construct)
	hole := c.holeIndex(cell)
	fields, types := slices.Delete(slices.Clone(cell.Args), hole, hole+1), cell.Con.FieldsAt(cell.TypeArgs)
	for i, x := range fields[:hole] {
		if c.obstacles.in(x) != nil {
			v := &ir.Var{Origin: x.Source(), Name: "field", Type: types[i]}
			lifted, fields[i] = append(lifted, ir.Bind(v, x)), &ir.Ident{Origin: v.Origin, Var: v}
		}
	}
	return lifted, &ir.Extend{Origin: cell.Origin, Ctx: k, Con: cell.Con, TypeArgs: cell.TypeArgs, Args: fields, Hole: hole}
}

func (constructors) contextType(result ir.Type) ir.Type { return ir.ContextOf(result, result) }

func (constructors) empty(at ir.Origin, result ir.Type) ir.Expr {
	return &ir.Op{Origin: at, Prim: ir.ContextEmpty, TypeArgs: []ir.Type{result}}
}

func (constructors) apply(k, e ir.Expr) ir.Expr {
	return &ir.Op{Origin: e.Source(), Prim: ir.ContextApply, TypeArgs: ir.TypeParts(ir.TypeOf(k)), Args: []ir.Expr{k, e}}
}
