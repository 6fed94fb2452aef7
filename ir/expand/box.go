package expand

import (
	"github.com/tilia-ir/tilia/internal/derived"
	"github.com/tilia-ir/tilia/internal/retype"
	"github.com/tilia-ir/tilia/internal/uses"
	"github.com/tilia-ir/tilia/ir"
)

// Boxes returns p with a function without parameters for each piece of code, as in
// section 2.5 of Davies and Pfenning, "A Modal Analysis of Staged Computation", or
// p itself if it has no boxes. The program must be well-formed and typed.
func Boxes(p *ir.Program) *ir.Program {
	if !uses.Type(p, ir.BoxKind) {
		return p
	}
	r := retype.NewUniform(func(_, t ir.Type) ir.Type {
		if ir.KindOf(t) == ir.BoxKind {
			return ir.FuncOf(nil, ir.TypeParts(t)[0])
		}
		return t
	}, func(_, e ir.Expr) ir.Expr {
		if op, ok := e.(*ir.Op); ok && op.Prim.IsModal() {
			return derived.AsClosure(op)
		}
		return e
	})
	types := r.Declare(p.Types)
	out := p.WithBody(r.Expr(ir.Explicit(p).Body()))
	out.Types = types
	return out
}
