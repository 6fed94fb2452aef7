package retype

import (
	"github.com/tilia-ir/tilia/ir"
)

// Mentions reports whether a type of some kind is written anywhere in p.
func Mentions(p *ir.Program, kind ir.Kind) (found bool) {
	seen := map[ir.Type]bool{}
	var visit func(ir.Type)
	visit = func(t ir.Type) {
		found = found || ir.KindOf(t) == kind
		if parts := ir.TypeParts(t); len(parts) > 0 && !seen[t] {
			seen[t] = true
			for _, part := range parts {
				visit(part)
			}
		}
	}
	all := func(ts ...ir.Type) {
		for _, t := range ts {
			visit(t)
		}
	}
	for _, d := range p.Types {
		for _, c := range d.Cons {
			all(c.Fields...)
		}
	}
	ir.Inspect(p.Body(), func(e ir.Expr) bool {
		switch e := e.(type) {
		case *ir.Ident:
			all(e.TypeArgs...)
		case *ir.Op:
			all(e.TypeArgs...)
			all(e.Prim.Params...)
			all(e.Prim.Result)
		case *ir.Construct:
			all(e.TypeArgs...)
		case *ir.Extend:
			all(e.TypeArgs...)
		case *ir.Raise:
			all(e.Type)
		case *ir.Jump:
			all(e.Label.Type)
		default:
			for v := range ir.Binders(e) {
				all(v.Type)
			}
		}
		return !found
	})
	return found
}
