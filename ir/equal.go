package ir

import "slices"

// Equal reports whether p and q are the same program up to the names of
// variables, type variables, labels, data types and constructors. Origins do not
// count. A tree too malformed to [Print] is equal only to itself.
func Equal(p, q *Program) bool {
	if p == q || checkShape(p).broken || checkShape(q).broken {
		return p == q
	}
	r := &renaming{
		decls:    map[*TypeDecl]*TypeDecl{},
		typeVars: map[*TypeVar]*TypeVar{},
		vars:     map[*Var]*Var{},
		labels:   map[*Label]*Label{},
		prims:    map[*Prim]*Prim{},
	}
	if len(p.Types) != len(q.Types) || p.Resumable != q.Resumable {
		return false
	}
	for i, d := range p.Types {
		r.decls[d] = q.Types[i]
	}
	return slices.EqualFunc(p.Types, q.Types, r.decl) && slices.EqualFunc(p.Prims, q.Prims, r.primDecl) &&
		r.expr(p.Body(), q.Body())
}

// A renaming pairs the binders of one program with those of another.
type renaming struct {
	decls    map[*TypeDecl]*TypeDecl
	typeVars map[*TypeVar]*TypeVar
	vars     map[*Var]*Var
	labels   map[*Label]*Label
	prims    map[*Prim]*Prim
}

// paired reports whether m pairs a with b. What m does not mention is free or
// predeclared, and pairs with itself.
func paired[T comparable](m map[T]T, a, b T) bool {
	if image, ok := m[a]; ok {
		return image == b
	}
	return a == b
}

func (r *renaming) sameDecl(a, b *TypeDecl) bool {
	return r == nil && a == b || r != nil && paired(r.decls, a, b)
}

func (r *renaming) sameTypeVar(a, b *TypeVar) bool {
	return r == nil && a == b || r != nil && paired(r.typeVars, a, b)
}

func (r *renaming) types(as, bs []Type) bool {
	c := typeComparer{renaming: r}
	return c.all(as, bs)
}

func (r *renaming) typ(a, b Type) bool { return r.types([]Type{a}, []Type{b}) }

func (r *renaming) bindTypeVars(as, bs []*TypeVar) bool {
	return slices.EqualFunc(as, bs, func(a, b *TypeVar) bool { r.typeVars[a] = b; return true })
}

func (r *renaming) decl(a, b *TypeDecl) bool {
	return a.kind == b.kind && a.Go == b.Go && r.bindTypeVars(a.Params, b.Params) &&
		slices.EqualFunc(a.Cons, b.Cons, func(a, b *Con) bool { return r.types(a.Fields, b.Fields) })
}

func (r *renaming) primDecl(a, b *Prim) bool {
	r.prims[a] = b
	return a.Name == b.Name && a.Go == b.Go && a.Effects == b.Effects && a.Laws == b.Laws && a.Unit == b.Unit && slices.Equal(a.Raises, b.Raises) &&
		r.bindTypeVars(a.TypeParams, b.TypeParams) && r.types(a.Params, b.Params) && r.typ(a.Result, b.Result)
}

func (r *renaming) prim(a, b *Prim) bool {
	if a.IsWith() {
		return b.IsWith() && slices.Equal(a.labels, b.labels)
	}
	if a.IsImport() || a.IsExport() || a.IsControl() || a.IsClosure() {
		return a.form == b.form && a.Name == b.Name && a.Go == b.Go
	}
	return paired(r.prims, a, b)
}

func (r *renaming) con(a, b *Con) bool {
	if a == nil || b == nil {
		return a == b
	}
	return a.Index == b.Index && r.sameDecl(a.Decl, b.Decl)
}

func (r *renaming) bind(a, b *Var) bool {
	if a == nil || b == nil {
		return a == b
	}
	return r.pair(a, b) && r.bindTypeVars(a.TypeParams, b.TypeParams) && r.typ(a.Type, b.Type)
}

func (r *renaming) bindAll(as, bs []*Var) bool { return slices.EqualFunc(as, bs, r.bind) }
func (r *renaming) exprs(as, bs []Expr) bool   { return slices.EqualFunc(as, bs, r.expr) }

func (r *renaming) binding(a, b Binding) bool {
	switch a := a.(type) {
	case *Val:
		b, ok := b.(*Val)
		return ok && r.bind(a.Var, b.Var) && r.expr(a.Value, b.Value)
	case *Funs:
		b, ok := b.(*Funs)
		return ok && slices.EqualFunc(a.Defs, b.Defs, func(a, b Fun) bool { return r.pair(a.Var, b.Var) }) &&
			slices.EqualFunc(a.Defs, b.Defs, r.fun)
	}
	return false
}

