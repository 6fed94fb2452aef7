package stage

import (
	"errors"

	"github.com/tilia-ir/tilia/ir"
)

// A value is what an expression gives at compile time.
type value interface{ isValue() }

type (
	constant struct{ ir.Const }

	// A record is a tuple or, with a constructor, a value of a data type.
	record struct {
		con      *ir.Con
		typeArgs []ir.Type
		labels   []string
		elems    []value
	}

	closure struct {
		*ir.Lambda
		scope
	}

	// A code is the value of a box. Its scope has the code to splice into its body.
	code struct {
		body ir.Expr
		scope
	}

	// A lifted is code that gives a value.
	lifted struct {
		value
		typ ir.Type
	}

	// A generic is a function of a group or a polymorphic value. It is evaluated at
	// each use, with that use's type arguments.
	generic struct {
		definition ir.Expr
		*scope
	}

	// An unknown stands for a variable that is in scope where the generator is
	// called. It can be passed on, lifted and spliced, but not looked at.
	unknown struct{ *ir.Ident }

	// A store is a ref or an array. Only the run that made it may use it: the one that
	// the program will make in its place can be changed by anything.
	store struct {
		owner *run
		elems []value
	}

	// A tag is known by its address.
	tag struct{ name string }

	exception struct {
		tag     value
		payload value
	}

	// A joinPoint is bound to a label.
	joinPoint struct {
		ir.Point
		*scope
	}
)

func (constant) isValue()   {}
func (*record) isValue()    {}
func (*closure) isValue()   {}
func (*code) isValue()      {}
func (*lifted) isValue()    {}
func (*generic) isValue()   {}
func (unknown) isValue()    {}
func (*store) isValue()     {}
func (*tag) isValue()       {}
func (*exception) isValue() {}
func (*joinPoint) isValue() {}

// An exception is an error while it is being raised.
func (e *exception) Error() string { return "it raises an exception" }

func boolean(b bool) value { return &record{con: ir.BoolLit(b).Con} }

// A scope holds what a run has bound. Whatever it lacks is a variable or a type
// variable of the place where the generator is called.
type scope struct {
	bindings *binding
	types    ir.TypeSubst
}

// A binding is of a variable or of a label.
type binding struct {
	name
	value value
	outer *binding
}

type name struct {
	v     *ir.Var
	label *ir.Label
}

func (s *scope) bind(n name, x value) { s.bindings = &binding{n, x, s.bindings} }

func (s *scope) bindAll(vars []*ir.Var, xs []value) {
	for i, v := range vars {
		s.bind(name{v: v}, xs[i])
	}
}

// A notKnown is the error of looking at an unknown.
type notKnown unknown

func (e notKnown) Error() string { return e.Var.Name + " is not known until run time" }

// known returns x as the T that its type promises, unless it is an unknown.
func known[T value](x value) (T, error) {
	t, ok := x.(T)
	if ok {
		return t, nil
	}
	if u, ok := x.(unknown); ok {
		return t, notKnown(u)
	}
	return t, errors.New("it looks into a value that has no form at compile time")
}
