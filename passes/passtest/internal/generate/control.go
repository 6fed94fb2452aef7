package generate

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// An exit makes the expression at one of the ends of a control form, in the
// scope that holds there. It is how jumps and tail calls find their places.
type exit func(size int) ir.Expr

func (g *generator) anyValue(t ir.Type) exit {
	return func(size int) ir.Expr { return g.expr(t, size) }
}

// either takes the first exit so many times in a hundred.
func (g *generator) either(percent int, first, second exit) exit {
	return func(size int) ir.Expr {
		if g.chance(percent) {
			return first(size)
		}
		return second(size)
	}
}

func (g *generator) controlForms() []form[controlRule] {
	return []form[controlRule]{
		{30, g.block},
		{12, g.conditional},
		{22, g.matchData},
		{4, g.matchConstant},
		{9, g.try},
		{5, g.join},
		{5, g.loop},
		{20, g.letRegion},
	}
}

// control returns a form that chooses among exits, or prepares for one.
func (g *generator) control(t ir.Type, size int, end exit) ir.Expr {
	for {
		if e := choose(g, g.controls)(t, size-1, end); e != nil {
			return e
		}
	}
}

// flow reaches exits through as many control forms as size allows.
func (g *generator) flow(t ir.Type, size int, end exit) ir.Expr {
	if size < 4 || g.chance(45) {
		return end(size)
	}
	return g.control(t, size, end)
}

// flowWith is flow in the scope of vars.
func (g *generator) flowWith(vars []*ir.Var, t ir.Type, size int, end exit) ir.Expr {
	defer g.enter(vars...)()
	return g.flow(t, size, end)
}

func (g *generator) block(t ir.Type, size int, end exit) ir.Expr {
	defer g.enter()()
	n := g.between(1, 3)
	bindings := repeat(n, func() ir.Binding { return g.binding(size * 2 / 3 / n) })
	return ir.Let(bindings, g.flow(t, size/2, end))
}

func (g *generator) condition(size int) ir.Expr {
	if g.chance(50) {
		return pick(g, ir.IntLt, ir.IntGe, ir.Eq, ir.Ne).Of(g.expr(ir.Int, size), g.leaf(ir.Int))
	}
	return g.expr(ir.Bool, size+1)
}

func (g *generator) conditional(t ir.Type, size int, end exit) ir.Expr {
	return ir.If(g.condition(size/4), g.flow(t, size/2, end), g.flow(t, size/2, end))
}

func (g *generator) matchData(t ir.Type, size int, end exit) ir.Expr {
	var x ir.Expr
	matchable := ofKind(ir.DataKind, ir.BoolKind)
	if vars := g.varsWhere(matchable); len(vars) > 0 && g.chance(65) {
		x = ir.Use(recent(g, vars))
	} else if u := g.typ(); matchable(u) {
		x = g.expr(u, size/3+1)
	} else {
		return nil
	}
	m := g.arms(x, func(vars []*ir.Var) ir.Expr { return g.flowWith(vars, t, size/2, end) })
	if len(m.Arms) > 3 || g.chance(25) {
		m.Arms, m.Default = m.Arms[:g.between(0, min(len(m.Arms), 3))], g.flow(t, size/3, end)
	}
	return m
}

// arms matches x against all the constructors of its type, in any order.
func (g *generator) arms(x ir.Expr, body func(fields []*ir.Var) ir.Expr) *ir.Match {
	m, t := ir.Switch(x), ir.TypeOf(x)
	cons := constructors(t)
	for _, i := range g.rand.Perm(len(cons)) {
		vars := g.newVars(fields(cons[i], t))
		m.Arms = append(m.Arms, ir.Case(cons[i], vars, body(vars)))
	}
	return m
}

func (g *generator) matchConstant(t ir.Type, size int, end exit) ir.Expr {
	of := pick[ir.Type](g, ir.Int, ir.Int, ir.Word, ir.String)
	m := &ir.Match{X: g.expr(of, size/4), Default: g.flow(t, size/3, end)}
	for range g.between(1, 3) {
		c := g.literal(of, 25).Value
		if lit, ok := m.X.(*ir.Lit); ok && g.chance(40) {
			c = lit.Value
		}
		if !slices.ContainsFunc(m.Arms, func(a ir.Arm) bool { return a.Value == c }) {
			m.Arms = append(m.Arms, ir.Arm{Value: c, Body: g.flow(t, size/3, end)})
		}
	}
	return m
}

