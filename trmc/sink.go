package trmc

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

const (
	maxSinkScope = 400 // nodes that a call is moved past
	maxSinkCopy  = 40  // nodes of a call that is copied into several arms
)

// sinkCalls moves each recursive call whose result is only named, to be put
// in a context later, to where it is used:
//
//	let val r = f(rest) in if keep then Cons(x, r) else r end
//	if keep then Cons(x, f(rest)) else f(rest)
//
// The paper leaves this to an earlier simplifier (section 7).
func (c *Cycle) sinkCalls(e ir.Expr) ir.Expr {
	if !c.recurs(e) {
		return e
	}
	if block, ok := e.(*ir.Block); ok {
		if sunk := c.sinkLast(block); sunk != nil {
			return sunk
		}
	}
	if out, ok := term.MapTailChildren(e, c.sinkCalls); ok {
		return out
	}
	return ir.MapChildren(e, c.sinkCalls)
}

// sinkLast sinks the last thing that e does if that is recursive, and otherwise
// returns nil.
func (c *Cycle) sinkLast(e *ir.Block) ir.Expr {
	obstacles, i := c.r.obstacles, len(e.Bindings)-1
	for i >= 0 && obstacles.inBinding(e.Bindings[i]) == nil {
		i--
	}
	if i < 0 || obstacles.in(e.Body) != nil {
		return nil
	}
	last, rest := e.Bindings[i].(*ir.Val), ir.Let(e.Bindings[i+1:], e.Body)
	if last.Var == nil || !c.recurs(last.Value) || !smallerThan(rest, maxSinkScope) {
		return nil
	}
	if sunk := sink(last.Var, c.sinkCalls(last.Value), rest); sunk != nil {
		return ir.Let(e.Bindings[:i:i], sunk)
	}
	return nil
}

// sink returns e, which has no obstacle, with value for v. It returns nil unless
// each path through e uses v once, as its result or as an operand.
func sink(v *ir.Var, value, e ir.Expr) ir.Expr {
	uses := func(e ir.Expr) bool { return slices.Contains(ir.FreeVars(e), v) }
	switch e := e.(type) {
	case *ir.Ident:
		if e.Var == v && len(v.TypeParams) == 0 {
			return value
		}
	case *ir.Construct, *ir.Tuple, *ir.Op, *ir.Call:
		operands := slices.Collect(ir.Children(e))
		i := slices.IndexFunc(operands, uses)
		if i < 0 || slices.ContainsFunc(operands[i+1:], uses) {
			return nil
		}
		if operands[i] = sink(v, value, operands[i]); operands[i] != nil {
			return withChildren(e, operands)
		}
	case *ir.Match:
		if uses(e.X) || !copyable(value) {
			return nil
		}
		ok := true
		out, _ := term.MapTailChildren(e, func(arm ir.Expr) ir.Expr {
			sunk := sink(v, ir.Subst{}.Apply(value), arm)
			ok = ok && sunk != nil
			return sunk
		})
		if ok {
			return out
		}
	case *ir.Block:
		return sinkInBlock(v, value, e, uses)
	}
	return nil
}

func sinkInBlock(v *ir.Var, value ir.Expr, e *ir.Block, uses func(ir.Expr) bool) ir.Expr {
	i := slices.IndexFunc(e.Bindings, func(b ir.Binding) bool { return uses(ir.Let([]ir.Binding{b}, &ir.Tuple{})) })
	before, rest := e.Bindings, e.Body
	if i >= 0 {
		// The binding that uses v sinks in its turn.
		before, rest = e.Bindings[:i:i], ir.Let(e.Bindings[i+1:], e.Body)
		b, ok := e.Bindings[i].(*ir.Val)
		if !ok || b.Var == nil || uses(rest) {
			return nil
		}
		if v, value = b.Var, sink(v, value, b.Value); value == nil {
			return nil
		}
	}
	if sunk := sink(v, value, rest); sunk != nil {
		return ir.Let(before, sunk)
	}
	return nil
}

// copyable excludes functions, which are costly to copy however small.
func copyable(e ir.Expr) bool {
	return smallerThan(e, maxSinkCopy) && !term.Contains(e, term.Is[*ir.Lambda])
}
