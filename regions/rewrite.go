package regions

import (
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
)

// A rewriter walks the program in the order of its nodes.
type rewriter struct {
	*placement
	next    int // the number of the next node
	regions map[effects.Var]*ir.Var
	renamed map[*ir.Var]*ir.Var
	boundAt map[*ir.Var]int // the node that binds a variable, or the first of its binding
	lastUse map[*ir.Var]int
	open    *openRegions // in the current function; nil if none is
}

// openRegions describes the outermost letregion around the current node. A tail
// call that must stay one jumps out of it, to an exit that makes the call.
type openRegions struct {
	first int // node inside it
	exits []ir.Point
}

func rewrite(prog *ir.Program, p *placement) *ir.Program {
	if len(p.scopes) == 0 {
		return prog
	}
	r := &rewriter{
		placement: p, next: 1, regions: map[effects.Var]*ir.Var{},
		renamed: map[*ir.Var]*ir.Var{}, boundAt: map[*ir.Var]int{}, lastUse: map[*ir.Var]int{},
	}
	for i, n := range p.nodes {
		if id, ok := n.expr.(*ir.Ident); ok {
			r.lastUse[id.Var] = i
		}
	}
	return prog.WithBindings(r.bindings(prog.Bindings))
}

// region returns the variable for a region that exists.
func (r *rewriter) region(v effects.Var, origin ir.Origin) *ir.Var {
	v = r.store.Find(v)
	if r.regions[v] == nil {
		r.regions[v] = &ir.Var{Origin: origin, Name: "r", Type: ir.RegionOf(r.cells[v])}
	}
	return r.regions[v]
}

// at returns the region v as an expression, or nil for the heap.
func (r *rewriter) at(v effects.Var, origin ir.Origin) ir.Expr {
	if !r.exists[r.store.Find(v)] {
		return nil
	}
	return ir.At(origin, ir.Use(r.region(v, origin)))
}

func (r *rewriter) regionArgs(use *site, origin ir.Origin) (args []ir.Expr) {
	for _, i := range r.parameters(use.scheme) {
		v := use.vars()[i]
		arg := r.at(v, origin)
		if arg == nil {
			arg = &ir.Op{Origin: origin, Prim: ir.RegionHeap, TypeArgs: []ir.Type{r.cells[v]}}
		}
		args = append(args, arg)
	}
	return args
}

// letRegion binds regions around what build makes of the nodes from r.next on.
func (r *rewriter) letRegion(regions []effects.Var, origin ir.Origin, build func() ir.Expr) ir.Expr {
	if len(regions) == 0 {
		return build()
	}
	e := &ir.LetRegion{Origin: origin}
	for _, v := range regions {
		e.Regions = append(e.Regions, r.region(v, origin))
	}
	if r.open != nil {
		e.Body = build()
		return e
	}
	open := &openRegions{first: r.next}
	r.open = open
	e.Body = build()
	if r.open = nil; len(open.exits) == 0 {
		return e
	}
	return &ir.Join{Origin: origin, Points: open.exits, Body: e}
}

func (r *rewriter) expr(e ir.Expr) ir.Expr {
	if b, ok := e.(*ir.Block); ok {
		return r.block(b)
	}
	return r.letRegion(r.scopes[r.next], e.Source(), func() ir.Expr { return r.node(e) })
}

func (r *rewriter) node(e ir.Expr) ir.Expr {
	i := r.next
	r.next++
	for v := range ir.Binders(e) {
		r.boundAt[v] = i
	}
	switch e := e.(type) {
	case *ir.Ident:
		if use := r.nodes[i].site; use != nil && len(r.parameters(use.scheme)) > 0 {
			return r.closure(e, use)
		}
		return r.ident(e)
	case *ir.Lambda:
		outer := r.open
		r.open = nil
		defer func() { r.open = outer }()
	case *ir.Call:
		return r.call(e, i)
	}
	e = ir.MapChildren(e, r.expr)
	if n := r.nodes[i]; n.allocates && r.exists[r.store.Find(n.region)] {
		switch e := e.(type) {
		case *ir.Construct:
			placed := *e
			placed.At = r.at(n.region, e.Origin)
			return &placed
		case *ir.Extend:
			placed := *e
			placed.At = r.at(n.region, e.Origin)
			return &placed
		}
	}
	return e
}

