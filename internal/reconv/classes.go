// Package reconv gives the functions of a monomorphic program new calling
// conventions.
//
// A convention is part of a function's type and the IR has no subtyping, so all
// the arrows that values flow between must agree. They form a class. The one
// exception is a known function, which keeps a convention of its own for its
// direct calls. For each other convention at which it is used as a value it gets
// a twin: a function that is defined beside it, and calls it.
package reconv

import (
	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
)

// Classes partitions the arrows of a program by the convention that they share.
type Classes struct {
	program *ir.Program
	flow    *effects.Flow
	store   effects.Store
}

// NewClasses returns the finest partition of the arrows of p. The flow must be
// that of p under the zero Layout.
func NewClasses(p *ir.Program, flow *effects.Flow) *Classes {
	c := &Classes{program: p, flow: flow}
	uses := map[effects.Var]int{}
	ir.Inspect(p.Body(), func(e ir.Expr) bool {
		if id, ok := e.(*ir.Ident); ok && ir.KindOf(id.Var.Type) == ir.FuncKind {
			uses[flow.Var(id.Var)[0]]++
		}
		return true
	})
	for _, e := range flow.Edges {
		// A function with only one use has nothing to gain from a twin.
		if !e.Escape || uses[e.From] == 1 {
			c.Merge(e.From, e.To)
		}
	}
	return c
}

// Of returns the representative of the class of arrow.
func (c *Classes) Of(arrow effects.Var) effects.Var {
	if int(arrow) >= c.store.Len() {
		return arrow
	}
	return c.store.Find(arrow)
}

// Merge makes one class of those of a and b.
func (c *Classes) Merge(a, b effects.Var) {
	for c.store.Len() <= int(max(a, b)) {
		c.store.New(0)
	}
	c.store.Unify(a, b)
}
