package generate

import (
	"strconv"

	"github.com/tilia-ir/tilia/ir"
)

// shows are the top-level functions that turn values of data types into strings.
// Each takes a depth, since values can be cyclic, endless or share their parts.
type shows struct {
	index   ir.TypeIndex
	byType  map[int]*ir.Var
	open    *ir.Funs // the group being made
	pending []ir.Binding
}

const showDepth = 7

func concat(first ir.Expr, rest ...ir.Expr) ir.Expr {
	for _, e := range rest {
		first = ir.StringConcat.Of(first, e)
	}
	return first
}

func (g *generator) println(s ir.Expr) ir.Expr { return ir.PrintOut.Of(concat(s, ir.StringLit("\n"))) }

// report prints the value of e.
func (g *generator) report(e ir.Expr) ir.Expr {
	return g.println(g.show(e, func() ir.Expr { return ir.IntLit(showDepth) }))
}

// reportAll prints most of vars, where printing is allowed.
func (g *generator) reportAll(vars []*ir.Var) []ir.Binding {
	var bindings []ir.Binding
	for _, v := range vars {
		if !g.pure && closed(v.Type) && g.chance(75) {
			bindings = append(bindings, ir.Do(g.report(ir.Use(v))))
		}
	}
	return bindings
}

// show evaluates e once and describes its value.
func (g *generator) show(e ir.Expr, depth func() ir.Expr) ir.Expr {
	t := ir.TypeOf(e)
	switch ir.KindOf(t) {
	case ir.IntKind:
		return ir.IntShow.Of(e)
	case ir.WordKind:
		return ir.IntShow.Of(ir.WordToInt.Of(e))
	case ir.FloatKind:
		return ir.FloatFormat.Of(e, ir.IntLit('g'), ir.IntLit(-1))
	case ir.StringKind:
		return e
	case ir.BoolKind:
		return ir.If(e, ir.StringLit("true"), ir.StringLit("false"))
	case ir.ExnKind:
		return ir.ExnName.Of(e)
	case ir.BoxKind:
		return g.show(ir.Unbox.Of(e), depth)
	case ir.RefKind:
		return g.show(ir.RefGet.Of(e), depth)
	case ir.LazyKind:
		return g.show(ir.Force.Of(e), depth)
	case ir.TagKind:
		return ir.ExnName.Of(ir.ExnMake.Of(e, g.sample(ir.TypeParts(t)[0])))
	case ir.FuncKind:
		call := ir.Apply(e)
		for _, param := range t.(*ir.FuncType).Params {
			call.Args = append(call.Args, g.sample(param))
		}
		return g.show(call, depth)
	}
	return ir.Apply(ir.Use(g.shower(t)), e, depth())
}

// sample returns a small value that has no free variables.
func (g *generator) sample(t ir.Type) ir.Expr {
	defer g.enter()()
	g.environment = environment{pure: true, cheap: true}
	return g.leaf(t)
}

// shower returns the function that shows a tuple, an array or a data type.
func (g *generator) shower(t ir.Type) *ir.Var {
	s := &g.shows
	if f := s.byType[s.index.Of(t)]; f != nil {
		return f
	}
	if s.byType == nil {
		s.byType = map[int]*ir.Var{}
	}
	f := ir.NewVar(g.name("show"), ir.FuncOf([]ir.Type{t, ir.Int}, ir.String))
	s.byType[s.index.Of(t)] = f
	if s.open == nil {
		s.open = &ir.Funs{}
		defer func() { s.pending, s.open = append(s.pending, s.open), nil }()
	}
	x, depth := ir.NewVar("x", t), ir.NewVar("depth", ir.Int)
	body := g.showParts(x, func() ir.Expr { return ir.IntSubWrap.Of(ir.Use(depth), ir.IntLit(1)) })
	if ir.KindOf(t) == ir.DataKind && t.(*ir.Named).Decl.IsBoxed() {
		body = ir.If(ir.IntLe.Of(ir.Use(depth), ir.IntLit(0)), ir.StringLit("..."), body)
	}
	s.open.Defs = append(s.open.Defs, ir.Fun{Var: f, Lambda: ir.Fn([]*ir.Var{x, depth}, body)})
	return f
}

func (g *generator) showParts(x *ir.Var, depth func() ir.Expr) ir.Expr {
	list := func(head string, parts []ir.Expr) ir.Expr {
		var text ir.Expr = ir.StringLit(head)
		for i, part := range parts {
			after := " "
			if i == len(parts)-1 {
				after = ";"
			}
			text = concat(text, g.show(part, depth), ir.StringLit(after))
		}
		return text
	}
	switch ir.KindOf(x.Type) {
	case ir.TupleKind:
		var elems []ir.Expr
		for i := range ir.TypeParts(x.Type) {
			elems = append(elems, ir.Elem(ir.Use(x), i))
		}
		return list("&", elems)
	case ir.DynKind:
		return g.showDyn(x, depth)
	case ir.ArrayKind:
		length := func() ir.Expr { return ir.ArrayLength.Of(ir.Use(x)) }
		elems := []ir.Expr{length(), ir.ArrayGet.Of(ir.Use(x), ir.IntLit(0)), ir.ArrayGet.Of(ir.Use(x), ir.IntLit(1))}
		return ir.If(ir.IntLt.Of(length(), ir.IntLit(2)), ir.IntShow.Of(length()), list("@", elems))
	}
	m := ir.Switch(ir.Use(x))
	for _, con := range constructors(x.Type) {
		vars := g.newVars(fields(con, x.Type))
		m.Arms = append(m.Arms, ir.Case(con, vars, list("c"+strconv.Itoa(con.Index)+":", ir.Uses(vars))))
	}
	return m
}