// join makes points that jump only to those before them.
func (g *generator) join(t ir.Type, size int, end exit) ir.Expr {
	j := &ir.Join{}
	for range pick(g, 1, 1, 2) {
		p := ir.Point{Label: &ir.Label{Name: g.name("k"), Type: t}, Params: g.newVars(repeat(g.between(0, 2), g.typ))}
		p.Body = g.flowWith(p.Params, t, size/3, end)
		j.Points = append(j.Points, p)
		end = g.either(65, func(size int) ir.Expr {
			return &ir.Jump{Label: p.Label, Args: g.exprs(ir.TypesOf(p.Params), size)}
		}, end)
	}
	j.Body = g.control(t, size/2, end)
	return j
}

// loop makes points that jump to one another while they count down.
func (g *generator) loop(t ir.Type, size int, end exit) ir.Expr {
	if g.cheap {
		return nil
	}
	state := g.loopState()
	j := &ir.Join{Points: repeat(pick(g, 1, 1, 1, 2), func() ir.Point {
		return ir.Point{Label: &ir.Label{Name: g.name("loop"), Type: t}, Params: g.newVars(append([]ir.Type{ir.Int}, state...))}
	})}
	for i, p := range j.Points {
		leave := g.enter(p.Params...)
		again := func(size int) ir.Expr {
			args := append([]ir.Expr{g.decrement(p.Params[0])}, g.nextState(p.Params, size)...)
			return &ir.Jump{Label: pick(g, j.Points...).Label, Args: args}
		}
		done := ir.Let(g.reportAll(p.Params[1:]), g.flow(t, size/3, end))
		j.Points[i].Body = g.countdown(p.Params[0], done, g.flow(t, size/2, g.either(90, again, end)))
		leave()
	}
	j.Body = &ir.Jump{Label: pick(g, j.Points...).Label, Args: append([]ir.Expr{g.fuel()}, g.exprs(state, size/3)...)}
	return j
}

// loopState picks the types of a loop's variables. Two of one type can be
// swapped, and a list of closures remembers the variables of earlier turns.
func (g *generator) loopState() []ir.Type {
	switch t := g.typ(); g.rand.IntN(4) {
	case 0:
		return []ir.Type{t, t}
	case 1:
		return []ir.Type{t, g.list.Of(ir.FuncOf(nil, pick(g, t, ir.Type(ir.Int))))}
	}
	return repeat(g.between(0, 2), g.typ)
}

// nextState returns new values for all of params but the first, the counter.
func (g *generator) nextState(params []*ir.Var, size int) []ir.Expr {
	state := params[1:]
	args := g.exprs(ir.TypesOf(state), size+2)
	for i, v := range state {
		other := state[len(state)-1-i]
		named, _ := v.Type.(*ir.Named)
		switch {
		case other != v && ir.Identical(other.Type, v.Type) && g.chance(65):
			args[i] = ir.Use(other)
		case named != nil && named.Decl == g.list && g.chance(65):
			args[i] = g.list.Cons[1].Of(g.introduce(named.Args[0], 2), ir.Use(v))
		}
	}
	return args
}

// letRegion copies a list into a region and reads it there. No other code sees
// the copy, so it cannot outlive the region.
func (g *generator) letRegion(t ir.Type, size int, end exit) ir.Expr {
	if !g.regions || g.cheap {
		return nil
	}
	elem := g.smallType()
	list := g.list.Of(elem)
	r, total := g.newVar(ir.RegionOf(list)), g.newVar(g.smallType())
	cell := g.regionList(r, elem, size/3+2)
	combine := g.lambda(ir.FuncOf([]ir.Type{elem, total.Type}, total.Type), size/3)
	fold := ir.Apply(ir.Use(g.libraryVar("foldl"), elem, total.Type), combine, g.leaf(total.Type), cell)
	bindings := append([]ir.Binding{ir.Bind(total, fold)}, g.reportAll([]*ir.Var{total})...)
	if g.chance(60) {
		bindings = slices.Insert(bindings, 1, ir.Binding(ir.Do(ir.RegionReset.Of(g.regionOrHeap(r)))))
	}
	return &ir.LetRegion{Regions: []*ir.Var{r}, Body: ir.Let(bindings, g.flowWith([]*ir.Var{total}, t, size/3, end))}
}
