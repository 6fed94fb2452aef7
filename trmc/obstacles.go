package trmc

import (
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// obstacles finds what keeps an expression from running ahead of a recursive
// call. It remembers its answers, which keeps deep constructors linear.
type obstacles struct {
	operators map[*ir.Var]*ir.Lambda // whose calls are none
	harmless  ir.Effects
	found     map[ir.Expr]ir.Expr
}

// in returns the first node of e that may print, raise, read state or diverge,
// or nil if there is none.
func (o obstacles) in(e ir.Expr) ir.Expr {
	switch e := e.(type) {
	case *ir.Lit, *ir.Ident, *ir.Lambda:
		return nil
	case *ir.Op:
		if e.Prim.Effects&^o.harmless != 0 || len(e.Prim.Raises) > 0 {
			return e
		}
	case *ir.Call:
		if o.operators[term.Var(e.Fn)] == nil {
			return e
		}
	case *ir.Tuple, *ir.Select, *ir.Construct, *ir.Match, *ir.Block:
	default:
		return e
	}
	found, ok := o.found[e]
	if !ok {
		for child := range ir.Children(e) {
			if found = o.in(child); found != nil {
				break
			}
		}
		o.found[e] = found
	}
	return found
}

func (o obstacles) inBinding(b ir.Binding) ir.Expr {
	if v, ok := b.(*ir.Val); ok {
		return o.in(v.Value)
	}
	return nil
}

// describe names an obstacle and says what it may do.
func describe(obstacle ir.Expr) string {
	switch e := obstacle.(type) {
	case *ir.Op:
		switch {
		case e.Prim.IsControl():
			return e.Prim.Name + ", a control operator,"
		case e.Prim.Effects&ir.Writes != 0:
			return e.Prim.Name + ", which has a side effect,"
		case e.Prim.Effects&ir.Reads != 0:
			return e.Prim.Name + ", which reads state,"
		case len(e.Prim.Raises) > 0:
			return e.Prim.Name + ", which may raise,"
		case e.Prim.Effects&ir.Creates != 0:
			return e.Prim.Name + ", whose result has an identity,"
		}
		return e.Prim.Name
	case *ir.Call:
		if f, ok := e.Fn.(*ir.Ident); ok {
			return "a call of " + f.Var.Name
		}
		return "another call"
	case *ir.Raise:
		return "a raise"
	case *ir.Try:
		return "a try"
	}
	return "code that may not return"
}
