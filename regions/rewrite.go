package regions

import (
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
)

// A rewriter walks the program in the order of its nodes.
type rewriter struct {
	*storage
	derive  *deriver // nil unless the result is to be checked
	next    int      // the number of the next node
	regions map[effects.Var]*ir.Var
	flags   map[effects.Var]*ir.Var // whether the caller lets each parameter be reset
	renamed map[*ir.Var]*ir.Var
	boundAt map[*ir.Var]int // the node that binds a variable, or the first of its binding
	lastUse map[*ir.Var]int
	open    *openRegions // in the current function; nil if none is
}

// openRegions describes the outermost letregion around the current node. A tail
// call that must stay one jumps out of it, to an exit that makes the call.
type openRegions struct {
	first   int // node inside it
	exits   []ir.Point
	call    int             // the node of one such call
	carried map[*ir.Var]int // the node whose value each parameter of an exit has
}

func rewrite(prog *ir.Program, s *storage, derive *deriver) *ir.Program {
	r := &rewriter{
		storage: s, derive: derive, regions: map[effects.Var]*ir.Var{}, flags: map[effects.Var]*ir.Var{},
		renamed: map[*ir.Var]*ir.Var{}, boundAt: map[*ir.Var]int{}, lastUse: map[*ir.Var]int{},
	}
	for i := range s.nodes {
		if id, ok := s.nodes[i].expr.(*ir.Ident); ok {
			r.lastUse[id.Var] = i
		}
	}
	return prog.WithBody(r.block(prog.Body()))
}

// region returns the variable for a region that exists.
func (r *rewriter) region(v effects.Var, origin ir.Origin) *ir.Var {
	v = r.store.Find(v)
	if r.regions[v] == nil {
		r.regions[v] = &ir.Var{Origin: origin, Name: "r", Type: ir.RegionOf(r.cells[v])}
		r.derive.region(r.regions[v], nil, v)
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

// regionArgs returns the regions that a use of a function passes, and then the
// permissions.
func (r *rewriter) regionArgs(use *site, origin ir.Origin) []ir.Expr {
	var regions, flags []ir.Expr
	for _, i := range r.parameters(use.scheme) {
		v := use.vars()[i]
		arg := r.at(v, origin)
		if arg == nil {
			arg = &ir.Op{Origin: origin, Prim: ir.RegionHeap, TypeArgs: []ir.Type{r.cells[v]}}
			r.derive.region(nil, arg, v)
		}
		regions = append(regions, arg)
		if formal := r.store.Find(use.scheme.Vars[i]); r.asks(formal) {
			flags = append(flags, r.permission(grantee{use, formal}, origin))
		}
	}
	return append(regions, flags...)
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
	open := &openRegions{first: r.next, carried: map[*ir.Var]int{}}
	r.open = open
	e.Body = build()
	if r.open = nil; len(open.exits) == 0 {
		return e
	}
	join := &ir.Join{Origin: origin, Points: open.exits, Body: e}
	r.derive.exits(join, open)
	return join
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
			return r.derive.node(r.closure(e, i), i)
		}
		return r.ident(e, i)
	case *ir.Lambda:
		outer := r.open
		r.open = nil
		defer func() { r.open = outer }()
	case *ir.Call:
		return r.call(e, i)
	}
	e = ir.MapChildren(e, r.expr)
	if n := &r.nodes[i]; n.allocates && r.exists[r.store.Find(n.region)] {
		switch e := e.(type) {
		case *ir.Construct:
			placed := *e
			placed.At = r.at(n.region, e.Origin)
			return ir.Let(r.resetting(i, &placed.Args), r.derive.node(&placed, i))
		case *ir.Extend:
			placed := *e
			placed.At = r.at(n.region, e.Origin)
			return &placed
		}
	}
	return r.derive.node(e, i)
}

func (r *rewriter) ident(e *ir.Ident, i int) ir.Expr {
	if v := r.renamed[e.Var]; v != nil {
		e = ir.At(e.Origin, ir.Use(v, e.TypeArgs...))
	}
	return r.derive.node(e, i)
}

// closure applies a function to its regions alone (f[ρ] in rule 19).
func (r *rewriter) closure(e *ir.Ident, i int) ir.Expr {
	l := &ir.Lambda{Origin: e.Origin}
	for _, t := range ir.TypeOf(e).(*ir.FuncType).Params {
		l.Params = append(l.Params, &ir.Var{Origin: e.Origin, Name: "x", Type: t})
	}
	l.Body = &ir.Call{Origin: e.Origin, Fn: r.ident(e, i), Args: append(r.regionArgs(r.nodes[i].site, e.Origin), ir.Uses(l.Params)...)}
	return l
}

