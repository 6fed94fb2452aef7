package pattern

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// A place is a scrutinee or a part of one: Maranget's occurrence. Each variable
// of an or-pattern is also a place, which the alternative that matches fills.
type place struct {
	parent *place
	index  int     // among the parts of parent
	typ    ir.Type // as far as it is known
	shape  Pattern // the first pattern here that is a Con, Tuple, Const, Ref or Exn
	parts  map[head][]*place

	value   ir.Expr // of a scrutinee, or of an element of a literal tuple
	literal bool    // the value is a tuple that is not built; its parts have values
}

// A head is what a switch tells apart: a constructor, a constant or a tag. The
// parts of a tuple or ref, which need no test, are under the zero head.
type head struct {
	con     *ir.Con
	value   ir.Const
	tagVar  *ir.Var
	tagPrim *ir.Prim
}

func (h head) isTag() bool { return h.tagVar != nil || h.tagPrim != nil }

func tagHead(tag ir.Expr) (h head, ok bool) {
	switch tag := tag.(type) {
	case *ir.Ident:
		if tag != nil {
			h.tagVar = tag.Var
		}
	case *ir.Op:
		if tag != nil && len(tag.Args) == 0 {
			h.tagPrim = tag.Prim
		}
	}
	return h, h.isTag()
}

// within reports whether p is q, or an element of the tuples and refs at q.
func (p *place) within(q *place) bool {
	for p != q && p.derived() {
		p = p.parent
	}
	return p == q
}

// derived reports whether p can be had from its parent without a test.
func (p *place) derived() bool { return p.parent != nil && p.parent.parts[head{}] != nil }

// A test is a pattern that can fail. Either the place has the head and passes
// the tests in sub, or one of the alternatives holds.
type test struct {
	id           int
	at           *place
	head         head
	sub          []*test
	alternatives []*clause
}

// A clause is what a pattern asks of its place, and what it then binds.
type clause struct {
	tests []*test
	binds []binding
}

type binding struct {
	v    *ir.Var
	from *place
}

// A reader checks patterns and turns them into clauses.
type reader struct {
	roots  []*place
	chosen map[*ir.Var]*place // the places of the variables of or-patterns
	bound  map[*ir.Var]bool   // by the row or alternative being read
	size   int                // of the patterns read, not counting wildcards
	err    error
}

func newReader() *reader { return &reader{chosen: map[*ir.Var]*place{}} }

func (r *reader) errorf(format string, args ...any) {
	if r.err == nil {
		r.err = fmt.Errorf(format, args...)
	}
}

func (r *reader) read(m Match) ([]row, error) {
	if len(m.Rows) == 0 && m.Fail == nil {
		return nil, errors.New("a match needs a row or a Fail")
	}
	for _, x := range m.Scrutinees {
		r.roots = append(r.roots, r.scrutinee(x))
	}
	if r.err != nil {
		return nil, r.err
	}
	rows := make([]row, len(m.Rows))
	for i, source := range m.Rows {
		var c clause
		r.bound = map[*ir.Var]bool{}
		if source.Body == nil {
			r.errorf("no body")
		}
		if r.each(source.Patterns, r.roots, &c); r.err != nil {
			return nil, fmt.Errorf("row %d: %w", i, r.err)
		}
		rows[i] = row{tests: c.tests, goal: &node{kind: bodyNode, binds: c.binds, body: source.Body}}
	}
	return rows, nil
}

func (r *reader) scrutinee(x ir.Expr) *place {
	if x == nil {
		r.errorf("a scrutinee is nil")
	}
	tuple, _ := x.(*ir.Tuple)
	if tuple == nil {
		return &place{value: x, typ: ir.TypeOf(x)}
	}
	p := &place{value: x, literal: true, shape: Tuple{Elems: wildcards(len(tuple.Elems)), Labels: tuple.Labels}}
	parts := make([]*place, len(tuple.Elems))
	for i, elem := range tuple.Elems {
		parts[i] = r.scrutinee(elem)
		parts[i].parent, parts[i].index = p, i
	}
	p.parts = map[head][]*place{{}: parts}
	return p
}

func (r *reader) each(ps []Pattern, places []*place, c *clause) {
	if len(ps) != len(places) {
		r.errorf("%s should have %d patterns", list(ps...), len(places))
		return
	}
	for i, p := range ps {
		r.pattern(p, places[i], c)
	}
}

