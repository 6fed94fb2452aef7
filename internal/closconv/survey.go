package closconv

import (
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/internal/reconv"
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// A survey says which functions of a program meet at a call.
type survey struct {
	program *ir.Program
	flow    *effects.Flow
	store   effects.Store
	types   ir.TypeIndex
	arrows  *reconv.Classes

	globals  map[*ir.Var]bool           // bound at the top level
	topLevel map[effects.Var]*ir.Lambda // by arrow
	classes  []*class                   // in the order of their first members
	byArrow  map[effects.Var]*class
}

// A class is a set of functions that flow together, and so must agree on how they
// are called. A top-level function is a member only where it is used as a value.
type class struct {
	origin   ir.Origin // of its first member
	size     int
	lambdas  []*ir.Lambda // the members that are not top-level functions
	unknown  bool         // some call does not name the member that it calls
	assigned bool         // a ref is overwritten with some members
	crosses  bool         // Go makes or calls some members
	// inLocalRef says that the first content of a local ref, which can use no variable,
	// calls some members.
	inLocalRef bool

	// What is to become of it.
	converted bool
	plain     bool      // a member that captures nothing stays a function
	dynamic   []*ir.Var // free in every member, and passed at each call
	// keepsGlobals has its members capture top-level values too, so that its switch
	// can come before these.
	keepsGlobals bool
}

func newSurvey(p *ir.Program) *survey {
	s := &survey{program: p, globals: map[*ir.Var]bool{}, byArrow: map[effects.Var]*class{}}
	s.flow = effects.Trace(p, &s.store, effects.TraceOptions{})
	s.arrows = reconv.NewClasses(p, s.flow)
	for v := range ir.Binders(p.Body()) {
		s.globals[v] = true
	}
	s.topLevel = map[effects.Var]*ir.Lambda{}
	for _, b := range p.Bindings {
		for _, d := range ir.Functions(b) {
			s.topLevel[s.flow.Lambda(d.Lambda)] = d.Lambda
		}
	}
	// A local function has one closure for its calls and its other uses.
	for _, e := range s.flow.Edges {
		if e.Escape && s.topLevel[e.From] == nil {
			s.arrows.Merge(e.From, e.To)
		}
	}
	counted := map[[2]effects.Var]bool{}
	for _, e := range s.flow.Edges {
		if use := [2]effects.Var{e.From, s.arrows.Of(e.To)}; e.Escape && s.topLevel[e.From] != nil && !counted[use] {
			counted[use] = true
			s.join(e.To, s.topLevel[e.From])
		}
	}
	s.findMembers()
	s.findLocalRefCalls()
	slices.SortStableFunc(s.classes, func(a, b *class) int { return int(a.origin.Pos - b.origin.Pos) })
	return s
}

// classOf returns the class of an arrow, or nil if no function reaches it.
func (s *survey) classOf(arrow effects.Var) *class { return s.byArrow[s.arrows.Of(arrow)] }

func (s *survey) join(arrow effects.Var, l *ir.Lambda) *class {
	c := s.classOf(arrow)
	if c == nil {
		c = &class{origin: l.Origin}
		s.byArrow[s.arrows.Of(arrow)], s.classes = c, append(s.classes, c)
	}
	c.size++
	return c
}

func (s *survey) findMembers() {
	var assigned, crossing []effects.Var
	inside := newContainment(s)
	ir.Inspect(s.program.Body(), func(e ir.Expr) bool {
		switch e := e.(type) {
		case *ir.Lambda:
			if arrow := s.flow.Lambda(e); s.topLevel[arrow] == nil {
				c := s.join(arrow, e)
				c.lambdas = append(c.lambdas, e)
			}
		case *ir.Op:
			if e.Prim == ir.RefSet {
				assigned = append(assigned, s.flow.TypeArg(e, 0)...)
			}
			if e.Prim.IsImport() || e.Prim.IsExport() {
				crossing = append(crossing, inside.value(e.TypeArgs[0], s.flow.TypeArg(e, 0))...)
			}
		}
		return true
	})
	for _, call := range term.UnknownCalls(s.program.Body()) {
		if c := s.classOf(s.flow.Callee(call)); c != nil {
			c.unknown = true
		}
	}
	for _, arrow := range assigned {
		if c := s.classOf(arrow); c != nil {
			c.assigned = true
		}
	}
	inside.graph.Reach(crossing, func(v effects.Var) bool {
		if c := s.classOf(v); c != nil {
			c.crosses = true
		}
		return true
	})
}

func (s *survey) findLocalRefCalls() {
	for _, b := range s.program.Bindings {
		if content := ir.LocalRefContent(b); content != nil {
			ir.Inspect(content, func(e ir.Expr) bool {
				if call, ok := e.(*ir.Call); ok {
					if c := s.classOf(s.flow.Callee(call)); c != nil {
						c.inLocalRef = true
					}
				}
				return true
			})
		}
	}
}

// A containment is a graph on the arrows of a program. It has one more node for
// each type, which includes the arrows that all values of that type share: those in
// the fields of data types, and in the parts of very large types.
type containment struct {
	*survey
	graph  effects.Store
	shared map[int]effects.Var
}

func newContainment(s *survey) *containment {
	c := &containment{survey: s, shared: map[int]effects.Var{}}
	c.graph.Fresh(s.store.Len(), 0)
	return c
}

// value returns nodes that reach every arrow in a value of type t, annotated by vars.
func (c *containment) value(t ir.Type, vars []effects.Var) []effects.Var {
	return append(slices.Clip(vars), c.sharedBy(t))
}

func (c *containment) sharedBy(t ir.Type) effects.Var {
	node, ok := c.shared[c.types.Of(t)]
	if ok {
		return node
	}
	node = c.newNode()
	c.shared[c.types.Of(t)] = node
	if named, ok := t.(*ir.Named); ok {
		for _, con := range named.Decl.Cons {
			for i, field := range con.Fields {
				c.include(node, c.value(field, c.flow.Field(con, i)))
			}
		}
	}
	// Parts hands back what it is given, except for the parts that are shared.
	own := slices.Repeat([]effects.Var{node}, len(c.flow.Slots(t)))
	for i, vars := range c.flow.Parts(t, own) {
		c.include(node, c.value(ir.TypeParts(t)[i], vars))
	}
	return node
}

// newNode returns a node that is no arrow.
func (c *containment) newNode() effects.Var {
	node := c.store.New(0)
	c.cover(node)
	return node
}

func (c *containment) cover(v effects.Var) { c.graph.Fresh(max(0, int(v)+1-c.graph.Len()), 0) }

func (c *containment) include(node effects.Var, members []effects.Var) {
	for _, m := range members {
		c.cover(m)
		c.graph.Include(node, m)
	}
}
