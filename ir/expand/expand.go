// Package expand writes the IR's derived constructs in terms of the others: data
// types, refs and functions. A pass or a backend that has no use for them as such
// takes an expanded program, and needs no rule of its own for any of them.
package expand

import (
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/internal/uses"
	"github.com/tilia-ir/tilia/ir"
)

// steps each remove one family of constructs, and return a program without that
// family as it is. A step may leave constructs for a later one.
var steps = []func(*ir.Program) *ir.Program{Records, Boxes, expandDyn, closures, thunks}

// Program returns p without derived constructs, or p itself if it has none. The
// program must be well-formed and typed.
func Program(p *ir.Program) *ir.Program {
	if !hasDerived(p) {
		return p
	}
	for _, step := range steps {
		p = step(p)
	}
	return p
}

// hasDerived reports whether any step may have work, in fewer walks than they would take.
func hasDerived(p *ir.Program) bool {
	return term.ContainsPrim(p.Body(), func(p *ir.Prim) bool { return p.IsWith() || p.IsClosure() }) ||
		uses.Type(p, ir.BoxKind, ir.DynKind, ir.LazyKind)
}

// replaceOps returns p with what f makes of each operation, operands first, or p itself
// if f returns them all as they are.
func replaceOps(p *ir.Program, f func(*ir.Op) ir.Expr) *ir.Program {
	before := p.Body()
	after := ir.Rewrite(before, func(e ir.Expr) ir.Expr {
		if op, ok := e.(*ir.Op); ok {
			return f(op)
		}
		return e
	})
	if after == ir.Expr(before) {
		return p
	}
	return p.WithBody(after)
}
