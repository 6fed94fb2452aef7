package generate

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// A recursion is a function that may be called from inside its own group, given
// a first argument that is smaller than the caller's.
type recursion struct {
	f       *ir.Var
	smaller func() ir.Expr
}

// enterFunction starts the scope of a function's definition, which is sometimes
// polymorphic and sometimes pure. The function must have a parameter of each
// of the new type variables.
func (g *generator) enterFunction() (typeParams []*ir.TypeVar, leave func()) {
	leave = g.enter()
	typeParams = g.newTypeVars(pick(g, 0, 0, 0, 1, 1, 2))
	g.typeVars = append(slices.Clip(g.typeVars), typeParams...)
	g.pure = g.pure || g.chance(25)
	return typeParams, leave
}

// signature picks a function type with at least the parameters first. The rest
// may be plain, in one tuple, curried, or too many for registers.
func (g *generator) signature(first []ir.Type, result ir.Type) *ir.FuncType {
	rest := repeat(g.between(0, 2), g.typ)
	switch n := g.rand.IntN(100); {
	case n < 18:
		rest = []ir.Type{ir.TupleOf(append(rest, g.typ())...)}
	case n < 32:
		result = ir.FuncOf([]ir.Type{g.typ()}, result)
	case n < 36:
		rest = repeat(g.between(6, 11), g.scalar)
	}
	return ir.FuncOf(slices.Concat(first, rest), result)
}

func (g *generator) plainFunction(size int) ir.Binding {
	typeParams, leave := g.enterFunction()
	t := g.signature(term.AsTypes(typeParams), g.typ())
	f := g.newVar(t)
	f.TypeParams = typeParams
	def := ir.Fun{Var: f, Lambda: g.lambda(t, size+2)}
	if inner, curried := t.Result.(*ir.FuncType); curried && g.chance(60) {
		g.declare(def.Lambda.Params...)
		def.Lambda.Body = g.lambda(inner, size+2)
	}
	leave()
	g.declare(f)
	return &ir.Funs{Defs: []ir.Fun{def}}
}

func (g *generator) fuel() ir.Expr {
	if n := g.number(0, 4); g.chance(20) {
		return g.opaque(n)
	}
	return g.number(2, 4)
}

func (g *generator) decrement(n *ir.Var) ir.Expr {
	return pick(g, ir.IntSub, ir.IntSubWrap).Of(ir.Use(n), ir.IntLit(1))
}

// countdown chooses done if n, which is not negative, is 0.
func (g *generator) countdown(n *ir.Var, done, more ir.Expr) ir.Expr {
	switch g.rand.IntN(3) {
	case 0:
		return &ir.Match{X: ir.Use(n), Arms: []ir.Arm{{Value: ir.IntConst(0), Body: done}}, Default: more}
	case 1:
		return ir.If(ir.IntGt.Of(ir.Use(n), ir.IntLit(0)), more, done)
	}
	return ir.If(ir.IntLe.Of(ir.Use(n), ir.IntLit(0)), done, more)
}

// recursiveType picks a data type that has a field of its own type.
func (g *generator) recursiveType() ir.Type {
	for range 4 {
		if t := pick(g, g.pool...); len(holders(t, t)) > 0 {
			return t
		}
	}
	return pick(g, g.list, g.list, g.tree).Of(g.smallType())
}

// holders returns the constructors of t that have a field of type part.
func holders(t, part ir.Type) []*ir.Con {
	return slices.DeleteFunc(slices.Clone(constructors(t)), func(con *ir.Con) bool {
		return !slices.ContainsFunc(fields(con, t), identicalTo(part))
	})
}

// recursiveFunctions makes a group that recurs on fuel or on a data type.
func (g *generator) recursiveFunctions(size int) ir.Binding {
	if g.cheap {
		return nil
	}
	typeParams, leave := g.enterFunction()
	measure, result := ir.Type(ir.Int), g.typ()
	if g.chance(35) {
		measure = g.recursiveType()
	}
	if g.chance(50) {
		result = g.recursiveType()
	}
	group := repeat(pick(g, 1, 1, 1, 2, 2, 3), func() *ir.Var {
		f := g.newVar(g.signature(append([]ir.Type{measure}, term.AsTypes(typeParams)...), result))
		f.TypeParams = typeParams
		if g.chance(25) {
			result = pick(g, g.pool...)
		}
		return f
	})
	funs := &ir.Funs{}
	for _, f := range group {
		funs.Defs = append(funs.Defs, ir.Fun{Var: f, Lambda: g.recursiveLambda(f, group, size/len(group)+4)})
	}
	leave()
	for _, f := range group {
		g.vars = append(slices.Clip(g.vars), variable{f, ir.KindOf(measure) == ir.IntKind})
	}
	return funs
}

