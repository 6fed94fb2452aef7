package expand

import (
	"github.com/tilia-ir/tilia/internal/derived"
	"github.com/tilia-ir/tilia/ir"
)

// Records returns p with a plain record for each [ir.With] whose fields are all
// known, which in a monomorphic program is each one. It returns p itself if there is
// none. The program must be well-formed and typed.
func Records(p *ir.Program) *ir.Program {
	return replaceOps(p, func(op *ir.Op) ir.Expr {
		if op.Prim.IsWith() {
			if base, closed := op.TypeArgs[0].(*ir.TupleType); closed {
				return plainRecord(op, base)
			}
		}
		return op
	})
}

// plainRecord names the operands of e, so that they are evaluated in their own order
// and not in that of the fields.
func plainRecord(e *ir.Op, base *ir.TupleType) ir.Expr {
	var bindings []ir.Binding
	operand := func(i int, name string) ir.Expr {
		switch arg := e.Args[i].(type) {
		case *ir.Ident, *ir.Lit:
			return arg
		case *ir.Tuple:
			if len(arg.Elems) == 0 {
				return arg
			}
		}
		v := &ir.Var{Origin: e.Origin, Name: name, Type: e.TypeArgs[i]}
		bindings = append(bindings, ir.Bind(v, e.Args[i]))
		return ir.At(e.Origin, ir.Use(v))
	}
	record := operand(0, "record")
	var kept, values []ir.Expr
	for _, label := range base.Labels {
		kept = append(kept, &ir.Select{Origin: e.Origin, X: ir.At(record.Source(), record.(*ir.Ident)), Label: label})
	}
	for i, label := range e.Prim.Labels() {
		values = append(values, operand(i+1, label))
	}
	result := &ir.Tuple{Origin: e.Origin}
	result.Labels, result.Elems = derived.Assemble(e.Prim, base.Labels, kept, values)
	return ir.Let(bindings, result)
}