// pattern adds to c what p asks of the place at.
func (r *reader) pattern(p Pattern, at *place, c *clause) {
	if _, ok := p.(Any); ok {
		return
	}
	r.size++
	switch p := p.(type) {
	case Bind:
		r.bind(p.Var)
		if c.binds = append(c.binds, binding{p.Var, at}); p.As != nil {
			r.pattern(p.As, at, c)
		}
	case Or:
		r.or(p, at, c)
	case Tuple:
		if len(p.Labels) > 0 && len(p.Labels) != len(p.Elems) {
			r.errorf("%s has %d labels", p, len(p.Labels))
		} else {
			p = p.sorted()
		}
		r.each(p.Elems, r.open(at, p, head{}, typeParts(at.typ, ir.TupleKind, len(p.Elems))), c)
	case Ref:
		r.each([]Pattern{p.Contents}, r.open(at, p, head{}, typeParts(at.typ, ir.RefKind, 1)), c)
	case Con:
		if p.Con == nil || p.Con.Decl == nil {
			r.errorf("a Con has no constructor")
			return
		}
		r.test(p, at, head{con: p.Con}, p.Fields, p.Con.FieldsAt(ir.TypeParts(at.typ)), c)
	case Const:
		if t := p.Value.Type(); t == nil || t == ir.Type(ir.Float) {
			r.errorf("%s is not an int, word or string", p)
		}
		r.test(p, at, head{value: p.Value}, nil, nil, c)
	case Exn:
		h, ok := tagHead(p.Tag)
		if !ok {
			r.errorf("the tag of an Exn must be a variable or a predefined tag")
			return
		}
		r.test(p, at, h, []Pattern{p.Payload}, typeParts(ir.TypeOf(p.Tag), ir.TagKind, 1), c)
	default:
		r.errorf("%T is not a pattern", p)
	}
}

func (r *reader) bind(v *ir.Var) {
	if v == nil {
		r.errorf("a Bind has no variable")
	} else if r.bound[v] {
		r.errorf("%s is bound twice", v.Name)
	}
	r.bound[v] = true
}

func (r *reader) test(p Pattern, at *place, h head, fields []Pattern, types []ir.Type, c *clause) {
	t, inner := &test{id: r.size, at: at, head: h}, clause{binds: c.binds}
	r.each(fields, r.open(at, p, h, types), &inner)
	t.sub = inner.tests
	c.tests, c.binds = append(c.tests, t), inner.binds
}

func (r *reader) or(p Or, at *place, c *clause) {
	if len(p) == 0 {
		r.errorf("an Or has no alternatives")
		return
	}
	t, outer := &test{id: r.size, at: at}, r.bound
	var first map[*ir.Var]bool
	for _, alternative := range p {
		a := &clause{}
		r.bound = map[*ir.Var]bool{}
		r.pattern(alternative, at, a)
		if first == nil {
			first = r.bound
		} else if !maps.Equal(first, r.bound) {
			r.errorf("the alternatives of %s bind different variables", p)
		}
		t.alternatives = append(t.alternatives, a)
	}
	r.bound = outer
	for _, b := range t.alternatives[0].binds {
		if r.bind(b.v); r.err == nil && r.chosen[b.v] == nil {
			r.chosen[b.v] = &place{typ: b.v.Type}
		}
		c.binds = append(c.binds, binding{b.v, r.chosen[b.v]})
	}
	for _, a := range t.alternatives {
		// An inner or-pattern fills the places of its own variables.
		a.binds = slices.DeleteFunc(a.binds, func(b binding) bool { return b.from == r.chosen[b.v] })
	}
	c.tests = append(c.tests, t)
}

// open returns the parts that the value at p has under h, which have the given
// types. It checks that shape can stand there beside the patterns seen before.
func (r *reader) open(p *place, shape Pattern, h head, types []ir.Type) []*place {
	if p.shape == nil {
		p.shape = shape
	} else if !sameType(p.shape, shape) {
		r.errorf("%s and %s cannot match values of one type", p.shape, shape)
	}
	if p.parts == nil {
		p.parts = map[head][]*place{}
	}
	if p.parts[h] == nil && len(types) > 0 {
		for i, t := range types {
			p.parts[h] = append(p.parts[h], &place{parent: p, index: i, typ: t})
		}
	}
	return p.parts[h]
}

func sameType(p, q Pattern) (ok bool) {
	switch p := p.(type) {
	case Con:
		q, ok := q.(Con)
		return ok && p.Con.Decl == q.Con.Decl
	case Const:
		q, ok := q.(Const)
		return ok && p.Value.Type() == q.Value.Type()
	case Tuple:
		q, ok := q.(Tuple)
		return ok && len(p.Elems) == len(q.Elems) && slices.Equal(p.Labels, q.Labels)
	case Ref:
		_, ok = q.(Ref)
	case Exn:
		_, ok = q.(Exn)
	}
	return ok
}

// typeParts returns the n parts of t, or n unknown types if t is not of the kind.
func typeParts(t ir.Type, kind ir.Kind, n int) []ir.Type {
	if parts := ir.TypeParts(t); ir.KindOf(t) == kind && len(parts) == n {
		return parts
	}
	return make([]ir.Type, n)
}

func wildcards(n int) []Pattern { return slices.Repeat([]Pattern{Any{}}, n) }
