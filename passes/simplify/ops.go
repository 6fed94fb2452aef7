package simplify

import (
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
)

// op reduces a primitive whose operands are atoms.
func (r *reducer) op(e *ir.Op) ir.Expr {
	if len(e.Args) == 0 {
		return e
	}
	if name, ok := r.facts.about(e.Args[0]).(*ir.Lit); ok && e.Prim == ir.NewOperation {
		return ir.MapChildren(e, func(ir.Expr) ir.Expr { return ir.At(e.Origin, name) })
	}
	result := r.fold(e)
	if result == nil {
		result = r.byLaw(e)
	}
	if result == nil {
		return e
	}
	r.changed = true
	return ir.At(e.Origin, result)
}

// fold evaluates e if its operands are constants. Long strings are left alone,
// since each concatenation could double them.
func (r *reducer) fold(e *ir.Op) ir.Expr {
	var args []ir.Const
	for _, arg := range e.Args {
		lit, ok := r.facts.about(arg).(*ir.Lit)
		if !ok || e.Prim == ir.StringConcat && !atomic(lit) {
			return nil
		}
		args = append(args, lit.Value)
	}
	if result, ok := eval.Fold(e.Prim, args); ok {
		return result
	}
	return nil
}

// byLaw returns the atom that e equals, if that follows from a part of its
// operands.
func (r *reducer) byLaw(e *ir.Op) ir.Expr {
	switch e.Prim {
	case ir.IntAdd, ir.IntAddWrap, ir.IntSub, ir.IntSubWrap:
		return withoutUnit(e, ir.IntConst(0))
	case ir.IntMul, ir.IntMulWrap, ir.IntDiv, ir.IntQuot:
		return withoutUnit(e, ir.IntConst(1))
	case ir.WordAdd, ir.WordSub, ir.WordOr, ir.WordXor, ir.WordShl, ir.WordShr, ir.WordSar:
		return withoutUnit(e, ir.WordConst(0))
	case ir.StringConcat:
		return withoutUnit(e, ir.StringConst(""))
	case ir.Eq, ir.Ne:
		a, aKnown := r.facts.about(e.Args[0]).(*ir.Construct)
		b, bKnown := r.facts.about(e.Args[1]).(*ir.Construct)
		if aKnown && bKnown && (a.Con != b.Con || len(a.Args) == 0) {
			return ir.BoolLit((a.Con == b.Con) == (e.Prim == ir.Eq))
		}
	case ir.ExnIs, ir.ExnPayload:
		return r.onKnownException(e)
	case ir.DynIs, ir.DynFits, ir.DynAs, ir.DynTo:
		return r.onKnownDyn(e)
	case ir.ContextApply:
		if k, ok := e.Args[0].(*ir.Op); ok && k.Prim == ir.ContextEmpty {
			return e.Args[1]
		}
	}
	return nil
}

// withoutUnit returns the other operand of e if one is the right unit of its
// primitive, which for a commutative one is the left unit too.
func withoutUnit(e *ir.Op, unit ir.Const) ir.Expr {
	isUnit := func(x ir.Expr) bool {
		lit, ok := x.(*ir.Lit)
		return ok && lit.Value == unit
	}
	switch {
	case isUnit(e.Args[1]):
		return e.Args[0]
	case isUnit(e.Args[0]) && (e.Prim.Laws&ir.Commutative != 0 || e.Prim == ir.StringConcat):
		return e.Args[1]
	}
	return nil
}

func (r *reducer) onKnownException(e *ir.Op) ir.Expr {
	made, ok := r.facts.about(e.Args[1]).(*ir.Op)
	if !ok || made.Prim != ir.ExnMake {
		return nil
	}
	same, known := r.compareTags(e.Args[0], made.Args[0])
	switch {
	case known && e.Prim == ir.ExnIs:
		return ir.BoolLit(same)
	case same:
		return made.Args[1]
	}
	return nil
}

// compareTags compares two atoms. Tags from different places are different, but
// one place may make many, so only one variable is sure to hold the same one.
func (r *reducer) compareTags(a, b ir.Expr) (same, known bool) {
	if v := term.Var(a); v != nil && v == term.Var(b) && !polymorphic(v) {
		return true, true
	}
	x, xKnown := r.facts.about(a).(*ir.Op)
	y, yKnown := r.facts.about(b).(*ir.Op)
	known = xKnown && yKnown
	return known && x.Prim == y.Prim && x.Prim != ir.ExnTag, known
}
