package expand

import "github.com/tilia-ir/tilia/ir"

// closures writes each closure as a function that calls its code.
func closures(p *ir.Program) *ir.Program {
	return replaceOps(p, func(op *ir.Op) ir.Expr {
		if op.Prim.IsClosure() {
			return openClosure(op)
		}
		return op
	})
}

func openClosure(e *ir.Op) ir.Expr {
	var bindings []ir.Binding
	named := func(name string, operand ir.Expr) ir.Expr {
		if _, ok := operand.(*ir.Ident); ok {
			return operand
		}
		v := &ir.Var{Origin: e.Origin, Name: name, Type: ir.TypeOf(operand)}
		bindings = append(bindings, ir.Bind(v, operand))
		return ir.At(e.Origin, ir.Use(v))
	}
	code, env := named("code", e.Args[0]), named("env", e.Args[1])
	l := &ir.Lambda{Origin: e.Origin}
	for _, t := range e.TypeArgs[1 : len(e.TypeArgs)-1] {
		l.Params = append(l.Params, &ir.Var{Origin: e.Origin, Name: "arg", Type: t})
	}
	l.Body = &ir.Call{Origin: e.Origin, Fn: code, Args: append([]ir.Expr{env}, ir.Uses(l.Params)...)}
	return ir.Let(bindings, l)
}
