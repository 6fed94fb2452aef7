// Package uses tells a pass whether a program has a feature that it must work on, or
// cannot take.
package uses

import (
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// Control reports whether p uses a control operator.
func Control(p *ir.Program) bool { return ir.FirstControl(p) != nil }

// Dyn reports whether p uses a primitive on [ir.Dyn].
func Dyn(p *ir.Program) bool { return term.ContainsPrim(p.Body(), (*ir.Prim).IsDyn) }

// FirstRow returns the first place at which p mentions a [ir.RowType], if it does. It is
// for a pass that cannot take those, which a monomorphic program never has.
func FirstRow(p *ir.Program) (first ir.Origin, found bool) {
	seen := map[ir.Type]bool{}
	var look func(ir.Origin, ...ir.Type)
	look = func(at ir.Origin, types ...ir.Type) {
		for _, t := range types {
			if parts := ir.TypeParts(t); !found && len(parts) > 0 && !seen[t] {
				seen[t], first, found = true, at, ir.KindOf(t) == ir.RowKind
				look(at, parts...)
			}
		}
	}
	for _, d := range p.Types {
		for _, con := range d.Cons {
			look(d.Origin, con.Fields...)
		}
	}
	ir.Inspect(p.Body(), func(e ir.Expr) bool {
		for v := range ir.Binders(e) {
			look(v.Origin, v.Type)
		}
		switch e := e.(type) {
		case *ir.Ident:
			look(e.Origin, e.TypeArgs...)
		case *ir.Op:
			look(e.Origin, e.TypeArgs...)
		case *ir.Construct:
			look(e.Origin, e.TypeArgs...)
		case *ir.Extend:
			look(e.Origin, e.TypeArgs...)
		case *ir.Raise, *ir.Join:
			look(e.Source(), ir.TypeOf(e))
		}
		return !found
	})
	if !found {
		return ir.Origin{}, false
	}
	return first, true
}
