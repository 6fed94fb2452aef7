package term

import "github.com/tilia-ir/tilia/ir"

// EachTail visits the expressions that [ir.MapTails] finds, in its order.
func EachTail(e ir.Expr, visit func(ir.Expr)) {
	ir.MapTails(e, func(tail ir.Expr) ir.Expr {
		visit(tail)
		return tail
	})
}

// TailCalls returns the calls in tail position in e.
func TailCalls(e ir.Expr) (calls []*ir.Call) {
	EachTail(e, func(tail ir.Expr) {
		if call, ok := tail.(*ir.Call); ok {
			calls = append(calls, call)
		}
	})
	return calls
}

// SetMustTail returns e with the given MustTail on each of its tail calls.
func SetMustTail(e ir.Expr, must bool) ir.Expr {
	return ir.MapTails(e, func(tail ir.Expr) ir.Expr {
		if call, ok := tail.(*ir.Call); ok && call.MustTail != must {
			n := *call
			n.MustTail = must
			return &n
		}
		return tail
	})
}

// PassesTail reports whether the first child of e, or else any other child, is in tail
// position if e is. It is not for a Block, which passes that position to its last child.
func PassesTail(e ir.Expr, first bool) bool {
	switch e.(type) {
	case *ir.Join:
		return true
	case *ir.Match, *ir.Try:
		return !first
	}
	return false
}

// MapTailChildren is one step of [ir.MapTails]. It applies f to the children of e that
// are in tail position if e is, and reports whether it has any.
func MapTailChildren(e ir.Expr, f func(ir.Expr) ir.Expr) (ir.Expr, bool) {
	if block, ok := e.(*ir.Block); ok {
		if body := f(block.Body); body != block.Body {
			e = &ir.Block{Origin: block.Origin, Bindings: block.Bindings, Body: body}
		}
		return e, true
	}
	if !PassesTail(e, false) {
		return e, false
	}
	seen := 0
	return ir.MapChildren(e, func(child ir.Expr) ir.Expr {
		if seen++; PassesTail(e, seen == 1) {
			return f(child)
		}
		return child
	}), true
}

// EachTailChild is [MapTailChildren] for its effect.
func EachTailChild(e ir.Expr, visit func(ir.Expr)) {
	MapTailChildren(e, func(tail ir.Expr) ir.Expr { visit(tail); return tail })
}
