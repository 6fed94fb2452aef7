package generate

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

func (g *generator) valueForms() []form[valueRule] {
	return []form[valueRule]{
		{16, g.introduce},
		{22, func(t ir.Type, size int) ir.Expr { return g.control(t, size, g.anyValue(t)) }},
		{22, g.use},
		{8, g.structure},
		{18, g.primitive},
		{8, g.libraryCall},
		{10, g.recur},
		{9, g.redex},
		{2, g.mayRaise},
		{2, g.localRecursion},
		{12, g.filledContext},
	}
}

// expr returns an expression of type t with very roughly size nodes.
func (g *generator) expr(t ir.Type, size int) ir.Expr {
	if size <= 1 {
		return g.leaf(t)
	}
	for {
		if e := choose(g, g.values)(t, size); e != nil {
			return e
		}
	}
}

// exprs shares size out among expressions of the types ts.
func (g *generator) exprs(ts []ir.Type, size int) []ir.Expr {
	var es []ir.Expr
	for _, t := range ts {
		share := max(size-1, 0) / len(ts)
		e := g.expr(t, g.between(share/2, share+share/2))
		if g.chance(g.noise) {
			e = g.noisy(e)
		}
		es = append(es, e)
	}
	return es
}

// noisy makes e print, or change what its neighbours read, so that it shows
// when and how often e is evaluated.
func (g *generator) noisy(e ir.Expr) ir.Expr {
	switch {
	case g.pure:
		return e
	case g.chance(70):
		return ir.Let([]ir.Binding{g.mark(0)}, e)
	}
	tick := ir.RefSet.Of(ir.Use(g.clock), ir.IntAddWrap.Of(ir.RefGet.Of(ir.Use(g.clock)), ir.IntLit(1)))
	return ir.Let([]ir.Binding{ir.Do(tick)}, e)
}

// varsWhere returns the monomorphic variables in scope whose types satisfy is.
func (g *generator) varsWhere(is func(ir.Type) bool) []*ir.Var {
	var vars []*ir.Var
	for _, v := range g.vars {
		if len(v.TypeParams) == 0 && !v.fuelled && is(v.Type) {
			vars = append(vars, v.Var)
		}
	}
	return vars
}

func ofKind(kinds ...ir.Kind) func(ir.Type) bool {
	return func(t ir.Type) bool { return slices.Contains(kinds, ir.KindOf(t)) }
}

func (g *generator) leaf(t ir.Type) ir.Expr {
	if g.chance(10) {
		if refs := g.varsWhere(identicalTo(ir.RefOf(t))); len(refs) > 0 {
			return ir.RefGet.Of(ir.Use(recent(g, refs)))
		}
	}
	if vars := g.varsWhere(identicalTo(t)); len(vars) > 0 && (g.chance(80) || ir.KindOf(t) == ir.VarKind) {
		return ir.Use(recent(g, vars))
	}
	return g.introduce(t, 0)
}

// introduce makes a value of type t with that type's own form.
func (g *generator) introduce(t ir.Type, size int) ir.Expr {
	parts := ir.TypeParts(t)
	switch ir.KindOf(t) {
	case ir.VarKind:
		return g.leaf(t)
	case ir.TupleKind:
		return &ir.Tuple{Elems: g.exprs(parts, size), Labels: t.(*ir.TupleType).Labels}
	case ir.FuncKind:
		return g.lambda(t.(*ir.FuncType), size-1)
	case ir.BoolKind:
		return ir.BoolLit(g.chance(50))
	case ir.DataKind:
		return g.construct(t, size)
	case ir.BoxKind:
		return g.makeCode(parts[0], size)
	case ir.DynKind:
		return g.makeDyn(size)
	case ir.RefKind:
		return ir.RefNew.Of(g.expr(parts[0], size-1))
	case ir.LazyKind:
		return g.thunk(parts[0], size)
	case ir.ArrayKind:
		if !g.calm && g.chance(10) {
			return &ir.Op{Prim: ir.ArrayEmpty, TypeArgs: parts}
		}
		return ir.ArrayNew.Of(g.number(2, 4), g.expr(parts[0], size-1))
	case ir.TagKind:
		return &ir.Op{Prim: ir.ExnTag, TypeArgs: parts, Args: []ir.Expr{ir.StringLit(g.name("Tag"))}}
	case ir.ExnKind:
		if size <= 1 {
			return ir.ExnMake.Of(g.predefinedTag(), ir.Group())
		}
		return g.exception(size)
	}
	if g.calm && ir.KindOf(t) == ir.IntKind {
		return g.literal(t, 0)
	}
	return g.literal(t, 12)
}

