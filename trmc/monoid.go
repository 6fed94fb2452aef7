package trmc

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// Left returns the instance whose frames are v ⊙ □ for an associative operator,
// and □ ⊙ v too if it commutes. A context is one accumulator (section 4.4).
func Left() Instance { return monoidInstance("left", true, false) }

// Right is [Left] for the frames □ ⊙ v.
func Right() Instance { return monoidInstance("right", false, true) }

// Monoid returns the instance whose frames have the hole on either side of an
// associative operator. A context is an accumulator for each side (section 4.5).
func Monoid() Instance { return monoidInstance("monoid", true, true) }

func monoidInstance(name string, left, right bool) Instance {
	return Instance{Name: name, New: func(c *Cycle) Contexts {
		return &monoid{Cycle: c, left: left, right: right, forced: c.Forced(name)}
	}}
}

// A monoid context stands for l ⊙ □ ⊙ r, and may lack one of the two.
type monoid struct {
	*Cycle
	left, right bool
	forced      bool
	op          *operator // that of the first frame to be accepted
	total       accumulator
}

// goesLeft reports whether the operand of o joins the left accumulator.
func (m *monoid) goesLeft(o *operation) bool { return m.left && (o.onLeft || !m.right) }

func (m *monoid) Accepts(f Frame) (bool, string) {
	o, whyNot := m.operationOf(f)
	switch {
	case o == nil:
		return false, whyNot
	case m.goesLeft(o) != o.onLeft && !o.commutative:
		return false, ""
	case m.op != nil && !m.op.is(o.operator):
		return false, o.differsFrom(m.op)
	case m.op != nil:
		return true, ""
	case !m.forced && (m.left && !o.freeIn(0) || m.right && !o.freeIn(1)):
		return false, o.doesNotPay()
	}
	m.op = o.operator
	return true, ""
}

// sides returns one of something for each accumulator.
func sides[T any](m *monoid, one []T) []T {
	if m.left && m.right {
		return slices.Concat(one, one)
	}
	return one
}

func (m *monoid) Types(_, _ ir.Type) []ir.Type {
	if m.total == nil {
		m.total = m.newAccumulator(m.op)
	}
	return sides(m, m.total.types())
}

func (m *monoid) Empty(ir.Type) Context { return sides(m, m.total.empty()) }

// divide returns the accumulators of k. One that m lacks is empty.
func (m *monoid) divide(k Context) (l, r Context) {
	if !m.left {
		return nil, k
	}
	n := len(m.total.types())
	return k[:n], k[n:]
}

func (op *operator) flipped(a, b ir.Expr) ir.Expr { return op.of(b, a) }

func (m *monoid) Extend(k Context, f Frame) ([]ir.Binding, Context) {
	o, _ := m.operationOf(f)
	l, r := m.divide(k)
	if m.goesLeft(o) {
		l = m.total.holding(m.total.combine(l, o.operand, o.of))
	} else {
		r = m.total.holding(m.total.combine(r, o.operand, o.flipped))
	}
	return nil, slices.Concat(l, r)
}

func (m *monoid) Apply(k Context, x ir.Expr) ir.Expr {
	l, r := m.divide(k)
	if m.right {
		x = m.total.combine(r, x, m.op.flipped)
	}
	if !m.left {
		return x
	}
	named, atoms := m.translator.atoms("result", []ir.Expr{x})
	return ir.Let(named, m.total.combine(l, atoms[0], m.op.of))
}
