package expand

import "github.com/tilia-ir/tilia/ir"

// Boxes returns p with a function without parameters for each piece of code, as in
// section 2.5 of Davies and Pfenning, "A Modal Analysis of Staged Computation", or
// p itself if it has no boxes. The program must be well-formed and typed.
func Boxes(p *ir.Program) *ir.Program {
	if !mentions(p, ir.BoxKind) {
		return p
	}
	r := rebuilder{
		replace: func(t *ir.Named) ir.Type {
			if ir.KindOf(t) == ir.BoxKind {
				return ir.FuncOf(nil, t.Args[0])
			}
			return t
		},
		op: func(_, e *ir.Op) ir.Expr {
			if e.Prim.IsModal() {
				return e.AsClosure()
			}
			return e
		},
	}
	types := r.declare(p)
	out := p.WithBody(r.expr(ir.Explicit(p).Body()))
	out.Types = types
	return out
}
