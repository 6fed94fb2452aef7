package main

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// usages has each keyword, and how it is written.
var usages = map[string]string{
	"quote":      "(quote datum)",
	"quasiquote": "(quasiquote template)",
	"lambda":     "(lambda parameters body ...)",
	"define":     "(define name [value]) or (define (name parameter ...) body ...), in a body",
	"set!":       "(set! name value)",
	"if":         "(if test then [else])",
	"begin":      "(begin expression ...)",
	"and":        "(and expression ...)",
	"or":         "(or expression ...)",
	"when":       "(when test expression ...)",
	"unless":     "(unless test expression ...)",
	"cond":       "(cond (test expression ...) ... [(else expression ...)])",
	"case":       "(case key ((datum ...) expression ...) ... [(else expression ...)])",
	"let":        "(let [name] ((name value) ...) body ...)",
	"let*":       "(let* ((name value) ...) body ...)",
	"letrec":     "(letrec ((name value) ...) body ...)",
	"letrec*":    "(letrec* ((name value) ...) body ...)",
	"do":         "(do ((name init [step]) ...) (test result ...) command ...)",
}

// A form is one use of a keyword.
type form struct {
	node
	keyword, usage string
	args           []*datum
}

func (f form) need(ok bool) {
	if !ok {
		failf(f.pos, "bad %s: expected %s", f.keyword, f.usage)
	}
}

// items returns the elements of d, which must be a list of at least so many.
func (f form) items(d *datum, atLeast int) []*datum {
	f.need(d.kind == listDatum && d.tail == nil && len(d.items) >= atLeast)
	return d.items
}

// bindings takes ((name value) ...) apart.
func (f form) bindings(d *datum) (names, values []*datum) {
	for _, b := range f.items(d, 0) {
		f.need(len(f.items(b, 2)) == 2 && b.items[0].kind == symbolDatum)
		names, values = append(names, b.items[0]), append(values, b.items[1])
	}
	return names, values
}

func (x *expander) special(f form, s *scope) expr {
	args := f.args
	f.need(len(args) > 0 || slices.Contains([]string{"begin", "and", "or"}, f.keyword))
	switch f.keyword {
	case "quote":
		f.need(len(args) == 1)
		return &constant{f.node, args[0]}
	case "quasiquote":
		f.need(len(args) == 1)
		return x.template(args[0], 0, s)
	case "lambda":
		if args[0].kind == listDatum {
			return x.procedure(f, args[0].items, args[0].tail, args[1:], s)
		}
		return x.procedure(f, nil, args[0], args[1:], s)
	case "set!":
		f.need(len(args) == 2 && args[0].kind == symbolDatum)
		v := s.lookup(args[0].text)
		if v == nil {
			failf(args[0].pos, "cannot assign to %s, which the program does not define", args[0].text)
		}
		return assign(f.node, v, x.expr(args[1], s))
	case "if":
		f.need(len(args) == 2 || len(args) == 3)
		return &conditional{f.node, x.expr(args[0], s), x.expr(args[1], s), x.sequence(f.node, args[2:], s)}
	case "begin":
		return x.sequence(f.node, args, s)
	case "and", "or":
		return connective(f, x.exprs(args, s))
	case "when":
		return &conditional{f.node, x.expr(args[0], s), x.sequence(f.node, args[1:], s), f.simple(voidDatum)}
	case "unless":
		return &conditional{f.node, x.expr(args[0], s), f.simple(voidDatum), x.sequence(f.node, args[1:], s)}
	case "cond":
		return x.cond(f, args, s)
	case "case":
		return f.let(x.expr(args[0], s), func(key *variable) expr { return x.cases(f, key, args[1:], s) })
	case "do":
		return x.do(f, s)
	case "let", "let*", "letrec", "letrec*":
		return x.let(f, s)
	}
	f.need(false)
	return nil
}

func connective(f form, operands []expr) expr {
	switch {
	case len(operands) == 0 && f.keyword == "and":
		return f.simple(trueDatum)
	case len(operands) == 0:
		return f.simple(falseDatum)
	}
	rest := operands[len(operands)-1]
	for _, first := range slices.Backward(operands[:len(operands)-1]) {
		if f.keyword == "and" {
			rest = &conditional{f.node, first, rest, f.simple(falseDatum)}
		} else {
			rest = &either{f.node, first, rest}
		}
	}
	return rest
}

func (x *expander) cond(f form, clauses []*datum, s *scope) expr {
	if len(clauses) == 0 {
		return f.simple(voidDatum)
	}
	n, clause := node{clauses[0].pos}, f.items(clauses[0], 1)
	x.depth.enter(n.pos, ir.MaxDepth)
	defer x.depth.leave()
	if s.keyword(clause[0], "else") {
		f.need(len(clauses) == 1 && len(clause) > 1)
		return x.sequence(n, clause[1:], s)
	}
	test := x.expr(clause[0], s)
	switch {
	case len(clause) == 1:
		return &either{n, test, x.cond(f, clauses[1:], s)}
	case s.keyword(clause[1], "=>"):
		return n.let(test, func(t *variable) expr {
			return &conditional{n, n.use(t), x.consequent(f, t, clause[1:], s), x.cond(f, clauses[1:], s)}
		})
	}
	return &conditional{n, test, x.sequence(n, clause[1:], s), x.cond(f, clauses[1:], s)}
}

