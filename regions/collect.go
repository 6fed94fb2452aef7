package regions

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// collect frees the young cells that the calls and loops of a placed, monomorphic
// program let go of. A loop that keeps some of them is traced:
//
//	fun fill(r, n, t) = if n == 0 then t else fill(r, n - 1, insert(r, t, n))
//
// becomes
//
//	fun fill(r, n0, t0) =
//	  let val mark = region.mark(r) in
//	    join loop(n, t1) =
//	      let val t = region.collect(((r, mark),), t1) in
//	        if n == 0 then region.settle(((r, mark),), t) else jump loop(n - 1, insert(r, t, n))
//	      end
//	    in jump loop(n0, t0) end
//	  end
func collect(u *passes.Unit, prog *ir.Program) *ir.Program {
	c := &collector{
		planner: &planner{footprints: findFootprints(prog), unit: u, reached: map[int]typeSet{}, calls: map[regionIn]paths{}},
		plans:   map[*routine]*collection{},
		rewinds: map[*ir.Call][]*ir.Var{},
	}
	for _, r := range c.routines {
		if len(r.backEdges) == 0 || len(r.footprint) == 0 {
			continue
		}
		if plan := c.plan(r); plan != nil {
			c.plans[r] = plan
		}
	}
	for call, in := range c.callers {
		if in == nil {
			continue
		}
		if regions := c.rewoundByCall(call, in); regions != nil {
			c.rewinds[call] = regions
		}
	}
	if len(c.plans)+len(c.rewinds) == 0 {
		return prog
	}
	return prog.WithBody(c.expr(prog.Body()))
}

type collector struct {
	*planner
	plans   map[*routine]*collection
	rewinds map[*ir.Call][]*ir.Var
}

func (c *collector) expr(original ir.Expr) ir.Expr {
	e := ir.MapChildren(original, c.expr)
	switch e := e.(type) {
	case *ir.Call:
		if regions := c.rewinds[original.(*ir.Call)]; regions != nil {
			return rewindAfter(e, regions)
		}
	case *ir.Lambda:
		if plan := c.plans[c.functions[original.(*ir.Lambda)]]; plan != nil {
			l := *e
			l.Params, l.Body = c.loop(plan, e.Body)
			return &l
		}
	case *ir.Join:
		j := *e
		j.Points = slices.Clone(e.Points)
		for i, point := range e.Points {
			if plan := c.plans[c.points[point.Label]]; plan != nil {
				j.Points[i].Params, j.Points[i].Body = c.loop(plan, point.Body)
			}
		}
		return &j
	}
	return e
}

// A collectedLoop is one that is being rewritten.
type collectedLoop struct {
	*collection
	label *ir.Label
	marks []*ir.Var
}

// loop returns the new parameters and body of a routine. They take the marks once,
// and then enter a loop of their own.
func (c *collector) loop(plan *collection, body ir.Expr) ([]*ir.Var, ir.Expr) {
	l := &collectedLoop{collection: plan, label: &ir.Label{Name: "loop", Type: ir.TypeOf(body)}}
	prelude, eachRound := levels(l.Origin, plan.rewound)
	for _, region := range plan.regions {
		mark := &ir.Var{Origin: l.Origin, Name: "mark", Type: ir.RefOf(ir.Int)}
		l.marks, prelude = append(l.marks, mark), append(prelude, ir.Bind(mark, ir.At(l.Origin, ir.RegionMark.Of(l.uses(region)...))))
	}
	params, head := slices.Clone(plan.params), ir.Point{Label: l.label}
	var uncollected []*ir.Var
	for i, v := range plan.params {
		if !plan.varies[i] {
			continue
		}
		if params[i] = v.Fresh(); slices.Contains(plan.carried, v) {
			v = v.Fresh()
			uncollected = append(uncollected, v)
		}
		head.Params = append(head.Params, v)
	}
	body = c.closeLoop(l, body)
	if plan.regions != nil {
		if !slices.ContainsFunc(ir.FreeVars(body), func(v *ir.Var) bool { return ir.HoldsContext(v.Type) }) {
			body = ir.MapTails(body, func(e ir.Expr) ir.Expr { return c.settle(l, e) })
		}
		eachRound = append(eachRound, l.collect(ir.RegionCollect, l.uses(uncollected...), plan.carried)...)
	}
	head.Body = ir.Let(eachRound, body)
	loop := &ir.Join{Origin: l.Origin, Points: []ir.Point{head}, Body: l.jump(l.Origin, l.uses(params...))}
	return params, ir.Let(prelude, loop)
}