func (r *rewriter) ident(e *ir.Ident) *ir.Ident {
	if v := r.renamed[e.Var]; v != nil {
		return ir.At(e.Origin, ir.Use(v))
	}
	return e
}

// closure applies a function to its regions alone (f[ρ] in rule 19).
func (r *rewriter) closure(e *ir.Ident, use *site) ir.Expr {
	l := &ir.Lambda{Origin: e.Origin}
	for _, t := range e.Var.Type.(*ir.FuncType).Params {
		l.Params = append(l.Params, &ir.Var{Origin: e.Origin, Name: "x", Type: t})
	}
	l.Body = &ir.Call{Origin: e.Origin, Fn: r.ident(e), Args: append(r.regionArgs(use, e.Origin), ir.Uses(l.Params)...)}
	return l
}

func (r *rewriter) call(e *ir.Call, i int) ir.Expr {
	call := &ir.Call{Origin: e.Origin, MustTail: e.MustTail}
	if use := r.siteOf(i); use != nil {
		r.next++
		call.Fn, call.Args = r.ident(e.Fn.(*ir.Ident)), r.regionArgs(use, e.Origin)
	} else {
		call.Fn = r.expr(e.Fn)
	}
	regions := len(call.Args)
	for _, arg := range e.Args {
		call.Args = append(call.Args, r.expr(arg))
	}
	if !r.nodes[i].unbounded || r.open == nil {
		return call
	}

	exit := ir.Point{Label: &ir.Label{Name: "leave", Type: ir.TypeOf(call)}, Body: call}
	jump := &ir.Jump{Origin: e.Origin, Label: exit.Label}
	carry := func(operand *ir.Expr, original ir.Expr) {
		id, wasIdent := original.(*ir.Ident)
		if _, isIdent := (*operand).(*ir.Ident); wasIdent && isIdent && r.boundAt[id.Var] < r.open.first {
			return
		}
		param := &ir.Var{Origin: e.Origin, Name: "arg", Type: ir.TypeOf(*operand)}
		exit.Params, jump.Args = append(exit.Params, param), append(jump.Args, *operand)
		*operand = ir.At(e.Origin, ir.Use(param))
	}
	carry(&call.Fn, e.Fn)
	for j, arg := range e.Args {
		carry(&call.Args[regions+j], arg)
	}
	r.open.exits = append(r.open.exits, exit)
	return jump
}

func (r *rewriter) bindings(bindings []ir.Binding) []ir.Binding {
	out := make([]ir.Binding, len(bindings))
	for i, b := range bindings {
		defs := ir.Functions(b)
		if defs == nil {
			r.boundAt[b.(*ir.Val).Var] = r.next
			out[i] = ir.MapBinding(b, r.expr)
			continue
		}
		defs = r.functions(defs)
		if val, ok := b.(*ir.Val); ok {
			out[i] = &ir.Val{Origin: val.Origin, Var: defs[0].Var, Value: defs[0].Lambda}
		} else {
			out[i] = &ir.Funs{Origin: b.Source(), Defs: defs}
		}
	}
	return out
}

// functions gives named functions their region parameters, ahead of the others.
func (r *rewriter) functions(defs []ir.Fun) []ir.Fun {
	out, params := slices.Clone(defs), make([][]*ir.Var, len(defs))
	for i, d := range defs {
		r.boundAt[d.Var] = r.next
		scheme := r.schemes[d.Var]
		for _, position := range r.parameters(scheme) {
			params[i] = append(params[i], r.region(scheme.Vars[position], d.Lambda.Origin))
		}
		if len(params[i]) > 0 {
			t := d.Var.Type.(*ir.FuncType)
			out[i].Var = d.Var.Fresh()
			out[i].Var.Type = ir.FuncOf(append(ir.TypesOf(params[i]), t.Params...), t.Result)
			r.renamed[d.Var] = out[i].Var
		}
	}
	for i, d := range defs {
		l := *r.node(d.Lambda).(*ir.Lambda)
		l.Params, out[i].Lambda = append(params[i], l.Params...), &l
	}
	return out
}
