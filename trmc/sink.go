package trmc

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

const (
	maxSinkScope = 400 // nodes that a call is moved past
	maxSinkCopy  = 40  // nodes of a call that is copied into several arms
)

// sinkCalls moves each recursive call whose result is only named, to be put
// under constructors later, to where it is used:
//
//	let val r = f(rest) in if keep then Cons(x, r) else r end
//	if keep then Cons(x, f(rest)) else f(rest)
//
// The paper leaves this to an earlier simplifier (section 7).
func (r *rewriter) sinkCalls(g *group, e ir.Expr) ir.Expr {
	recur := func(e ir.Expr) ir.Expr { return r.sinkCalls(g, e) }
	if block, ok := e.(*ir.Block); ok {
		if sunk := r.sinkLast(g, block); sunk != nil {
			return sunk
		}
	}
	if out, ok := mapTailChildren(e, recur); ok {
		return out
	}
	hole := r.instance.hole(e)
	if hole == nil {
		return e
	}
	return ir.MapChildren(e, func(x ir.Expr) ir.Expr {
		if x == hole {
			return recur(x)
		}
		return x
	})
}

// sinkLast sinks the last thing that e does if that is recursive, and otherwise
// returns nil.
func (r *rewriter) sinkLast(g *group, e *ir.Block) ir.Expr {
	i := len(e.Bindings) - 1
	for i >= 0 && r.obstacles.inBinding(e.Bindings[i]) == nil {
		i--
	}
	if i < 0 || r.obstacles.in(e.Body) != nil {
		return nil
	}
	last, rest := e.Bindings[i].(*ir.Val), ir.Let(e.Bindings[i+1:], e.Body)
	if last.Var == nil || !smallerThan(rest, maxSinkScope) {
		return nil
	}
	value, recursive := r.sinkCalls(g, last.Value), false
	r.eachExit(value, false, func(exit ir.Expr, _ bool) {
		_, f := g.callee(exit)
		recursive = recursive || f != nil
	})
	if !recursive {
		return nil
	}
	if sunk := sink(last.Var, value, rest); sunk != nil {
		return ir.Let(e.Bindings[:i:i], sunk)
	}
	return nil
}

// sink returns e, which has no obstacle, with value for v. It returns nil unless
// each path through e uses v once, as its result or under constructors.
func sink(v *ir.Var, value, e ir.Expr) ir.Expr {
	uses := func(e ir.Expr) bool { return slices.Contains(ir.FreeVars(e), v) }
	switch e := e.(type) {
	case *ir.Ident:
		if e.Var == v && len(v.TypeParams) == 0 {
			return value
		}
	case *ir.Construct:
		i := slices.IndexFunc(e.Args, uses)
		if i < 0 || slices.ContainsFunc(e.Args[i+1:], uses) {
			return nil
		}
		n := *e
		n.Args = slices.Clone(e.Args)
		if n.Args[i] = sink(v, value, e.Args[i]); n.Args[i] != nil {
			return &n
		}
	case *ir.Match:
		if uses(e.X) || !copyable(value) {
			return nil
		}
		ok := true
		out, _ := mapTailChildren(e, func(arm ir.Expr) ir.Expr {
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

// copyable excludes functions, whose calls the analysis of tail calls knows by
// their identity.
func copyable(e ir.Expr) bool {
	ok := smallerThan(e, maxSinkCopy)
	ir.Inspect(e, func(e ir.Expr) bool {
		_, isLambda := e.(*ir.Lambda)
		ok = ok && !isLambda
		return ok
	})
	return ok
}

func smallerThan(e ir.Expr, limit int) bool { return spend(e, limit) > 0 }

// spend returns what is left of budget after one is paid for each node of e.
func spend(e ir.Expr, budget int) int {
	ir.Inspect(e, func(ir.Expr) bool {
		budget--
		return budget > 0
	})
	return budget
}
