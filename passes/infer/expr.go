package infer

import (
	"go/token"
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
)

// A goal is the type that every exit of an expression must have. If nothing
// outside says what that is, the first exit does.
type goal struct {
	want  effects.Var
	known bool
	role  role
}

func (g *goal) set(t effects.Var) { g.want, g.known = t, true }

// infer returns the copy of e and its type.
func (c *checker) infer(e ir.Expr) (ir.Expr, effects.Var) {
	var g goal
	return c.check(e, &g), g.want
}

func (c *checker) inferAll(es []ir.Expr) ([]ir.Expr, []effects.Var) {
	out, types := slices.Clone(es), make([]effects.Var, len(es))
	for i, e := range es {
		out[i], types[i] = c.infer(e)
	}
	return out, types
}

// checkAs returns the copy of e, which must have the type want.
func (c *checker) checkAs(e ir.Expr, want effects.Var, r role) ir.Expr {
	return c.check(e, &goal{want, true, r})
}

// check returns the copy of e. It takes g down to the exits of e, so that a fault
// is reported in the branch that has it.
func (c *checker) check(e ir.Expr, g *goal) ir.Expr {
	if c.err != nil {
		g.set(c.unknown())
		return e
	}
	switch e := e.(type) {
	case *ir.Block:
		return &ir.Block{Origin: e.Origin, Bindings: c.bindings(e.Bindings), Body: c.check(e.Body, g)}
	case *ir.Match:
		return c.match(e, g)
	case *ir.Join:
		return c.join(e, g)
	case *ir.Try:
		n := *e
		n.Body = c.check(e.Body, g)
		n.Var = c.receive(e.Var, c.atom(ir.Exn))
		n.Handler = c.check(e.Handler, g)
		return &n
	case *ir.LetRegion:
		n := &ir.LetRegion{Origin: e.Origin}
		for _, r := range e.Regions {
			n.Regions = append(n.Regions, c.receive(r, c.given(ir.RegionOf(nil))))
		}
		n.Body = c.check(e.Body, g)
		return n
	}
	out, t := c.exit(e)
	if c.overflow {
		c.tooLarge(e.Source().Pos)
	} else if c.now() > c.budget {
		c.failf(e.Source().Pos, "types too large: here they exceed the limit of %d parts for a program of this size", c.budget)
	}
	if g.known {
		c.expect(e, t, g.want, g.role)
	} else {
		g.set(t)
		g.role = role{as: laterBranch}
	}
	return out
}

// exit copies an expression that makes its value itself, and returns its type.
//
// Operands are inferred before the type of what takes them is instantiated. The
// new unknowns are then younger than the operands' types, and solving them walks
// nothing.
func (c *checker) exit(e ir.Expr) (ir.Expr, effects.Var) {
	switch e := e.(type) {
	case *ir.Lit:
		return e, c.given(e.Value.Type())
	case *ir.Ident:
		return c.ident(e)
	case *ir.Lambda:
		n := *e
		var params []effects.Var
		var result effects.Var
		n.Params, params = c.parameters(e.Params)
		n.Body, result = c.infer(e.Body)
		return &n, c.function(params, result, e.Conv)
	case *ir.Call:
		return c.call(e)
	case *ir.Op:
		return c.op(e)
	case *ir.Tuple:
		elems, types := c.inferAll(e.Elems)
		if len(elems) == 0 {
			return e, c.given(ir.Unit)
		}
		return &ir.Tuple{Origin: e.Origin, Elems: elems, Labels: e.Labels}, c.structure(&ir.TupleType{Labels: e.Labels}, types...)
	case *ir.Select:
		n := *e
		var operand effects.Var
		n.X, operand = c.infer(e.X)
		return &n, c.selectFrom(e, operand)
	case *ir.Construct:
		return c.construct(e)
	case *ir.Extend:
		return c.extend(e)
	case *ir.Jump:
		l := c.labels[e.Label]
		args, types := c.inferAll(e.Args)
		c.arguments(e.Args, types, l.params, e.Label.Name)
		return &ir.Jump{Origin: e.Origin, Label: l.out, Args: args}, l.result
	case *ir.Raise:
		n := &ir.Raise{Origin: e.Origin, X: c.checkAs(e.X, c.atom(ir.Exn), role{as: argumentTo, name: "raise"})}
		t := c.given(e.Type)
		c.fill(&n.Type, t, e.Pos)
		return n, t
	}
	c.failf(e.Source().Pos, "cannot infer the type of a %T", e)
	return e, c.unknown()
}

