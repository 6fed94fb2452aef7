package contalloc

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// A counter adds reference counts for some data types. The collector is still there,
// so a reference that is never given up does no harm.
//
// A local variable, a ref, an element and a field of a counted cell each own a reference.
// The last use of a variable passes its reference on, so a tail call stays one, and no
// variable lives longer than it did. Any other place, such as an exception, a closure or
// a top-level variable, keeps its reference for good, and what is read from it is
// retained. An exception gives up nothing on its way.
//
// It works backwards, from the variables that are live after an expression to those
// that are live before it.
type counter struct {
	*liveness
	*dropper
	owners   map[*ir.Var]*ir.Lambda // of the local variables that may own references
	function *ir.Lambda
	targets  map[*ir.Label]varSet // what is live at each join point
}

func countReferences(p *ir.Program, o *ownership) *ir.Program {
	c := &counter{
		liveness: newLiveness(o.owning), dropper: &dropper{ownership: o, functions: map[*ir.TypeDecl]*ir.Var{}},
		owners: map[*ir.Var]*ir.Lambda{}, function: &ir.Lambda{}, targets: map[*ir.Label]varSet{},
	}
	bindings := mapped(p.Bindings, func(b ir.Binding) ir.Binding {
		c.closed = ir.LocalRefContent(b) != nil
		return ir.MapBinding(b, func(e ir.Expr) ir.Expr {
			counted, _ := c.expr(e, nil)
			return withOrigins(counted, b.Source())
		})
	})
	c.closed = false
	return p.WithBindings(append(c.definitions(), bindings...))
}

// own notes that the current function binds vars.
func (c *counter) own(vars ...*ir.Var) {
	for _, v := range vars {
		if v != nil && c.owning(v.Type) {
			c.owners[v] = c.function
		}
	}
}

func (c *counter) owns(v *ir.Var) bool { return c.owners[v] == c.function }

// expr returns e with its counts, and what is live before it. Its value is owned.
func (c *counter) expr(e ir.Expr, live varSet) (ir.Expr, varSet) {
	switch e := e.(type) {
	case *ir.Ident:
		if !c.owning(e.Var.Type) {
			return e, live
		} else if !c.owns(e.Var) || c.has(live, e.Var) {
			return c.retained(e, e.Var.Type), live
		}
		return e, c.with(live, e.Var)
	case *ir.Lambda:
		var s sequence
		live = c.capture(&s, e, live)
		return s.in(c.lambda(e)), live
	case *ir.Block:
		return c.block(e, live)
	case *ir.Match:
		return c.match(e, live)
	case *ir.Join:
		return c.join(e, live)
	case *ir.Jump:
		return c.operands(e, c.targets[e.Label])
	case *ir.Raise:
		return c.operands(e, live)
	case *ir.Try:
		return c.try(e, live)
	case *ir.Select:
		return c.element(e, live)
	case *ir.Op:
		n, live := c.operands(e, live)
		return c.primitive(n.(*ir.Op)), live
	}
	return c.operands(e, live)
}

// element takes an element of a tuple, and gives up the others if the tuple is dead.
func (c *counter) element(e *ir.Select, live varSet) (ir.Expr, varSet) {
	x, t := term.Var(e.X), ir.TypeOf(e.X)
	if !c.owning(t) {
		n, live := c.operands(e, live)
		return c.retained(n, ir.TypeParts(t)[e.ElemIndex()]), live
	} else if x != nil && (!c.owns(x) || c.has(live, x)) {
		return c.retained(e, ir.TypeOf(e)), live
	}
	s := sequence{origin: e.Origin}
	value, live := c.expr(e.X, live)
	tuple := ir.Use(s.val("t", value))
	for i, t := range ir.TypeParts(t) {
		if i != e.ElemIndex() && c.owning(t) {
			c.drop(&s, s.val("elem", ir.Elem(tuple, i)))
		}
	}
	return s.in(ir.Elem(tuple, e.ElemIndex())), live
}

// operands is for a node that evaluates all its children.
func (c *counter) operands(e ir.Expr, live varSet) (ir.Expr, varSet) {
	children := slices.Collect(ir.Children(e))
	for i, child := range slices.Backward(children) {
		children[i], live = c.expr(child, live)
	}
	return ir.MapChildren(e, func(ir.Expr) (next ir.Expr) {
		next, children = children[0], children[1:]
		return next
	}), live
}

