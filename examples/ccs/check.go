package main

import (
	"fmt"
	"go/token"

	"github.com/tilia-ir/tilia/effects/tagged"
	"github.com/tilia-ir/tilia/ir"
)

// The budget for the types of a program, which can double at each definition.
const (
	baseTerms    = 100_000
	termsPerByte = 100
)

// A checker is the paper's algorithm W (its table 2). It stops at the first fault.
type checker struct {
	tagged.Solver
	fset       *token.FileSet
	parametric bool
	scope      map[string][]*binder // innermost last
	err        error
}

func check(fset *token.FileSet, prog *program) *checker {
	c := &checker{fset: fset, parametric: prog.parametric, scope: map[string][]*binder{}}
	c.Imply(c.anyProcess())
	c.predeclare()
	for _, d := range prog.declarations {
		c.declaration(d)
	}
	return c
}

// predeclare binds the functions that runtime.til defines for programs to use. Their
// binders have no position.
func (c *checker) predeclare() {
	c.Enter()
	a, b := c.Var(), c.Var()
	both := c.Named("*", a, b)
	types := map[string]tagged.Type{
		"show": c.Func(c.Named("int"), c.Named("string")),
		"not":  c.Func(c.Named("bool"), c.Named("bool")),
		"fst":  c.Func(both, a),
		"snd":  c.Func(both, b),
	}
	c.Leave()
	for name, t := range types {
		c.bind(&binder{name: name, scheme: c.Generalize(t)})
	}
}

func (c *checker) failf(e expr, format string, args ...any) {
	if c.err == nil {
		c.err = &ir.Error{Pos: c.fset.Position(e.origin().Pos), Msg: fmt.Sprintf(format, args...)}
	}
}

// agree unifies two types, and says what is wrong at e if it cannot.
func (c *checker) agree(e expr, have, want tagged.Type, problem string) {
	if c.err != nil {
		return
	}
	if err := c.Unify(have, want); err != nil {
		c.failf(e, "%s: %v", problem, err)
	}
}

func (c *checker) bind(binders ...*binder) {
	for _, b := range binders {
		c.scope[b.name] = append(c.scope[b.name], b)
	}
}

func (c *checker) unbind(binders ...*binder) {
	for _, b := range binders {
		c.scope[b.name] = c.scope[b.name][:len(c.scope[b.name])-1]
	}
}

// declaration infers d, and leaves its definitions in scope. Every definition is
// generalised, and a recursive one has a single instance within its group.
func (c *checker) declaration(d *declaration) {
	c.Enter()
	for _, def := range d.definitions {
		def.scheme = tagged.Scheme{Type: c.Var()}
	}
	if d.recursive {
		c.bind(d.definitions...)
	}
	infer := c.infer
	if d.run {
		infer = c.process
	}
	for _, def := range d.definitions {
		c.agree(def, infer(def.value), def.scheme.Type, "the definition of "+def.name+" does not fit its uses")
	}
	c.Leave()
	for _, def := range d.definitions {
		def.scheme, def.isProcess = c.Generalize(def.scheme.Type), c.View(def.scheme.Type).Tagged
	}
	if !d.recursive {
		c.bind(d.definitions...)
	}
}

func (c *checker) infer(e expr) tagged.Type {
	if budget := baseTerms + termsPerByte*c.fset.Base(); c.Size() > budget {
		c.failf(e, "the types of the program are too large: they exceed the limit of %d parts for a program of this size", budget)
	}
	if c.err != nil {
		return c.Var()
	}
	switch e := e.(type) {
	case *literal:
		return c.Named(ir.TypeOf(e.value).String())
	case *use:
		binders := c.scope[e.name]
		if len(binders) == 0 {
			c.failf(e, "undefined: %s", e.name)
			return c.Var()
		}
		e.binder = binders[len(binders)-1]
		return c.Instantiate(e.binder.scheme)
	case *function:
		param := c.parameter(e.param)
		defer c.unbind(e.param)
		return c.Func(param, c.infer(e.body))
	case *application:
		param, result := c.function(e.fn)
		c.agree(e.arg, c.infer(e.arg), param, "the argument does not fit the function")
		return result
	case *operation:
		operand := c.ComparableVar()
		if len(e.prim.TypeParams) == 0 {
			operand = c.Named(e.prim.Params[0].String())
		}
		for _, x := range []expr{e.left, e.right} {
			c.agree(x, c.infer(x), operand, "the operand does not fit the operator")
		}
		return c.Named(e.prim.Result.String())
	case *pair:
		return c.Named("*", c.infer(e.left), c.infer(e.right))
	case *conditional:
		c.agree(e.test, c.infer(e.test), c.Named("bool"), "this is not a condition")
		t := c.infer(e.then)
		c.agree(e.otherwise, c.infer(e.otherwise), t, "the branches differ")
		return t
	case *let:
		c.declaration(e.declaration)
		defer c.unbind(e.definitions...)
		return c.infer(e.body)
	}
	return c.behaviour(e)
}

