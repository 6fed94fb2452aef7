package regions

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// A collection is the decision to collect at the head of one loop.
//
// A cell is young if it was allocated since the loop began. Cells are immutable,
// so nothing older, in this frame or any other, can point to a young one except
// through a ref or array that the loop writes. So the young cells that are live
// are those that the loop's parameters and these refs lead to, and the collector
// finds them all provided that the way is through tuples, refs, arrays and other
// young cells only. The hole of a context is no exception, since a context that
// the loop does not carry can be filled only on the way out. Nor is a closure
// that a top-level variable, an exception or Go keeps: all that it can read, return
// or write is on the heap.
type collection struct {
	*routine
	varies  []bool    // by parameter
	regions []*ir.Var // in scope at the head, and the same in each round
	carried []*ir.Var // the parameters that may lead to young cells
	written []*ir.Var // likewise the refs and arrays, which are the same in each round
	reached typeSet   // from the roots
	rewound []*ir.Var // the regions that no root leads to, which need no tracing
}

// A typeSet holds numbers from a TypeIndex.
type typeSet map[int]bool

type planner struct {
	*footprints
	unit    *passes.Unit
	reached map[int]typeSet
	calls   map[regionIn]paths
}

// anyFunction stands in a typeSet for every function type.
const anyFunction = -1

// reach returns the types that a value of type t may lead to, t among them.
func (p *planner) reach(t ir.Type) typeSet {
	key := p.types.Of(t)
	if set := p.reached[key]; set != nil {
		return set
	}
	set := typeSet{}
	for work := []ir.Type{t}; len(work) > 0; {
		t := work[len(work)-1]
		if work = work[:len(work)-1]; set[p.types.Of(t)] || isFlat(t) {
			continue
		}
		switch ir.KindOf(t) {
		case ir.FuncKind:
			set[anyFunction] = true
		case ir.DataKind:
			set[p.types.Of(t)], work = true, append(work, term.Fields(t.(*ir.Named).Decl)...)
		default:
			set[p.types.Of(t)], work = true, append(work, ir.TypeParts(t)...)
		}
	}
	p.reached[key] = set
	return set
}

// leadsTo reports whether a value of type t may lead to a cell of one of the regions.
func (p *planner) leadsTo(t ir.Type, regions []*ir.Var) bool {
	return slices.ContainsFunc(regions, func(r *ir.Var) bool { return p.reach(t)[p.types.Of(ir.TypeParts(r.Type)[0])] })
}

// plan returns what to free at the head of the loop r, or nil if there is nothing.
func (p *planner) plan(r *routine) *collection {
	c := &collection{routine: r, varies: make([]bool, len(r.params))}
	for i, v := range r.params {
		c.varies[i] = slices.ContainsFunc(r.backEdges, func(args []ir.Expr) bool { return term.Var(args[i]) != v })
	}
	c.rewound = p.rewoundByLoop(c)
	if traced := p.traced(*c); traced != nil {
		return traced
	} else if c.rewound != nil {
		return c
	}
	return nil
}

// traced returns the plan with regions to trace, or nil if the loop needs none or can have none.
func (p *planner) traced(plan collection) *collection {
	c, r := &plan, plan.routine
	c.reached = typeSet{}
	var roots, dropped []*ir.Var
	for i, v := range r.params {
		if c.varies[i] {
			roots = append(roots, v)
		}
		if c.varies[i] && p.drops(r, i) {
			dropped = append(dropped, v)
		}
	}
	var filled []*ir.Var
	for _, t := range r.footprint {
		switch {
		case !c.knows(t):
		case t.kind == allocatesCell:
			filled = append(filled, t.in)
		case t.kind == writesRef:
			roots, dropped = append(roots, t.in), append(dropped, t.in)
		}
	}
	leaks := slices.IndexFunc(filled, func(region *ir.Var) bool {
		return slices.ContainsFunc(dropped, func(v *ir.Var) bool { return p.leadsTo(v.Type, []*ir.Var{region}) }) && p.accumulates(r, region)
	})
	if leaks < 0 {
		return nil
	}
	for _, v := range roots {
		for t := range p.reach(v.Type) {
			c.reached[t] = true
		}
	}
	for _, region := range filled {
		if c.reached[p.types.Of(ir.TypeParts(region.Type)[0])] {
			c.regions = append(c.regions, region)
		}
	}
	for _, v := range roots {
		if i := slices.Index(r.params, v); !p.leadsTo(v.Type, c.regions) {
			continue
		} else if i >= 0 && c.varies[i] {
			c.carried = append(c.carried, v)
		} else {
			c.written = append(c.written, v)
		}
	}
	if why := p.obstacle(c); why != "" {
		p.unit.Remarkf(r.Pos, "dead cells of %v are not collected in this loop: %s", ir.TypeParts(filled[leaks].Type)[0], why)
		return nil
	}
	return c
}

