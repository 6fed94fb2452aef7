package backend

import (
	"slices"

	"github.com/dave/jennifer/jen"
	"github.com/tilia-ir/tilia/ir"
)

// A function emits the body of one Go function or function literal.
type function struct {
	*emitter
	lambda *ir.Lambda // nil for top-level code and the body of a recovering try
	sig    *signature

	vars   map[*ir.Var]*local // shared with the functions around this one
	locals *[]*local
	out    []jen.Code // the statements of the block being written

	targets map[*ir.Label]*target
	handler *target      // of the innermost direct try
	loop    *target      // the innermost for loop
	regions []openRegion // open, outermost first
	cursors map[*cellPool]cursor
}

func (g *emitter) newFunction(l *ir.Lambda) *function {
	f := &function{emitter: g, lambda: l, sig: &signature{}, vars: map[*ir.Var]*local{}, locals: new([]*local), targets: map[*ir.Label]*target{}}
	if l != nil {
		f.sig = g.signatureOf(g.calleeOf(l), g.typeOf(l))
	}
	return f
}

func (f *function) nested(l *ir.Lambda) *function {
	inner := f.newFunction(l)
	inner.vars = f.vars
	return inner
}

func (f *function) emit(statements ...jen.Code) { f.out = append(f.out, statements...) }

// block returns the statements that write emits, and whether control can fall
// out of their end. That agrees with Go's idea of a terminating statement.
func (f *function) block(write func() (falls bool)) (statements []jen.Code, falls bool) {
	outer := f.out
	f.out = nil
	falls = write()
	statements, f.out = f.out, outer
	return statements, falls
}

// body is block for the whole of f.
func (f *function) body(write func() (falls bool)) (statements []jen.Code, falls bool) {
	statements, falls = f.block(write)
	for _, l := range *f.locals {
		if !l.read {
			l.blank.Id("_").Op("=").Id(l.name)
		}
	}
	return statements, falls
}

// definition returns the parameters, results and body of f.
func (f *function) definition() jen.Code {
	names := slices.Repeat([]string{"_"}, len(f.sig.params))
	for i, v := range f.lambda.Params {
		if slot := f.sig.paramSlots[i]; slot >= 0 {
			f.vars[v] = &local{name: f.names.local(v.Name)}
			names[slot] = f.vars[v].name
		}
	}
	body, _ := f.body(func() bool {
		for i, v := range f.lambda.Params {
			if slot := f.sig.paramSlots[i]; slot >= 0 {
				f.vars[v] = f.fromSlot(f.sig.params[slot], f.vars[v], v.Type)
			}
		}
		f.startCursors()
		return f.statement(f.lambda.Body, destination{returns: len(f.sig.results) > 0})
	})
	return jen.Add(f.sig.code(names)).Block(body...)
}

// A destination is where the value of an expression goes: it is returned,
// assigned to a variable, or else dropped.
type destination struct {
	returns bool
	into    *local
}

func (f *function) destinationFor(t ir.Type, hint string) destination {
	if f.erased(t) {
		return destination{}
	}
	return destination{into: f.declareVar(hint, f.goType(t))}
}

// delivered returns what went to a destination from destinationFor.
func (f *function) delivered(to destination) operand {
	if to.into == nil {
		return f.unit()
	}
	return to.into.fresh()
}

func (f *function) unit() operand {
	return operand{expr: jen.Id(f.goType(ir.Unit).zero), atom: true}
}

func (f *function) deliver(x operand, to destination) (falls bool) {
	switch {
	case to.returns:
		results := zeros(f.sig.results)
		if f.sig.resultSlot >= 0 {
			results[f.sig.resultSlot] = f.toSlot(f.sig.results[f.sig.resultSlot], x, f.sig.typ.Result)
		} else {
			f.discard(x)
		}
		f.emit(jen.Return(results...))
		return false
	case to.into != nil:
		f.emit(to.into.target().Op("=").Add(x.code()))
	default:
		f.discard(x)
	}
	return true
}

// statement emits e and sends its value to a destination.
func (f *function) statement(e ir.Expr, to destination) (falls bool) {
	switch e := e.(type) {
	case *ir.Block:
		f.bindings(e.Bindings)
		return f.statement(e.Body, to)
	case *ir.Match:
		return f.match(e, to)
	case *ir.Join:
		return f.join(e, to)
	case *ir.Jump:
		f.jump(f.targets[e.Label], f.values(e.Args))
		return false
	case *ir.Raise:
		f.raise(f.value(e.X))
		return false
	case *ir.Try:
		return f.try(e, to)
	case *ir.LetRegion:
		return f.letRegion(e, to)
	case *ir.Call:
		if to.returns && f.returnCall(e) {
			return false
		}
	}
	return f.deliver(f.value(e), to)
}

// followed emits a statement that others follow. If it never completes, that is
// hidden from Go, which would otherwise reject what follows.
func (f *function) followed(e ir.Expr, to destination) {
	statements, falls := f.block(func() bool { return f.statement(e, to) })
	if falls {
		f.emit(statements...)
	} else {
		f.emit(jen.If(jen.True()).Block(statements...))
	}
}

