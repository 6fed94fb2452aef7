package generate

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// operators is what a program with control operators declares at its start.
type operators struct {
	jumps      *ir.Var // a ref[int]: how many more throws and extra resumptions may run
	saved      *ir.Var // a ref to an option of a cont[int]
	operations []operation
}

// An operation has a limit on what its clauses do with their resumptions, since
// the boldest decides how all its uses are compiled.
type operation struct {
	*ir.Var
	boldest int
}

const (
	resumesLast = iota
	neverResumes
	resumesAnyhow
)

func (g *generator) declareOperators() {
	hidden := func(name string, value ir.Expr) *ir.Var {
		v := ir.NewVar(g.name(name), ir.TypeOf(value))
		g.add(ir.Bind(v, value))
		return v
	}
	none := &ir.Construct{Con: g.option.Cons[0], TypeArgs: []ir.Type{ir.ContOf(ir.Int)}}
	g.jumps, g.saved = hidden("jumps", ir.RefNew.Of(ir.IntLit(25))), hidden("saved", ir.RefNew.Of(none))
	for _, name := range []string{"Ask", "Tell", "Choose"} {
		op := &ir.Op{Prim: ir.NewOperation, TypeArgs: []ir.Type{g.typ(), g.typ()}, Args: []ir.Expr{ir.StringLit(name)}}
		g.operations = append(g.operations, operation{hidden(name, op), g.between(resumesLast, resumesAnyhow)})
	}
	g.values = append(g.values, vary(g, []form[valueRule]{
		{10, g.callcc}, {24, g.throwTo}, {3, g.reenter}, {5, g.handle}, {12, g.perform},
	})...)
}

func (g *generator) mayJump() bool { return !g.pure && !g.cheap }

// rationed chooses first until the program's jumps run out, so that it ends.
func (g *generator) rationed(first, otherwise ir.Expr) ir.Expr {
	left := func() ir.Expr { return ir.RefGet.Of(ir.Use(g.jumps)) }
	spend := ir.Do(ir.RefSet.Of(ir.Use(g.jumps), ir.IntSub.Of(left(), ir.IntLit(1))))
	return ir.If(ir.IntGt.Of(left(), ir.IntLit(0)), ir.Let([]ir.Binding{spend}, first), otherwise)
}

func throwOf(k *ir.Var, x ir.Expr, t ir.Type) ir.Expr {
	return &ir.Op{Prim: ir.Throw, TypeArgs: []ir.Type{ir.TypeParts(k.Type)[0], t}, Args: []ir.Expr{ir.Use(k), x}}
}

func (g *generator) callcc(t ir.Type, size int) ir.Expr {
	if !g.mayJump() {
		return nil
	}
	defer g.enter()()
	k := ir.NewVar(g.name("k"), ir.ContOf(t))
	g.conts = append(slices.Clip(g.conts), k)
	throw := func(size int) ir.Expr {
		e := g.rationed(throwOf(k, g.expr(t, size/2), t), g.leaf(t))
		switch g.rand.IntN(3) {
		case 0:
			return g.postponed(e)
		case 1:
			return &ir.Try{Body: e, Var: g.newVar(ir.Exn), Handler: g.leaf(t)}
		}
		return e
	}
	return ir.Callcc.Of(ir.Fn([]*ir.Var{k}, g.flow(t, size, g.either(55, throw, g.anyValue(t)))))
}

func (g *generator) throwTo(t ir.Type, size int) ir.Expr {
	if !g.mayJump() || len(g.conts) == 0 {
		return nil
	}
	k := recent(g, g.conts)
	return g.rationed(throwOf(k, g.expr(ir.TypeParts(k.Type)[0], size/2), t), g.expr(t, size/2))
}

// reenter saves a continuation, or throws to the last that was saved.
func (g *generator) reenter(t ir.Type, size int) ir.Expr {
	if !g.mayJump() {
		return nil
	}
	k, some := ir.NewVar(g.name("k"), ir.ContOf(ir.Int)), g.option.Cons[1]
	if g.chance(40) {
		throw := g.rationed(throwOf(k, g.leaf(ir.Int), t), g.leaf(t))
		return &ir.Match{X: ir.RefGet.Of(ir.Use(g.saved)), Arms: []ir.Arm{ir.Case(some, []*ir.Var{k}, throw)}, Default: g.expr(t, size/2)}
	}
	save := ir.Do(ir.RefSet.Of(ir.Use(g.saved), some.Of(ir.Use(k))))
	x := g.newVar(ir.Int)
	taken := ir.Bind(x, ir.Callcc.Of(ir.Fn([]*ir.Var{k}, ir.Let([]ir.Binding{save}, g.leaf(ir.Int)))))
	return ir.Let(append([]ir.Binding{taken}, g.reportAll([]*ir.Var{x})...), g.flowWith([]*ir.Var{x}, t, size-2, g.anyValue(t)))
}

// perform mostly picks an operation whose handler is in sight.
func (g *generator) perform(t ir.Type, size int) ir.Expr {
	options := g.handled
	if g.chance(15) {
		options = g.operations
	}
	if !g.mayJump() || len(options) == 0 {
		return nil
	}
	op := pick(g, options...)
	types := ir.TypeParts(op.Type)
	x := g.newVar(types[1])
	performed := ir.Bind(x, ir.Perform.Of(ir.Use(op.Var), g.expr(types[0], size/3)))
	return ir.Let(append([]ir.Binding{performed}, g.reportAll([]*ir.Var{x})...), g.flowWith([]*ir.Var{x}, t, size/2, g.anyValue(t)))
}

func (g *generator) handle(t ir.Type, size int) ir.Expr {
	if !g.mayJump() {
		return nil
	}
	inner := pick(g, t, g.typ())
	ops := repeat(g.between(1, 3), func() operation { return pick(g, g.operations...) })
	args := []ir.Expr{g.handledBody(ops, inner, size), g.lambda(ir.FuncOf([]ir.Type{inner}, t), size/4)}
	for _, op := range ops {
		args = append(args, ir.Use(op.Var), g.handlerClause(op, t, size/3))
	}
	return ir.Handle(len(ops)).Of(args...)
}

func (g *generator) handledBody(ops []operation, t ir.Type, size int) ir.Expr {
	defer g.enter()()
	g.handled = slices.Concat(g.handled, ops)
	return ir.Fn(nil, g.flow(t, size, g.either(70, func(size int) ir.Expr {
		if e := g.perform(t, size); e != nil {
			return e
		}
		return g.leaf(t)
	}, g.anyValue(t))))
}

func (g *generator) handlerClause(op operation, t ir.Type, size int) ir.Expr {
	types := ir.TypeParts(op.Type)
	x, k := g.newVar(types[0]), g.newVar(ir.FuncOf(types[1:], t))
	defer g.enter(x)()
	resume := func(size int) ir.Expr { return ir.Apply(ir.Use(k), g.expr(types[1], size)) }
	var body ir.Expr
	switch g.between(resumesLast, op.boldest) {
	case resumesLast:
		body = g.flow(t, size, resume)
	case neverResumes:
		body = g.expr(t, size)
	default:
		first := g.newVar(t)
		bindings := append([]ir.Binding{ir.Bind(first, resume(size/2))}, g.reportAll([]*ir.Var{first})...)
		body = ir.Let(bindings, g.rationed(g.flowWith([]*ir.Var{first, k}, t, size, g.either(60, resume, g.anyValue(t))), ir.Use(first)))
	}
	return ir.Fn([]*ir.Var{x, k}, body)
}
