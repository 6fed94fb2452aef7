package main

import (
	"cmp"
	"go/token"
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
)

// A lowerer turns the core language into typed IR, in which every value is a dyn.
type lowerer struct {
	*runtime
	fset    *token.FileSet
	vars    map[*variable]*ir.Var
	symbols map[string]int64
	// If procedures have identities, these are those of the ones with names.
	namedIdentities   map[*variable]*ir.Var
	builtinIdentities map[string]*ir.Var
	constants         sequence // symbols and quoted data
	// blame is, inside a library procedure, its parameter with the message for a failed
	// check, which names the call in the user's text.
	blame  *ir.Var
	depth  nesting
	copies int // how many more may be made of large primitives
	shared map[string]sharedPrimitive
}

func lower(fset *token.FileSet, rt *runtime, program *block, copies int) *ir.Program {
	l := &lowerer{
		runtime: rt, fset: fset, copies: copies, vars: map[*variable]*ir.Var{}, symbols: map[string]int64{},
		namedIdentities: map[*variable]*ir.Var{}, builtinIdentities: map[string]*ir.Var{}, shared: map[string]sharedPrimitive{},
	}
	library, own := l.bindings(program), l.bindings(program.body.(*block))
	all := &ir.Block{Bindings: slices.Concat(rt.helpers, l.constants, library, own), Body: ir.Group()}
	return (&ir.Program{Fset: fset, Types: rt.types}).WithBody(inherit(all, ir.Origin{}))
}

// inherit gives each node without an origin that of its parent.
func inherit(e ir.Expr, parent ir.Origin) ir.Expr {
	if e.Source() == (ir.Origin{}) {
		e = ir.At(parent, e)
	}
	return ir.MapChildren(e, func(child ir.Expr) ir.Expr { return inherit(child, e.Source()) })
}

func origin(e expr) ir.Origin { return ir.Origin{Pos: e.position()} }

func (l *lowerer) declare(v *variable, t ir.Type) *ir.Var {
	l.vars[v] = &ir.Var{Origin: ir.Origin{Pos: v.pos}, Name: v.name, Type: t}
	return l.vars[v]
}

// bind binds v to a dyn, or to a ref of it if v is assigned.
func (l *lowerer) bind(v *variable, value ir.Expr) ir.Binding {
	if v.assigned {
		return ir.Bind(l.declare(v, ir.RefOf(ir.Dyn)), ir.At(value.Source(), ir.RefNew.At(ir.Dyn, value)))
	}
	return ir.Bind(l.declare(v, ir.Dyn), value)
}

// isRef reports whether v is held in a ref, as it also is if it is used before its value.
func (l *lowerer) isRef(v *variable) bool { return ir.KindOf(l.vars[v].Type) == ir.RefKind }

func (l *lowerer) expr(e expr) ir.Expr {
	l.depth.enter(e.position(), ir.MaxDepth)
	defer l.depth.leave()
	var out ir.Expr
	switch e := e.(type) {
	case *constant:
		out = l.constant(e.value)
	case *reference:
		out = l.reference(e)
	case *assignment:
		out = l.toDyn(ir.RefSet.Of(ir.Use(l.vars[e.variable]), l.expr(e.value)))
	case *conditional:
		out = l.branch(e.test, func() ir.Expr { return l.expr(e.then) }, func() ir.Expr { return l.expr(e.otherwise) })
	case *either:
		var s sequence
		first := s.name(l.expr(e.first))
		out = s.then(ir.If(l.isFalse(first), l.expr(e.second), first))
	case *lambda:
		out = l.identified(l.closure(e), func() ir.Expr { return l.identityOf(e) })
	case *call:
		out = l.call(e)
	case *primitive:
		out = l.toDyn(l.primitive(e))
	case *block:
		bindings := l.bindings(e)
		out = ir.Let(bindings, l.expr(e.body))
	}
	return inheritOnce(out, origin(e))
}

func inheritOnce(e ir.Expr, o ir.Origin) ir.Expr { return ir.At(cmp.Or(e.Source(), o), e) }

// toDyn makes a Scheme value of the result of a primitive.
func (l *lowerer) toDyn(e ir.Expr) ir.Expr {
	switch t := ir.TypeOf(e); {
	case ir.Identical(t, ir.Dyn):
		return e
	case ir.Identical(t, ir.Bool):
		return ir.If(e, l.unit("yes"), l.unit("no"))
	case ir.Identical(t, ir.Unit):
		return ir.Let([]ir.Binding{ir.Do(e)}, l.unit("void"))
	default:
		return ir.DynOf.At(t, e)
	}
}

func (l *lowerer) isFalse(d ir.Expr) ir.Expr { return ir.DynIs.At(l.unit("no").TypeArgs[0], d) }

func (l *lowerer) branch(test expr, then, otherwise func() ir.Expr) ir.Expr {
	switch test := test.(type) {
	case *primitive:
		if test.name == "not" {
			l.depth.enter(test.pos, ir.MaxDepth)
			defer l.depth.leave()
			return l.branch(test.args[0], otherwise, then)
		}
	case *reference:
		return ir.If(l.isFalse(l.expr(test)), otherwise(), then())
	}
	return ir.If(l.truth(test), then(), otherwise())
}

