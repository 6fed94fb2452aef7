package stage

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// The limits of a run, besides its fuel.
const (
	maxDepth    = 50_000 // of evaluations inside one another
	maxTypeSize = 1_000  // in parts, of the type arguments of one use
)

// A run evaluates one call of a generator, or one definition that such a call needs.
// Its errors are exceptions on their way to a handler, or else say why it gave up.
type run struct {
	*specializer
	fuel int
}

func (r *run) spend(steps int) error {
	r.fuel, r.reserve = r.fuel-steps, r.reserve-steps
	switch {
	case r.fuel < 0:
		return fmt.Errorf("it takes more than %d steps (stage.Options.Fuel)", r.Fuel)
	case r.reserve < 0:
		return errors.New("other generators have used up the fuel (stage.Options.Fuel)")
	case r.fuel%1024 < steps:
		return r.unit.Context.Err()
	}
	return nil
}

// eval follows the rules of section 2.3, with scopes in place of substitution.
func (r *run) eval(e ir.Expr, s scope) (x value, err error) {
	if r.depth >= maxDepth {
		return nil, fmt.Errorf("it recurs more than %d deep", maxDepth)
	}
	r.depth++
	for x == nil && err == nil {
		if err = r.spend(1); err == nil {
			x, e, err = r.step(e, &s)
		}
	}
	r.depth--
	return x, err
}

// step returns the value of e, or else the expression in tail position that has it,
// for which it updates s.
func (r *run) step(e ir.Expr, s *scope) (value, ir.Expr, error) {
	switch e := e.(type) {
	case *ir.Call:
		body, err := r.call(e, s)
		return nil, body, err
	case *ir.Op:
		if e.Prim == ir.Unbox {
			return r.unbox(e, s)
		}
	case *ir.Match:
		arm, err := r.match(e, s)
		return nil, arm, err
	case *ir.Block:
		return nil, e.Body, r.block(e, s)
	case *ir.Join:
		inner := *s
		for _, p := range e.Points {
			inner.bind(name{label: p.Label}, &joinPoint{p, &inner})
		}
		*s = inner
		return nil, e.Body, nil
	case *ir.Jump:
		args, err := r.all(e.Args, *s)
		if err != nil {
			return nil, nil, err
		}
		point := r.lookup(name{label: e.Label}, *s).(*joinPoint)
		*s = *point.scope
		s.bindAll(point.Params, args)
		return nil, point.Body, nil
	case *ir.Try:
		x, err := r.eval(e.Body, *s)
		if raised, ok := err.(*exception); ok {
			s.bind(name{v: e.Var}, raised)
			return nil, e.Handler, nil
		}
		return x, nil, err
	}
	x, err := r.exit(e, *s)
	return x, nil, err
}

// exit evaluates an expression that makes its value itself.
func (r *run) exit(e ir.Expr, s scope) (value, error) {
	switch e := e.(type) {
	case *ir.Lit:
		return constant{e.Value}, nil
	case *ir.Ident:
		return r.ident(e, s)
	case *ir.Lambda:
		return &closure{e, s}, nil
	case *ir.Op:
		return r.op(e, s)
	case *ir.Tuple:
		elems, err := r.all(e.Elems, s)
		return &record{labels: e.Labels, elems: elems}, err
	case *ir.Select:
		tuple, err := evalAs[*record](r, e.X, s)
		if err != nil {
			return nil, err
		}
		if e.Label != "" {
			return tuple.elems[slices.Index(tuple.labels, e.Label)], nil
		}
		return tuple.elems[e.Index], nil
	case *ir.Construct:
		if e.At == nil {
			fields, err := r.all(e.Args, s)
			return &record{con: e.Con, typeArgs: s.types.Types(e.TypeArgs), elems: fields}, err
		}
	case *ir.Raise:
		raised, err := evalAs[*exception](r, e.X, s)
		if err != nil {
			return nil, err
		}
		return nil, raised
	}
	return nil, errors.New("it uses a region or a context")
}

func evalAs[T value](r *run, e ir.Expr, s scope) (t T, err error) {
	x, err := r.eval(e, s)
	if err != nil {
		return t, err
	}
	return known[T](x)
}