func (r *rewriter) call(e *ir.Call, i int) ir.Expr {
	call := &ir.Call{Origin: e.Origin, MustTail: e.MustTail}
	if use := r.siteOf(i); use != nil {
		r.next++
		call.Fn, call.Args = r.ident(e.Fn.(*ir.Ident), i+1), r.regionArgs(use, e.Origin)
	} else {
		call.Fn = r.expr(e.Fn)
	}
	for _, arg := range e.Args {
		call.Args = append(call.Args, r.expr(arg))
	}
	if r.nodes[i].unbounded && r.open != nil {
		return r.leave(call, i)
	}
	return ir.Let(r.resetting(i, &call.Args), call)
}

// leave returns a jump out of the open regions, to an exit that makes call, which
// the node i has become.
func (r *rewriter) leave(call *ir.Call, i int) ir.Expr {
	exit := ir.Point{Label: &ir.Label{Name: "leave", Type: ir.TypeOf(call)}, Body: call}
	jump := &ir.Jump{Origin: call.Origin, Label: exit.Label}
	child := i + 1
	carry := func(operand *ir.Expr) {
		at := child
		child = r.nodes[at].last + 1
		id, wasIdent := r.nodes[at].expr.(*ir.Ident)
		if _, isIdent := (*operand).(*ir.Ident); wasIdent && isIdent && r.boundAt[id.Var] < r.open.first {
			return
		}
		param := &ir.Var{Origin: call.Origin, Name: "arg", Type: ir.TypeOf(*operand)}
		exit.Params, jump.Args, r.open.carried[param] = append(exit.Params, param), append(jump.Args, *operand), at
		*operand = ir.At(call.Origin, ir.Use(param))
	}
	carry(&call.Fn)
	for j := len(call.Args) - len(r.nodes[i].expr.(*ir.Call).Args); j < len(call.Args); j++ {
		carry(&call.Args[j])
	}
	r.open.exits, r.open.call = append(r.open.exits, exit), i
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
		if params[i] = r.regionParams(r.schemes[d.Var], d.Lambda.Origin); len(params[i]) > 0 {
			t := d.Var.Type.(*ir.FuncType)
			out[i].Var = d.Var.Fresh()
			out[i].Var.Type = ir.FuncOf(append(ir.TypesOf(params[i]), t.Params...), t.Result)
			r.renamed[d.Var] = out[i].Var
		}
	}
	for i, d := range defs {
		l := *r.node(d.Lambda).(*ir.Lambda)
		l.Params, out[i].Lambda = slices.Concat(params[i], l.Params), &l
		r.derive.function(out[i], r.schemes[d.Var], params[i])
	}
	return out
}

// regionParams returns the parameters for what regionArgs passes.
func (r *rewriter) regionParams(sc *scheme, origin ir.Origin) []*ir.Var {
	var regions, flags []*ir.Var
	for _, position := range r.parameters(sc) {
		v := r.store.Find(sc.Vars[position])
		if regions = append(regions, r.region(v, origin)); r.asks(v) {
			r.flags[v] = &ir.Var{Origin: origin, Name: "may_reset", Type: ir.Bool}
			flags = append(flags, r.flags[v])
		}
	}
	return append(regions, flags...)
}

// permission returns the flag for a function that asks for one.
func (r *rewriter) permission(to grantee, origin ir.Origin) ir.Expr {
	g, ok := r.grants[to]
	if ok = ok && g.refusal == ""; ok && r.asks(g.actual) {
		return ir.At(origin, ir.Use(r.flags[g.actual]))
	}
	return ir.At(origin, ir.BoolLit(ok && r.permitted(g.actual)))
}

// resetting returns the bindings that make the resets of the node i. They first
// evaluate its operands, which may read the old cells, and which it replaces.
func (r *rewriter) resetting(i int, operands *[]ir.Expr) (bindings []ir.Binding) {
	origin := r.nodes[i].expr.Source()
	var resets []ir.Binding
	for _, v := range r.resets[i] {
		if !r.permitted(v) {
			continue
		}
		var reset ir.Expr = ir.At(origin, ir.RegionReset.Of(r.at(v, origin)))
		if r.asks(v) {
			reset = ir.At(origin, ir.If(ir.At(origin, ir.Use(r.flags[v])), reset, &ir.Tuple{Origin: origin}))
		}
		resets = append(resets, ir.Do(reset))
	}
	if resets == nil {
		return nil
	}
	*operands = slices.Clone(*operands)
	for j, e := range *operands {
		switch e := e.(type) {
		case *ir.Ident, *ir.Lit:
			continue
		case *ir.Construct:
			if len(e.Args) == 0 {
				continue
			}
		}
		v := &ir.Var{Origin: origin, Name: "arg", Type: ir.TypeOf(e)}
		bindings, (*operands)[j] = append(bindings, &ir.Val{Origin: origin, Var: v, Value: e}), ir.At(origin, ir.Use(v))
	}
	return append(bindings, resets...)
}
