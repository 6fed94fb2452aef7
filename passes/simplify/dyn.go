package simplify

import "github.com/tilia-ir/tilia/ir"

// onKnownDyn tests or opens a dyn whose making is in sight. A check that fails
// stays, to raise.
func (r *reducer) onKnownDyn(e *ir.Op) ir.Expr {
	made, ok := r.facts.about(e.Args[0]).(*ir.Op)
	if !ok || made.Prim != ir.DynOf {
		return nil
	}
	switch same := ir.Identical(made.TypeArgs[0], e.TypeArgs[0]); {
	case e.Prim == ir.DynIs, e.Prim == ir.DynFits:
		return ir.BoolLit(same)
	case same:
		return made.Args[0]
	}
	return nil
}
