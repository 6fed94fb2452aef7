package main

import (
	"go/token"
	"slices"
)

// An expander resolves names, and turns data into the core language.
type expander struct {
	*library
	maxArity int     // of the procedures so far
	depth    nesting // of the clauses and templates, each of which expands to a level
}

// A scope maps names to variables. Keywords and built-in procedures are in none, so any
// of them can be hidden.
type scope struct {
	names    map[string]*variable
	outer    *scope
	declared map[string]bool // in any scope, so that a keyword is not sought through them all
}

func (s *scope) inner() *scope {
	if s == nil {
		return &scope{map[string]*variable{}, nil, map[string]bool{}}
	}
	return &scope{map[string]*variable{}, s, s.declared}
}

func (s *scope) lookup(name string) *variable {
	if s == nil || !s.declared[name] {
		return nil
	}
	for ; s != nil; s = s.outer {
		if v := s.names[name]; v != nil {
			return v
		}
	}
	return nil
}

func (s *scope) declare(v *variable) {
	if s.names[v.name] != nil {
		failf(v.pos, "%s is bound twice", v.name)
	}
	s.bind(v)
}

// bind is declare for a name that may hide one of the same scope.
func (s *scope) bind(v *variable) { s.names[v.name], s.declared[v.name] = v, true }

// keyword reports whether d is the name of some syntax, and is not hidden.
func (s *scope) keyword(d *datum, name string) bool { return d.is(name) && s.lookup(name) == nil }

// starts reports whether d is a list whose head is a keyword.
func (s *scope) starts(d *datum, name string) bool {
	return d.kind == listDatum && len(d.items) > 0 && s.keyword(d.items[0], name)
}

// expand returns the program in the scope of the library procedures that it needs.
func expand(fset *token.FileSet, rt *runtime, forms []*datum) *block {
	x := &expander{library: newLibrary(fset, rt)}
	var top *scope
	forms = slices.DeleteFunc(slices.Clone(forms), func(d *datum) bool { return top.starts(d, "import") })
	x.used.body = x.body(node{}, append(forms, &datum{kind: voidDatum}), top)
	x.expandUsed()
	return x.used
}

func (x *expander) expr(d *datum, s *scope) expr {
	n := node{d.pos}
	switch {
	case d.kind == symbolDatum:
		if v := s.lookup(d.text); v != nil {
			return n.use(v)
		}
		return x.builtinValue(d)
	case d.kind != listDatum:
		return &constant{n, d}
	case len(d.items) == 0:
		failf(d.pos, "() is not an expression; write '() for the empty list")
	case d.tail != nil:
		failf(d.pos, "an expression cannot have a dot")
	}
	head := d.items[0]
	if head.kind != symbolDatum || s.lookup(head.text) != nil {
		return &call{n, x.expr(head, s), x.exprs(d.items[1:], s)}
	}
	if usage, ok := usages[head.text]; ok {
		return x.special(form{n, head.text, usage, d.items[1:]}, s)
	}
	x.mustKnow(head)
	return x.builtinCall(n, head.text, x.exprs(d.items[1:], s))
}

func (x *expander) exprs(ds []*datum, s *scope) (es []expr) {
	for _, d := range ds {
		es = append(es, x.expr(d, s))
	}
	return es
}

// sequence expands expressions that run in order.
func (x *expander) sequence(n node, ds []*datum, s *scope) expr {
	if len(ds) == 0 {
		return n.simple(voidDatum)
	}
	b := &block{node: n}
	for _, d := range ds[:len(ds)-1] {
		b.add(nil, x.expr(d, s))
	}
	b.body = x.expr(ds[len(ds)-1], s)
	return b
}

// body expands definitions and expressions, mixed, as one letrec*. A second definition
// of a name is an assignment.
func (x *expander) body(n node, ds []*datum, s *scope) expr {
	ds, s = spliceBegins(ds, s), s.inner()
	if len(ds) == 0 || s.starts(ds[len(ds)-1], "define") {
		failf(n.pos, "a body must end in an expression")
	}
	b, values := &block{node: n}, []func() expr{}
	for _, d := range ds[:len(ds)-1] {
		if !s.starts(d, "define") {
			b.add(nil, nil)
			values = append(values, func() expr { return x.expr(d, s) })
			continue
		}
		name, value := x.definition(d, s)
		if v := s.names[name.text]; v != nil {
			b.add(nil, nil)
			values = append(values, func() expr { return assign(node{d.pos}, v, value()) })
		} else {
			s.declare(b.add(name, nil))
			values = append(values, value)
		}
	}
	b.fill(values)
	b.body = x.expr(ds[len(ds)-1], s)
	return b
}

// fill expands the values of b's bindings, and notes which bindings each mentions.
func (b *block) fill(values []func() expr) {
	for i, value := range values {
		b.current = b.bindings[i]
		b.bindings[i].value = value()
	}
	b.current = nil
}

func spliceBegins(ds []*datum, s *scope) (flat []*datum) {
	for _, d := range ds {
		if s.starts(d, "begin") && d.tail == nil && len(d.items) > 1 {
			flat = append(flat, spliceBegins(d.items[1:], s)...)
		} else {
			flat = append(flat, d)
		}
	}
	return flat
}

// definition returns the name that d defines, and the means to expand its value once
// the whole scope is known.
func (x *expander) definition(d *datum, s *scope) (name *datum, value func() expr) {
	f := form{node{d.pos}, "define", usages["define"], d.items[1:]}
	if len(f.args) == 1 && f.args[0].kind == symbolDatum && d.tail == nil { // as in R6RS
		return f.args[0], func() expr { return f.simple(voidDatum) }
	}
	f.need(len(f.args) >= 2 && d.tail == nil)
	target := f.args[0]
	if target.kind == symbolDatum {
		f.need(len(f.args) == 2)
		return target, func() expr { return x.expr(f.args[1], s) }
	}
	f.need(target.kind == listDatum && len(target.items) > 0 && target.items[0].kind == symbolDatum)
	return target.items[0], func() expr { return x.procedure(f, target.items[1:], target.tail, f.args[1:], s) }
}

func (x *expander) procedure(f form, params []*datum, rest *datum, body []*datum, s *scope) *lambda {
	return x.lambda(f, params, rest, s, func(s *scope) expr { return x.body(f.node, body, s) })
}

func (x *expander) lambda(f form, params []*datum, rest *datum, s *scope, body func(*scope) expr) *lambda {
	l := &lambda{node: f.node, variadic: rest != nil}
	if rest != nil {
		params = append(slices.Clip(params), rest)
	}
	s = s.inner()
	for _, p := range params {
		f.need(p.kind == symbolDatum)
		v := &variable{name: p.text, pos: p.pos}
		s.declare(v)
		l.params = append(l.params, v)
	}
	x.maxArity, l.body = max(x.maxArity, len(params)), body(s)
	return l
}

func assign(n node, v *variable, value expr) expr {
	v.assigned = true
	v.mention()
	return &assignment{n, v, value}
}