func (l *collectedLoop) uses(vars ...*ir.Var) (idents []ir.Expr) {
	for _, v := range vars {
		idents = append(idents, ir.At(l.Origin, ir.Use(v)))
	}
	return idents
}

func (l *collectedLoop) jump(origin ir.Origin, args []ir.Expr) ir.Expr {
	jump := &ir.Jump{Origin: origin, Label: l.label}
	for i, arg := range args {
		if l.varies[i] {
			jump.Args = append(jump.Args, arg)
		}
	}
	return jump
}

// closeLoop sends the back edges in body to the new label.
func (c *collector) closeLoop(l *collectedLoop, body ir.Expr) ir.Expr {
	if l.around == nil {
		return ir.MapTails(body, func(e ir.Expr) ir.Expr {
			if call, ok := e.(*ir.Call); ok && c.named[term.Var(call.Fn)] == l.routine {
				return l.jump(call.Origin, call.Args)
			}
			return e
		})
	}
	return ir.MapExits(body, func(e ir.Expr) ir.Expr {
		if jump, ok := e.(*ir.Jump); ok && c.points[jump.Label] == l.routine {
			return l.jump(jump.Origin, jump.Args)
		}
		return e
	})
}

// settle has a loop that has collected do so once more at the exit e. A loop
// around it must start afresh from there, so could never free what was left.
func (c *collector) settle(l *collectedLoop, e ir.Expr) ir.Expr {
	values, leave := []ir.Expr{e}, func(values []ir.Expr) ir.Expr { return values[0] }
	switch e := e.(type) {
	case *ir.Jump:
		if to := c.points[e.Label]; to == nil || to.depth > l.depth {
			return e
		}
		values, leave = e.Args, func(args []ir.Expr) ir.Expr { return &ir.Jump{Origin: e.Origin, Label: e.Label, Args: args} }
	case *ir.Call:
		if fn := c.named[term.Var(e.Fn)]; fn == nil || fn.depth > l.depth {
			return e
		}
		values, leave = e.Args, func(args []ir.Expr) ir.Expr {
			call := *e
			call.Args = args
			return &call
		}
	case *ir.Ident, *ir.Lit, *ir.Tuple, *ir.Construct, *ir.Select, *ir.Op:
	default:
		return e
	}
	var bindings []ir.Binding
	var roots []ir.Expr
	var settled []*ir.Var
	values = slices.Clone(values)
	for i, value := range values {
		result := &ir.Var{Origin: e.Source(), Name: "result", Type: ir.TypeOf(value)}
		if !c.traces(l.collection, result.Type) {
			return e
		}
		if !isAtom(value) {
			v := result.Fresh()
			bindings, values[i] = append(bindings, ir.Bind(v, value)), ir.At(v.Origin, ir.Use(v))
		}
		if c.leadsTo(result.Type, l.regions) {
			roots, settled = append(roots, values[i]), append(settled, result)
			values[i] = ir.At(result.Origin, ir.Use(result))
		}
	}
	if len(roots)+len(l.written) == 0 {
		return e
	}
	return ir.Let(append(bindings, l.collect(ir.RegionSettle, roots, settled)...), leave(values))
}

func isAtom(e ir.Expr) bool {
	switch e := e.(type) {
	case *ir.Ident, *ir.Lit:
		return true
	case *ir.Tuple:
		return len(e.Elems) == 0
	}
	return false
}

// collect returns bindings that collect from the roots and the written refs, and
// give the new value of each root a name.
func (l *collectedLoop) collect(prim *ir.Prim, roots []ir.Expr, names []*ir.Var) []ir.Binding {
	marked := ir.At(l.Origin, ir.Group())
	for i, region := range l.regions {
		marked.Elems = append(marked.Elems, ir.At(l.Origin, ir.Group(l.uses(region, l.marks[i])...)))
	}
	roots = append(roots, l.uses(l.written...)...)
	all := roots[0]
	if len(roots) > 1 {
		all = ir.At(l.Origin, ir.Group(roots...))
	}
	op := ir.At(l.Origin, prim.Of(marked, all))
	switch {
	case len(names) == 0:
		return []ir.Binding{ir.Do(op)}
	case len(roots) == 1:
		return []ir.Binding{ir.Bind(names[0], op)}
	}
	live := &ir.Var{Origin: l.Origin, Name: "live", Type: ir.TypeOf(op)}
	bindings := []ir.Binding{ir.Bind(live, op)}
	for i, name := range names {
		bindings = append(bindings, ir.Bind(name, ir.At(l.Origin, ir.Elem(l.uses(live)[0], i))))
	}
	return bindings
}
