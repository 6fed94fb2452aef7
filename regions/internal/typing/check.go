package typing

import (
	"go/token"
	"maps"
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// Options adjust [Check].
type Options struct {
	// NoDanglingPointers adds the side condition on rule 15 from section 5.
	NoDanglingPointers bool
}

// A checker finds the type and the effect of each expression, from the leaves up.
type checker struct {
	*Derivation
	opts    Options
	program *ir.Program
	env     env
	effect  Effect // so far, in the innermost function or letregion; a variable stands for all that it includes
	points  map[*ir.Label]target
	names   map[Var]*ir.Var // of the regions that a letregion has bound
	fixed   map[fixture]bool

	pos token.Pos
	err error
}

type target struct {
	params []*ir.Var
	result *Type
}

// Check reports the first place where d is not a typing of p by rules 14 to 20. The
// program must be well-formed and typed.
//
// Regions are values, of a type that names their variable, so the rule for calls
// checks the region arguments of rule 19. A region that is only read needs none.
// Allocating on the heap is right for any region.
func Check(p *ir.Program, d *Derivation, opts Options) error {
	c := &checker{
		Derivation: d, opts: opts, program: p, env: env{d: d, types: map[*ir.Var]*Type{}, free: map[Var]bool{}},
		points: map[*ir.Label]target{}, names: map[Var]*ir.Var{},
	}
	for _, b := range p.Bindings {
		c.effect, c.pos = Effect{}, b.Source().Pos
		c.binding(b)
		c.mask(nil)
		for _, v := range slices.Sorted(maps.Keys(c.effect)) {
			c.require(v <= 0, 20, "%s is used outside any letregion for it", c.name(v))
		}
	}
	return c.err
}

func (c *checker) require(holds bool, rule int, format string, args ...string) {
	if !holds && c.err == nil {
		operands := []any{rule}
		for _, arg := range args {
			operands = append(operands, arg)
		}
		c.err = c.program.Errorf(c.pos, "rule %d: "+format, operands...)
	}
}

func (c *checker) name(v Var) string {
	if r := c.names[v]; r != nil {
		return "region " + r.Name
	}
	if v > 0 {
		return "a region"
	}
	return "an effect"
}

// incur adds the effect of calling through v, or of reading the region v.
func (c *checker) incur(v Var) {
	if v > 0 {
		c.effect[v] |= Get
	} else if v < 0 {
		c.effect[v] = 0
	}
}

// mask replaces each effect variable in the effect so far by what it includes,
// unless it is free.
func (c *checker) mask(free map[Var]bool) {
	masked := map[Var]bool{}
	for work := slices.Collect(maps.Keys(c.effect)); len(work) > 0; work = work[1:] {
		if v := work[0]; v < 0 && !free[v] && !masked[v] {
			masked[v] = true
			for member, mode := range c.Effects[v] {
				c.effect[member] |= mode
				work = append(work, member)
			}
		}
	}
	maps.DeleteFunc(c.effect, func(v Var, _ Mode) bool { return masked[v] })
}

// want checks that e has type t.
func (c *checker) want(e ir.Expr, t *Type, rule int, what string) {
	c.require(same(c.expr(e), t), rule, "%s is in other regions than it is expected in", what)
}

func (c *checker) expr(e ir.Expr) *Type {
	outer := c.pos
	if pos := e.Source().Pos; pos.IsValid() {
		c.pos = pos
	}
	t := c.rule(e)
	c.pos = outer
	return t
}

func (c *checker) rule(e ir.Expr) *Type {
	switch e := e.(type) {
	case *ir.Ident:
		return c.variable(e)
	case *ir.Lambda:
		return c.lambda(e)
	case *ir.Call:
		fn := c.expr(e.Fn)
		for i, arg := range e.Args {
			c.want(arg, fn.part(i), 16, "an argument")
		}
		c.incur(fn.Var(0))
		return fn.part(len(e.Args))
	case *ir.Op:
		return c.op(e)
	case *ir.Tuple:
		parts := make([]*Type, len(e.Elems))
		for i, elem := range e.Elems {
			parts[i] = c.expr(elem)
		}
		return NewType(nil, parts...)
	case *ir.Select:
		return c.expr(e.X).part(e.ElemIndex())
	case *ir.Construct:
		c.cell(c.Exprs[e], c.fields(c.Exprs[e], e.Con), e.Args, e.At)
		return c.Exprs[e]
	case *ir.Extend:
		return c.extend(e)
	case *ir.Match:
		return c.match(e)
	case *ir.Block:
		defer c.env.scope()()
		for _, b := range e.Bindings {
			c.binding(b)
		}
		return c.expr(e.Body)
	case *ir.Join:
		return c.join(e)
	case *ir.Jump:
		to := c.points[e.Label]
		for i, arg := range e.Args {
			c.want(arg, c.Binders[to.params[i]], 16, "the argument of a jump")
		}
		return to.result
	case *ir.Raise:
		c.expr(e.X)
		return c.Exprs[e]
	case *ir.Try:
		t := c.expr(e.Body)
		c.want(e.Handler, t, 17, "the result of a handler")
		return t
	case *ir.LetRegion:
		return c.letRegion(e)
	}
	return nil // a literal
}

// variable is rules 14 and 19.
func (c *checker) variable(e *ir.Ident) *Type {
	t := c.env.types[e.Var]
	if view, ok := c.Views[e]; ok {
		c.require(c.passesFor(e.Var.Type, t, view), 14, "%s cannot pass for being in other regions", e.Var.Name)
		t = view
	}
	sc, s := c.Schemes[e.Var], c.Instances[e]
	if sc == nil {
		return t
	}
	if s == nil || len(s.Args) != len(e.Var.TypeParams) || len(sc.Params) != len(s.Args) {
		c.require(false, 19, "the use of %s has no instance", e.Var.Name)
		return nil
	}
	image := func(v Var) Var {
		w, ok := s.Images[v]
		if !sc.Bound[v] {
			return v
		}
		c.require(ok && (w == Heap || w < 0 == (v < 0)), 19, "the use of %s has nothing for a variable of its scheme", e.Var.Name)
		return w
	}
	for v := range s.Images {
		have := c.closure(image(v))
		for member, mode := range c.closure(v) {
			if _, shown := s.Images[member]; v < 0 && (shown || member > 0 || !sc.Bound[member]) {
				c.require(have.covers(image(member), mode), 19, "the use of %s leaves something out of its effect", e.Var.Name)
			}
		}
	}
	for i, arg := range s.Args {
		have := c.closure(image(sc.Params[i]))
		arg.each(func(v Var) {
			c.require(have.covers(v, c.closure(v)[v]), 14, "the use of %s hides the regions of a type argument", e.Var.Name)
		})
	}
	return substitute(t, e.Var.TypeParams, s.Args, image)
}

// lambda is rule 15. An effect variable that is not free outside the body is masked
// as in rule 20, but a region only by its letregion.
func (c *checker) lambda(e *ir.Lambda) *Type {
	t, outer := c.Exprs[e], c.effect
	defer c.env.scope()()
	t.each(c.env.add)
	for i, param := range e.Params {
		c.env.bind(param, t.part(i))
	}
	c.effect = Effect{}
	c.want(e.Body, t.part(len(e.Params)), 15, "the result")
	c.mask(c.env.free)
	for _, v := range slices.Backward(slices.Sorted(maps.Keys(c.effect))) { // regions first, which have names
		c.require(c.includes(t.Var(0), v, c.effect[v]), 15, "the function uses %s, which its effect leaves out", c.name(v))
	}
	if c.effect = outer; c.opts.NoDanglingPointers {
		c.captured(e, c.closure(t.Var(0)))
	}
	return t
}

// captured checks that a closure keeps alive all that it points to.
func (c *checker) captured(e *ir.Lambda, latent Effect) {
	for _, x := range ir.FreeVars(e) {
		held, sc := c.env.types[x], c.Schemes[x]
		if ir.KindOf(x.Type) == ir.RegionKind {
			continue
		} else if sc != nil && ir.KindOf(x.Type) == ir.FuncKind {
			held = NewType([]Var{held.Var(0)})
		}
		held.each(func(v Var) {
			for member := range c.closure(v) {
				generic := sc != nil && (sc.Bound[member] || member < 0 && held.Var(0) >= 0)
				c.require(generic || latent.covers(member, 0), 15, "the closure may outlive what %s points to", x.Name)
			}
		})
	}
}

// binding is rules 17 and 18.
func (c *checker) binding(b ir.Binding) {
	if defs := ir.Functions(b); defs != nil {
		for _, d := range defs {
			c.generalise(d.Var, c.Exprs[d.Lambda], 18)
		}
		for _, d := range defs {
			leave := c.env.scope()
			if sc := c.Schemes[d.Var]; sc != nil {
				for _, param := range sc.Params {
					c.env.add(param)
				}
			}
			c.expr(d.Lambda)
			leave()
		}
	} else if val := b.(*ir.Val); val.Var != nil {
		c.generalise(val.Var, c.expr(val.Value), 17)
	} else {
		c.expr(val.Value)
	}
}

func (c *checker) generalise(v *ir.Var, t *Type, rule int) {
	sc := c.Schemes[v]
	if sc == nil {
		c.require(len(v.TypeParams) == 0, rule, "%s has no scheme", v.Name)
		c.env.bind(v, t)
		return
	}
	c.env.bindScheme(v, t, sc)
	for bound := range sc.Bound {
		c.require(!c.env.free[bound], rule, "%s is generic in a variable that is free in the environment", v.Name)
		c.require(bound < 0 || rule == 18, rule, "%s is no function, and is generic in a region", v.Name)
	}
}

// letRegion is rule 20.
func (c *checker) letRegion(e *ir.LetRegion) *Type {
	defer c.env.scope()()
	for _, r := range e.Regions {
		v := c.Binders[r].Var(0)
		c.require(v > 0 && c.names[v] == nil, 20, "region %s has no variable of its own", r.Name)
		c.require(!c.env.free[v], 20, "region %s is free in the environment of its letregion", r.Name)
		c.names[v] = r
		c.env.bind(r, c.Binders[r])
	}
	outer, leave := c.effect, c.env.scope()
	c.effect = Effect{}
	t := c.expr(e.Body)
	leave()
	c.mask(c.env.free) // a variable that stays includes none of the regions, or they would be free
	for _, r := range e.Regions {
		bound := c.Binders[r].Var(0)
		t.each(func(v Var) {
			c.require(!c.closure(v).covers(bound, 0), 20, "region %s is free in the type of its letregion", r.Name)
		})
		delete(c.effect, bound)
	}
	for v, mode := range c.effect {
		outer[v] |= mode
	}
	c.effect = outer
	return t
}

func (c *checker) join(e *ir.Join) *Type {
	result := c.Exprs[e]
	for _, p := range e.Points {
		c.points[p.Label] = target{p.Params, result}
	}
	for _, p := range e.Points {
		leave := c.env.scope()
		for _, param := range p.Params {
			c.env.bind(param, c.Binders[param])
		}
		c.want(p.Body, result, 15, "the result of a join point")
		leave()
	}
	c.want(e.Body, result, 17, "the result of a join")
	return result
}