func (r *run) all(es []ir.Expr, s scope) (xs []value, err error) {
	xs = make([]value, len(es))
	for i := 0; i < len(es) && err == nil; i++ {
		xs[i], err = r.eval(es[i], s)
	}
	return xs, err
}

// lookup returns nil if s does not bind n. A long search costs fuel.
func (r *run) lookup(n name, s scope) value {
	const bindingsPerStep = 16
	b, passed := s.bindings, 0
	for ; b != nil && b.name != n; b = b.outer {
		passed++
	}
	r.fuel, r.reserve = r.fuel-passed/bindingsPerStep, r.reserve-passed/bindingsPerStep
	if b == nil {
		return nil
	}
	return b.value
}

func (r *run) ident(e *ir.Ident, s scope) (value, error) {
	x, args := r.lookup(name{v: e.Var}, s), s.types.Types(e.TypeArgs)
	if x == nil {
		x = r.outside(e.Var)
	}
	if x == nil {
		return unknown{&ir.Ident{Origin: e.Origin, Var: e.Var, TypeArgs: args}}, nil
	}
	return r.instance(x, e.Var, args)
}

// instance returns x, which v is bound to, at some type arguments.
func (r *run) instance(x value, v *ir.Var, args []ir.Type) (value, error) {
	g, ok := x.(*generic)
	if !ok {
		return x, nil
	}
	s := *g.scope
	if len(args) > 0 {
		if room := maxTypeSize; !fit(args, &room) {
			return nil, fmt.Errorf("it uses %s at types with more than %d parts", v.Name, maxTypeSize)
		}
		s.types = ir.TypeSubst{}
		maps.Copy(s.types, g.types)
		maps.Copy(s.types, ir.BindTypes(v.TypeParams, args))
	}
	return r.eval(g.definition, s)
}

// fit takes the parts of ts from room, and reports whether there was enough.
func fit(ts []ir.Type, room *int) bool {
	*room -= len(ts)
	return *room >= 0 && !slices.ContainsFunc(ts, func(t ir.Type) bool { return !fit(ir.TypeParts(t), room) })
}

func (r *run) call(e *ir.Call, s *scope) (body ir.Expr, err error) {
	f, err := evalAs[*closure](r, e.Fn, *s)
	if err != nil {
		return nil, err
	}
	args, err := r.all(e.Args, *s)
	*s = f.scope
	s.bindAll(f.Params, args)
	return f.Body, err
}

func (r *run) unbox(e *ir.Op, s *scope) (value, ir.Expr, error) {
	x, err := r.eval(e.Args[0], *s)
	if err != nil {
		return nil, nil, err
	}
	if l, ok := x.(*lifted); ok {
		return l.value, nil, nil
	}
	c, err := known[*code](x)
	if err != nil {
		return nil, nil, err
	}
	*s = c.scope
	return nil, c.body, nil
}

func (r *run) match(e *ir.Match, s *scope) (body ir.Expr, err error) {
	x, err := r.eval(e.X, *s)
	if err != nil || len(e.Arms) == 0 {
		return e.Default, err
	}
	c, isConstant := x.(constant)
	data, err := known[*record](x)
	if err != nil && !isConstant {
		return nil, err
	}
	for _, arm := range e.Arms {
		if isConstant && arm.Value == c.Const {
			return arm.Body, nil
		}
		if !isConstant && arm.Con == data.con {
			s.bindAll(arm.Vars, data.elems)
			return arm.Body, nil
		}
	}
	return e.Default, nil
}

func (r *run) block(e *ir.Block, s *scope) error {
	for _, b := range e.Bindings {
		switch b := b.(type) {
		case *ir.Funs:
			inner := *s
			for _, d := range b.Defs {
				inner.bind(name{v: d.Var}, &generic{d.Lambda, &inner})
			}
			*s = inner
		case *ir.Val:
			if b.Var != nil && len(b.Var.TypeParams) > 0 {
				outer := *s
				s.bind(name{v: b.Var}, &generic{b.Value, &outer})
				continue
			}
			x, err := r.eval(b.Value, *s)
			if err != nil {
				return err
			}
			if b.Var != nil {
				s.bind(name{v: b.Var}, x)
			}
		}
	}
	return r.spend(len(e.Bindings))
}
