package trmc

import "github.com/tilia-ir/tilia/ir"

// Semiring returns the instance whose frames add and multiply, by two associative
// operators of which the second distributes over the first. A context is a term
// and a factor (section 4.6).
func Semiring() Instance {
	const name = "semiring"
	return Instance{Name: name, New: func(c *Cycle) Contexts { return &semiring{Cycle: c, forced: c.Forced(name)} }}
}

// A semiring context stands for term + factor * □. If all frames have the same
// operator, that is the sum and there is no factor.
type semiring struct {
	*Cycle
	forced       bool
	sum, product *operator
}

func (s *semiring) Accepts(f Frame) (bool, string) {
	o, whyNot := s.operationOf(f)
	switch {
	case o == nil:
		return false, whyNot
	case !o.onLeft && !o.commutative:
		return false, ""
	case o.unit == nil:
		return false, o.name + " has no unit"
	case !s.forced && !isSmall(o.typ):
		return false, o.doesNotPay()
	case s.sum == nil:
		s.sum = o.operator
	case s.sum.is(o.operator) || s.product != nil && s.product.is(o.operator):
	case s.product == nil && o.distributesOver(s.sum):
		s.product = o.operator
	case s.product == nil && s.sum.distributesOver(o.operator):
		s.sum, s.product = o.operator, s.sum
	default:
		return false, o.differsFrom(s.sum)
	}
	return true, ""
}

func (s *semiring) Types(result, _ ir.Type) []ir.Type {
	if s.product == nil {
		return []ir.Type{result}
	}
	return []ir.Type{result, result}
}

func (s *semiring) Empty(ir.Type) Context {
	if s.product == nil {
		return Context{s.sum.unit}
	}
	return Context{s.sum.unit, s.product.unit}
}

func (s *semiring) Extend(k Context, f Frame) ([]ir.Binding, Context) {
	o, _ := s.operationOf(f)
	if s.sum.is(o.operator) {
		return nil, append(Context{s.Apply(k, o.operand)}, k[1:]...)
	}
	return nil, Context{k[0], o.of(k[1], o.operand)}
}

func (s *semiring) Apply(k Context, x ir.Expr) ir.Expr {
	if s.product != nil {
		x = s.product.of(k[1], x)
	}
	return s.sum.of(k[0], x)
}
