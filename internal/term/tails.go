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