func (c *checker) ident(e *ir.Ident) (ir.Expr, effects.Var) {
	v := c.vars[e.Var]
	out := &ir.Ident{Origin: e.Origin, Var: v.out}
	if v.open && c.opts.PolymorphicRecursion {
		return out, c.occur(e, out, v)
	}
	if v.open {
		for i, arg := range c.givenAll(e.TypeArgs) {
			if c.unify(arg, v.params[i]) != nil {
				c.failf(e.Pos, "cannot use %s at another instance in its own recursion: give its type in full", e.Var.Name)
			}
		}
		c.wake()
		c.current.recursive = append(c.current.recursive, recursiveUse{out, v})
		return out, v.body
	}
	if len(v.params) == 0 {
		return out, v.body
	}
	before := c.now()
	args := c.typeArgs(&out.TypeArgs, e.TypeArgs, len(v.params), e.Pos)
	t := c.instantiate(v.scheme, args)
	if c.now()-before > MaxTypeSize {
		c.tooLarge(e.Pos)
	} else if c.now() > c.budget {
		c.failf(e.Pos, "types too large: with this use of %s they exceed the limit of %d parts for a program of this size", e.Var.Name, c.budget)
	}
	return out, t
}

// typeArgs returns n type arguments that begin with those given, and has their
// solutions written to out.
func (c *checker) typeArgs(out *[]ir.Type, given []ir.Type, n int, pos token.Pos) []effects.Var {
	if n == 0 {
		return nil
	}
	*out = make([]ir.Type, n)
	copy(*out, given)
	args := c.givenAll(*out)
	for i, arg := range args {
		c.fill(&(*out)[i], arg, pos)
	}
	return args
}

func (c *checker) arguments(args []ir.Expr, have, want []effects.Var, callee string) {
	for i, arg := range args {
		c.expect(arg, have[i], want[i], role{as: argumentTo, name: callee})
	}
}

func (c *checker) call(e *ir.Call) (ir.Expr, effects.Var) {
	n := *e
	var fn effects.Var
	var args []effects.Var
	if _, named := e.Fn.(*ir.Ident); named {
		n.Args, args = c.inferAll(e.Args)
		n.Fn, fn = c.infer(e.Fn)
	} else {
		n.Fn, fn = c.infer(e.Fn)
		n.Args, args = c.inferAll(e.Args)
	}
	t := *c.term(fn)
	switch {
	case t.isUnknown():
		result := c.unknown()
		c.expect(e.Fn, fn, c.function(args, result, ir.Conv{}), role{as: callee})
		return &n, result
	case ir.KindOf(t.head) != ir.FuncKind:
		c.failf(e.Pos, "cannot call %s (type %s): it is not a function", describe(e.Fn), c.show(fn))
	case len(t.parts)-1 != len(args):
		c.wrongCount(e, args, t.parts[:len(t.parts)-1])
	default:
		c.arguments(e.Args, args, t.parts, describe(e.Fn))
		return &n, t.parts[len(args)]
	}
	return &n, c.unknown()
}

func (c *checker) op(e *ir.Op) (ir.Expr, effects.Var) {
	n := &ir.Op{Origin: e.Origin, Prim: e.Prim}
	var args []effects.Var
	n.Args, args = c.inferAll(e.Args)
	if e.Prim.IsWith() {
		c.requireRecord(e.Args[0], args[0])
	}
	r := reader{solver: c.solver, params: e.Prim.TypeParams}
	r.args = c.typeArgs(&n.TypeArgs, e.TypeArgs, len(r.params), e.Pos)
	params := e.Prim.Params
	if e.Prim.IsControl() {
		params = c.withConvs(params, args)
	}
	c.arguments(e.Args, args, r.readAll(params), e.Prim.Name)
	return n, r.read(e.Prim.Result)
}

// withConvs returns the parameters of a control operator, whose signature leaves
// conventions open, with those that its arguments are known to have.
func (c *checker) withConvs(formals []ir.Type, args []effects.Var) []ir.Type {
	formals = slices.Clone(formals)
	for i, arg := range args[:min(len(args), len(formals))] {
		have := c.terms[c.store.Find(arg)]
		formal, isFunc := formals[i].(*ir.FuncType)
		if head, ok := have.head.(*ir.FuncType); ok && isFunc {
			formals[i] = &ir.FuncType{Params: c.withConvs(formal.Params, have.parts[:len(have.parts)-1]), Result: formal.Result, Conv: head.Conv}
		}
	}
	return formals
}