// consequent expands the rest of a clause, which with an arrow is a procedure of v.
func (x *expander) consequent(f form, v *variable, rest []*datum, s *scope) expr {
	n := node{rest[0].pos}
	if !s.keyword(rest[0], "=>") {
		return x.sequence(n, rest, s)
	}
	f.need(len(rest) == 2)
	return &call{n, x.expr(rest[1], s), []expr{n.use(v)}}
}

func (x *expander) cases(f form, key *variable, clauses []*datum, s *scope) expr {
	if len(clauses) == 0 {
		return f.simple(voidDatum)
	}
	n, clause := node{clauses[0].pos}, f.items(clauses[0], 2)
	x.depth.enter(n.pos, ir.MaxDepth)
	defer x.depth.leave()
	if s.keyword(clause[0], "else") {
		f.need(len(clauses) == 1)
		return x.consequent(f, key, clause[1:], s)
	}
	var tests []expr
	for _, d := range f.items(clause[0], 0) {
		tests = append(tests, x.builtinCall(n, "eqv?", []expr{n.use(key), &constant{n, d}}))
	}
	return &conditional{n, connective(form{node: n, keyword: "or"}, tests), x.consequent(f, key, clause[1:], s), x.cases(f, key, clauses[1:], s)}
}

func (x *expander) let(f form, s *scope) expr {
	if f.keyword == "let" && f.args[0].kind == symbolDatum {
		f.need(len(f.args) > 1)
		names, values := f.bindings(f.args[1])
		return loop(f.args[0], x.exprs(values, s), func(self *variable) *lambda {
			s := s.inner()
			s.declare(self)
			return x.procedure(f, names, nil, f.args[2:], s)
		})
	}
	names, values := f.bindings(f.args[0])
	b, inner := &block{node: f.node}, s.inner()
	var expansions []func() expr
	for i, name := range names {
		v, sees := b.add(name, nil), inner
		if f.keyword == "let" {
			sees = s
		}
		if f.keyword != "let*" {
			inner.declare(v)
		}
		expansions = append(expansions, func() expr {
			value := x.expr(values[i], sees)
			inner.bind(v)
			return value
		})
	}
	b.fill(expansions)
	b.body = x.body(f.node, f.args[1:], inner)
	if f.keyword == "let" {
		return b.valuesFirst()
	}
	return b
}

// valuesFirst has a let make the locations of its assigned variables only once it has all
// its values, so that a continuation that comes back into a later value gets new ones.
func (b *block) valuesFirst() expr {
	locations := &block{node: b.node, body: b.body}
	for i, bind := range b.bindings {
		if v := bind.variable; v.assigned && i < len(b.bindings)-1 {
			bind.variable = &variable{name: v.name, pos: v.pos, block: b, index: i}
			v.block, v.index = locations, len(locations.bindings)
			locations.bindings = append(locations.bindings, &binding{variable: v, value: b.use(bind.variable)})
		}
	}
	if len(locations.bindings) > 0 {
		b.body = locations
	}
	return b
}

// loop calls a procedure that may call itself.
func loop(name *datum, args []expr, procedure func(self *variable) *lambda) expr {
	b := &block{node: node{name.pos}}
	self := b.add(name, nil)
	b.fill([]func() expr{func() expr { return procedure(self) }})
	b.body = &call{b.node, b.use(self), args}
	return b
}

func (x *expander) do(f form, s *scope) expr {
	f.need(len(f.args) >= 2)
	var names, inits, steps []*datum
	for _, spec := range f.items(f.args[0], 0) {
		parts := f.items(spec, 2)
		f.need(len(parts) <= 3)
		step := parts[0]
		if len(parts) == 3 {
			step = parts[2]
		}
		names, inits, steps = append(names, parts[0]), append(inits, parts[1]), append(steps, step)
	}
	exit := f.items(f.args[1], 1)
	return loop(&datum{pos: f.pos, text: "loop"}, x.exprs(inits, s), func(self *variable) *lambda {
		return x.lambda(f, names, nil, s, func(s *scope) expr {
			again := &block{node: f.node}
			again.add(nil, x.sequence(f.node, f.args[2:], s))
			again.body = &call{f.node, f.use(self), x.exprs(steps, s)}
			return &conditional{f.node, x.expr(exit[0], s), x.sequence(f.node, exit[1:], s), again}
		})
	})
}

// template expands a quasiquotation that stands inside depth others.
func (x *expander) template(d *datum, depth int, s *scope) expr {
	x.depth.enter(d.pos, ir.MaxDepth)
	defer x.depth.leave()
	n := node{d.pos}
	if d.kind == vectorDatum {
		return x.builtinCall(n, "list->vector", []expr{x.template(&datum{pos: d.pos, kind: listDatum, items: d.items}, depth, s)})
	}
	if d.kind != listDatum || len(d.items) == 0 {
		return &constant{n, d}
	}
	marked := func(d *datum, mark string) bool { return s.starts(d, mark) && len(d.items) == 2 && d.tail == nil }
	first, rest := d.items[0], &datum{pos: d.pos, kind: listDatum, items: d.items[1:], tail: d.tail}
	if len(rest.items) == 0 && d.tail != nil {
		rest = d.tail
	}
	switch {
	case depth == 0 && marked(d, "unquote"):
		return x.expr(d.items[1], s)
	case depth == 0 && marked(first, "unquote-splicing"):
		return x.builtinCall(n, "append", []expr{x.expr(first.items[1], s), x.template(rest, depth, s)})
	case marked(d, "unquote"), marked(d, "unquote-splicing"):
		depth--
	case marked(d, "quasiquote"):
		depth++
	}
	return n.list([]expr{x.template(first, depth, s)}, x.template(rest, depth, s))
}
