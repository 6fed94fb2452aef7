package reconv

import (
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
)

// Rebuild returns the program with the convention conv(class, old) on each
// arrow. It applies finish to each node of the old program and its rebuilt form,
// children first; the two have the same shape, but for twins.
func (c *Classes) Rebuild(conv func(class effects.Var, old ir.Conv) ir.Conv, finish func(old, rebuilt ir.Expr) ir.Expr) *ir.Program {
	r := rebuilder{
		Classes: c, conv: conv, finish: finish,
		decls:  map[*ir.TypeDecl]*ir.TypeDecl{},
		fixed:  map[ir.Type]ir.Type{},
		vars:   map[*ir.Var]*ir.Var{},
		labels: map[*ir.Label]*ir.Label{},
		twins:  map[*ir.Var][]ir.Fun{},
	}
	types := r.declare(c.program.Types)
	p := c.program.WithBindings(r.expr(c.program.Body()).(*ir.Block).Bindings)
	p.Types = types
	return p
}

type rebuilder struct {
	*Classes
	conv   func(effects.Var, ir.Conv) ir.Conv
	finish func(old, rebuilt ir.Expr) ir.Expr

	decls  map[*ir.TypeDecl]*ir.TypeDecl
	fixed  map[ir.Type]ir.Type // the types whose parts are the same at every use
	vars   map[*ir.Var]*ir.Var
	labels map[*ir.Label]*ir.Label
	twins  map[*ir.Var][]ir.Fun // of each known function, by its new variable
}

// declare renews all the data types if a field of any gets a new convention.
func (r *rebuilder) declare(decls []*ir.TypeDecl) []*ir.TypeDecl {
	if !slices.ContainsFunc(decls, r.changesFields) {
		return decls
	}
	clear(r.fixed)
	renewed := slices.Clone(decls)
	for i, d := range decls {
		if !d.IsOpaque() {
			renewed[i] = ir.NewData(d.Name)
			renewed[i].Origin, r.decls[d] = d.Origin, renewed[i]
		}
	}
	for _, d := range decls {
		for _, c := range d.Cons {
			r.decls[d].AddCon(c.Name, r.fields(c)...)
		}
	}
	return renewed
}

func (r *rebuilder) changesFields(d *ir.TypeDecl) bool {
	return slices.ContainsFunc(d.Cons, func(c *ir.Con) bool { return !slices.Equal(c.Fields, r.fields(c)) })
}

func (r *rebuilder) fields(c *ir.Con) (fields []ir.Type) {
	for i, t := range c.Fields {
		fields = append(fields, r.typ(t, r.flow.Field(c, i)))
	}
	return fields
}

func (r *rebuilder) con(c *ir.Con) *ir.Con {
	if c != nil && r.decls[c.Decl] != nil {
		return r.decls[c.Decl].Cons[c.Index]
	}
	return c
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

func (r *rebuilder) binder(v *ir.Var) *ir.Var {
	if v == nil {
		return nil
	}
	t := r.typ(v.Type, r.flow.Var(v))
	if t == v.Type {
		return v
	}
	w := v.Fresh()
	w.Type, r.vars[v] = t, w
	return w
}

func (r *rebuilder) binders(vars []*ir.Var) []*ir.Var {
	vars = slices.Clone(vars)
	for i, v := range vars {
		vars[i] = r.binder(v)
	}
	return vars
}

func (r *rebuilder) expr(e ir.Expr) ir.Expr {
	switch e := e.(type) {
	case *ir.Ident:
		return r.finish(e, r.value(e))
	case *ir.Call:
		return r.finish(e, r.call(e))
	case *ir.Block:
		return r.finish(e, r.block(e))
	}
	return r.finish(e, ir.MapChildren(r.retype(e), r.expr))
}

func (r *rebuilder) use(e *ir.Ident) *ir.Ident {
	if v, ok := r.vars[e.Var]; ok {
		return &ir.Ident{Origin: e.Origin, Var: v}
	}
	return e
}

func (r *rebuilder) call(e *ir.Call) *ir.Call {
	n := *e
	if id, ok := e.Fn.(*ir.Ident); ok {
		n.Fn = r.finish(id, r.use(id))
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

// retype renews what the node e itself binds and mentions, but not its children.
func (r *rebuilder) retype(e ir.Expr) ir.Expr {
	switch e := e.(type) {
	case *ir.Lambda:
		n := *e
		n.Params, n.Conv = r.binders(e.Params), r.conv(r.Of(r.flow.Lambda(e)), e.Conv)
		return &n
	case *ir.Op:
		n := *e
		n.TypeArgs = slices.Clone(e.TypeArgs)
		for i, t := range e.TypeArgs {
			n.TypeArgs[i] = r.typ(t, r.flow.TypeArg(e, i))
		}
		return &n
	case *ir.Construct:
		n := *e
		n.Con = r.con(e.Con)
		return &n
	case *ir.Extend:
		n := *e
		n.Con = r.con(e.Con)
		return &n
	case *ir.Match:
		n := *e
		n.Arms = slices.Clone(e.Arms)
		for i, arm := range e.Arms {
			n.Arms[i].Con, n.Arms[i].Vars = r.con(arm.Con), r.binders(arm.Vars)
		}
		return &n
	case *ir.Join:
		n := *e
		n.Points = slices.Clone(e.Points)
		for i, p := range e.Points {
			r.labels[p.Label] = &ir.Label{Name: p.Label.Name, Type: r.typ(p.Label.Type, r.flow.Label(p.Label))}
			n.Points[i].Label, n.Points[i].Params = r.labels[p.Label], r.binders(p.Params)
		}
		return &n
	case *ir.Jump:
		n := *e
		n.Label = r.labels[e.Label]
		return &n
	case *ir.Raise:
		n := *e
		n.Type = r.typ(e.Type, r.flow.Expr(e))
		return &n
	case *ir.LetRegion:
		n := *e
		n.Regions = r.binders(e.Regions)
		return &n
	}
	return e
}