// data returns the type that con makes at the given arguments, and its fields.
func (c *checker) data(con *ir.Con, args []effects.Var) (t effects.Var, fields []effects.Var) {
	r := reader{solver: c.solver, params: con.Decl.Params, args: args}
	return c.structure(con.Decl.Of(), args...), r.readAll(con.Fields)
}

func (c *checker) construct(e *ir.Construct) (ir.Expr, effects.Var) {
	n := &ir.Construct{Origin: e.Origin, Con: e.Con}
	var args []effects.Var
	n.Args, args = c.inferAll(e.Args)
	t, fields := c.data(e.Con, c.typeArgs(&n.TypeArgs, e.TypeArgs, len(e.Con.Decl.Params), e.Pos))
	c.arguments(e.Args, args, fields, e.Con.Name)
	n.At = c.region(e.At, t, e.Con)
	return n, t
}

func (c *checker) extend(e *ir.Extend) (ir.Expr, effects.Var) {
	n := &ir.Extend{Origin: e.Origin, Con: e.Con, Hole: e.Hole, Path: e.Path}
	cell, fields := c.data(e.Con, c.typeArgs(&n.TypeArgs, e.TypeArgs, len(e.Con.Decl.Params), e.Pos))
	wanted, hole := ir.SplitFields(e, fields, func(field effects.Var, s ir.PathStep) []effects.Var {
		elems := make([]effects.Var, s.Width)
		for i := range elems {
			elems[i] = c.unknown()
		}
		c.agree(&ir.Var{Origin: e.Origin, Name: "the field with the hole"}, field, c.structure(&ir.TupleType{Labels: s.Labels}, elems...))
		return elems
	})
	context, root := ir.ContextOf(nil, nil), c.unknown()
	n.Ctx = c.checkAs(e.Ctx, c.structure(context, root, cell), role{as: argumentTo, name: "extend"})
	var args []effects.Var
	n.Args, args = c.inferAll(e.Args)
	c.arguments(e.Args, args, wanted, e.Con.Name)
	n.At = c.region(e.At, cell, e.Con)
	return n, c.structure(context, root, hole)
}

// region copies the region, if any, in which con makes a cell.
func (c *checker) region(at ir.Expr, cell effects.Var, con *ir.Con) ir.Expr {
	if at == nil {
		return nil
	}
	return c.checkAs(at, c.structure(ir.RegionOf(nil), cell), role{as: regionOf, name: con.Name})
}

func (c *checker) match(e *ir.Match, g *goal) ir.Expr {
	n := &ir.Match{Origin: e.Origin, Arms: slices.Clone(e.Arms)}
	var operand effects.Var
	n.X, operand = c.infer(e.X)
	for i, arm := range e.Arms {
		var t effects.Var
		var fields []effects.Var
		if arm.Con != nil {
			t, fields = c.data(arm.Con, c.givenAll(make([]ir.Type, len(arm.Con.Decl.Params))))
		} else {
			t = c.given(arm.Value.Type())
		}
		c.expect(e.X, operand, t, matchRole(arm))
		n.Arms[i].Vars = slices.Clone(arm.Vars)
		for j, v := range arm.Vars {
			n.Arms[i].Vars[j] = c.receive(v, fields[j])
		}
		n.Arms[i].Body = c.check(arm.Body, g)
	}
	if e.Default != nil {
		n.Default = c.check(e.Default, g)
	}
	return n
}

func (c *checker) join(e *ir.Join, g *goal) ir.Expr {
	if !g.known {
		g.set(c.unknown())
		g.role = role{as: laterBranch}
	}
	n := &ir.Join{Origin: e.Origin, Points: make([]ir.Point, len(e.Points))}
	for i, p := range e.Points {
		l := label{out: &ir.Label{Name: p.Label.Name}, result: g.want}
		c.agree(&ir.Var{Origin: e.Origin, Name: p.Label.Name}, c.given(p.Label.Type), g.want)
		c.fill(&l.out.Type, g.want, e.Pos)
		n.Points[i].Label = l.out
		n.Points[i].Params, l.params = c.parameters(p.Params)
		c.labels[p.Label] = l
	}
	for i, p := range e.Points {
		n.Points[i].Body = c.check(p.Body, g)
	}
	n.Body = c.check(e.Body, g)
	return n
}
