package generate

import "github.com/tilia-ir/tilia/ir"

func (g *generator) newTag(int) ir.Binding {
	v := ir.NewVar(g.name("Exn"), ir.TagOf(g.typ()))
	g.declare(v)
	return ir.Bind(v, g.introduce(v.Type, 0))
}

func (g *generator) tagInScope() *ir.Var {
	if tags := g.varsWhere(ofKind(ir.TagKind)); len(tags) > 0 {
		return recent(g, tags)
	}
	return nil
}

func (g *generator) predefinedTag() ir.Expr {
	return pick(g, ir.ExnOverflow, ir.ExnOverflow, ir.ExnDiv, ir.ExnSubscript, ir.ExnDomain, ir.ExnSize).Of()
}

// tag returns a variable or a predefined tag, either of which can be repeated.
func (g *generator) tag() ir.Expr {
	if v := g.tagInScope(); v != nil && g.chance(75) {
		return ir.Use(v)
	}
	return g.predefinedTag()
}

func payloadType(tag ir.Expr) ir.Type { return ir.TypeParts(ir.TypeOf(tag))[0] }

func (g *generator) exception(size int) ir.Expr { return g.tagged(g.tag(), size) }

func (g *generator) tagged(tag ir.Expr, size int) ir.Expr {
	return ir.ExnMake.Of(ir.Subst{}.Apply(tag), g.expr(payloadType(tag), size-1))
}

func (g *generator) throw(t ir.Type, exn ir.Expr) ir.Expr { return &ir.Raise{X: exn, Type: t} }

// mayRaise raises from wherever a value is wanted, an operand included.
func (g *generator) mayRaise(t ir.Type, size int) ir.Expr {
	if !g.risks(100) {
		return nil
	}
	raise := g.throw(t, g.expr(ir.Exn, size/2+1))
	if g.chance(25) {
		return raise
	}
	return ir.If(g.condition(2), raise, g.expr(t, size/2))
}

// try makes a body that is likely to raise what the handler looks for.
func (g *generator) try(t ir.Type, size int, end exit) ir.Expr {
	tag := g.tag()
	raise := func(size int) ir.Expr {
		switch e := g.throw(t, g.tagged(tag, size)); g.rand.IntN(4) {
		case 0:
			return g.postponed(e)
		case 1:
			other := g.typ()
			return ir.Elem(ir.Group(g.expr(t, size/2), g.throw(other, g.tagged(tag, size/2))), 0)
		default:
			return e
		}
	}
	try := &ir.Try{Body: g.flow(t, size/2, g.either(40, raise, g.anyValue(t))), Var: g.newVar(ir.Exn)}
	defer g.enter(try.Var)()
	if g.chance(20) {
		try.Handler = g.flow(t, size/2, end)
		return try
	}
	try.Handler = g.otherwise(try.Var, t, size/4, end)
	if g.chance(30) {
		try.Handler = g.clause(g.tag(), try, t, size/4, end)
	}
	try.Handler = g.clause(tag, try, t, size/3, end)
	return try
}

// clause returns the handler of try with a first case for tag.
func (g *generator) clause(tag ir.Expr, try *ir.Try, t ir.Type, size int, end exit) ir.Expr {
	payload := g.newVar(payloadType(tag))
	bindings := []ir.Binding{ir.Bind(payload, ir.ExnPayload.Of(ir.Subst{}.Apply(tag), ir.Use(try.Var)))}
	body := ir.Let(append(bindings, g.reportAll([]*ir.Var{payload})...), g.flowWith([]*ir.Var{payload}, t, size, end))
	return ir.If(ir.ExnIs.Of(ir.Subst{}.Apply(tag), ir.Use(try.Var)), body, try.Handler)
}

// otherwise is what a handler does with an exception that it has no case for.
func (g *generator) otherwise(exn *ir.Var, t ir.Type, size int, end exit) ir.Expr {
	again := g.throw(t, ir.Use(exn))
	switch n := g.rand.IntN(100); {
	case n < 20:
		return g.flow(t, size, end)
	case n < 35 && !g.pure:
		return ir.Let([]ir.Binding{g.mark(0)}, again)
	case n < 42:
		return g.throw(t, g.exception(size))
	}
	return again
}