func (g *generator) recursiveLambda(f *ir.Var, group []*ir.Var, size int) *ir.Lambda {
	t := f.Type.(*ir.FuncType)
	params := g.newVars(t.Params)
	defer g.enter(params...)()
	measure := params[0]
	if ir.KindOf(measure.Type) == ir.IntKind {
		done := g.expr(t.Result, size/4)
		return ir.Fn(params, g.countdown(measure, done, g.step(t.Result, group, size, func() ir.Expr { return g.decrement(measure) })))
	}
	return ir.Fn(params, g.arms(ir.Use(measure), func(fields []*ir.Var) ir.Expr {
		defer g.enter(fields...)()
		parts := slices.DeleteFunc(slices.Clone(fields), func(v *ir.Var) bool { return !ir.Identical(v.Type, measure.Type) })
		if len(parts) == 0 {
			return g.expr(t.Result, size/4)
		}
		return g.step(t.Result, group, size, func() ir.Expr { return ir.Use(pick(g, parts...)) })
	}))
}

// step is the case of a recursive function that calls its group.
func (g *generator) step(t ir.Type, group []*ir.Var, size int, smaller func() ir.Expr) ir.Expr {
	defer g.enter()()
	for _, f := range group {
		g.recursions = append(slices.Clip(g.recursions), recursion{f, smaller})
	}
	own := g.recursions[len(g.recursions)-len(group):]
	return g.flow(t, size, g.either(85, func(size int) ir.Expr { return g.around(pick(g, own...), t, size) }, g.anyValue(t)))
}

// around returns an expression of type t that calls r: as a tail call, under
// constructors, under an operator, or before something else.
func (g *generator) around(r recursion, t ir.Type, size int) ir.Expr {
	result := r.f.Type.(*ir.FuncType).Result
	same := ir.Identical(result, t)
	cons := holders(t, result)
	switch {
	case len(cons) > 0 && g.chance(50):
		return g.under(pick(g, cons...), t, result, size, func() ir.Expr {
			if g.chance(20) {
				return g.around(r, result, size/2)
			}
			return g.recursiveCall(r, size/2)
		})
	case same && ofKind(ir.IntKind, ir.StringKind, ir.FloatKind, ir.WordKind)(t) && g.chance(40):
		ops := slices.DeleteFunc(ir.Prims(), func(p *ir.Prim) bool { return p.Laws == 0 || !ir.Identical(p.Result, t) })
		args := []ir.Expr{g.expr(t, size/2), g.recursiveCall(r, size/2)}
		if g.chance(50) {
			slices.Reverse(args)
		}
		return pick(g, ops...).Of(args...)
	case same && g.chance(65):
		return g.recursiveCall(r, size)
	}
	defer g.enter()()
	call := g.bind(g.recursiveCall(r, size/2))
	v := g.vars[len(g.vars)-1]
	if len(cons) > 0 {
		bindings := append([]ir.Binding{call}, repeat(g.between(0, 1), func() ir.Binding { return g.binding(size / 3) })...)
		return ir.Let(bindings, g.under(pick(g, cons...), t, result, size/2, func() ir.Expr { return ir.Use(v.Var) }))
	}
	return ir.Let([]ir.Binding{call}, g.expr(t, size/2+1))
}

// under applies con, with inner as one of its fields of type part.
func (g *generator) under(con *ir.Con, t, part ir.Type, size int, inner func() ir.Expr) ir.Expr {
	ts := fields(con, t)
	e := &ir.Construct{Con: con, TypeArgs: ir.TypeParts(t), Args: g.exprs(ts, size+len(ts))}
	for _, i := range g.rand.Perm(len(ts)) {
		if ir.Identical(ts[i], part) {
			e.Args[i] = inner()
			break
		}
	}
	return e
}

func (g *generator) recur(t ir.Type, size int) ir.Expr {
	if len(g.recursions) == 0 || g.cheap {
		return nil
	}
	if r := recent(g, g.recursions); ir.Identical(r.f.Type.(*ir.FuncType).Result, t) {
		return g.recursiveCall(r, size)
	}
	return nil
}

