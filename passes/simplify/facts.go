package simplify

import (
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// facts is what the reducer knows about the variables of its output.
type facts struct {
	values map[*ir.Var]ir.Expr // from bindings, so true wherever the variable is in scope
	learnt map[factKey]ir.Expr // true until the current scope ends
	trail  []factKey
}

// A factKey is a question about a variable. The zero key has no answer.
type factKey struct {
	kind factKind
	v    *ir.Var

	pattern pattern    // for differs
	field   element    // for selected
	within  *ir.Lambda // for selected
}

// An element is what a selection takes: a position or, from an open record, a label.
type element struct {
	index int
	label string
}

func fieldOf(e *ir.Select) element {
	if i := e.ElemIndex(); i >= 0 {
		return element{index: i}
	}
	return element{label: e.Label}
}

type factKind uint8

const (
	matched  factKind = iota // the constructor or literal of an enclosing arm
	differs                  // not nil in the default of a match that has the pattern
	selected                 // the variable that holds an element
)

// A pattern is what an arm tests for.
type pattern struct {
	con   *ir.Con
	value ir.Const
}

func patternOfArm(arm ir.Arm) pattern {
	if arm.Con != nil {
		return pattern{con: arm.Con}
	}
	return pattern{value: arm.Value}
}

// patternOf returns the pattern that e evidently matches, and e's fields.
func patternOf(e ir.Expr) (_ pattern, fields []ir.Expr, ok bool) {
	switch e := e.(type) {
	case *ir.Construct:
		return pattern{con: e.Con}, e.Args, e.At == nil || atomic(e.At)
	case *ir.Lit:
		return pattern{value: e.Value}, nil, true
	}
	return pattern{}, nil, false
}

func newFacts() facts {
	return facts{values: map[*ir.Var]ir.Expr{}, learnt: map[factKey]ir.Expr{}}
}

// informative reports whether later reductions can use that a variable is bound
// to e, whose operands are atoms.
func informative(e ir.Expr) bool {
	switch e := e.(type) {
	case *ir.Tuple, *ir.Construct, *ir.Lit:
		return true
	case *ir.Op:
		return e.Prim == ir.ExnMake || e.Prim == ir.ExnTag || e.Prim == ir.DynOf
	}
	return false
}

// about returns an expression that has the same value as an atom, and that shows
// as much of it as is known. It is for inspection and is no part of the output.
func (f *facts) about(atom ir.Expr) ir.Expr {
	v := term.Var(atom)
	if v == nil {
		return atom
	}
	if e := f.learnt[factKey{kind: matched, v: v}]; e != nil {
		return e
	}
	if e := f.values[v]; e != nil {
		return e
	}
	return atom
}

func (f *facts) learn(key factKey, answer ir.Expr) {
	if key.v != nil && !polymorphic(key.v) && f.learnt[key] == nil {
		f.learnt[key] = answer
		f.trail = append(f.trail, key)
	}
}

func (f *facts) mark() int { return len(f.trail) }

func (f *facts) undo(mark int) {
	for _, key := range f.trail[mark:] {
		delete(f.learnt, key)
	}
	f.trail = f.trail[:mark]
}
