package infer

import (
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
)

// contract undoes expansions in types that are about to be generalised beyond scope,
// so that {x from 'f | 'r} -> int becomes {| 'r} -> int. If every row with the
// extension 'r has a field x, nothing shows what 'r has at x, so that can stand for
// one presence at no loss of generality.
func (s *solver) contract(scope int, types ...scheme) {
	if !s.expanded {
		return
	}
	found := &rowSurvey{solver: s, scope: scope, rows: map[effects.Var][][]field{}, shown: map[effects.Var]bool{}}
	s.walk++
	for _, t := range types {
		found.add(t.body, true)
	}
	for _, arg := range found.arguments {
		s.reduceToParameter(arg, scope)
	}
	for _, extension := range found.extensions {
		if found.shown[extension] || !s.term(extension).isUnknown() || s.store.Level(extension) <= scope {
			continue
		}
		rows := found.rows[extension]
		for _, f := range rows[0] {
			if presence, ok := s.sparePresence(rows, f, scope); ok {
				s.unify(presence, extension)
				s.term(extension).behind = 0
			}
		}
	}
}

// reduceToParameter makes arg, a row that is the argument of a data type, the rigid
// variable 'r if it differs from that only by presences that would be generalised.
// No instance of t[{x from 'f | 'r}] is t['r], which is what a user would write.
func (s *solver) reduceToParameter(arg effects.Var, scope int) {
	fields, extension := s.split(arg)
	fixed := func(f field) bool { return !s.term(f.Type.t).presence || s.store.Level(f.Type.t) <= scope }
	if s.term(extension).rigid != nil && !slices.ContainsFunc(fields, fixed) {
		s.unify(arg, extension)
	}
}

// keepArguments has s leave the unknown argument of a data type unexpanded at the labels
// that are hidden in it, which is sound though not most general. It reports whether any
// of decls has such an argument.
func (s *solver) keepArguments(decls []*ir.TypeDecl) bool {
	s.kept = map[*ir.TypeDecl][]int{}
	for _, d := range decls {
		for i := range d.Params {
			if extends(d, i, map[ir.Type]bool{}) {
				s.kept[d] = append(s.kept[d], i)
			}
		}
	}
	return len(s.kept) > 0
}

// extends reports whether d has a record with the fields of its parameter number i.
func extends(d *ir.TypeDecl, i int, seen map[ir.Type]bool) bool {
	var within func(ir.Type) bool
	within = func(t ir.Type) bool {
		if seen[t] {
			return false
		}
		seen[t] = true
		switch t := t.(type) {
		case *ir.RowType:
			if t.Rest == ir.Type(d.Params[i]) {
				return true
			}
		case *ir.Named:
			if j := slices.Index(t.Args, ir.Type(d.Params[i])); j >= 0 && extends(t.Decl, j, seen) {
				return true
			}
		}
		return slices.ContainsFunc(ir.TypeParts(t), within)
	}
	return slices.ContainsFunc(d.Cons, func(c *ir.Con) bool { return slices.ContainsFunc(c.Fields, within) })
}

// sparePresence returns the first presence younger than scope that one of rows has at
// the label of f, provided that all have a field there.
func (s *solver) sparePresence(rows [][]field, f field, scope int) (presence effects.Var, found bool) {
	for _, row := range rows {
		i, listed := slices.BinarySearchFunc(row, f, byLabel)
		if !listed {
			return 0, false
		}
		if t := row[i].Type.t; !found && s.term(t).presence && s.store.Level(t) > scope {
			presence, found = t, true
		}
	}
	return presence, found
}

// A rowSurvey lists the rows in some types, from left to right.
type rowSurvey struct {
	*solver
	scope      int
	extensions []effects.Var
	arguments  []effects.Var             // rows that a data type extends
	rows       map[effects.Var][][]field // by extension
	shown      map[effects.Var]bool      // what occurs other than as an extension
}

func (f *rowSurvey) add(t effects.Var, shown bool) {
	if t = f.store.Find(t); shown {
		f.shown[t] = true
	}
	if f.store.Level(t) <= f.scope || !f.visit(t) {
		return
	}
	f.flatten(t)
	x := *f.term(t)
	if x.isRow() {
		fields, extension := f.listed(t)
		if f.rows[extension] == nil {
			f.extensions = append(f.extensions, extension)
		}
		f.rows[extension] = append(f.rows[extension], fields)
	}
	for i, part := range x.parts {
		f.add(part, !x.isRow() || i < len(x.parts)-1)
		if data, ok := x.head.(*ir.Named); ok && f.term(part).isRow() && extends(data.Decl, i, map[ir.Type]bool{}) {
			f.arguments = append(f.arguments, part)
		}
	}
}