func (g *generator) recursiveCall(r recursion, size int) ir.Expr {
	args := append([]ir.Expr{r.smaller()}, g.exprs(r.f.Type.(*ir.FuncType).Params[1:], size)...)
	return g.call(ir.Use(r.f, term.AsTypes(r.f.TypeParams)...), args, 20)
}

// call calls f, so many times in a hundred by a way that hides which function it
// is. A call in tail position stays a tail call.
func (g *generator) call(f *ir.Ident, args []ir.Expr, percent int) ir.Expr {
	if !g.chance(percent) {
		return ir.Apply(f, args...)
	}
	t := ir.TypeOf(f)
	switch g.rand.IntN(4) {
	case 0:
		return ir.Apply(g.opaque(f), args...)
	case 1:
		return ir.Apply(ir.Elem(g.opaque(ir.Group(g.leaf(ir.Int), f)), 1), args...)
	case 2:
		h, some := g.newVar(t), g.option.Cons[1]
		m := ir.Switch(g.opaque(some.Of(f)), ir.Case(some, []*ir.Var{h}, ir.Apply(ir.Use(h), args...)))
		m.Default = g.leaf(t.(*ir.FuncType).Result)
		return m
	}
	return g.postponed(ir.Apply(f, args...))
}

// postponed evaluates e in a closure, which another function calls last.
func (g *generator) postponed(e ir.Expr) ir.Expr {
	return ir.Apply(ir.Use(g.libraryVar("later"), ir.TypeOf(e)), g.number(0, 2), ir.Fn(nil, e))
}

// localRecursion defines a recursive group and uses it at once.
func (g *generator) localRecursion(t ir.Type, size int) ir.Expr {
	if g.cheap || size < 6 {
		return nil
	}
	defer g.enter()()
	funs := g.recursiveFunctions(size / 2)
	result := g.bind(g.exercise(g.vars[len(g.vars)-1], size/3))
	bindings := append([]ir.Binding{funs, result}, g.reportAll([]*ir.Var{g.vars[len(g.vars)-1].Var})...)
	return ir.Let(bindings, g.expr(t, size/3))
}

// longLoop makes hundreds of tail calls in a row, so that a pass which turns
// one of them into a plain call shows in the depth of the stack.
func (g *generator) longLoop() ir.Expr {
	defer g.enter()()
	g.pure, g.cheap = true, true
	state := g.loopState()
	result := ir.Type(ir.TupleOf(state...))
	continues := g.chance(25)
	t := ir.FuncOf(append([]ir.Type{ir.Int}, state...), result)
	if continues {
		t.Params = append(t.Params, ir.FuncOf(state, result))
	}
	funs := &ir.Funs{Defs: repeat(pick(g, 1, 1, 2, 3), func() ir.Fun { return ir.Fun{Var: g.newVar(t)} })}
	for i := range funs.Defs {
		funs.Defs[i].Lambda = g.turn(t, len(state), funs.Defs[(i+1)%len(funs.Defs)].Var)
	}
	args := append([]ir.Expr{g.number(250, 400)}, g.exprs(state, 6)...)
	if continues {
		last := g.newVars(state)
		args = append(args, ir.Fn(last, ir.Group(ir.Uses(last)...)))
	}
	return ir.Let([]ir.Binding{funs}, ir.Apply(ir.Use(funs.Defs[0].Var), args...))
}

// turn is one function of a long loop. Its parameters are a counter, so many
// variables, and perhaps a continuation, which each turn wraps in another.
func (g *generator) turn(t *ir.FuncType, variables int, next *ir.Var) *ir.Lambda {
	params := g.newVars(t.Params)
	own, continuation := params[:1+variables], params[1+variables:]
	defer g.enter(own...)()
	var done ir.Expr = ir.Group(ir.Uses(own[1:])...)
	for _, k := range continuation {
		done = ir.Apply(ir.Use(k), ir.Uses(own[1:])...)
	}
	hidden := pick(g, 0, 100)
	more := g.flow(t.Result, 12, func(size int) ir.Expr {
		args := append([]ir.Expr{g.decrement(own[0])}, g.nextState(own, size)...)
		for _, k := range continuation {
			state := g.newVars(ir.TypesOf(own[1:]))
			args = append(args, ir.Fn(state, ir.Apply(ir.Use(k), g.nextState(append(own[:1:1], state...), 0)...)))
		}
		return g.call(ir.Use(next), args, hidden)
	})
	return ir.Fn(params, g.countdown(own[0], done, more))
}
