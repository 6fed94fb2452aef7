package ir

import (
	"iter"
	"slices"
)

// The control operators are primitives that take functions and call them, so
// they may do and raise whatever those do. Their signatures leave the [Conv] of
// those functions open.
//
// Callcc(f) calls f with the rest of the program, which Throw(k, x) goes on with
// in place of its own, any number of times. A continuation includes the
// exception handlers and effect handlers around it, and no handler sees a throw.
//
// NewOperation(name) declares an operation: those of one name are the same.
// Perform(op, x) runs the clause for op of the nearest [Handle], or else raises
// an exception named Unhandled.
//
// UseHeap(f) and UseStack(f) call f with its frames on the heap or on the stack.
var (
	Callcc       = control("callcc", alpha, FuncOf([]Type{ContOf(alpha)}, alpha)).over(alpha)
	Throw        = control("throw", beta, ContOf(alpha), alpha).over(alpha, beta)
	NewOperation = control("effect.new", OperationOf(alpha, beta), String).over(alpha, beta)
	Perform      = control("perform", beta, OperationOf(alpha, beta), alpha).over(alpha, beta)
	UseHeap      = control("use.heap", alpha, FuncOf(nil, alpha)).over(alpha)
	UseStack     = control("use.stack", alpha, FuncOf(nil, alpha)).over(alpha)
)

const handleName = "handle"

func control(name string, result Type, params ...Type) *Prim {
	return &Prim{Name: name, Params: params, Result: result, Effects: Reads | Writes, form: controlPrim}
}

// Handle returns the primitive for a deep effect handler with so many clauses:
//
//	handle(body, finish, op1, clause1, op2, clause2, ...)
//
// It gives finish(body()), unless body performs one of the operations on some x.
// It then gives clause(x, k) for the first clause of that operation. The
// resumption k is a function that runs the rest of body under the same handler,
// and may be called at any time and any number of times.
//
// The type arguments are the results of body and of the whole, and then the
// argument and the result of each operation. Each call returns a new Prim; use
// [Prim.IsHandle] to recognise one.
func Handle(clauses int) *Prim {
	p := control(handleName, beta, FuncOf(nil, alpha), FuncOf([]Type{alpha}, beta)).over(alpha, beta)
	for range clauses {
		arg, result := &TypeVar{Name: "p"}, &TypeVar{Name: "q"}
		p.TypeParams = append(p.TypeParams, arg, result)
		p.Params = append(p.Params, OperationOf(arg, result), FuncOf([]Type{arg, FuncOf([]Type{result}, beta)}, beta))
	}
	return p
}

// IsControl reports whether p is a control operator.
func (p *Prim) IsControl() bool { return p.form == controlPrim }

// IsHandle reports whether p is a result of [Handle].
func (p *Prim) IsHandle() bool { return p.IsControl() && p.Name == handleName }

// Clauses yields the operation and the function of each clause of a [Handle].
func (e *Op) Clauses() iter.Seq2[Expr, Expr] {
	return func(yield func(op, clause Expr) bool) {
		for i := 2; i+1 < len(e.Args) && yield(e.Args[i], e.Args[i+1]); i += 2 {
		}
	}
}

// FirstControl returns the first use in p of a control operator, or nil.
func FirstControl(p *Program) (first *Op) {
	Inspect(p.Body(), func(e Expr) bool {
		if op, ok := e.(*Op); ok && first == nil && op.Prim.IsControl() {
			first = op
		}
		return first == nil
	})
	return first
}

// controlNamed returns the control operator of a name for so many operands, or nil.
func controlNamed(name string, operands int) *Prim {
	if name == handleName {
		return Handle(max(0, operands-1) / 2)
	}
	fixed := []*Prim{Callcc, Throw, NewOperation, Perform, UseHeap, UseStack}
	if i := slices.IndexFunc(fixed, func(p *Prim) bool { return p.Name == name }); i >= 0 {
		return fixed[i]
	}
	return nil
}

// withConvs returns the parameter formal of a control operator with the
// conventions that actual has on the arrows that formal writes out.
func withConvs(formal, actual Type) Type {
	f, isFunc := formal.(*FuncType)
	a, bothAre := actual.(*FuncType)
	if !isFunc || !bothAre || len(f.Params) != len(a.Params) {
		return formal
	}
	t := &FuncType{Params: make([]Type, len(f.Params)), Result: f.Result, Conv: a.Conv}
	for i, param := range f.Params {
		t.Params[i] = withConvs(param, a.Params[i])
	}
	return t
}

// controlOp parses a control operator, whose name starts with a keyword.
func (p *parser) controlOp() Expr {
	start := p.peek()
	name := start.text
	if p.next++; p.accept(".") {
		name += "." + p.name().text
	}
	e := &Op{Origin: p.origin(start), TypeArgs: p.typeArgs(), Args: p.args()}
	if e.Prim = controlNamed(name, len(e.Args)); e.Prim == nil {
		p.failf(start, "undefined: %s", name)
	}
	return p.op(e)
}

// controlArgs checks the operands of a control operator.
func (c *typeChecker) controlArgs(e *Op) {
	s := BindTypes(e.Prim.TypeParams, e.TypeArgs)
	for i, arg := range e.Args {
		have := c.expr(arg, operand)
		c.agree(arg, have, s.Type(withConvs(e.Prim.Params[i], have)), func() string { return argumentOf(i, e.Prim.Name) })
	}
}
