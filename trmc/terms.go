package trmc

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// isAtom reports whether e is a variable, a literal or a constructor without fields.
func isAtom(e ir.Expr) bool {
	switch e := e.(type) {
	case *ir.Lit, *ir.Ident:
		return true
	case *ir.Construct:
		return len(e.Args) == 0
	}
	return false
}

// withChildren returns the operation e on other operands.
func withChildren(e ir.Expr, children []ir.Expr) ir.Expr {
	i := -1
	return ir.MapChildren(e, func(ir.Expr) ir.Expr { i++; return children[i] })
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

// construct applies con, a constructor of the data type t.
func construct(t ir.Type, con *ir.Con, args ...ir.Expr) *ir.Construct {
	return &ir.Construct{Con: con, TypeArgs: ir.TypeParts(t), Args: args}
}

// stamp gives each node of e that has no origin that of the node around it. It
// passes over the program's own inner functions.
func stamp(at ir.Origin, e ir.Expr) ir.Expr {
	if own := e.Source(); own == (ir.Origin{}) {
		e = ir.At(at, e)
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

func smallerThan(e ir.Expr, limit int) bool { return term.Within(e, limit-1) }
