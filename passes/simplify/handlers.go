package simplify

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// try reduces e, and then makes its handler a join point if that spares a raise
// or the try itself.
func (r *reducer) try(e *ir.Try) ir.Expr {
	body := r.scope(e.Body)
	if cannotRaise(body) {
		r.changed = true
		return body
	}
	handler := r.scope(e.Handler)
	if reraise, ok := handler.(*ir.Raise); ok && term.Var(reraise.X) == e.Var {
		r.changed = true
		return body
	}
	c := catcher{try: e, handler: &ir.Label{Name: "handle", Type: ir.TypeOf(body)}}
	if narrowed := c.narrow(body); c.jumps > 0 && c.tries <= maxNarrowedTries {
		r.changed = true
		point := ir.Point{Label: c.handler, Params: []*ir.Var{e.Var}, Body: handler}
		return &ir.Join{Origin: e.Origin, Points: []ir.Point{point}, Body: narrowed}
	}
	return &ir.Try{Origin: e.Origin, Body: body, Var: e.Var, Handler: handler}
}

const maxNarrowedTries = 2

// A catcher pushes a try towards the exits of its body, past what cannot raise.
// A raise that it reaches becomes a jump to the handler.
type catcher struct {
	try          *ir.Try
	handler      *ir.Label
	jumps, tries int
}

// narrow takes a reduced expression, whose operands are therefore atoms.
func (c *catcher) narrow(e ir.Expr) ir.Expr {
	switch e := e.(type) {
	case *ir.Raise:
		c.jumps++
		return &ir.Jump{Origin: e.Origin, Label: c.handler, Args: []ir.Expr{e.X}}
	case *ir.Match:
		return mapArms(e, c.narrow)
	case *ir.Block:
		if !slices.ContainsFunc(e.Bindings, bindingMayRaise) {
			return &ir.Block{Origin: e.Origin, Bindings: e.Bindings, Body: c.narrow(e.Body)}
		}
	case *ir.Join:
		// A try inside could come between a jump and its point.
		before := *c
		if n := ir.MapChildren(e, c.narrow); c.tries == before.tries {
			return n
		}
		*c = before
	default:
		if cannotRaise(e) {
			return e
		}
	}
	c.tries++
	at, caught := c.try.Origin, c.try.Var.Fresh()
	jump := &ir.Jump{Origin: at, Label: c.handler, Args: []ir.Expr{use(at, caught)}}
	return &ir.Try{Origin: at, Body: e, Var: caught, Handler: jump}
}

func bindingMayRaise(b ir.Binding) bool {
	v, ok := b.(*ir.Val)
	return ok && !cannotRaise(v.Value)
}