// perform emits e for its effects.
func (f *function) perform(e ir.Expr) { f.followed(e, destination{}) }

// maxOperandDepth keeps Go expressions shallow.
const maxOperandDepth = 12

func (f *function) value(e ir.Expr) operand {
	x := f.named(e, "t")
	if x.depth > maxOperandDepth {
		return f.store("t", x, nil).operand()
	}
	return x
}

func (f *function) values(es []ir.Expr) []operand {
	xs := make([]operand, len(es))
	for i, e := range es {
		xs[i] = f.value(e)
	}
	return xs
}

// named is value with a name for the variable, should the result need one.
func (f *function) named(e ir.Expr, hint string) operand {
	if f.hoisted(e) {
		return f.hoist(f.staticValue(e))
	}
	switch e := e.(type) {
	case *ir.Lit:
		return literal(e.Value)
	case *ir.Ident:
		if f.erased(e.Var.Type) {
			return f.unit()
		}
		if l := f.vars[e.Var]; l != nil {
			return l.operand()
		}
		return operand{expr: f.global(e.Var), atom: true}
	case *ir.Lambda:
		return f.funcLiteral(e)
	case *ir.Call:
		return f.call(e, hint)
	case *ir.Op:
		return f.primitive(e, hint)
	case *ir.Tuple:
		return f.tuple(e, f.values(e.Elems))
	case *ir.Select:
		t := ir.TypeOf(e.X)
		if get, ok := e.X.(*ir.Op); ok && get.Prim == ir.RefGet { // without a copy of the whole
			ref := f.variable(f.value(get.Args[0]), ir.RefOf(t))
			return f.define(hint, field(ref, f.goType(t).fields[e.ElemIndex()]).code()).fresh()
		}
		x := f.value(e.X)
		if _, isPath := e.X.(*ir.Select); !isPath {
			x = f.atom(x, t) // a composite literal cannot start the condition of an if
		}
		return field(x, f.goType(t).fields[e.ElemIndex()])
	case *ir.Construct:
		return f.construct(e, hint)
	case *ir.Extend:
		return f.extend(e, hint)
	case *ir.Block:
		f.bindings(e.Bindings)
		return f.named(e.Body, hint)
	}
	to := f.destinationFor(ir.TypeOf(e), hint)
	f.followed(e, to)
	return f.delivered(to)
}

// maxInlinedHeight bounds the levels of function literals in one that Go may inline. Go copies
// them all each time and does not count that as a cost, so its work doubles with each level.
const maxInlinedHeight = 4

func (f *function) funcLiteral(l *ir.Lambda) operand {
	outer, inner := f.height, f.nested(l)
	f.height = 0
	code := jen.Func().Add(inner.definition())
	height := f.height + 1
	f.height = max(outer, height)
	if height <= maxInlinedHeight {
		return compound(code)
	}
	hidden := f.newLocal("t") // Go inlines no call through a variable that is assigned
	f.emit(jen.Var().Id(hidden.name).Func().Add(inner.sig.code(nil)), hidden.blank, hidden.target().Op("=").Add(code))
	return hidden.operand()
}

func (f *function) tuple(e *ir.Tuple, elems []operand) operand {
	if len(elems) == 0 {
		return f.unit()
	}
	return compound(f.goType(ir.TypeOf(e)).code().Values(codes(elems)...), elems...)
}

func (f *function) bindings(bindings []ir.Binding) {
	for _, b := range bindings {
		switch b := b.(type) {
		case *ir.Val:
			f.val(b)
		case *ir.Funs:
			f.funs(b)
		}
	}
}

func (f *function) val(b *ir.Val) {
	v := b.Var
	if !f.needsVariable(v) {
		f.perform(b.Value)
		return
	}
	if f.static[v] {
		f.defineStatic(v, b.Value)
		return
	}
	// Go captures by value only a variable that is assigned once.
	if f.captured[v] {
		f.vars[v] = f.store(v.Name, f.value(b.Value), v.Type)
	} else if x := f.named(b.Value, v.Name); x.isFresh {
		f.vars[v] = x.local
	} else {
		f.vars[v] = f.store(v.Name, x, v.Type)
	}
}

func (f *function) funs(b *ir.Funs) {
	if d := b.Defs[0]; len(b.Defs) == 1 && !f.recursive[d.Var] {
		f.vars[d.Var] = f.store(d.Var.Name, f.value(d.Lambda), nil)
		return
	}
	for _, d := range b.Defs {
		l := f.newLocal(d.Var.Name)
		f.vars[d.Var] = l
		f.emit(jen.Var().Id(l.name).Func().Add(f.signatureOf(f.calleeOf(d.Lambda), f.typeOf(d.Lambda)).code(nil)), l.blank)
	}
	for _, d := range b.Defs {
		f.emit(f.vars[d.Var].target().Op("=").Add(f.value(d.Lambda).code()))
	}
}