// primitive is for one whose operands have their counts.
func (c *counter) primitive(e *ir.Op) ir.Expr {
	switch {
	case len(e.TypeArgs) == 0 || !c.owning(e.TypeArgs[0]):
	case e.Prim == ir.RefSet:
		return c.assign(e, ir.RefGet)
	case e.Prim == ir.ArraySet:
		return c.assign(e, ir.ArrayGet)
	case e.Prim == ir.ArrayNew:
		return c.fill(e)
	}
	return c.retained(e, ir.TypeOf(e))
}

// assign gives up the references that e overwrites, which get reads.
func (c *counter) assign(e *ir.Op, get *ir.Prim) ir.Expr {
	s := sequence{origin: e.Origin}
	e = ir.MapChildren(e, s.name).(*ir.Op)
	old := s.val("old", get.Of(e.Args[:len(e.Args)-1]...))
	s.do(e)
	c.drop(&s, old)
	return s.in(ir.Group())
}

// fill gives each element of a new array its references.
func (c *counter) fill(e *ir.Op) ir.Expr {
	if x, ok := e.Args[1].(*ir.Construct); ok && len(x.Args) == 0 {
		return e
	}
	s, turn := sequence{origin: e.Origin}, sequence{origin: e.Origin}
	length, x := s.val("length", e.Args[0]), s.val("x", e.Args[1])
	array := s.val("array", ir.At(e.Origin, ir.ArrayNew.Of(ir.Use(length), ir.Use(x))))
	left, loop := s.variable("left", ir.Int), &ir.Label{Name: "fill", Type: ir.Unit}
	c.retain(&turn, x)
	again := turn.in(&ir.Jump{Label: loop, Args: []ir.Expr{ir.IntSubWrap.Of(ir.Use(left), ir.IntLit(1))}})
	s.do(&ir.Join{
		Points: []ir.Point{{Label: loop, Params: []*ir.Var{left}, Body: ir.If(ir.IntGt.Of(ir.Use(left), ir.IntLit(0)), again, ir.Group())}},
		Body:   &ir.Jump{Label: loop, Args: []ir.Expr{ir.Use(length)}},
	})
	c.drop(&s, x)
	return s.in(ir.Use(array))
}

// capture gives the closure fn a reference to each variable that it holds.
func (c *counter) capture(s *sequence, fn *ir.Lambda, live varSet) varSet {
	for _, v := range c.members(c.free(fn).vars) {
		if c.owns(v) && c.has(live, v) {
			c.retain(s, v)
		} else if c.owns(v) {
			live = c.with(live, v)
		}
	}
	return live
}

func (c *counter) lambda(e *ir.Lambda) ir.Expr {
	outer := c.function
	c.function = e
	defer func() { c.function = outer }()
	c.own(e.Params...)
	body, live := c.expr(e.Body, nil)
	return ir.MapChildren(e, func(ir.Expr) ir.Expr { return c.dropping(c.unused(e.Params, live), body) })
}

// unused returns those of vars that own a reference and are not live.
func (c *counter) unused(vars []*ir.Var, live varSet) []*ir.Var {
	return slices.DeleteFunc(slices.Clone(vars), func(v *ir.Var) bool { return !c.owning(v.Type) || c.has(live, v) })
}

func (c *counter) block(e *ir.Block, live varSet) (ir.Expr, varSet) {
	c.own(slices.Collect(ir.Binders(e))...)
	body, live := c.expr(e.Body, live)
	var backwards []ir.Binding
	for _, b := range slices.Backward(e.Bindings) {
		s := sequence{origin: b.Source()}
		if defs := ir.Functions(b); defs != nil {
			for _, d := range defs {
				live = c.capture(&s, d.Lambda, live)
			}
			s.bindings = append(s.bindings, ir.MapBinding(b, func(fn ir.Expr) ir.Expr { return c.lambda(fn.(*ir.Lambda)) }))
		} else {
			live = c.val(&s, b.(*ir.Val), live)
		}
		slices.Reverse(s.bindings)
		backwards = append(backwards, s.bindings...)
	}
	slices.Reverse(backwards)
	return &ir.Block{Origin: e.Origin, Bindings: backwards, Body: body}, live
}

