package uses

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// Type reports whether a type of one of the kinds is written anywhere in p, or is in the
// signature of a primitive that it applies.
func Type(p *ir.Program, kinds ...ir.Kind) bool {
	s := typeSearch{kinds: kinds, signatures: true}
	return s.program(p)
}

// FirstRow returns the first place at which p mentions a [ir.RowType], if it does. It is
// for a pass that cannot take those, which a monomorphic program never has.
func FirstRow(p *ir.Program) (first ir.Origin, found bool) {
	s := typeSearch{kinds: []ir.Kind{ir.RowKind}}
	found = s.program(p)
	return s.first, found
}

type typeSearch struct {
	kinds      []ir.Kind
	signatures bool // of primitives count too
	seen       map[ir.Type]bool

	found bool
	first ir.Origin
}

func (s *typeSearch) program(p *ir.Program) (found bool) {
	s.seen = map[ir.Type]bool{}
	for _, d := range p.Types {
		for _, con := range d.Cons {
			s.look(d.Origin, con.Fields...)
		}
	}
	ir.Inspect(p.Body(), s.node)
	return s.found
}

func (s *typeSearch) node(e ir.Expr) bool {
	switch e := e.(type) {
	case *ir.Ident:
		s.look(e.Origin, e.TypeArgs...)
	case *ir.Op:
		if s.look(e.Origin, e.TypeArgs...); s.signatures {
			s.look(e.Origin, e.Prim.Params...)
			s.look(e.Origin, e.Prim.Result)
		}
	case *ir.Construct:
		s.look(e.Origin, e.TypeArgs...)
	case *ir.Extend:
		s.look(e.Origin, e.TypeArgs...)
	case *ir.Raise:
		s.look(e.Origin, e.Type)
	default:
		for v := range ir.Binders(e) {
			s.look(v.Origin, v.Type)
		}
		if join, ok := e.(*ir.Join); ok && len(join.Points) > 0 {
			s.look(join.Origin, join.Points[0].Label.Type)
		}
	}
	return !s.found
}

func (s *typeSearch) look(at ir.Origin, types ...ir.Type) {
	if !s.found && slices.ContainsFunc(types, s.has) {
		s.found, s.first = true, at
	}
}

func (s *typeSearch) has(t ir.Type) bool {
	if slices.Contains(s.kinds, ir.KindOf(t)) {
		return true
	}
	if f, ok := t.(*ir.FuncType); ok {
		return s.inParts(t, f.Params, f.Result)
	}
	return !isLeaf(t) && s.inParts(t, ir.TypeParts(t), nil)
}

// maxFlatParts bounds the types of leaves, which are most, that are looked through sooner
// than they are looked up.
const maxFlatParts = 8

// inParts looks in the parts of t. The last one may be apart from the others.
func (s *typeSearch) inParts(t ir.Type, parts []ir.Type, last ir.Type) bool {
	if len(parts) > maxFlatParts || !isLeaf(last) || slices.ContainsFunc(parts, func(part ir.Type) bool { return !isLeaf(part) }) {
		if s.seen[t] {
			return false
		}
		s.seen[t] = true
	}
	return slices.ContainsFunc(parts, s.has) || last != nil && s.has(last)
}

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
