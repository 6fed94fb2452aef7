package infer

import (
	"cmp"
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/internal/rows"
	"github.com/tilia-ir/tilia/ir"
)

// Record types are tagged types that map each label to a slot. The extension of an
// open one is an unknown or a rigid variable, and that of a closed one is the
// constant (), at whose labels all is absent.
//
// A term whose head is a [*ir.RowType] has the parts of that type. It is brought to
// normal form, by flatten, before its parts are looked at.

// A slot is what a record type has at one label: a value of type t or, if from is
// set, whatever the record type t has there. An unknown that expansion makes for a
// slot is marked as a presence; it is only ever asked about that one label, so it can
// be solved for it alone.
type slot struct {
	t    effects.Var
	from bool
}

type field = rows.Field[slot]

func (t *term) isRow() bool { return ir.KindOf(t.head) == ir.RowKind }

func (t *term) isRecord() bool {
	tuple, ok := t.head.(*ir.TupleType)
	return ok && len(tuple.Labels) == len(t.parts) || t.isRow()
}

// anyRecord returns a new type that any record may have.
func (s *solver) anyRecord() effects.Var { return s.structure(&ir.RowType{}, s.unknown()) }

// listed returns the fields that the term of v itself has, and what has the others.
func (s *solver) listed(v effects.Var) (fields []field, rest effects.Var) {
	t, rest := s.term(v), s.empty
	switch head := t.head.(type) {
	case nil:
		rest = v
	case *ir.RowType:
		for i, f := range head.Fields {
			fields = append(fields, field{Label: f.Label, Type: slot{t.parts[i], f.From}})
		}
		rest = t.parts[len(head.Fields)]
	case *ir.TupleType:
		for i, label := range head.Labels {
			fields = append(fields, field{Label: label, Type: slot{t: t.parts[i]}})
		}
	}
	return fields, s.store.Find(rest)
}

// split is listed for the normal form of v.
func (s *solver) split(v effects.Var) (fields []field, extension effects.Var) {
	s.flatten(v)
	return s.listed(v)
}

// narrow returns f with its slot from a variable or from (), if from anything.
func (s *solver) narrow(f field) field {
	if !f.Type.from {
		return f
	}
	fields, extension := s.split(f.Type.t)
	if i, ok := slices.BinarySearchFunc(fields, f, byLabel); ok {
		return fields[i]
	}
	return field{Label: f.Label, Type: slot{extension, true}}
}

func byLabel(f, g field) int { return ir.CompareLabels(f.Label, g.Label) }

// flatten does for the term of v what [ir.RowOf] does for a type, in place. It makes no
// term and starts no walk.
func (s *solver) flatten(v effects.Var) {
	if !s.term(v).isRow() {
		return
	}
	fields, rest := s.listed(v)
	behind, extension := s.split(rest)
	for i, f := range fields {
		fields[i] = s.narrow(f)
	}
	fields = append(fields, behind...)
	slices.SortStableFunc(fields, byLabel)
	fields = slices.CompactFunc(fields, func(f, g field) bool { return f.Label == g.Label })
	fields = slices.DeleteFunc(fields, func(f field) bool { return f.Type.from && s.store.Find(f.Type.t) == extension })
	t := s.term(v)
	t.head, t.parts = s.recordTerm(fields, extension)
}

// recordTerm returns the head and the parts for fields, in order, before an extension.
func (s *solver) recordTerm(fields []field, extension effects.Var) (ir.Type, []effects.Var) {
	row, tuple, parts := &ir.RowType{}, &ir.TupleType{}, make([]effects.Var, 0, len(fields)+1)
	open := s.term(extension).head == nil
	for _, f := range fields {
		row.Fields, tuple.Labels = append(row.Fields, ir.Field{Label: f.Label, From: f.Type.from}), append(tuple.Labels, f.Label)
		parts, open = append(parts, f.Type.t), open || f.Type.from
	}
	if open {
		return row, append(parts, extension)
	}
	return tuple, parts
}

// rowTerms is the [rows.Terms] of a solver, for one unification.
type rowTerms struct {
	*solver
	why *conflict
}

// unifyRows makes a and b equal, of which one at least is a row and none is unknown.
func (s *solver) unifyRows(a, b effects.Var) *conflict {
	x, y := *s.term(a), *s.term(b)
	if x.rigid == nil && !x.isRecord() || y.rigid == nil && !y.isRecord() {
		return &conflict{cause: differ, a: a, b: b}
	}
	if why := cmp.Or(s.missing(a, b), s.missing(b, a)); why != nil {
		return why
	}
	if r := (&rowTerms{solver: s}); !rows.Unify(r, a, b) {
		return r.why
	}
	// The argument of a data type may be 'r in one place and what has the fields of
	// 'r in another. Only 'r suits both; where it does not, the checker says so.
	if y.rigid != nil {
		a, b = b, a
	}
	s.flatten(a)
	merged := *s.term(a)
	s.terms[s.store.Unify(a, b)] = merged
	return nil
}

