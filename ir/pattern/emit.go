package pattern

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// An emitter writes a plan as an expression. A node with several uses becomes a
// join point, whose parameters are the fields that it reads.
type emitter struct {
	ir.Origin
	fail   ir.Expr
	result ir.Type
	uses   map[*node]int
	chosen map[*ir.Var]*place
	roots  map[*place]*ir.Var
	points map[*node]*point
	layers [][]ir.Point // a point jumps only to earlier layers, so no Join is a loop
}

// A point is a join point, or the entry to the match.
type point struct {
	label  *ir.Label
	layer  int
	params []*place
	vars   map[*place]*ir.Var // of the places in scope; nil until first used
}

func emit(m Match, r *reader, root *node, uses map[*node]int) ir.Expr {
	e := &emitter{
		Origin: m.Origin, fail: m.Fail, result: resultType(m), uses: uses, chosen: r.chosen,
		roots: map[*place]*ir.Var{}, points: map[*node]*point{},
	}
	if e.fail == nil {
		e.fail = term.Unreachable(e.Origin, e.result)
	}
	bindings := e.evaluate(r.roots, nil)
	body := e.node(root, &point{vars: map[*place]*ir.Var{}})
	for _, points := range slices.Backward(e.layers) {
		body = &ir.Join{Origin: e.Origin, Points: points, Body: body}
	}
	return ir.Let(bindings, body)
}

func resultType(m Match) ir.Type {
	if t := ir.TypeOf(m.Fail); t != nil || len(m.Rows) == 0 {
		return t
	}
	return ir.TypeOf(m.Rows[0].Body)
}

// evaluate appends the bindings that give each scrutinee a variable.
func (e *emitter) evaluate(places []*place, bindings []ir.Binding) []ir.Binding {
	for _, p := range places {
		if p.literal {
			bindings = e.evaluate(p.parts[head{}], bindings)
			continue
		}
		t := typeAt(p)
		if id, ok := p.value.(*ir.Ident); ok && id.Var != nil && len(id.Var.TypeParams) == 0 && t == p.typ {
			e.roots[p] = id.Var
			continue
		}
		e.roots[p] = &ir.Var{Origin: e.Origin, Name: "x", Type: t}
		bindings = append(bindings, &ir.Val{Origin: e.Origin, Var: e.roots[p], Value: p.value})
	}
	return bindings
}

// typeAt returns the type of p with the tuples that the patterns show there,
// which inference could not tell from selections alone.
func typeAt(p *place) ir.Type {
	parts := p.parts[head{}]
	if parts == nil {
		return p.typ
	}
	types, known := make([]ir.Type, len(parts)), p.typ != nil
	for i, part := range parts {
		types[i] = typeAt(part)
		known = known && types[i] == part.typ
	}
	if known {
		return p.typ
	}
	if tuple, ok := p.shape.(Tuple); ok {
		return &ir.TupleType{Elems: types, Labels: tuple.Labels}
	}
	return ir.RefOf(types[0])
}

// goTo returns the code of n, or a jump to it.
func (e *emitter) goTo(n *node, from *point) ir.Expr {
	if e.uses[n] == 1 {
		return e.node(n, from)
	}
	if n.kind == failNode && isPlainRaise(e.fail) {
		return ir.Subst{}.Apply(e.fail)
	}
	to := e.points[n]
	if to == nil {
		to = &point{label: &ir.Label{Name: "next", Type: e.result}, vars: map[*place]*ir.Var{}}
		e.points[n] = to
		def := ir.Point{Label: to.label, Body: e.node(n, to)}
		for _, p := range to.params {
			def.Params = append(def.Params, to.vars[p])
		}
		if to.layer == len(e.layers) {
			e.layers = append(e.layers, nil)
		}
		e.layers[to.layer] = append(e.layers[to.layer], def)
	}
	from.layer = max(from.layer, to.layer+1)
	return &ir.Jump{Origin: e.Origin, Label: to.label, Args: e.values(to.params, from)}
}

// isPlainRaise reports whether x raises a variable. Such a raise is copied, so
// that a handler shows on each path which exceptions it passes on.
func isPlainRaise(x ir.Expr) bool {
	raise, ok := x.(*ir.Raise)
	if ok {
		_, ok = raise.X.(*ir.Ident)
	}
	return ok
}