// construct makes a value of a data type, and at size 0 one that ends soon.
func (g *generator) construct(t ir.Type, size int) ir.Expr {
	cons := constructors(t)
	con := cons[0]
	switch {
	case !con.Decl.IsBoxed():
		con = pick(g, cons...)
	case size > 0 && len(cons) > 1 && g.chance(90):
		con = pick(g, cons[1:]...)
	case size == 0 && slices.Contains(g.library.Types, con.Decl) && ofKind(ir.IntKind, ir.StringKind, ir.VarKind)(ir.TypeParts(t)[0]) && g.chance(40):
		con = cons[1]
	}
	return &ir.Construct{Con: con, TypeArgs: ir.TypeParts(t), Args: g.exprs(fields(con, t), size)}
}

// structure makes a value of many cells, for recursion to have work to do.
func (g *generator) structure(t ir.Type, size int) ir.Expr {
	cons := holders(t, t)
	if len(cons) == 0 {
		return nil
	}
	e := g.leaf(t)
	for range min(g.between(2, 4), size) {
		inner := e
		e = g.under(pick(g, cons...), t, t, size/4, func() ir.Expr { return inner })
	}
	return e
}

func (g *generator) lambda(t *ir.FuncType, size int) *ir.Lambda {
	params := g.newVars(t.Params)
	defer g.enter(params...)()
	return ir.Fn(params, g.expr(t.Result, size))
}

// A route leads from a variable to a part of its value. Each step is the index
// of one of a type's parts: a function's result, an element, or a ref's content.
type route struct {
	from  variable
	steps []int
	types ir.TypeSubst
}

// routes returns the ways, of at most three steps, from v to a value of type t.
func routes(v variable, t ir.Type) []route {
	var found []route
	var search func(at ir.Type, steps []int)
	search = func(at ir.Type, steps []int) {
		if s := ir.BindTypes(v.TypeParams, nil); (len(steps) > 0 || !v.fuelled) && solve(s, at, t) {
			found = append(found, route{v, steps, s})
		}
		if len(steps) == 3 || !ofKind(ir.FuncKind, ir.TupleKind, ir.RefKind, ir.ArrayKind, ir.LazyKind)(at) {
			return
		}
		parts := ir.TypeParts(at)
		for i, part := range parts {
			if ir.KindOf(at) != ir.FuncKind || i == len(parts)-1 {
				search(part, append(slices.Clip(steps), i))
			}
		}
	}
	search(v.Type, nil)
	return found
}

func (g *generator) follow(r route, size int) ir.Expr {
	var e ir.Expr = ir.Use(r.from.Var, g.instance(r.from.TypeParams, r.types)...)
	for n, i := range r.steps {
		switch t := ir.TypeOf(e).(type) {
		case *ir.FuncType:
			if g.cheap {
				return nil
			}
			args := g.arguments(t.Params, size/len(r.steps))
			if n == 0 && r.from.fuelled {
				args[0] = g.fuel()
			}
			e = ir.Apply(e, args...)
		case *ir.TupleType:
			e = g.selection(e, t, i)
		default:
			if ir.KindOf(t) == ir.RefKind {
				e = ir.RefGet.Of(e)
			} else if ir.KindOf(t) == ir.LazyKind {
				e = ir.Force.Of(e)
			} else {
				e = ir.ArrayGet.Of(e, g.index())
			}
		}
	}
	return e
}

// arguments is exprs, but seldom gives a function an empty list or tree.
func (g *generator) arguments(ts []ir.Type, size int) []ir.Expr {
	args := g.exprs(ts, size)
	for i, arg := range args {
		if c, ok := arg.(*ir.Construct); ok && len(c.Args) == 0 && len(holders(ts[i], ts[i])) > 0 && g.chance(75) {
			args[i] = g.structure(ts[i], 3)
		}
	}
	return args
}

func (g *generator) selection(x ir.Expr, t *ir.TupleType, i int) ir.Expr {
	if len(t.Labels) > 0 && g.chance(80) {
		return &ir.Select{X: x, Label: t.Labels[i]}
	}
	return ir.Elem(x, i)
}

// index is most often within the bounds of an array.
func (g *generator) index() ir.Expr {
	if g.risks(15) {
		return g.leaf(ir.Int)
	}
	return g.number(0, 1)
}

// risks decides whether to do something that may well raise.
func (g *generator) risks(percent int) bool {
	return !g.pure && g.chance(percent) && (!g.calm || g.chance(10))
}