// missing finds the commonest fault, a field of b that a cannot have, while the two
// types are still as the user would know them.
func (s *solver) missing(a, b effects.Var) *conflict {
	have, extension := s.split(a)
	if s.term(extension).isUnknown() {
		return nil
	}
	want, _ := s.split(b)
	for _, f := range want {
		if _, ok := slices.BinarySearchFunc(have, f, byLabel); !ok && !f.Type.from {
			return &conflict{cause: lacks, a: a, b: b, label: f.Label}
		}
	}
	return nil
}

func (r *rowTerms) Split(t effects.Var) ([]field, effects.Var) { return r.split(t) }

// Expand treats a rigid variable as a constant: what it has at a label equals nothing else.
func (r *rowTerms) Expand(extension effects.Var, labels []string) ([]slot, effects.Var) {
	slots := slices.Repeat([]slot{{extension, true}}, len(labels))
	old := *r.term(extension)
	if !old.isUnknown() {
		return slots, extension
	}
	fields := make([]field, len(labels))
	for i, label := range labels {
		slots[i].t = r.add(term{presence: true, lineage: old.lineage}, r.now()+1)
		fields[i] = field{Label: label, Type: slots[i]}
	}
	slices.SortFunc(fields, byLabel)
	rest := r.add(term{behind: old.behind + int32(len(labels)), lineage: old.lineage}, r.now()+1)
	head, parts := r.recordTerm(fields, rest)
	r.solve(extension, r.structure(head, parts...))
	r.expanded = true
	return slots, rest
}

// Hide leaves an extension alone if it is behind all the labels already. So to unify
// the same rows again changes nothing, on which the search for a fixed point relies.
func (r *rowTerms) Hide(extension effects.Var, labels []string) effects.Var {
	if t := r.term(extension); t.isUnknown() && !t.kept && int(t.behind) < len(labels) {
		t.behind = 0
		_, extension = r.Expand(extension, labels)
	}
	return extension
}

// spareHidden readies t to be lowered to level. If that takes the extension of a row out of
// its definition, what the extension has behind the row's fields need not go with it, and
// so can still be generalised.
func (s *solver) spareHidden(t effects.Var, level int) {
	if !s.term(t).isRow() {
		return
	}
	fields, extension := s.split(t)
	if i, _ := slices.BinarySearch(s.scopes, level); i == len(s.scopes) || s.store.Level(extension) <= s.scopes[i] {
		return
	}
	labels := make([]string, len(fields))
	for i, f := range fields {
		labels[i] = f.Label
	}
	if (&rowTerms{solver: s}).Hide(extension, labels) != extension {
		s.walk++ // the new terms have been seen, though not at level
	}
}

func (r *rowTerms) UnifyFields(label string, a, b slot) bool {
	a, b = r.settle(label, a), r.settle(label, b)
	if b.from && r.term(b.t).presence {
		a, b = b, a
	}
	switch {
	case !a.from && !b.from:
		r.why = r.unify(a.t, b.t)
	case a.from && r.term(a.t).presence && !b.from:
		r.why = r.unify(a.t, r.structure(&ir.TupleType{Labels: []string{label}}, b.t))
	case a.from && r.term(a.t).presence:
		r.why = r.unify(a.t, b.t)
	case !a.from || !b.from || r.unify(a.t, b.t) != nil:
		r.why = &conflict{cause: disagree, a: a.t, b: b.t, label: label}
	}
	return r.why == nil
}

// settle returns the slot as a value, or from a presence, a rigid variable or ().
func (r *rowTerms) settle(label string, s slot) slot {
	s = r.narrow(field{Label: label, Type: s}).Type
	if t := r.term(s.t); s.from && t.isUnknown() && !t.presence {
		return rows.Extract(r, s.t, label)[0]
	}
	return s
}

func (r *rowTerms) UnifyExtensions(a, b effects.Var) bool {
	r.why = r.unify(a, b)
	return r.why == nil
}

// field returns the type of e, which selects by label from an unknown or a row.
func (c *checker) field(e *ir.Select, operand effects.Var) effects.Var {
	if c.term(operand).isUnknown() {
		c.expect(e.X, operand, c.anyRecord(), role{})
	}
	r := &rowTerms{solver: c.solver}
	has := rows.Extract(r, operand, e.Label)[0]
	if !has.from {
		return has.t
	}
	elem := c.unknown()
	if !r.UnifyFields(e.Label, has, slot{t: elem}) {
		c.noElement(e, operand)
	}
	c.wake()
	return elem
}

// requireRecord checks the first operand of an [ir.With].
func (c *checker) requireRecord(e ir.Expr, t effects.Var) {
	switch x := c.term(t); {
	case x.isUnknown():
		c.expect(e, t, c.anyRecord(), role{})
	case !x.isRecord():
		c.failf(e.Source().Pos, "cannot add a field to %s (type %s): it is not a record", describe(e), c.show(t))
	}
}
