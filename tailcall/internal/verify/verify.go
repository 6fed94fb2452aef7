package verify

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// Program reports every rule that p breaks under the annotation a. The program
// must be well-formed and monomorphic.
func Program(p *ir.Program, a Annotation) error {
	c := checker{Annotation: a, program: p, subtypes: map[[2]*Type]bool{}, points: map[*ir.Label]point{}}
	if c.expr(p.Body(), nil); len(c.faults) > 0 {
		return c.faults
	}
	return nil
}

type checker struct {
	Annotation
	program  *ir.Program
	subtypes map[[2]*Type]bool
	points   map[*ir.Label]point
	faults   ir.Errors
}

type point struct {
	params []*ir.Var
	result typing
}

func (c *checker) errorf(at ir.Origin, format string, args ...any) {
	c.faults = append(c.faults, c.program.Errorf(at.Pos, format, args...))
}

func (c *checker) variable(v *ir.Var) typing       { return typing{v.Type, c.Var(v)} }
func (c *checker) field(con *ir.Con, i int) typing { return typing{con.Fields[i], c.Field(con, i)} }

// subsume is the rule of subsumption.
func (c *checker) subsume(at ir.Origin, have, want typing) {
	if !c.subtype(have, want) {
		c.errorf(at, "the effects of this %s are no subtype of those of the place where it goes", have.plain)
	}
}

func (c *checker) operand(e ir.Expr, want typing) { c.subsume(e.Source(), c.expr(e, nil), want) }

// expr returns the type of e. If e is in tail position, in is the effect of its
// function; the effects of other expressions do not count.
func (c *checker) expr(e ir.Expr, in *Effect) typing {
	switch e := e.(type) {
	case *ir.Lit:
	case *ir.Ident:
		return c.variable(e.Var)
	case *ir.Lambda:
		return c.lambda(e)
	case *ir.Call:
		return c.call(e, in)
	case *ir.Op:
		for i, arg := range e.Args {
			c.operand(arg, c.instance(e, e.Prim.Params[i]))
		}
		return c.instance(e, e.Prim.Result)
	case *ir.Tuple:
		t, elems := &ir.TupleType{Labels: e.Labels}, make([]typing, len(e.Elems))
		for i, elem := range e.Elems {
			elems[i] = c.expr(elem, nil)
			t.Elems = append(t.Elems, elems[i].plain)
		}
		return compose(t, Effect{}, elems...)
	case *ir.Select:
		x := c.expr(e.X, nil)
		if e.Label != "" {
			return x.parts()[slices.Index(x.plain.(*ir.TupleType).Labels, e.Label)]
		}
		return x.parts()[e.Index]
	case *ir.Construct:
		c.cell(e.Args, c.fields(e.Con), e.At)
	case *ir.Extend:
		root := c.expr(e.Ctx, nil).parts()[0]
		args, hole := ir.SplitFields(e, c.fields(e.Con), func(t typing, _ ir.PathStep) []typing { return t.parts() })
		c.cell(e.Args, args, e.At)
		return compose(ir.ContextOf(root.plain, hole.plain), Effect{}, root, hole)
	case *ir.Match:
		return c.match(e, in)
	case *ir.Block:
		for _, b := range e.Bindings {
			c.binding(b)
		}
		return c.expr(e.Body, in)
	case *ir.Join:
		return c.join(e, in)
	case *ir.Jump:
		for i, arg := range e.Args {
			c.operand(arg, c.variable(c.points[e.Label].params[i]))
		}
		return c.points[e.Label].result
	case *ir.Raise:
		c.expr(e.X, nil)
		return typing{e.Type, c.Result(e, e.Type)}
	case *ir.Try:
		return c.meet(e, c.expr(e.Body, nil), c.expr(e.Handler, in))
	case *ir.LetRegion:
		return c.expr(e.Body, nil)
	default:
		c.errorf(e.Source(), "there is no rule for %T", e)
	}
	return typing{plain: ir.TypeOf(e)}
}