// function infers e, which must be a function.
func (c *checker) function(e expr) (param, result tagged.Type) {
	t := c.infer(e)
	if known := c.View(t); known.Name == "->" { // unifying would search the result again at each argument
		return known.Args[0], known.Args[1]
	}
	param, result = c.Var(), c.Var()
	c.agree(e, t, c.Func(param, result), "this is not a function")
	return param, result
}

// parameter binds b at a new type, which is not generalised.
func (c *checker) parameter(b *binder) tagged.Type {
	b.scheme = tagged.Scheme{Type: c.Var()}
	c.bind(b)
	return b.scheme.Type
}

// behaviour infers the forms that are always processes (the paper's table 1).
func (c *checker) behaviour(e expr) tagged.Type {
	switch e := e.(type) {
	case *composition:
		t := c.process(e.left)
		c.agree(e, t, c.process(e.right), "the two processes do not agree")
		return t
	case *input:
		index, message := c.infer(e.port.index), c.Named("()")
		if e.param != nil {
			message = c.parameter(e.param)
			defer c.unbind(e.param)
		}
		return c.action(e, e.port, index, message, e.next)
	case *output:
		return c.action(e, e.port, c.infer(e.port.index), c.infer(e.message), e.next)
	case *step:
		if e.text != nil {
			c.agree(e.text, c.infer(e.text), c.Named("string"), "print needs a string")
		}
		return c.process(e.next)
	case *restriction:
		return c.prefix(e.label, c.anyPort(), c.process(e.body))
	case *relabelling:
		t, shared := c.process(e.body), c.anyPort()
		if e.outer == e.inner {
			return t
		}
		c.agree(e, t, c.prefix(e.outer, shared, c.prefix(e.inner, shared, c.anyProcess())), "labels "+e.outer+" and "+e.inner+" cannot be made one")
		return c.prefix(e.inner, c.anyPort(), t)
	}
	return c.anyProcess()
}

// action infers the input or output e, which goes on as next.
func (c *checker) action(e expr, p port, index, message tagged.Type, next expr) tagged.Type {
	c.agree(p.index, index, c.ComparableVar(), "this cannot be an index")
	t := c.process(next)
	c.agree(e, c.prefix(p.label, c.port(index, message), c.anyProcess()), t, "the action does not agree with what follows it")
	return t
}

// process infers e, which must be a process.
func (c *checker) process(e expr) tagged.Type {
	t := c.infer(e)
	if c.err == nil && !c.View(t).Tagged && c.Unify(t, c.anyProcess()) != nil {
		c.failf(e, "expected a process, found a value of type %s", c.Canonical(t))
	}
	if c.err != nil {
		return c.anyProcess()
	}
	return t
}

// prefix is Solver.Prefix for a process, with which it cannot fail.
func (c *checker) prefix(label string, port, process tagged.Type) tagged.Type {
	t, _ := c.Prefix(label, port, process)
	return t
}

// anyProcess returns a new variable of the sort of processes.
func (c *checker) anyProcess() tagged.Type { return c.TaggedVar(c.anyPort()) }

func (c *checker) anyPort() tagged.Type { return c.port(c.ComparableVar(), c.Var()) }

// port returns what a process has at a label. Only where a program has parametric
// channels does that include the type of the index (section 3.4).
func (c *checker) port(index, message tagged.Type) tagged.Type {
	if c.parametric {
		return c.Named("#", index, message)
	}
	return message
}
