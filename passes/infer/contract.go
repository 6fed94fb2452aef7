package infer

import (
	"slices"

	"github.com/tilia-ir/tilia/effects"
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
	}
}
