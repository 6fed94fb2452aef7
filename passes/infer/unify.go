package infer

import (
	"maps"
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
)

// A conflict says why two terms cannot be made equal.
type conflict struct {
	cause cause
	a, b  effects.Var
	label string
}

type cause int

const (
	differ   cause = iota // a and b have different forms
	circular              // the unknown a occurs in b
	escapes               // the rigid a would be part of a type from outside its scope
	lacks                 // the record a has no field label, and b has
	disagree              // two records may differ in whether they have the field label
)

// unify makes a and b equal. It merges structures too, once their parts agree,
// so a shared part is compared only once.
func (s *solver) unify(a, b effects.Var) *conflict {
	a, b = s.store.Find(a), s.store.Find(b)
	if a == b {
		return nil
	}
	x, y := s.terms[a], s.terms[b]
	switch {
	case x.isUnknown():
		return s.solve(a, b)
	case y.isUnknown():
		return s.solve(b, a)
	case x.isRow() || y.isRow():
		return s.unifyRows(a, b)
	case x.rigid != nil && y.rigid != nil:
		if x.rigid = x.rigid.join(y.rigid); x.rigid == nil {
			return &conflict{cause: differ, a: a, b: b}
		}
	case !sameHead(x.head, y.head) || len(x.parts) != len(y.parts):
		return &conflict{cause: differ, a: a, b: b}
	}
	for i, p := range x.parts {
		if why := s.unify(p, y.parts[i]); why != nil {
			return why
		}
	}
	s.terms[s.store.Unify(a, b)] = x
	return nil
}

func (t *term) isUnknown() bool { return t.head == nil && t.rigid == nil }

func sameHead(a, b ir.Type) bool {
	switch a := a.(type) {
	case *ir.Named:
		b, ok := b.(*ir.Named)
		return ok && a.Decl == b.Decl
	case *ir.TupleType:
		b, ok := b.(*ir.TupleType)
		return ok && slices.Equal(a.Labels, b.Labels)
	case *ir.FuncType:
		b, ok := b.(*ir.FuncType)
		return ok && a.Conv == b.Conv
	}
	return false
}

// join returns the parameter that is both r and other, or nil if there is none.
func (r *rigid) join(other *rigid) *rigid {
	if r.scope != other.scope {
		return nil
	}
	if len(r.owners) < len(other.owners) {
		r, other = other, r
	}
	for f := range other.owners {
		if r.owners[f] {
			return nil
		}
	}
	maps.Copy(r.owners, other.owners)
	return r
}

// solve makes t the solution of the unknown v. Both are representatives.
func (s *solver) solve(v, t effects.Var) *conflict {
	s.walk++
	if why := s.lower(t, s.store.Level(v), v); why != nil {
		why.b = t
		return why
	}
	solution, waiting := s.terms[t], s.terms[v].waiting
	if solution.isUnknown() {
		solution.waiting = solution.waiting.concat(waiting)
		solution.lineage = solution.lineage.merge(s.terms[v].lineage)
		solution.kept = solution.kept || s.terms[v].kept
	} else {
		s.woken = waiting.appendTo(s.woken)
	}
	s.terms[s.store.Unify(v, t)] = solution
	return nil
}

// lower brings every part of t down to level, and checks that none is v.
func (s *solver) lower(t effects.Var, level int, v effects.Var) *conflict {
	t = s.store.Find(t)
	if t == v {
		return &conflict{cause: circular, a: v}
	}
	if s.store.Level(t) < level || !s.visit(t) {
		return nil
	}
	s.spareHidden(t, level)
	s.flatten(t)
	x := s.terms[t]
	if x.rigid != nil && level <= x.rigid.scope {
		return &conflict{cause: escapes, a: t}
	}
	for _, p := range x.parts {
		if why := s.lower(p, level, v); why != nil {
			return why
		}
	}
	if x.head != nil {
		level = s.youngest(x.parts)
	}
	s.store.Lower(t, level)
	return nil
}
