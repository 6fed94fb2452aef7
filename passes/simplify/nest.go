package simplify

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

const (
	maxNestHeight = 12 // of an expression that is put together from bindings
	maxNestReach  = 8  // bindings that a value may move past
	maxNestedSize = 12 // of a match that becomes an operand
)

// A nester turns a block's bindings back into operands, where a variable is used
// once and no effect changes its place.
type nester struct {
	*census
	slots []slot
}

type slot struct {
	binding ir.Binding
	height  int
}

func (c *census) nest(bindings []ir.Binding, body ir.Expr) ([]ir.Binding, ir.Expr) {
	n := nester{census: c, slots: make([]slot, 0, len(bindings))}
	for _, b := range bindings {
		height := 0
		if v, ok := b.(*ir.Val); ok && (v.Var == nil || !polymorphic(v.Var)) {
			var value ir.Expr
			if value, height = n.fill(v.Value); value != v.Value {
				b = &ir.Val{Origin: v.Origin, Var: v.Var, Value: value}
			}
		}
		n.slots = append(n.slots, slot{b, height})
	}
	body, _ = n.fill(n.lastStatement(body))
	bindings = bindings[:0]
	for _, s := range n.slots {
		bindings = append(bindings, s.binding)
	}
	return bindings, body
}

// lastStatement turns `do e in ()` into e, so that a call there is a tail call.
func (n *nester) lastStatement(body ir.Expr) ir.Expr {
	if t, ok := body.(*ir.Tuple); ok && len(t.Elems) == 0 && len(n.slots) > 0 {
		last := len(n.slots) - 1
		if v, ok := n.slots[last].binding.(*ir.Val); ok && v.Var == nil && ir.Identical(ir.TypeOf(v.Value), ir.Unit) {
			n.slots = n.slots[:last]
			return v.Value
		}
	}
	return body
}

// fill moves the values of the latest bindings into e's first operands.
func (n *nester) fill(e ir.Expr) (_ ir.Expr, height int) {
	if len(n.slots) == 0 {
		return e, 0
	}
	switch e := e.(type) {
	case *ir.Ident:
		return n.take(e, func(slot, ir.Expr) bool { return true })
	case *ir.Match:
		x, height := n.take(e.X, func(s slot, value ir.Expr) bool { return fitsOperand(s, value) || splittable(value) })
		if x == e.X {
			return e, 0
		}
		n.progress = n.progress || splittable(x)
		m := *e
		m.X = x
		return &m, height
	case *ir.Join:
		if entry, ok := e.Body.(*ir.Jump); ok {
			body, height := n.fillOperands(entry)
			return &ir.Join{Origin: e.Origin, Points: e.Points, Body: body}, height
		}
	case *ir.Call:
		filled, height := n.fillOperands(e)
		if fn := filled.(*ir.Call).Fn; fn != e.Fn {
			n.noteChained(fn)
		}
		return filled, height
	case *ir.Op, *ir.Tuple, *ir.Select, *ir.Construct, *ir.Extend, *ir.Jump, *ir.Raise:
		return n.fillOperands(e)
	}
	return e, 0
}

func (n *nester) fillOperands(e ir.Expr) (_ ir.Expr, height int) {
	var operands []ir.Expr // a value may move past atoms only
	for x := range ir.Children(e) {
		if _, isLit := x.(*ir.Lit); !isLit && !atomic(x) {
			break
		}
		operands = append(operands, x)
	}
	for i, x := range slices.Backward(operands) {
		value, h := n.take(x, fitsOperand)
		operands[i], height = value, max(height, h)
	}
	return ir.MapChildren(e, func(x ir.Expr) ir.Expr {
		if len(operands) > 0 {
			x, operands = operands[0], operands[1:]
		}
		return x
	}), height
}

// take removes the binding of x and returns its value if that fits, or else
// returns x.
func (n *nester) take(x ir.Expr, fits func(slot, ir.Expr) bool) (_ ir.Expr, height int) {
	v := term.Var(x)
	if v == nil || polymorphic(v) || n.of(v).uses != 1 {
		return x, 0
	}
	for i := len(n.slots) - 1; i >= max(0, len(n.slots)-1-maxNestReach); i-- {
		s := n.slots[i]
		b, ok := s.binding.(*ir.Val)
		if !ok || b.Var != v {
			continue
		}
		value := b.Value
		blocked := func(later slot) bool { return !commutes(value, later.binding) }
		if !fits(s, value) || ir.LocalRefContent(b) != nil || slices.ContainsFunc(n.slots[i+1:], blocked) {
			break
		}
		n.slots = slices.Delete(n.slots, i, i+1)
		n.nodes--
		n.code.size--
		return value, s.height + 1
	}
	return x, 0
}

// fitsOperand reports whether e, the value in s, reads well as an operand.
func fitsOperand(s slot, e ir.Expr) bool {
	if s.height >= maxNestHeight {
		return false
	}
	switch e.(type) {
	case *ir.Block, *ir.Join, *ir.Try, *ir.LetRegion:
		return false
	case *ir.Match:
		return term.Within(e, maxNestedSize)
	}
	return true
}

// commutes reports whether e, which comes before b, can as well come after it.
// Nothing moves past a call, which would keep its operands alive for longer, or
// past the use of a region, since a reset must come between the reads of its old
// cells and the allocation of the new.
func commutes(e ir.Expr, b ir.Binding) bool {
	v, ok := b.(*ir.Val)
	return !ok || pure(v.Value) && !usesRegion(v.Value) || pure(e) && callFree(v.Value) && !usesRegion(v.Value)
}