// truth returns the bool that says whether e is true. A predicate in a test makes no dyn,
// so flow analysis sees the test and narrows its variable.
func (l *lowerer) truth(e expr) ir.Expr {
	l.depth.enter(e.position(), ir.MaxDepth)
	defer l.depth.leave()
	of := func(e expr) func() ir.Expr { return func() ir.Expr { return l.truth(e) } }
	switch e := e.(type) {
	case *constant:
		return ir.BoolLit(e.value.kind != falseDatum)
	case *conditional:
		return l.branch(e.test, of(e.then), of(e.otherwise))
	case *either:
		return l.branch(e.first, func() ir.Expr { return ir.BoolLit(true) }, of(e.second))
	case *primitive:
		if ir.Identical(ir.TypeOf(l.primitives[e.name].Body), ir.Bool) {
			return l.primitive(e)
		}
	}
	return ir.If(l.isFalse(l.expr(e)), ir.BoolLit(false), ir.BoolLit(true))
}

// bindings sorts those of b into groups, as in Ghuloum and Dybvig, "Fixing Letrec
// (reloaded)": each comes after what it mentions, and all but procedures keep their order.
func (l *lowerer) bindings(b *block) (out []ir.Binding) {
	needs, previous := make([][]int, len(b.bindings)), -1
	for i, bind := range b.bindings {
		if needs[i] = bind.uses; bind.variable == nil || bind.variable.procedure() == nil {
			if previous >= 0 {
				needs[i] = append(slices.Clip(bind.uses), previous)
			}
			previous = i
		}
	}
	for _, members := range effects.Components(len(needs), func(i int) []int { return needs[i] }) {
		var procedures []*variable
		var others []*binding
		for _, i := range members {
			if v := b.bindings[i].variable; v != nil && v.procedure() != nil {
				procedures = append(procedures, v)
			} else {
				others = append(others, b.bindings[i])
			}
		}
		out = append(out, l.group(procedures, others, len(members) > 1 || slices.Contains(needs[members[0]], members[0]))...)
	}
	return out
}

// group binds what depends on one another. On a cycle, a value that is no procedure is
// put in a ref that is made beforehand.
func (l *lowerer) group(procedures []*variable, others []*binding, cyclic bool) (out []ir.Binding) {
	for _, b := range others {
		if cyclic && b.variable != nil {
			out = append(out, ir.Bind(l.declare(b.variable, ir.RefOf(ir.Dyn)), ir.At(origin(b.value), ir.RefNew.Of(l.unit("void")))))
		}
	}
	if len(procedures) > 0 {
		out = append(out, l.nameIdentities(procedures)...)
		out = append(out, l.procedures(procedures))
	}
	for _, b := range others {
		switch value := l.expr(b.value); {
		case b.variable == nil:
			out = append(out, ir.Do(value))
		case cyclic:
			out = append(out, ir.Do(ir.At(value.Source(), ir.RefSet.Of(ir.Use(l.vars[b.variable]), value))))
		default:
			out = append(out, l.bind(b.variable, value))
		}
	}
	return out
}

// A sequence collects the bindings that go before an expression.
type sequence []ir.Binding

// name evaluates e now, and returns a variable for its value.
func (s *sequence) name(e ir.Expr) ir.Expr {
	if _, ok := e.(*ir.Ident); ok {
		return e
	}
	return ir.Use(s.declare("t", e))
}

func (s *sequence) declare(name string, e ir.Expr) *ir.Var {
	v := &ir.Var{Origin: e.Source(), Name: name, Type: ir.TypeOf(e)}
	*s = append(*s, ir.Bind(v, e))
	return v
}

func (s *sequence) then(e ir.Expr) ir.Expr { return ir.Let(*s, e) }

// constant makes a list or a vector once, at the start of the program.
func (l *lowerer) constant(d *datum) ir.Expr {
	if len(d.items) == 0 && d.kind != vectorDatum {
		return l.datum(d, nil)
	}
	var s sequence
	value := l.datum(d, &s)
	v := &ir.Var{Origin: ir.Origin{Pos: d.pos}, Name: "quoted", Type: ir.Dyn}
	l.constants = append(l.constants, ir.Bind(v, ir.At(v.Origin, s.then(value))))
	return ir.Use(v)
}

func (l *lowerer) datum(d *datum, s *sequence) ir.Expr {
	wrapped := func(kind *ir.TupleType, n int64) ir.Expr {
		return ir.DynOf.At(kind, &ir.Tuple{Elems: []ir.Expr{ir.IntLit(n)}, Labels: kind.Labels})
	}
	switch d.kind {
	case literalDatum:
		return ir.DynOf.Of(&ir.Lit{Value: d.value})
	case charDatum:
		return wrapped(charKind, d.value.Int())
	case symbolDatum:
		if _, known := l.symbols[d.text]; !known {
			l.symbols[d.text] = int64(len(l.symbols))
			l.constants = append(l.constants, ir.Do(ir.At(ir.Origin{Pos: d.pos}, ir.Apply(ir.Use(l.intern), ir.StringLit(d.text)))))
		}
		return wrapped(symbolKind, l.symbols[d.text])
	case listDatum:
		list := l.datum(cmp.Or(d.tail, &datum{kind: nullDatum}), s)
		for _, item := range slices.Backward(d.items) {
			list = s.name(l.cons(l.datum(item, s), list))
		}
		return list
	case vectorDatum:
		if len(d.items) == 0 {
			return ir.DynOf.Of(ir.ArrayEmpty.At(ir.Dyn))
		}
		vector := s.name(ir.ArrayNew.Of(ir.IntLit(int64(len(d.items))), l.datum(d.items[0], s)))
		for i, item := range d.items[1:] {
			value := l.datum(item, s)
			*s = append(*s, ir.Do(ir.ArraySet.Of(vector, ir.IntLit(int64(i+1)), value)))
		}
		return ir.DynOf.Of(vector)
	}
	return l.unit(map[datumKind]string{trueDatum: "yes", falseDatum: "no", nullDatum: "null", voidDatum: "void"}[d.kind])
}
