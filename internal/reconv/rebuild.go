package reconv

import (
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/internal/retype"
	"github.com/tilia-ir/tilia/ir"
)

// Rebuild returns the program with the convention conv(class, old) on each
// arrow. It applies finish to each node of the old program and its rebuilt form,
// children first; the two have the same shape, but for twins.
func (c *Classes) Rebuild(conv func(class effects.Var, old ir.Conv) ir.Conv, finish func(old, rebuilt ir.Expr) ir.Expr) *ir.Program {
	r := &rebuilder{Classes: c, conv: conv, decls: retype.Decls{}, fixed: map[ir.Type]ir.Type{}, twins: map[*ir.Var][]ir.Fun{}}
	r.Rewriter = retype.Rewriter{Type: r.typeAt, Con: r.decls.Con, Finish: finish}
	if slices.ContainsFunc(c.program.Types, r.changesFields) {
		clear(r.fixed)
		r.decls.Renew(c.program.Types, r.field)
	}
	p := c.program.WithBindings(r.expr(c.program.Body()).(*ir.Block).Bindings)
	p.Types = r.decls.All(p.Types)
	return p
}

type rebuilder struct {
	*Classes
	retype.Rewriter
	conv func(effects.Var, ir.Conv) ir.Conv

	decls retype.Decls         // all the data types, if a field of any gets a new convention
	fixed map[ir.Type]ir.Type  // the types whose parts are the same at every use
	twins map[*ir.Var][]ir.Fun // of each known function, by its new variable
}

func (r *rebuilder) changesFields(d *ir.TypeDecl) bool {
	for _, c := range d.Cons {
		for i, t := range c.Fields {
			if r.field(c, i) != t {
				return true
			}
		}
	}
	return false
}

func (r *rebuilder) field(c *ir.Con, i int) ir.Type { return r.typ(c.Fields[i], r.flow.Field(c, i)) }

func (r *rebuilder) typeAt(at retype.Site, t ir.Type) ir.Type {
	switch op, isOp := at.Expr.(*ir.Op); {
	case at.Var != nil:
		return r.typ(t, r.flow.Var(at.Var))
	case at.Label != nil:
		return r.typ(t, r.flow.Label(at.Label))
	case isOp:
		return r.typ(t, r.flow.TypeArg(op, at.Index))
	}
	return r.typ(t, r.flow.Expr(at.Expr))
}

// typ rebuilds the type t, whose annotation is arrows.
func (r *rebuilder) typ(t ir.Type, arrows []effects.Var) ir.Type {
	t = r.parts(t, arrows)
	if f, ok := t.(*ir.FuncType); ok {
		if conv := r.conv(r.Of(arrows[0]), f.Conv); conv != f.Conv {
			return &ir.FuncType{Params: f.Params, Result: f.Result, Conv: conv}
		}
	}
	return t
}

// parts rebuilds all of t but its own convention.
func (r *rebuilder) parts(t ir.Type, arrows []effects.Var) ir.Type {
	fixed := len(arrows) == 0 || len(arrows) == 1 && ir.KindOf(t) == ir.FuncKind
	u, ok := r.fixed[t]
	if ok {
		return u
	}
	if named, ok := t.(*ir.Named); ok && r.decls[named.Decl] != nil {
		u = r.decls[named.Decl].Of()
	} else {
		parts := r.flow.Parts(t, arrows)
		u = ir.MapType(t, func(part ir.Type) ir.Type {
			part, parts = r.typ(part, parts[0]), parts[1:]
			return part
		})
	}
	if fixed {
		r.fixed[t] = u
	}
	return u
}

func (r *rebuilder) expr(e ir.Expr) ir.Expr {
	switch e := e.(type) {
	case *ir.Ident:
		return r.Finish(e, r.value(e))
	case *ir.Call:
		return r.Finish(e, r.call(e))
	case *ir.Block:
		return r.Finish(e, r.block(e))
	case *ir.Lambda:
		n := r.Node(e).(*ir.Lambda)
		n.Conv = r.conv(r.Of(r.flow.Lambda(e)), e.Conv)
		n.Body = r.expr(e.Body)
		return r.Finish(e, n)
	}
	return r.Finish(e, ir.MapChildren(r.Node(e), r.expr))
}

func (r *rebuilder) use(e *ir.Ident) *ir.Ident {
	if v := r.Var(e.Var); v != e.Var {
		return &ir.Ident{Origin: e.Origin, Var: v}
	}
	return e
}

func (r *rebuilder) call(e *ir.Call) *ir.Call {
	n := *e
	if id, ok := e.Fn.(*ir.Ident); ok {
		n.Fn = r.Finish(id, r.use(id))
	} else {
		n.Fn = r.expr(e.Fn)
	}
	n.Args = slices.Clone(e.Args)
	for i, arg := range e.Args {
		n.Args[i] = r.expr(arg)
	}
	return &n
}

// value rebuilds a use of a variable other than as the function of a call.
func (r *rebuilder) value(e *ir.Ident) ir.Expr {
	use := r.use(e)
	own, ok := use.Var.Type.(*ir.FuncType)
	if !ok {
		return use
	}
	wanted := r.conv(r.Of(r.flow.Expr(e)[0]), e.Var.Type.(*ir.FuncType).Conv)
	if wanted == own.Conv {
		return use
	}
	return &ir.Ident{Origin: e.Origin, Var: r.twin(use.Var, wanted)}
}
