package ir

import "slices"

// A linearChecker checks that a well-typed program uses each context at most
// once: Minamide's discipline, as in Leijen and Lorenzen, section 5.1. It draws
// the flow of control between the bindings and uses of the variables that hold
// contexts. One is used twice if a walk back from a use meets another before it
// meets the binding.
type linearChecker struct {
	*reporter
	holds  map[Type]bool
	bound  map[*Var]binding
	labels map[*Label]*flowNode
	uses   []*flowNode

	at      *flowNode // nil where control cannot be
	handler *flowNode
	lambda  *Lambda
}

type binding struct {
	node   *flowNode
	within *Lambda
}

// A flowNode is a binding, a use, or a place where paths meet.
type flowNode struct {
	before []*flowNode
	use    *Ident
	path   []int // the element of the variable that is used
	walk   int   // the last walk to come by
}

// HoldsContext reports whether t is a context, or a tuple with one in it. Values
// of these types are linear.
func HoldsContext(t Type) bool { return holdsContext(t, map[Type]bool{}) }

func holdsContext(t Type, known map[Type]bool) bool {
	if kind := KindOf(t); kind != TupleKind && kind != RowKind {
		return kind == ContextKind
	}
	holds, ok := known[t]
	if !ok {
		holds = slices.ContainsFunc(TypeParts(t), func(t Type) bool { return holdsContext(t, known) })
		known[t] = holds
	}
	return holds
}

func checkLinear(r *reporter) {
	c := &linearChecker{reporter: r, holds: map[Type]bool{}, bound: map[*Var]binding{}, labels: map[*Label]*flowNode{}, at: &flowNode{}}
	for _, d := range r.prog.Types {
		for _, con := range d.Cons {
			c.unshared(d.Origin, con.Fields, "a field of ", con.Name)
		}
	}
	c.expr(r.prog.Body())
	for i, n := range c.uses {
		if c.usedBefore(n, i+1) {
			c.failAt(n.use.Origin, "context %s may have been used already; it can be extended or applied only once", n.use.Var.Name)
		}
	}
}

func (c *linearChecker) failAt(o Origin, format string, args ...any) {
	outer := c.enter(o)
	c.errorf(format, args...)
	c.pos = outer
}

// unshared checks types whose values nothing keeps from being used twice.
func (c *linearChecker) unshared(o Origin, types []Type, role, name string) {
	if !c.prog.Resumable && slices.ContainsFunc(types, func(t Type) bool { return holdsContext(t, c.holds) }) {
		c.failAt(o, "a context cannot be %s%s, which could use it twice", role, name)
	}
}

func (c *linearChecker) usedBefore(use *flowNode, walk int) bool {
	binding := c.bound[use.use.Var].node
	for work := slices.Clone(use.before); len(work) > 0; {
		n := work[len(work)-1]
		if work = work[:len(work)-1]; n == binding || n.walk == walk {
			continue
		}
		shared := min(len(n.path), len(use.path))
		if n.use != nil && n.use.Var == use.use.Var && slices.Equal(n.path[:shared], use.path[:shared]) {
			return true
		}
		n.walk, work = walk, append(work, n.before...)
	}
	return false
}

// reach notes that control may go from where it is to n.
func (c *linearChecker) reach(n *flowNode) {
	if n != nil && c.at != nil && (len(n.before) == 0 || n.before[len(n.before)-1] != c.at) {
		n.before = append(n.before, c.at)
	}
}

func (c *linearChecker) advance(n *flowNode) {
	c.reach(n)
	c.at = n
}

func (c *linearChecker) bind(vars ...*Var) {
	for _, v := range vars {
		if v != nil && holdsContext(v.Type, c.holds) {
			c.advance(&flowNode{})
			c.bound[v] = binding{c.at, c.lambda}
		}
	}
}

// place checks a variable, or an element of one. It reports whether e is one.
func (c *linearChecker) place(e Expr) bool {
	var selects []*Select
	for s, ok := e.(*Select); ok; s, ok = e.(*Select) {
		selects, e = append(selects, s), s.X
	}
	id, ok := e.(*Ident)
	if !ok {
		if len(selects) > 0 {
			c.expr(e)
		}
		return len(selects) > 0
	}
	c.unshared(id.Origin, id.TypeArgs, "a type argument of ", id.Var.Name)
	b, ok := c.bound[id.Var]
	if !ok {
		return true
	}
	t, use := TypeOf(id), &flowNode{use: id}
	for _, s := range slices.Backward(selects) {
		t, use.path = s.typeIn(t), append(use.path, s.partIn(t))
	}
	if !holdsContext(t, c.holds) {
		return true
	}
	if b.within != c.lambda && !c.prog.Resumable {
		c.failAt(id.Origin, "context %s is used inside a function, which could be called twice", id.Var.Name)
		return true
	}
	c.advance(use)
	c.uses = append(c.uses, use)
	return true
}

