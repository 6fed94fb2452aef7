package regions

import "github.com/tilia-ir/tilia/ir"

func (b *boxer) ident(e *ir.Ident) *ir.Ident {
	return ir.At(e.Origin, ir.Use(b.renew.Var(e.Var), b.all(e.TypeArgs)...))
}

func (b *boxer) exprs(es []ir.Expr) (out []ir.Expr) {
	for _, e := range es {
		out = append(out, b.expr(e))
	}
	return out
}

func (b *boxer) lambda(e *ir.Lambda) *ir.Lambda {
	return &ir.Lambda{Origin: e.Origin, Params: b.renew.Vars(e.Params), Body: b.expr(e.Body), Conv: e.Conv}
}

func (b *boxer) expr(e ir.Expr) ir.Expr {
	switch e := e.(type) {
	case *ir.Ident:
		if b.named[e.Var] != nil {
			return b.box(b.ident(e))
		}
		return b.ident(e)
	case *ir.Lambda:
		return b.box(b.lambda(e))
	case *ir.Call:
		return &ir.Call{Origin: e.Origin, Fn: b.open(e.Fn), Args: b.exprs(e.Args), MustTail: e.MustTail}
	case *ir.Op:
		return b.op(e)
	case *ir.Tuple:
		return b.box(&ir.Tuple{Origin: e.Origin, Elems: b.exprs(e.Elems), Labels: e.Labels})
	case *ir.Select:
		return &ir.Select{Origin: e.Origin, X: b.open(e.X), Index: e.Index, Label: e.Label}
	case *ir.Construct:
		return b.box(&ir.Construct{Origin: e.Origin, Con: b.decls.Con(e, e.Con), TypeArgs: b.all(e.TypeArgs), Args: b.exprs(e.Args)})
	case *ir.Extend:
		return &ir.Extend{Origin: e.Origin, Ctx: b.expr(e.Ctx), Con: b.decls.Con(e, e.Con), TypeArgs: b.all(e.TypeArgs), Args: b.exprs(e.Args), Hole: e.Hole}
	case *ir.Match:
		m := &ir.Match{Origin: e.Origin, X: b.open(e.X)}
		for _, arm := range e.Arms {
			if arm.Con != nil {
				arm.Con, arm.Vars = b.decls.Con(e, arm.Con), b.renew.Vars(arm.Vars)
			}
			arm.Body = b.expr(arm.Body)
			m.Arms = append(m.Arms, arm)
		}
		if e.Default != nil {
			m.Default = b.expr(e.Default)
		}
		return m
	case *ir.Block:
		block := &ir.Block{Origin: e.Origin}
		for _, binding := range e.Bindings {
			block.Bindings = append(block.Bindings, b.binding(binding))
		}
		block.Body = b.expr(e.Body)
		return block
	case *ir.Join:
		return b.join(e)
	case *ir.Jump:
		return &ir.Jump{Origin: e.Origin, Label: b.labels[e.Label], Args: b.exprs(e.Args)}
	case *ir.Raise:
		return &ir.Raise{Origin: e.Origin, X: b.expr(e.X), Type: b.typ(e.Type)}
	case *ir.Try:
		return &ir.Try{Origin: e.Origin, Body: b.expr(e.Body), Var: b.renew.Var(e.Var), Handler: b.expr(e.Handler)}
	}
	return b.box(e) // a literal
}

// op opens the operands that the primitive takes at types of its own choosing.
func (b *boxer) op(e *ir.Op) ir.Expr {
	op := &ir.Op{Origin: e.Origin, Prim: e.Prim, TypeArgs: b.all(e.TypeArgs)}
	for i, arg := range e.Args {
		if needsBox(e.Prim.Params[i]) {
			op.Args = append(op.Args, b.open(arg))
		} else {
			op.Args = append(op.Args, b.expr(arg))
		}
	}
	if needsBox(e.Prim.Result) {
		return b.box(op)
	}
	return op
}

func (b *boxer) binding(binding ir.Binding) ir.Binding {
	if funs, ok := binding.(*ir.Funs); ok {
		out := &ir.Funs{Origin: funs.Origin}
		for _, d := range funs.Defs {
			out.Defs = append(out.Defs, ir.Fun{Var: b.renew.Var(d.Var), Lambda: b.lambda(d.Lambda)})
		}
		return out
	}
	val := binding.(*ir.Val)
	if l := b.named[val.Var]; l != nil {
		return &ir.Val{Origin: val.Origin, Var: b.renew.Var(val.Var), Value: b.lambda(l)}
	}
	return &ir.Val{Origin: val.Origin, Var: b.renew.Var(val.Var), Value: b.expr(val.Value)}
}

func (b *boxer) join(e *ir.Join) ir.Expr {
	for _, p := range e.Points {
		b.labels[p.Label] = &ir.Label{Name: p.Label.Name, Type: b.typ(p.Label.Type)}
	}
	join := &ir.Join{Origin: e.Origin}
	for _, p := range e.Points {
		join.Points = append(join.Points, ir.Point{Label: b.labels[p.Label], Params: b.renew.Vars(p.Params), Body: b.expr(p.Body)})
	}
	join.Body = b.expr(e.Body)
	return join
}
