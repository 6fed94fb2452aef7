package retype

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// Mentions reports whether a type of one of the kinds is written anywhere in p.
func Mentions(p *ir.Program, kinds ...ir.Kind) (found bool) {
	seen := map[ir.Type]bool{}
	var visit func(ir.Type)
	// Most types are flat, and are looked through sooner than they are looked up.
	visitParts := func(t ir.Type, parts []ir.Type, last ir.Type) {
		if len(parts) > maxFlatParts || !isLeaf(last) || slices.ContainsFunc(parts, func(part ir.Type) bool { return !isLeaf(part) }) {
			if seen[t] {
				return
			}
			seen[t] = true
		}
		for _, part := range parts {
			visit(part)
		}
		if last != nil {
			visit(last)
		}
	}
	visit = func(t ir.Type) {
		found = found || slices.Contains(kinds, ir.KindOf(t))
		if f, ok := t.(*ir.FuncType); ok {
			visitParts(t, f.Params, f.Result)
		} else if !isLeaf(t) {
			visitParts(t, ir.TypeParts(t), nil)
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

const maxFlatParts = 8

func isLeaf(t ir.Type) bool {
	switch t := t.(type) {
	case *ir.Named:
		return len(t.Args) == 0
	case *ir.TupleType:
		return len(t.Elems) == 0
	case *ir.FuncType, *ir.RowType:
		return false
	}
	return true
}