// branch checks e as a path from one node to another.
func (c *linearChecker) branch(from *flowNode, vars []*Var, e Expr, to *flowNode) {
	c.at = from
	c.bind(vars...)
	c.expr(e)
	c.advance(to)
}

func (c *linearChecker) expr(e Expr) {
	if c.place(e) {
		return
	}
	switch e := e.(type) {
	case *Lambda:
		at, handler, lambda := c.at, c.handler, c.lambda
		c.handler, c.lambda = nil, e
		c.branch(&flowNode{}, e.Params, e.Body, nil)
		c.at, c.handler, c.lambda = at, handler, lambda
	case *Block:
		for _, b := range e.Bindings {
			MapBinding(b, c.child)
			if v, ok := b.(*Val); ok {
				c.bind(v.Var)
			}
		}
		c.expr(e.Body)
	case *Match:
		c.match(e)
	case *Join:
		to := &flowNode{}
		for _, p := range e.Points {
			c.labels[p.Label] = &flowNode{}
		}
		c.branch(c.at, nil, e.Body, to)
		for _, p := range e.Points {
			c.branch(c.labels[p.Label], p.Params, p.Body, to)
		}
	case *Try:
		to := &flowNode{}
		c.try(e, to, to)
	case *Construct:
		for child := range Children(e) {
			// A cell that stands for a function holds its variables, and does not use them.
			if _, held := child.(*Ident); !held || !c.prog.Resumable {
				c.expr(child)
			}
		}
		c.operation(e)
	default:
		c.operands(e)
		c.operation(e)
	}
}

// try checks e as two paths, which end after its body and after its handler.
func (c *linearChecker) try(e *Try, afterBody, afterHandler *flowNode) {
	outer, handler := c.handler, &flowNode{}
	c.handler = handler
	c.branch(c.at, nil, e.Body, afterBody)
	c.handler = outer
	c.branch(handler, nil, e.Handler, afterHandler)
}

// match follows control into each arm. A try whose body and handler are both
// constructors says by its value how it ended, so each end leads to one arm only.
func (c *linearChecker) match(e *Match) {
	starts, to := make([]flowNode, len(e.Arms)+1), &flowNode{} // the last is the default's
	startFor := func(x Expr) *flowNode {
		made, ok := x.(*Construct)
		if !ok {
			return nil
		}
		if i := slices.IndexFunc(e.Arms, func(arm Arm) bool { return arm.Con == made.Con }); i >= 0 {
			return &starts[i]
		}
		return &starts[len(e.Arms)]
	}
	if try, ok := e.X.(*Try); ok && startFor(try.Body) != nil && startFor(try.Handler) != nil {
		c.try(try, startFor(try.Body), startFor(try.Handler))
	} else {
		c.expr(e.X)
		for i := range starts {
			c.reach(&starts[i])
		}
	}
	for i, arm := range e.Arms {
		c.branch(&starts[i], arm.Vars, arm.Body, to)
	}
	if e.Default != nil {
		c.branch(&starts[len(e.Arms)], nil, e.Default, to)
	}
}

// operands checks those of e. A variable is used up when its hole is filled,
// which is after the other operands have been evaluated.
func (c *linearChecker) operands(e Expr) {
	_, fills := e.(*Extend)
	if op, ok := e.(*Op); ok {
		fills = op.Prim == ContextApply
	}
	if !fills {
		MapChildren(e, c.child)
		return
	}
	operands := slices.Collect(Children(e))
	if _, named := operands[0].(*Ident); named {
		operands = append(operands[1:], operands[0])
	}
	for _, x := range operands {
		c.expr(x)
	}
}

func (c *linearChecker) child(e Expr) Expr {
	c.expr(e)
	return e
}

// operation follows control out of a node whose operands have been evaluated.
func (c *linearChecker) operation(e Expr) {
	switch e := e.(type) {
	case *Lit, *Tuple, *LetRegion:
	case *Construct:
		c.unshared(e.Origin, e.TypeArgs, "a type argument of ", e.Con.Name)
	case *Extend:
		c.unshared(e.Origin, e.TypeArgs, "a type argument of ", e.Con.Name)
	case *Op:
		held := e.TypeArgs
		if e.Prim.IsClosure() { // its other type arguments are only passed and returned
			held = held[:1]
		}
		if c.unshared(e.Origin, held, "a type argument of ", e.Prim.Name); len(e.Prim.Raises) > 0 || e.Prim.Calls() {
			c.reach(c.handler)
		}
	case *Jump:
		c.reach(c.labels[e.Label])
		c.at = nil
	case *Raise:
		c.reach(c.handler)
		c.at = nil
	default:
		c.reach(c.handler)
	}
}