// knows reports whether t is in a place that has a name at the loop's head, and
// is the same in each round.
func (c *collection) knows(t trace) bool {
	i := slices.Index(c.params, t.in)
	return t.in != nil && (i < 0 || !c.varies[i])
}

// obstacle says how a young cell may be live without the collector finding it, or
// returns "".
func (p *planner) obstacle(c *collection) string {
	for _, v := range c.carried {
		if ir.HoldsContext(v.Type) {
			return "it carries a value under construction"
		}
	}
	inClosures := c.reached[anyFunction]
	for _, t := range c.footprint {
		inClosures = inClosures || t.kind == writesRef && p.reach(t.typ)[anyFunction]
	}
	for _, t := range c.footprint {
		where := ""
		if at := p.unit.Program.Position(t.pos); at.IsValid() {
			where = " (" + at.String() + ")"
		}
		switch {
		case c.knows(t):
		case t.kind == untraceable:
			return "it uses a control operator, or too many types of cell" + where
		case t.kind == capturesCell && inClosures:
			return "it may keep them in a closure" + where
		case t.kind == writesRef && p.leadsTo(t.typ, c.regions):
			return "it may write them to a ref or array that is not one variable for the whole loop" + where
		case t.kind == allocatesCell && c.reached[p.types.Of(t.typ)] && p.leadsTo(t.typ, c.regions):
			return "it may reach them through a cell outside the regions that it can name" + where
		}
	}
	return ""
}

// drops reports whether the loop r may let go of cells that it has put in its
// parameter i. It does not if the parameter only grows, or only ever holds parts
// of what was there before the round.
func (p *planner) drops(r *routine, i int) bool {
	const depth = 8 // of the expressions that are looked through
	some := func(test func(arg ir.Expr) bool) bool {
		return slices.ContainsFunc(r.backEdges, func(args []ir.Expr) bool { return test(args[i]) })
	}
	return some(func(arg ir.Expr) bool { return !p.holds(arg, r.params[i], depth) }) &&
		some(func(arg ir.Expr) bool { return !p.isOlder(arg, r) })
}

// holds reports whether the value of e plainly has that of v in it.
func (p *planner) holds(e ir.Expr, v *ir.Var, depth int) bool {
	switch e := e.(type) {
	case *ir.Ident:
		return e.Var == v || depth > 0 && p.holds(p.value[e.Var], v, depth/2)
	case *ir.Construct, *ir.Extend, *ir.Tuple:
		for child := range ir.Children(e) {
			if p.holds(child, v, depth) {
				return true
			}
		}
	}
	return false
}

// isOlder reports whether the value of e was there when the round of r began.
func (p *planner) isOlder(e ir.Expr, r *routine) bool {
	switch e := e.(type) {
	case *ir.Select:
		return p.isOlder(e.X, r)
	case *ir.Ident:
		owner := p.owner[e.Var]
		return owner == nil || owner.depth < r.depth || slices.Contains(r.params, e.Var) ||
			p.isOlder(p.partOf[e.Var], r) || p.isOlder(p.value[e.Var], r)
	}
	return false
}

// traces reports whether the proof of c holds with one more root, of type t.
func (p *planner) traces(c *collection, t ir.Type) bool {
	if ir.KindOf(t) == ir.TupleKind && !c.reached[p.types.Of(t)] {
		return !slices.ContainsFunc(ir.TypeParts(t), func(t ir.Type) bool { return !isFlat(t) && !c.reached[p.types.Of(t)] })
	}
	return isFlat(t) || c.reached[p.types.Of(t)]
}