func (e *emitter) node(n *node, in *point) ir.Expr {
	switch {
	case n.kind == failNode:
		return e.fail
	case n.kind == bodyNode:
		return e.body(n, in)
	case n.kind == choiceNode:
		return e.choice(n, in)
	case n.branches[0].head.isTag():
		return e.tagTest(n, in)
	}
	m := &ir.Match{Origin: e.Origin, X: e.value(n.at, in)}
	for _, b := range n.branches {
		arm := ir.Arm{Con: b.head.con, Value: b.head.value}
		arm.Vars, arm.Body = e.within(n.at.parts[b.head], b.next, in)
		for i, v := range arm.Vars {
			if v == nil {
				arm.Vars[i] = &ir.Var{Origin: e.Origin, Name: "unused", Type: n.at.parts[b.head][i].typ}
			}
		}
		m.Arms = append(m.Arms, arm)
	}
	if n.next != nil {
		m.Default = e.goTo(n.next, in)
	}
	return m
}

// within returns new variables for places, and the code of n in their scope. The
// variable of a place that the code does not read is nil.
func (e *emitter) within(places []*place, n *node, in *point) (vars []*ir.Var, code ir.Expr) {
	outer := map[*place]*ir.Var{}
	for _, p := range places {
		if v, ok := in.vars[p]; ok {
			outer[p] = v
		}
		in.vars[p] = nil
	}
	code = e.goTo(n, in)
	for _, p := range places {
		vars = append(vars, in.vars[p])
		if v, ok := outer[p]; ok {
			in.vars[p] = v
		} else {
			delete(in.vars, p)
		}
	}
	return vars, code
}

func (e *emitter) tagTest(n *node, in *point) ir.Expr {
	b := n.branches[0]
	apply := func(prim *ir.Prim) ir.Expr {
		var tag ir.Expr = &ir.Ident{Origin: e.Origin, Var: b.head.tagVar}
		if b.head.tagPrim != nil {
			tag = &ir.Op{Origin: e.Origin, Prim: b.head.tagPrim}
		}
		return ir.At(e.Origin, prim.Of(tag, e.value(n.at, in)))
	}
	payload, then := e.within(n.at.parts[b.head], b.next, in)
	if payload[0] != nil {
		then = ir.Let([]ir.Binding{ir.Bind(payload[0], apply(ir.ExnPayload))}, then)
	}
	return ir.At(e.Origin, ir.If(apply(ir.ExnIs), then, e.goTo(n.next, in)))
}

func (e *emitter) choice(n *node, in *point) ir.Expr {
	places := make([]*place, len(n.binds))
	for i, b := range n.binds {
		places[i] = e.chosen[b.v]
	}
	vars, code := e.within(places, n.next, in)
	bindings := make([]ir.Binding, len(vars))
	for i, v := range vars {
		bindings[i] = ir.Bind(v, e.value(n.binds[i].from, in))
	}
	return ir.Let(bindings, code)
}

// body binds a row's variables. One that is the first to name a field becomes
// the variable of that field.
func (e *emitter) body(n *node, in *point) ir.Expr {
	var bindings []ir.Binding
	for _, b := range n.binds {
		p := b.from
		if p.value == nil && !p.derived() && in.vars[p] == nil && typeAt(p) == p.typ {
			in.name(p, b.v)
		} else {
			bindings = append(bindings, ir.Bind(b.v, e.value(p, in)))
		}
	}
	return ir.Let(bindings, n.body)
}

// name gives a field its variable, which is a parameter if nothing in the point
// binds the field.
func (in *point) name(p *place, v *ir.Var) {
	if _, bound := in.vars[p]; !bound {
		in.params = append(in.params, p)
	}
	in.vars[p] = v
}

func (e *emitter) variable(p *place, in *point) *ir.Var {
	if v := e.roots[p]; v != nil {
		return v
	}
	if in.vars[p] == nil {
		in.name(p, &ir.Var{Origin: e.Origin, Name: "field", Type: typeAt(p)})
	}
	return in.vars[p]
}

// value returns an expression for what is at p. Nothing is written while a match
// is being decided, so a ref may be read as often as it is needed.
func (e *emitter) value(p *place, in *point) ir.Expr {
	if p.literal {
		return &ir.Tuple{Origin: p.value.Source(), Elems: e.values(p.parts[head{}], in), Labels: p.shape.(Tuple).Labels}
	}
	if p.value != nil || !p.derived() {
		return &ir.Ident{Origin: e.Origin, Var: e.variable(p, in)}
	}
	whole := e.value(p.parent, in)
	tuple, ok := p.parent.shape.(Tuple)
	switch {
	case !ok:
		return ir.At(e.Origin, ir.RefGet.Of(whole))
	case len(tuple.Labels) > 0:
		return &ir.Select{Origin: e.Origin, X: whole, Label: tuple.Labels[p.index]}
	}
	return &ir.Select{Origin: e.Origin, X: whole, Index: p.index}
}

func (e *emitter) values(places []*place, in *point) []ir.Expr {
	var xs []ir.Expr
	for _, p := range places {
		xs = append(xs, e.value(p, in))
	}
	return xs
}
