package passes

import "github.com/tilia-ir/tilia/ir"

// settleRefs writes as ref.new each ref.local that means no more than that. Otherwise
// a pass would make it local by taking the last variable out of its content, or by
// moving it to the top level.
func settleRefs(p *ir.Program) *ir.Program {
	settle := func(e ir.Expr) ir.Expr {
		if op, ok := e.(*ir.Op); ok && op.Prim == ir.RefLocal {
			plain := *op
			plain.Prim = ir.RefNew
			return &plain
		}
		return e
	}
	bindings, changed := make([]ir.Binding, len(p.Bindings)), false
	for i, b := range p.Bindings {
		if bindings[i] = b; ir.LocalRefContent(b) == nil {
			bindings[i] = ir.MapBinding(b, func(e ir.Expr) ir.Expr { return ir.Rewrite(e, settle) })
		}
		changed = changed || bindings[i] != b
	}
	if !changed {
		return p
	}
	return p.WithBindings(bindings)
}