// use gets a value out of a variable in scope.
func (g *generator) use(t ir.Type, size int) ir.Expr {
	var all []route
	for _, v := range g.vars {
		for _, r := range routes(v, t) {
			if len(r.steps) > 0 || len(v.TypeParams) > 0 || size < 5 {
				all = append(all, r)
			}
		}
	}
	if len(all) == 0 {
		return nil
	}
	return g.follow(recent(g, all), size)
}

// exercise calls the function f, and goes on calling as long as it is curried.
func (g *generator) exercise(f variable, size int) ir.Expr {
	r := route{from: f}
	for t, ok := f.Type.(*ir.FuncType); ok && (r.steps == nil || g.chance(70)); t, ok = t.Result.(*ir.FuncType) {
		r.steps = append(r.steps, len(t.Params))
	}
	return g.follow(r, size)
}

func (g *generator) libraryCall(t ir.Type, size int) ir.Expr {
	// A function that can return any type would crowd out those made for t.
	var special, general []route
	for _, b := range g.library.Bindings {
		f := libraryFun(b).Var
		for _, r := range routes(variable{Var: f}, t) {
			switch result := f.Type.(*ir.FuncType).Result; {
			case f.Name == "copy_into" || f.Name == "member" && len(r.steps) == 0:
			case f.Name == "member":
				r.types[f.TypeParams[0]] = g.equatableType()
				special = append(special, r)
			case len(r.steps) > 1 || ir.KindOf(result) == ir.VarKind:
				general = append(general, r)
			default:
				special = append(special, r)
			}
		}
	}
	if len(special) > 0 && g.chance(60) {
		return g.follow(pick(g, special...), size+4)
	}
	return g.follow(pick(g, general...), size)
}

func (g *generator) equatableType() ir.Type {
	for {
		if t := g.typ(); equatable(t) {
			return t
		}
	}
}

// opaque hides a value from constant folding.
func (g *generator) opaque(e ir.Expr) ir.Expr {
	return ir.Apply(ir.Use(g.libraryVar("opaque"), ir.TypeOf(e)), e)
}

// redex makes a value and takes it apart at once, which invites a simplifier to
// drop or reorder the operands.
func (g *generator) redex(t ir.Type, size int) ir.Expr {
	others := repeat(pick(g, 0, 1, 1, 2), g.typ)
	maker := g.introduce
	if g.chance(35) {
		maker = g.expr
	}
	switch g.rand.IntN(3) {
	case 0:
		return ir.Apply(maker(ir.FuncOf(others, t), size/2+1), g.exprs(others, size/2)...)
	case 1:
		i := g.between(0, len(others))
		return ir.Elem(maker(ir.TupleOf(slices.Insert(others, i, t)...), size-1), i)
	}
	if u := pick(g, g.pool...); 0 < len(constructors(u)) && len(constructors(u)) <= 3 {
		return g.arms(maker(u, size/2), func(fields []*ir.Var) ir.Expr { return g.flowWith(fields, t, size/3, g.anyValue(t)) })
	}
	return nil
}

// filledContext builds a value from the outside in.
func (g *generator) filledContext(t ir.Type, size int) ir.Expr {
	if !g.contexts {
		return nil
	}
	var k ir.Expr = &ir.Op{Prim: ir.ContextEmpty, TypeArgs: []ir.Type{t}}
	hole := t
	for cells := g.between(1, 3); cells > 0 && len(constructors(hole)) > 0; cells-- {
		con := pick(g, constructors(hole)...)
		if ts := fields(con, hole); len(ts) > 0 {
			i := g.rand.IntN(len(ts))
			e := &ir.Extend{Ctx: k, Con: con, TypeArgs: ir.TypeParts(hole), Hole: i}
			for t, _ := ts[i].(*ir.TupleType); t != nil && len(t.Elems) > 0 && g.chance(75); t, _ = t.Elems[i].(*ir.TupleType) {
				i = g.rand.IntN(len(t.Elems))
				e.Path = append(e.Path, ir.PathStep{Index: i, Width: len(t.Elems), Labels: t.Labels})
			}
			ts, hole = e.Types()
			e.Args, k = g.exprs(ts, size/3), e
		}
	}
	if _, extended := k.(*ir.Extend); !extended && g.chance(90) {
		return nil
	} else if extended && g.chance(15) { // nothing may read a root whose hole is open
		return ir.Let([]ir.Binding{ir.Do(ir.ContextRoot.Of(k))}, g.expr(t, size/3))
	}
	return ir.ContextApply.Of(k, g.expr(hole, size/3))
}
