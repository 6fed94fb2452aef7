package mono

import (
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/internal/uses"
	"github.com/tilia-ir/tilia/ir"
)

// A flowGraph says which type parameters are passed to which. Instances are
// infinitely many exactly if a parameter comes back to itself inside a larger
// type. The test is the same for functions and for data types.
type flowGraph struct {
	nodes   map[param]int
	params  []param
	out     [][]flow
	mention map[ir.Type][]*ir.TypeVar
}

// A param is a type parameter of a variable or of a data type. It takes both to
// name one, since the functions of a group may share a TypeVar.
type param struct {
	owner *ir.Var
	data  *ir.TypeDecl
	tv    *ir.TypeVar
	label string // in the graph that byField gives
}

// A flow passes arg, which mentions the parameter from, for the parameter to.
type flow struct {
	from, to int
	arg      ir.Type
	grows    bool      // arg has from inside a larger type
	use      *ir.Ident // where that happens, in a term
	con      *ir.Con   // or in a data type
}

func newFlowGraph() *flowGraph {
	return &flowGraph{nodes: map[param]int{}, mention: map[ir.Type][]*ir.TypeVar{}}
}

func (g *flowGraph) node(p param) int {
	n, ok := g.nodes[p]
	if !ok {
		n = len(g.params)
		g.nodes[p], g.params, g.out = n, append(g.params, p), append(g.out, nil)
	}
	return n
}

func (g *flowGraph) add(f flow) { g.out[f.from] = append(g.out[f.from], f) }

// variables returns the type variables in t.
func (g *flowGraph) variables(t ir.Type) []*ir.TypeVar {
	vars, ok := g.mention[t]
	if ok {
		return vars
	}
	if v, ok := t.(*ir.TypeVar); ok {
		vars = append(vars, v)
	}
	for _, part := range ir.TypeParts(t) {
		for _, v := range g.variables(part) {
			if !slices.Contains(vars, v) {
				vars = append(vars, v)
			}
		}
	}
	g.mention[t] = vars
	return vars
}

// growing returns the flows that lie on a cycle and enlarge what they pass.
func (g *flowGraph) growing() []flow {
	return slices.DeleteFunc(g.cyclic(), func(f flow) bool { return !f.grows })
}

func (g *flowGraph) cyclic() (found []flow) {
	component := make([]int, len(g.params))
	for i, members := range effects.Components(len(g.params), g.successors) {
		for _, n := range members {
			component[n] = i
		}
	}
	for _, flows := range g.out {
		for _, f := range flows {
			if component[f.from] == component[f.to] {
				found = append(found, f)
			}
		}
	}
	return found
}

// encloses reports whether t has v inside a larger type. To take fields from v is not
// to enclose it: a program has only so many labels, so that cannot go on for ever.
func (g *flowGraph) encloses(t ir.Type, v *ir.TypeVar) bool {
	if row, ok := t.(*ir.RowType); ok {
		return slices.ContainsFunc(row.Fields, func(f ir.Field) bool { return !f.From && slices.Contains(g.variables(f.Type), v) })
	}
	return ir.KindOf(t) != ir.VarKind
}

func (g *flowGraph) successors(n int) (next []int) {
	for _, f := range g.out[n] {
		next = append(next, f.to)
	}
	return next
}

// growingCons returns the constructors through which a data type holds ever
// larger instances of itself.
func growingCons(decls []*ir.TypeDecl) map[*ir.Con]bool {
	g := newFlowGraph()
	for _, d := range decls {
		for _, con := range d.Cons {
			g.addFields(con, con.Fields, map[ir.Type]bool{})
		}
	}
	cons := map[*ir.Con]bool{}
	for _, f := range g.growing() {
		cons[f.con] = true
	}
	return cons
}

func (g *flowGraph) addFields(con *ir.Con, types []ir.Type, seen map[ir.Type]bool) {
	for _, t := range types {
		if len(g.variables(t)) == 0 || seen[t] {
			continue
		}
		seen[t] = true
		if n, ok := t.(*ir.Named); ok {
			for i, arg := range n.Args {
				to := g.node(param{data: n.Decl, tv: n.Decl.Params[i]})
				for _, v := range g.variables(arg) {
					g.add(flow{from: g.node(param{data: con.Decl, tv: v}), to: to, arg: arg, grows: g.encloses(arg, v), con: con})
				}
			}
		}
		g.addFields(con, ir.TypeParts(t), seen)
	}
}

// checkRecursion reports polymorphic recursion that needs infinitely many
// instances. Definitions that will be dropped do not count.
func checkRecursion(p *ir.Program) error {
	f := &useFinder{graph: newFlowGraph(), owner: map[*ir.TypeVar]*ir.Var{}, bodies: map[*ir.Var]*body{}}
	top := &body{}
	f.inside = top
	f.visit(p.Body())
	for live := []*body{top}; len(live) > 0; live = live[1:] {
		for _, edge := range live[0].flows {
			f.graph.add(edge)
		}
		for _, v := range live[0].uses {
			if b, ok := f.bodies[v]; ok {
				live = append(live, b)
				delete(f.bodies, v)
			}
		}
	}
	g := f.graph
	if len(g.growing()) == 0 {
		return nil
	}
	if _, hasRows := uses.FirstRow(p); hasRows {
		g = g.byField()
	}
	if growing := g.growing(); len(growing) > 0 {
		return g.growthError(p, growing[0])
	}
	return nil
}

// A body is what one polymorphic definition does outside the polymorphic
// definitions within it.
type body struct {
	uses  []*ir.Var
	flows []flow
}

type useFinder struct {
	graph  *flowGraph
	owner  map[*ir.TypeVar]*ir.Var
	bodies map[*ir.Var]*body
	inside *body
}

func (f *useFinder) visit(e ir.Expr) bool {
	switch e := e.(type) {
	case *ir.Ident:
		f.use(e)
	case *ir.Block:
		for _, b := range e.Bindings {
			for _, d := range definitions(b) {
				f.definition(d)
			}
		}
		ir.Inspect(e.Body, f.visit)
		return false
	}
	return true
}

func (f *useFinder) definition(d definition) {
	outer := f.inside
	if d.polymorphic() {
		f.inside = &body{}
		f.bodies[d.v] = f.inside
		for _, a := range d.v.TypeParams {
			f.owner[a] = d.v
		}
	}
	ir.Inspect(d.value, f.visit)
	f.inside = outer
}

func (f *useFinder) use(e *ir.Ident) {
	if len(e.TypeArgs) > 0 {
		f.inside.uses = append(f.inside.uses, e.Var)
	}
	for i, arg := range e.TypeArgs {
		for _, v := range f.graph.variables(arg) {
			from := f.graph.node(param{owner: f.owner[v], tv: v})
			to := f.graph.node(param{owner: e.Var, tv: e.Var.TypeParams[i]})
			f.inside.flows = append(f.inside.flows, flow{from: from, to: to, arg: arg, grows: f.graph.encloses(arg, v), use: e})
		}
	}
}