func (r *renaming) pair(a, b *Var) bool {
	r.vars[a] = b
	return true
}

func (r *renaming) fun(a, b Fun) bool {
	return r.bindTypeVars(a.Var.TypeParams, b.Var.TypeParams) && r.typ(a.signature(), b.signature()) &&
		slices.EqualFunc(a.Lambda.Params, b.Lambda.Params, r.pair) && r.traits(a.Lambda, b.Lambda) && r.expr(a.Lambda.Body, b.Lambda.Body)
}

func (r *renaming) arm(a, b Arm) bool {
	return r.con(a.Con, b.Con) && a.Value == b.Value && r.bindAll(a.Vars, b.Vars) && r.expr(a.Body, b.Body)
}

func (r *renaming) join(a, b *Join) bool {
	return slices.EqualFunc(a.Points, b.Points, func(a, b Point) bool {
		r.labels[a.Label] = b.Label
		return r.typ(a.Label.Type, b.Label.Type) && r.bindAll(a.Params, b.Params)
	}) && slices.EqualFunc(a.Points, b.Points, func(a, b Point) bool {
		return r.expr(a.Body, b.Body)
	}) && r.expr(a.Body, b.Body)
}

// opTypeArgs returns the type arguments of e, given or evident.
func opTypeArgs(e *Op) []Type {
	if len(e.TypeArgs) > 0 {
		return e.TypeArgs
	}
	return deduceTypeArgs(e.Prim.TypeParams, e.Prim.Params, e.Args)
}

func (r *renaming) expr(a, b Expr) bool {
	switch a := a.(type) {
	case *Lit:
		b, ok := b.(*Lit)
		return ok && a.Value == b.Value
	case *Ident:
		b, ok := b.(*Ident)
		return ok && paired(r.vars, a.Var, b.Var) && r.types(a.TypeArgs, b.TypeArgs)
	case *Lambda:
		b, ok := b.(*Lambda)
		return ok && a.Conv == b.Conv && r.traits(a, b) && r.bindAll(a.Params, b.Params) && r.expr(a.Body, b.Body)
	case *Call:
		b, ok := b.(*Call)
		return ok && a.Bounce == b.Bounce && a.MustTail == b.MustTail && r.expr(a.Fn, b.Fn) && r.exprs(a.Args, b.Args)
	case *Op:
		b, ok := b.(*Op)
		return ok && r.prim(a.Prim, b.Prim) && r.exprs(a.Args, b.Args) && r.types(opTypeArgs(a), opTypeArgs(b))
	case *Tuple:
		b, ok := b.(*Tuple)
		return ok && slices.Equal(a.Labels, b.Labels) && r.exprs(a.Elems, b.Elems)
	case *Select:
		b, ok := b.(*Select)
		return ok && a.sameElement(b) && r.expr(a.X, b.X)
	case *Construct:
		b, ok := b.(*Construct)
		return ok && r.con(a.Con, b.Con) && r.types(a.TypeArgs, b.TypeArgs) && r.exprs(a.Args, b.Args) && r.expr(a.At, b.At)
	case *Match:
		b, ok := b.(*Match)
		return ok && r.expr(a.X, b.X) && slices.EqualFunc(a.Arms, b.Arms, r.arm) && r.expr(a.Default, b.Default)
	case *Block:
		b, ok := b.(*Block)
		return ok && slices.EqualFunc(a.Bindings, b.Bindings, r.binding) && r.expr(a.Body, b.Body)
	case *Join:
		b, ok := b.(*Join)
		return ok && r.join(a, b)
	case *Jump:
		b, ok := b.(*Jump)
		return ok && paired(r.labels, a.Label, b.Label) && r.exprs(a.Args, b.Args)
	case *Raise:
		b, ok := b.(*Raise)
		return ok && r.typ(a.Type, b.Type) && r.expr(a.X, b.X)
	case *Try:
		b, ok := b.(*Try)
		return ok && a.Direct == b.Direct && r.expr(a.Body, b.Body) && r.pair(a.Var, b.Var) && r.expr(a.Handler, b.Handler)
	case *Extend:
		b, ok := b.(*Extend)
		return ok && a.SameHole(b) && r.con(a.Con, b.Con) && r.types(a.TypeArgs, b.TypeArgs) &&
			r.expr(a.Ctx, b.Ctx) && r.exprs(a.Args, b.Args) && r.expr(a.At, b.At)
	case *LetRegion:
		b, ok := b.(*LetRegion)
		return ok && r.bindAll(a.Regions, b.Regions) && r.expr(a.Body, b.Body)
	}
	return a == nil && b == nil
}