// lambda gives a function the effect ρ⁺ or ω·i, neither of which is 0.
func (c *checker) lambda(e *ir.Lambda) typing {
	effect := c.Lambda(e)
	if !(Effect{}).less(effect) {
		c.errorf(e.Origin, "a function cannot have the effect %s", effect)
	}
	var parts []typing
	for _, p := range e.Params {
		parts = append(parts, c.variable(p))
	}
	body := c.expr(e.Body, &effect)
	return compose(ir.FuncOf(ir.TypesOf(e.Params), body.plain), effect, append(parts, body)...)
}

// call checks that a function of effect ρ⁺ makes tail calls of effect at most ρ,
// and one of effect ω·i at most ω·i.
func (c *checker) call(e *ir.Call, in *Effect) typing {
	fn := c.expr(e.Fn, nil)
	parts := fn.parts()
	for i, arg := range e.Args {
		c.operand(arg, parts[i])
	}
	if in != nil {
		switch effect := c.Call(e); {
		case effect.less(fn.effect()):
			c.errorf(e.Origin, "a call of effect %s runs a function of effect %s", effect, fn.effect())
		case !effect.less(*in) && !(effect == *in && effect.isLimit()):
			c.errorf(e.Origin, "a function of effect %s makes a tail call of effect %s", *in, effect)
		case c.Translated && e.Bounce && !effect.isLimit():
			c.errorf(e.Origin, "a tail call of effect %s bounces", effect)
		case c.Translated && !e.Bounce && effect.isLimit():
			c.errorf(e.Origin, "a tail call of effect %s does not bounce", effect)
		}
	}
	return parts[len(e.Args)]
}

// instance returns a type in the signature of a primitive, as op uses it.
func (c *checker) instance(op *ir.Op, formal ir.Type) typing {
	if v, ok := formal.(*ir.TypeVar); ok {
		i := slices.Index(op.Prim.TypeParams, v)
		return typing{op.TypeArgs[i], c.TypeArg(op, i)}
	}
	var parts []typing
	plain := ir.MapType(formal, func(part ir.Type) ir.Type {
		parts = append(parts, c.instance(op, part))
		return parts[len(parts)-1].plain
	})
	return compose(plain, Effect{}, parts...)
}

// cell checks the fields of a new cell, which skip the one numbered hole.
func (c *checker) fields(con *ir.Con) (fields []typing) {
	for i := range con.Fields {
		fields = append(fields, c.field(con, i))
	}
	return fields
}

func (c *checker) cell(args []ir.Expr, want []typing, region ir.Expr) {
	for i, arg := range args {
		c.operand(arg, want[i])
	}
	if region != nil {
		c.expr(region, nil)
	}
}

func (c *checker) match(e *ir.Match, in *Effect) typing {
	c.expr(e.X, nil)
	var branches []typing
	for _, arm := range e.Arms {
		for i, v := range arm.Vars {
			c.subsume(v.Origin, c.field(arm.Con, i), c.variable(v))
		}
		branches = append(branches, c.expr(arm.Body, in))
	}
	if e.Default != nil {
		branches = append(branches, c.expr(e.Default, in))
	}
	return c.meet(e, branches...)
}

// meet returns the type of e, which must cover those of its branches.
func (c *checker) meet(e ir.Expr, branches ...typing) typing {
	result := typing{branches[0].plain, c.Result(e, branches[0].plain)}
	for _, branch := range branches {
		c.subsume(e.Source(), branch, result)
	}
	return result
}

func (c *checker) join(e *ir.Join, in *Effect) typing {
	plain := e.Points[0].Label.Type
	result := typing{plain, c.Result(e, plain)}
	for _, p := range e.Points {
		c.points[p.Label] = point{p.Params, result}
	}
	for _, p := range e.Points {
		c.subsume(p.Body.Source(), c.expr(p.Body, in), result)
	}
	c.subsume(e.Body.Source(), c.expr(e.Body, in), result)
	return result
}

func (c *checker) binding(b ir.Binding) {
	switch b := b.(type) {
	case *ir.Val:
		if value := c.expr(b.Value, nil); b.Var != nil {
			c.subsume(b.Origin, value, c.variable(b.Var))
		}
	case *ir.Funs:
		for _, d := range b.Defs {
			c.operand(d.Lambda, c.variable(d.Var))
		}
	}
}
