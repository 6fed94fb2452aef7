package trmc

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// A translator is the translation ⟦e⟧ of Figure 2 for one function. It keeps to
// the specification ⟦e⟧k = apply(k, e).
type translator struct {
	instance
	group  *group
	f      *function
	leads  map[ir.Expr]bool
	labels map[*ir.Label]*ir.Label // in a hole of another type, a Join changes its type
}

// translate returns f's body in the context k. With a nil k it returns the body
// of an unrolled wrapper, which is f's own until there is a context.
func (r *rewriter) translate(g *group, f *function, k ir.Expr) ir.Expr {
	t := translator{r.instance, g, f, map[ir.Expr]bool{}, map[*ir.Label]*ir.Label{}}
	return t.expr(f.body, k)
}

// recurs reports whether some exit of e continues the cycle.
func (t translator) recurs(e ir.Expr) bool {
	found, ok := t.leads[e]
	if !ok {
		ir.MapTails(e, func(tail ir.Expr) ir.Expr {
			hole := t.hole(tail)
			found = found || t.group.continues(t.f, tail) != nil || hole != nil && t.recurs(hole)
			return tail
		})
		t.leads[e] = found
	}
	return found
}

// expr translates e. The context k is a variable, or a composition that is yet
// to be evaluated.
func (t translator) expr(e, k ir.Expr) ir.Expr {
	switch e := e.(type) {
	case *ir.Block: // (tlet)
		return let(e.Origin, e.Bindings, t.expr(e.Body, k))
	case *ir.Match, *ir.Join, *ir.Try: // (tmatch)
		if _, named := k.(*ir.Ident); named || k == nil {
			return t.branches(e, k)
		}
		v := &ir.Var{Origin: k.Source(), Name: "k", Type: ir.TypeOf(k)}
		return ir.Let([]ir.Binding{ir.Bind(v, k)}, t.branches(e, &ir.Ident{Origin: v.Origin, Var: v}))
	case *ir.Jump:
		return &ir.Jump{Origin: e.Origin, Label: t.labels[e.Label], Args: e.Args}
	case *ir.Raise:
		return &ir.Raise{Origin: e.Origin, X: e.X, Type: t.f.result}
	}
	if hole := t.hole(e); hole != nil && t.recurs(hole) { // (tail), one frame at a time
		if k == nil {
			k = t.empty(e.Source(), t.f.result)
		}
		lifted, composed := t.compose(k, e)
		return let(e.Source(), lifted, t.expr(hole, composed))
	}
	if callee := t.group.continues(t.f, e); callee != nil && k != nil {
		return callee.callWorker(e.(*ir.Call), k)
	}
	return t.base(e, k)
}

// base is the rule (base).
func (t translator) base(e, k ir.Expr) ir.Expr {
	if k == nil {
		return e
	}
	return t.apply(another(k), e)
}

// branches translates the tails of e, each of which uses the variable k.
func (t translator) branches(e, k ir.Expr) ir.Expr {
	switch old := e.(type) {
	case *ir.Join:
		n := &ir.Join{Origin: old.Origin, Points: slices.Clone(old.Points), Body: old.Body}
		for i, p := range old.Points {
			n.Points[i].Label = &ir.Label{Name: p.Label.Name, Type: t.f.result}
			t.labels[p.Label] = n.Points[i].Label
		}
		e = n
	case *ir.Try:
		// The body is no tail. It touches k only once nothing can raise, so the
		// handler finds k unused.
		n := *old
		n.Body, e = t.base(old.Body, k), &n
	}
	e, _ = mapTailChildren(e, func(tail ir.Expr) ir.Expr { return t.expr(tail, another(k)) })
	return e
}

// maxMergedBlock keeps the merging of deeply nested blocks linear.
const maxMergedBlock = 32

// let returns body in the scope of bindings, as one block where that is cheap.
func let(at ir.Origin, bindings []ir.Binding, body ir.Expr) ir.Expr {
	if len(bindings) == 0 {
		return body
	}
	if inner, ok := body.(*ir.Block); ok && len(inner.Bindings) <= maxMergedBlock {
		bindings, body = slices.Concat(bindings, inner.Bindings), inner.Body
	}
	return &ir.Block{Origin: at, Bindings: bindings, Body: body}
}

// another returns k, as a node of its own if it is a variable.
func another(k ir.Expr) ir.Expr {
	if id, ok := k.(*ir.Ident); ok {
		return ir.At(id.Origin, id)
	}
	return k
}
