// Package term holds the small questions that passes ask of expressions and types, and
// the small pieces of code that they all build.
package term

import "github.com/tilia-ir/tilia/ir"

// Var returns the variable that e is a use of, or nil.
func Var(e ir.Expr) *ir.Var {
	if id, ok := e.(*ir.Ident); ok {
		return id.Var
	}
	return nil
}

// Is reports whether e is a node of type E.
func Is[E ir.Expr](e ir.Expr) bool {
	_, ok := e.(E)
	return ok
}

// IsOp reports whether e applies p.
func IsOp(e ir.Expr, p *ir.Prim) bool {
	op, ok := e.(*ir.Op)
	return ok && op.Prim == p
}

// IsCon reports whether e applies c.
func IsCon(e ir.Expr, c *ir.Con) bool {
	construct, ok := e.(*ir.Construct)
	return ok && construct.Con == c
}

// DividesSafely reports whether e is a division or remainder by a positive constant,
// which cannot raise.
func DividesSafely(e *ir.Op) bool {
	switch e.Prim {
	case ir.IntDiv, ir.IntMod, ir.IntQuot, ir.IntRem, ir.WordDiv, ir.WordMod:
		divisor, ok := e.Args[1].(*ir.Lit)
		return ok && divisor.Value.Int() > 0
	}
	return false
}
