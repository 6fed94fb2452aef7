package contalloc

import (
	"go/token"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
)

// An annotation is a program with a variable on each arrow, and a graph that
// carries effects wherever functions flow.
//
// The graph also finds the functions that leak: that may be kept beyond the call
// of whatever made them, other than by being returned or held by another that
// does not leak. A continuation that does not leak can only escape.
type annotation struct {
	*catalogue
	program *ir.Program
	store   effects.Store
	flow    *effects.Flow
	graph   *effects.Graph[effect]

	crossings []crossing
	handles   []*ir.Op

	leaks map[effects.Var]effects.Var // by arrow
	types ir.TypeIndex
	pools map[int]effects.Var // the same for each type that has no annotation
}

func annotate(p *ir.Program) (*annotation, error) {
	c, err := newCatalogue(p)
	if err != nil {
		return nil, err
	}
	a := &annotation{catalogue: c, program: p, graph: newGraph(), leaks: map[effects.Var]effects.Var{}, pools: map[int]effects.Var{}}
	a.flow = effects.Trace(p, &a.store, effects.TraceOptions{})
	for _, o := range c.operations {
		for _, decl := range o.decls[1:] {
			a.identify(o.decls[0], decl)
		}
	}
	for _, e := range a.flow.Edges {
		a.graph.Flow(e.From, e.To, effects.Reason{Pos: e.Pos})
		a.graph.Flow(a.leak(e.To), a.leak(e.From), effects.Reason{Pos: e.Pos})
	}
	h := holdings{annotation: a, owners: map[*ir.Var]*closure{}, held: map[holding]bool{}}
	for e := range ir.Children(p.Body()) {
		h.walk(e, nil)
	}
	return a, nil
}

// identify lets values flow between two declarations of one operation.
func (a *annotation) identify(first, second *ir.Op) {
	for i := range first.TypeArgs {
		for j, x := range a.flow.TypeArg(first, i) {
			y := a.flow.TypeArg(second, i)[j]
			a.flow.Edges = append(a.flow.Edges, effects.Edge{From: x, To: y, Pos: second.Pos}, effects.Edge{From: y, To: x, Pos: second.Pos})
		}
	}
}

func (a *annotation) fresh() effects.Var { return a.store.New(0) }

// arrow returns the variable on the arrow of the function fn.
func (a *annotation) arrow(fn ir.Expr) effects.Var { return a.flow.Expr(fn)[0] }

// parameter returns the variable on the arrow of fn's parameter number i.
func (a *annotation) parameter(fn ir.Expr, i int) effects.Var {
	return a.flow.Parts(ir.TypeOf(fn), a.flow.Expr(fn))[i][0]
}

// leak returns the variable that is marked if the functions of an arrow leak.
func (a *annotation) leak(arrow effects.Var) effects.Var {
	v, ok := a.leaks[arrow]
	if !ok {
		v = a.fresh()
		a.leaks[arrow] = v
	}
	return v
}

// outermost visits the leak variable of each function that a value of type t
// holds other than through another function.
func (a *annotation) outermost(t ir.Type, vars []effects.Var, visit func(effects.Var)) {
	switch kind := ir.KindOf(t); {
	case kind == ir.FuncKind:
		visit(a.leak(vars[0]))
	case len(vars) > 0:
		a.inParts(t, vars, visit)
	case kind == ir.DataKind || len(ir.TypeParts(t)) > 0:
		visit(a.pool(t))
	}
}

func (a *annotation) inParts(t ir.Type, vars []effects.Var, visit func(effects.Var)) {
	for i, part := range a.flow.Parts(t, vars) {
		a.outermost(ir.TypeParts(t)[i], part, visit)
	}
}

func (a *annotation) pool(t ir.Type) effects.Var {
	key := a.types.Of(t)
	if v, ok := a.pools[key]; ok {
		return v
	}
	pool := a.fresh()
	a.pools[key] = pool
	holds := func(v effects.Var) { a.graph.Flow(pool, v, effects.Reason{}) }
	if ir.KindOf(t) != ir.DataKind {
		a.inParts(t, nil, holds)
		return pool
	}
	for _, con := range t.(*ir.Named).Decl.Cons {
		for i, field := range con.Fields {
			a.outermost(field, a.flow.Field(con, i), holds)
		}
	}
	return pool
}

// keep says that a value may be kept for any time.
func (a *annotation) keep(t ir.Type, vars []effects.Var, pos token.Pos, how string) {
	a.outermost(t, vars, func(v effects.Var) { a.graph.AtLeast(v, marked, effects.Reason{Pos: pos, Text: how}) })
}

// keepOperands says that a resumption may keep all that a handle runs.
func (a *annotation) keepOperands(handle *ir.Op) {
	for _, i := range calledOperands(handle) {
		a.graph.AtLeast(a.leak(a.arrow(handle.Args[i])), marked, effects.Reason{Pos: handle.Pos, Text: "kept by a resumption"})
	}
}

// A holdings relates each closure to its free variables, and finds the places
// that keep values. No closure holds a variable of the top level.
type holdings struct {
	*annotation
	owners map[*ir.Var]*closure
	held   map[holding]bool
}

type closure struct {
	leak  effects.Var
	outer *closure
}

type holding struct {
	by *closure
	v  *ir.Var
}

func (h *holdings) walk(e ir.Expr, in *closure) {
	switch e := e.(type) {
	case *ir.Lambda:
		in = &closure{h.leak(h.flow.Lambda(e)), in}
	case *ir.Ident:
		h.use(e, in)
	case *ir.Op:
		if e.Prim.IsHandle() {
			h.handles = append(h.handles, e)
		}
		if e.Prim.IsImport() || e.Prim.IsExport() {
			h.cross(e)
		} else if how := keepsValues(e.Prim); how != "" {
			for i, t := range e.TypeArgs {
				h.keep(t, h.flow.TypeArg(e, i), e.Pos, how)
			}
		}
	}
	for v := range ir.Binders(e) {
		h.owners[v] = in
	}
	for child := range ir.Children(e) {
		h.walk(child, in)
	}
}

func (h *holdings) use(e *ir.Ident, in *closure) {
	owner, local := h.owners[e.Var]
	for c := in; local && c != owner && !h.held[holding{c, e.Var}]; c = c.outer {
		h.held[holding{c, e.Var}] = true
		h.outermost(e.Var.Type, h.flow.Var(e.Var), func(v effects.Var) { h.graph.Flow(c.leak, v, effects.Reason{Pos: e.Pos}) })
	}
}

// keepsValues says how p may keep the values of its type arguments, if it may.
func keepsValues(p *ir.Prim) string {
	switch {
	case p == ir.UseHeap || p == ir.UseStack || p == ir.ContextApply:
		return ""
	case p.IsControl():
		return "passed out by " + p.Name
	case p == ir.ExnMake || !p.IsBuiltIn() || p.Effects&(ir.Writes|ir.Creates) != 0:
		return "stored by " + p.Name
	}
	return ""
}
