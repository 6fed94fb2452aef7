package trmc

import (
	"fmt"
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// An operator is a primitive or a declared function that is associative.
type operator struct {
	name        string
	prim        *ir.Prim
	fn          *ir.Ident
	lambda      *ir.Lambda // of fn
	at          ir.Origin
	typ         ir.Type
	unit        ir.Expr // nil if it has none
	commutative bool
}

// An operation is the frame v ⊙ □ or □ ⊙ v.
type operation struct {
	*operator
	operand ir.Expr // v
	onLeft  bool    // v is on the left
}

// operationOf returns nil unless f applies an operator that is the same in every call.
func (c *Cycle) operationOf(f Frame) (_ *operation, whyNot string) {
	op := &operator{at: f.Expr.Source(), typ: f.Hole.Type}
	var (
		args []ir.Expr
		laws ir.Laws
	)
	switch e := f.Expr.(type) {
	case *ir.Op:
		if op.name, op.prim, args, laws = e.Prim.Name, e.Prim, e.Args, e.Prim.Laws; !e.Prim.Pure() {
			laws &^= ir.Associative
		}
		if slices.Contains(c.r.Reassociate, e.Prim) {
			laws |= ir.Associative
		}
		if ir.Identical(e.Prim.Unit.Type(), op.typ) {
			op.unit = &ir.Lit{Value: e.Prim.Unit}
		}
	case *ir.Call:
		if op.lambda = c.r.operators[term.Var(e.Fn)]; op.lambda != nil {
			op.name, op.fn, args, laws = term.Var(e.Fn).Name, e.Fn.(*ir.Ident), e.Args, op.lambda.Traits.Laws
			if op.unit = op.lambda.Unit(); op.lambda.Traits.UnitCon != nil {
				op.unit = construct(op.typ, op.unit.(*ir.Construct).Con)
			}
		}
	}
	switch {
	case len(args) != 2 || slices.ContainsFunc([]ir.Expr{args[0], args[1], f.Expr}, func(e ir.Expr) bool { return !ir.Identical(ir.TypeOf(e), op.typ) }):
		return nil, ""
	case laws&ir.Associative == 0:
		return nil, op.name + " is not associative"
	case op.fn != nil && c.Local(op.fn.Var):
		return nil, op.name + " is defined inside the recursion, so it may differ from one call to the next"
	}
	op.commutative = laws&ir.Commutative != 0
	if f.IsHole(args[1]) {
		return &operation{op, args[0], true}, ""
	}
	return &operation{op, args[1], false}, ""
}

func (op *operator) is(other *operator) bool {
	return op.prim == other.prim && op.lambda == other.lambda && ir.Identical(op.typ, other.typ)
}

func (op *operator) of(a, b ir.Expr) ir.Expr {
	if op.prim != nil {
		return ir.At(op.at, op.prim.Of(a, b))
	}
	return ir.At(op.at, ir.Apply(op.fn, a, b))
}

func (op *operator) distributesOver(sum *operator) bool {
	if op.prim != nil || sum.prim != nil {
		return op.prim != nil && slices.Contains(op.prim.Distributes, sum.prim)
	}
	semiring := op.lambda.Traits.Multiplies
	return semiring != "" && semiring == sum.lambda.Traits.Adds && ir.Identical(op.typ, sum.typ)
}

// freeIn reports whether the cost of op is the same however large its operand
// number i is. Only there does it pay to accumulate: concatenation to the left
// is quadratic.
func (op *operator) freeIn(i int) bool {
	if isSmall(op.typ) || op.lambda == nil {
		return isSmall(op.typ)
	}
	// The operand is only returned, stored in a cell, or passed on in its place.
	param, uses, harmless := op.lambda.Params[i], 0, 0
	count := func(es ...ir.Expr) {
		for _, e := range es {
			if term.Var(e) == param {
				harmless++
			}
		}
	}
	term.EachTail(op.lambda.Body, func(tail ir.Expr) { count(tail) })
	ir.Inspect(op.lambda.Body, func(e ir.Expr) bool {
		switch e := e.(type) {
		case *ir.Ident:
			if e.Var == param {
				uses++
			}
		case *ir.Construct:
			count(e.Args...)
		case *ir.Call:
			if term.Var(e.Fn) == op.fn.Var {
				count(e.Args[i])
			}
		}
		return true
	})
	return uses == harmless
}

// isSmall reports whether all values of t have the same size.
func isSmall(t ir.Type) bool {
	switch ir.KindOf(t) {
	case ir.IntKind, ir.WordKind, ir.FloatKind, ir.BoolKind:
		return true
	case ir.DataKind:
		return !t.(*ir.Named).Decl.IsBoxed()
	}
	return false
}

func (op *operator) doesNotPay() string {
	return fmt.Sprintf("to accumulate with %s could take longer than the recursion does", op.name)
}

func (op *operator) differsFrom(other *operator) string {
	return fmt.Sprintf("its context mixes %s with %s", op.name, other.name)
}

// lawsFault says what is wrong with the laws that are declared of l, if anything.
func lawsFault(l *ir.Lambda) string {
	if !l.Traits.HasLaws() {
		return ""
	}
	t := ir.TypeOf(l.Body)
	if len(l.Params) != 2 || !ir.Identical(l.Params[0].Type, t) || !ir.Identical(l.Params[1].Type, t) {
		return fmt.Sprintf("a function with laws needs a type of the form (t, t) -> t, but this one has %v", ir.TypeOf(l))
	}
	fits := true
	switch unit := l.Unit().(type) {
	case *ir.Lit:
		fits = ir.Identical(unit.Value.Type(), t)
	case *ir.Construct:
		named, ok := t.(*ir.Named)
		fits = ok && named.Decl == unit.Con.Decl && len(unit.Con.Fields) == 0
	}
	if !fits {
		return fmt.Sprintf("the unit must be a literal or a constructor without fields, of type %v", t)
	}
	return ""
}
