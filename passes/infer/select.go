package infer

import (
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
)

// A selection is the constraint that elem is at some position in the tuple or record
// operand. It waits while operand is an unknown.
type selection struct {
	node          *ir.Select
	operand, elem effects.Var
	done          bool
	next          *selection // in its waitList
}

// A waitList holds the selections from one unknown. The empty list is nil.
type waitList struct{ first, last *selection }

func (w *waitList) concat(other *waitList) *waitList {
	if w == nil {
		return other
	}
	if other != nil {
		w.last.next, w.last = other.first, other.last
	}
	return w
}

func (w *waitList) appendTo(list []*selection) []*selection {
	if w != nil {
		for sel := w.first; sel != nil; sel = sel.next {
			list = append(list, sel)
		}
	}
	return list
}

// selectFrom returns the type of e, whose operand has the given type.
func (c *checker) selectFrom(e *ir.Select, operand effects.Var) effects.Var {
	if t := c.term(operand); e.Label != "" && (t.isUnknown() || t.isRow()) {
		return c.field(e, operand)
	}
	if !c.term(operand).isUnknown() {
		return c.element(e, operand)
	}
	sel := &selection{node: e, operand: operand, elem: c.unknown()}
	t := c.term(operand)
	t.waiting = t.waiting.concat(&waitList{sel, sel})
	c.selections = append(c.selections, sel)
	return sel.elem
}

func (c *checker) element(e *ir.Select, operand effects.Var) effects.Var {
	c.flatten(operand)
	t := c.term(operand)
	if tuple, ok := t.head.(*ir.TupleType); ok {
		i := e.Index
		if e.Label != "" {
			i = slices.Index(tuple.Labels, e.Label)
		} else if len(tuple.Labels) > 0 && !slices.IsSorted(c.prog.FieldOrders.Of(&ir.TupleType{Labels: tuple.Labels, Elems: make([]ir.Type, len(t.parts))})) {
			c.failf(e.Pos, "%s is ambiguous, since the fields of %s are not written in order: select by label", describe(e), describe(e.X))
		}
		if 0 <= i && i < len(t.parts) {
			return t.parts[i]
		}
	}
	c.noElement(e, operand)
	return c.unknown()
}

func (c *checker) noElement(e *ir.Select, operand effects.Var) {
	c.failf(e.Pos, "%s undefined (type %s has no %s)", describe(e), c.show(operand), elementName(e))
}

// wake settles the selections whose operands have become known.
func (c *checker) wake() {
	for i := 0; i < len(c.woken) && c.err == nil; i++ {
		sel := c.woken[i]
		sel.done = true
		elem := c.element(sel.node, sel.operand)
		if why := c.unify(elem, sel.elem); why != nil {
			c.mismatch(sel.node, elem, sel.elem, role{}, why)
		}
	}
	c.woken = c.woken[:0]
}

// pinSelections keeps the types in the waiting selections, from number first on,
// out of the definition that began at scope, so that its uses can settle them.
func (c *checker) pinSelections(first, scope int) {
	waiting := slices.DeleteFunc(c.selections[first:], func(sel *selection) bool { return sel.done })
	c.selections = c.selections[:first+len(waiting)]
	const noUnknown = -1
	c.walk++
	for _, sel := range waiting {
		if c.lower(sel.operand, scope, noUnknown) != nil || c.lower(sel.elem, scope, noUnknown) != nil {
			c.unsettled(sel.node)
		}
	}
}

// requireSelections reports a selection that nothing has settled.
func (c *checker) requireSelections() {
	if i := slices.IndexFunc(c.selections, func(sel *selection) bool { return !sel.done }); i >= 0 {
		c.unsettled(c.selections[i].node)
	}
}

func (c *checker) unsettled(e *ir.Select) {
	c.failf(e.Pos, "cannot infer which tuple or record %s is, to take its %s: give its type", describe(e.X), elementName(e))
}
