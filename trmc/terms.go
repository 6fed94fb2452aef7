package trmc

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

func isAtom(e ir.Expr) bool {
	switch e := e.(type) {
	case *ir.Lit, *ir.Ident:
		return true
	case *ir.Construct:
		return len(e.Args) == 0
	}
	return false
}

// variable returns the variable that e is, or nil.
func variable(e ir.Expr) *ir.Var {
	if id, ok := e.(*ir.Ident); ok {
		return id.Var
	}
	return nil
}

// withChildren returns the operation e on other operands.
func withChildren(e ir.Expr, children []ir.Expr) ir.Expr {
	i := -1
	return ir.MapChildren(e, func(ir.Expr) ir.Expr { i++; return children[i] })
}

// mapTailChildren applies f to the children of e that are in tail position if e
// is, and reports whether it has any.
func mapTailChildren(e ir.Expr, f func(ir.Expr) ir.Expr) (ir.Expr, bool) {
	switch e := e.(type) {
	case *ir.Block:
		if body := f(e.Body); body != e.Body {
			return &ir.Block{Origin: e.Origin, Bindings: e.Bindings, Body: body}, true
		}
		return e, true
	case *ir.Join:
		return ir.MapChildren(e, f), true
	case *ir.Match, *ir.Try:
		first := true
		return ir.MapChildren(e, func(child ir.Expr) ir.Expr {
			if first {
				first = false
				return child
			}
			return f(child)
		}), true
	}
	return e, false
}

// eachTailChild is mapTailChildren for its effect.
func eachTailChild(e ir.Expr, visit func(ir.Expr)) bool {
	_, ok := mapTailChildren(e, func(tail ir.Expr) ir.Expr { visit(tail); return tail })
	return ok
}

// tailCalls returns the calls in tail position in e.
func tailCalls(e ir.Expr) (calls []*ir.Call) {
	ir.MapTails(e, func(tail ir.Expr) ir.Expr {
		if call, ok := tail.(*ir.Call); ok {
			calls = append(calls, call)
		}
		return tail
	})
	return calls
}

// inspectOwn visits the nodes of e that are in no inner function.
func inspectOwn(e ir.Expr, visit func(ir.Expr)) {
	ir.Inspect(e, func(e ir.Expr) bool {
		_, isLambda := e.(*ir.Lambda)
		if !isLambda {
			visit(e)
		}
		return !isLambda
	})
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

func freshVars(vars []*ir.Var) []*ir.Var {
	fresh := make([]*ir.Var, len(vars))
	for i, v := range vars {
		fresh[i] = v.Fresh()
	}
	return fresh
}

func typesOfVars(vars []*ir.TypeVar) []ir.Type {
	var types []ir.Type
	for _, a := range vars {
		types = append(types, a)
	}
	return types
}

// construct applies con, a constructor of the data type t.
func construct(t ir.Type, con *ir.Con, args ...ir.Expr) *ir.Construct {
	return &ir.Construct{Con: con, TypeArgs: ir.TypeParts(t), Args: args}
}

// unreachable returns code of type t for an arm that is never taken.
func unreachable(t ir.Type) ir.Expr {
	return &ir.Raise{X: ir.ExnMake.Of(ir.ExnDomain.Of(), ir.Group()), Type: t}
}

// stamp gives each node of e that has no origin that of the node around it. It
// passes over the program's own inner functions.
func stamp(at ir.Origin, e ir.Expr) ir.Expr {
	if own := e.Source(); own == (ir.Origin{}) {
		e = withOrigin(at, e)
	} else if _, isLambda := e.(*ir.Lambda); isLambda {
		return e
	} else {
		at = own
	}
	if at == (ir.Origin{}) {
		return e
	}
	e = ir.MapChildren(e, func(child ir.Expr) ir.Expr { return stamp(at, child) })
	if block, ok := e.(*ir.Block); ok {
		return stampBindings(block)
	}
	return e
}

// stampBindings gives each binding that has no origin that of its value.
func stampBindings(e *ir.Block) *ir.Block {
	n := *e
	n.Bindings = slices.Clone(e.Bindings)
	for i, b := range e.Bindings {
		if val, ok := b.(*ir.Val); ok && val.Origin == (ir.Origin{}) {
			n.Bindings[i] = ir.Bind(val.Var, val.Value)
		}
	}
	return &n
}

func withOrigin(at ir.Origin, e ir.Expr) ir.Expr {
	switch e := e.(type) {
	case *ir.Lit:
		return ir.At(at, e)
	case *ir.Ident:
		return ir.At(at, e)
	case *ir.Lambda:
		return ir.At(at, e)
	case *ir.Call:
		return ir.At(at, e)
	case *ir.Op:
		return ir.At(at, e)
	case *ir.Tuple:
		return ir.At(at, e)
	case *ir.Select:
		return ir.At(at, e)
	case *ir.Construct:
		return ir.At(at, e)
	case *ir.Extend:
		return ir.At(at, e)
	case *ir.Match:
		return ir.At(at, e)
	case *ir.Block:
		return ir.At(at, e)
	case *ir.Join:
		return ir.At(at, e)
	case *ir.Jump:
		return ir.At(at, e)
	case *ir.Raise:
		return ir.At(at, e)
	}
	return e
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
