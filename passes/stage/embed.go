package stage

import "github.com/tilia-ir/tilia/ir"

// Embed translates a program of the two-level language into the implicit modal
// form (section 4.3). Such a program has no boxes, but each of its nodes is either
// a compile-time or a run-time one, as runTime says; a front end can keep that in
// [ir.Origin].Tag. A function of an [ir.Funs] has the phase of its block, and the
// top level is at compile time.
//
// A run-time term inside a compile-time one becomes box(e), and the reverse becomes
// unbox(pop(e)). Where a compile-time variable holds a run-time term of type t, its
// type is box[t] or is left out. The result passes infer and this pass exactly if the
// binding times are correct, which is the paper's Theorem 1.
//
// The error is that of [ir.CheckUntyped], for p or for the result.
func Embed(p *ir.Program, runTime func(ir.Expr) bool) (*ir.Program, error) {
	if err := ir.CheckUntyped(p); err != nil {
		return nil, err
	}
	m := embedder{runTime: runTime, defined: map[ir.Expr]bool{}}
	out := p.WithBody(m.parts(p.Body(), false))
	if err := ir.CheckUntyped(out); err != nil {
		return nil, err
	}
	return out, nil
}

type embedder struct {
	runTime func(ir.Expr) bool
	defined map[ir.Expr]bool // the functions of each Funs
}

// term is ‖e‖ if the node around e is a run-time one, and otherwise |e|.
func (m embedder) term(e ir.Expr, inRunTime bool) ir.Expr {
	switch {
	case m.defined[e] || m.runTime(e) == inRunTime:
		return m.parts(e, inRunTime)
	case inRunTime:
		return modalOp(ir.Unbox, modalOp(ir.Pop, m.parts(e, false)))
	}
	return modalOp(ir.Box, &ir.Lambda{Origin: e.Source(), Body: m.parts(e, true)})
}

func (m embedder) parts(e ir.Expr, runTime bool) ir.Expr {
	if block, ok := e.(*ir.Block); ok {
		for _, b := range block.Bindings {
			if funs, ok := b.(*ir.Funs); ok {
				for _, d := range funs.Defs {
					m.defined[d.Lambda] = true
				}
			}
		}
	}
	return ir.MapChildren(e, func(child ir.Expr) ir.Expr { return m.term(child, runTime) })
}

// modalOp leaves the type argument for inference.
func modalOp(p *ir.Prim, operand ir.Expr) ir.Expr {
	return &ir.Op{Origin: operand.Source(), Prim: p, Args: []ir.Expr{operand}}
}
