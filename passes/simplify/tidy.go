package simplify

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// Tidying walks each scope before its bindings, so that it never enters dead
// code and its counts are exact. It drops what is dead, splits groups into their
// components, and nests what is used once (see nest.go). Every call in its
// result is a node of its own.

func (c *census) tidy(e ir.Expr) ir.Expr {
	c.nodes++
	c.code.size++
	switch e := e.(type) {
	case *ir.Ident:
		c.of(e.Var).noteUse()
		return e
	case *ir.Lambda:
		return c.lambda(e, &code{limit: maxFunctionSize})
	case *ir.Call:
		if f := term.Var(e.Fn); f != nil {
			c.noteCall(c.of(f), e.Args)
		}
		c.noteChained(e.Fn)
		return ir.MapChildren(ir.At(e.Origin, e), c.tidy)
	case *ir.Select:
		if v := term.Var(e.X); v != nil {
			c.of(v).selects++
		}
	case *ir.Block:
		return c.block(e)
	case *ir.Join:
		return c.join(e)
	case *ir.Jump:
		u := c.ofLabel(e.Label)
		u.noteUse()
		c.noteCall(u, e.Args)
		if u.definition != nil && u.regions != c.regions {
			u.pinned = true // or the regions would outlast the jump
		}
	case *ir.Match:
		return c.match(ir.MapChildren(e, c.tidy).(*ir.Match))
	case *ir.LetRegion:
		return c.letRegion(e)
	}
	return ir.MapChildren(e, c.tidy)
}

func (c *census) lambda(e *ir.Lambda, own *code) *ir.Lambda {
	outer := c.code
	c.code = own
	n := *e
	n.Body = c.tidy(e.Body)
	c.code = outer
	return &n
}

// match drops a match that neither chooses nor binds.
func (c *census) match(e *ir.Match) ir.Expr {
	only := e.Default
	if len(e.Arms) == 1 && only == nil && !slices.ContainsFunc(e.Arms[0].Vars, func(v *ir.Var) bool { return !c.unused(v) }) {
		only = e.Arms[0].Body
	} else if len(e.Arms) > 0 || only == nil {
		return e
	}
	c.progress = true
	return &ir.Block{Origin: e.Origin, Bindings: []ir.Binding{ir.Do(e.X)}, Body: only}
}

func (c *census) letRegion(e *ir.LetRegion) ir.Expr {
	c.regions++
	body := c.tidy(e.Body)
	c.regions--
	regions := slices.DeleteFunc(slices.Clone(e.Regions), c.unused)
	if len(regions) == 0 {
		return body
	}
	return &ir.LetRegion{Origin: e.Origin, Regions: regions, Body: body}
}

// maxMergedBlock keeps the merging of deeply nested blocks linear.
const maxMergedBlock = 32

func (c *census) block(e *ir.Block) ir.Expr {
	bindings, body := e.Bindings, e.Body
	for i, b := range bindings {
		if v, ok := b.(*ir.Val); ok {
			if raise, ok := v.Value.(*ir.Raise); ok {
				bindings, body = bindings[:i], &ir.Raise{Origin: raise.Origin, X: raise.X, Type: ir.TypeOf(body)}
				c.progress = true
				break
			}
		}
	}
	body = c.tidy(body)
	bindings, body = c.nest(c.bindings(bindings), body)
	if len(bindings) == 0 {
		c.nodes--
		return body
	}
	if inner, ok := body.(*ir.Block); ok && len(inner.Bindings) <= maxMergedBlock {
		bindings, body = append(bindings, inner.Bindings...), inner.Body
	}
	return &ir.Block{Origin: e.Origin, Bindings: bindings, Body: body}
}

// bindings tidies bindings whose scope has been walked.
func (c *census) bindings(bindings []ir.Binding) []ir.Binding {
	var kept []ir.Binding // in reverse
	for _, b := range slices.Backward(bindings) {
		switch b := b.(type) {
		case *ir.Val:
			if l, ok := b.Value.(*ir.Lambda); ok && b.Var != nil {
				kept = c.funs(kept, &ir.Funs{Origin: b.Origin, Defs: []ir.Fun{{Var: b.Var, Lambda: l}}})
			} else if v := c.val(b); v != nil {
				kept = append(kept, v)
			}
		case *ir.Funs:
			kept = c.funs(kept, b)
		}
	}
	slices.Reverse(kept)
	return kept
}

func (c *census) val(b *ir.Val) *ir.Val {
	v := b.Var
	if v == nil || c.unused(v) {
		if droppable(b.Value) {
			return nil
		}
		if v != nil && !polymorphic(v) {
			v = nil
		}
	} else if sel, ok := b.Value.(*ir.Select); ok && term.Var(sel.X) != nil && v.Name != temporary {
		c.fieldNames[field{term.Var(sel.X), sel.ElemIndex()}] = v.Name
	}
	return &ir.Val{Origin: b.Origin, Var: v, Value: c.tidy(b.Value)}
}

// funs appends the live components of b to kept, the last one first.
func (c *census) funs(kept []ir.Binding, b *ir.Funs) []ir.Binding {
	g, defs := &group{}, slices.Clone(b.Defs)
	for _, d := range defs {
		g.add(c.of(d.Var), d.Lambda.Params)
	}
	components := c.components(g, func(i int) {
		u := g.members[i]
		u.code = &code{limit: maxFunctionSize}
		c.nodes++
		defs[i].Lambda = c.lambda(defs[i].Lambda, u.code)
		c.functions = append(c.functions, function{defs[i], u})
	})
	if len(components) > 1 && shareTypeParams(defs) {
		components = [][]int{slices.Concat(components...)}
	}
	for _, component := range slices.Backward(components) {
		kept = append(kept, &ir.Funs{Origin: b.Origin, Defs: pick(defs, component)})
	}
	return kept
}

// shareTypeParams reports whether two of defs bind the same type variable, which
// they may do only in one Funs.
func shareTypeParams(defs []ir.Fun) bool {
	seen := map[*ir.TypeVar]bool{}
	for _, d := range defs {
		for _, a := range d.Var.TypeParams {
			if seen[a] {
				return true
			}
			seen[a] = true
		}
	}
	return false
}

// maxJoinNesting keeps a wide Join from becoming a deep one, by being split or
// by its points moving into one another.
const maxJoinNesting = 100

func (c *census) join(e *ir.Join) ir.Expr {
	g, points := &group{}, slices.Clone(e.Points)
	for _, p := range points {
		u := c.ofLabel(p.Label)
		g.add(u, p.Params)
		u.regions = c.regions
	}
	body := c.tidy(e.Body)
	components := c.components(g, func(i int) { points[i].Body = c.tidy(points[i].Body) })
	if len(components) > maxJoinNesting {
		for i := 0; i < len(components); i += maxJoinNesting {
			g.members[components[i][0]].pinned = true
		}
		components = [][]int{slices.Concat(components...)}
	}
	var before []ir.Binding // the operands of a jump into a loop
	if block, ok := body.(*ir.Block); ok {
		if _, ok := block.Body.(*ir.Jump); ok {
			before, body = block.Bindings, block.Body
		}
	}
	for _, component := range slices.Backward(components) {
		body = &ir.Join{Origin: e.Origin, Points: pick(points, component), Body: body}
	}
	for _, u := range g.members {
		c.progress = c.progress || u.calledOnce() && !u.breaker && !u.pinned
	}
	return ir.Let(before, body)
}

func pick[T any](xs []T, indexes []int) []T {
	picked := make([]T, len(indexes))
	for i, j := range indexes {
		picked[i] = xs[j]
	}
	return picked
}