func (c *counter) val(s *sequence, b *ir.Val, after varSet) varSet {
	v := b.Var
	if v == nil && c.owning(ir.TypeOf(b.Value)) {
		v = s.variable("t", ir.TypeOf(b.Value))
	}
	value, live := c.expr(b.Value, c.without(after, v))
	if s.bind(v, value); v != nil {
		c.drop(s, c.unused([]*ir.Var{v}, after)...)
	}
	return live
}

func (c *counter) match(e *ir.Match, after varSet) (ir.Expr, varSet) {
	x, owning := term.Var(e.X), len(e.Arms) > 0 && e.Arms[0].Con != nil && c.owning(e.Arms[0].Con.Decl.Of())
	owning = owning || len(e.Arms) == 0 && c.owning(ir.TypeOf(e.X))
	if _, reads := e.X.(*ir.Op); owning && x == nil && !reads {
		s, n := sequence{origin: e.Origin}, *e
		n.X = ir.Use(s.val("t", e.X))
		return c.expr(s.in(&n), after)
	}
	n := *e
	if n.Arms = slices.Clone(e.Arms); e.Default != nil {
		n.Arms = append(n.Arms, ir.Arm{Body: e.Default})
	}
	var live varSet
	needs := make([]varSet, len(n.Arms))
	for i, arm := range n.Arms {
		c.own(arm.Vars...)
		n.Arms[i].Body, needs[i] = c.expr(arm.Body, after)
		live = live.union(c.without(needs[i], arm.Vars...))
	}
	if owning && x != nil && c.owns(x) {
		live = c.with(live, x)
	}
	for i, arm := range n.Arms {
		n.Arms[i].Body = c.enter(e.Origin, x, arm, live.minus(needs[i]), needs[i])
	}
	if last := len(n.Arms) - 1; e.Default != nil {
		n.Arms, n.Default = n.Arms[:last], n.Arms[last].Body
	}
	if owning { // it is only looked at
		n.X, live = c.operands(e.X, live)
	} else {
		n.X, live = c.expr(e.X, live)
	}
	return &n, live
}

// enter returns the body of an arm, after code that takes the fields which it needs
// and gives up the variables that are dead. If one of those is x, the cell that was
// matched, and that was its last reference, the arm just takes over its fields.
func (c *counter) enter(origin ir.Origin, x *ir.Var, arm ir.Arm, dead, needs varSet) ir.Expr {
	s := sequence{origin: origin}
	for _, v := range arm.Vars {
		if c.has(needs, v) {
			c.retain(&s, v)
		}
	}
	if arm.Con != nil && c.has(dead, x) {
		shared, unused := s.in(ir.Group()), c.unused(arm.Vars, needs)
		if s.bindings, dead = nil, c.without(dead, x); c.small[arm.Con.Decl] {
			c.drop(&s, unused...)
		} else if len(arm.Vars) > 0 {
			s.do(ir.If(ir.RefcountRelease.Of(ir.Use(x)), c.dropping(unused, ir.RefcountFree.Of(ir.Use(x))), shared))
		}
	}
	c.drop(&s, c.members(dead)...)
	return s.in(arm.Body)
}

func (c *counter) join(e *ir.Join, after varSet) (ir.Expr, varSet) {
	for i, needs := range c.pointNeeds(e, c.targets) {
		owned := slices.DeleteFunc(slices.Clone(needs), func(n int) bool { return !c.owns(c.vars[n]) })
		c.targets[e.Points[i].Label] = after.union(owned)
	}
	n := *e
	n.Points = mapped(e.Points, func(p ir.Point) ir.Point {
		c.own(p.Params...)
		body, live := c.expr(p.Body, after)
		p.Body = c.dropping(append(c.unused(p.Params, live), c.members(c.targets[p.Label].minus(live))...), body)
		return p
	})
	var live varSet
	n.Body, live = c.expr(e.Body, after)
	return &n, live
}

// try keeps what its handler needs until its body is done.
func (c *counter) try(e *ir.Try, after varSet) (ir.Expr, varSet) {
	n := *e
	var kept, live varSet
	n.Handler, kept = c.expr(e.Handler, after)
	n.Body, live = c.expr(e.Body, kept.union(after))
	if dead := c.members(kept.minus(after)); len(dead) > 0 {
		s := sequence{origin: e.Origin}
		result := s.val("result", n.Body)
		c.drop(&s, dead...)
		n.Body = s.in(ir.Use(result))
	}
	return &n, live
}
