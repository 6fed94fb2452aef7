package simplify

import (
	"slices"
	"strconv"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// maxParams is the number of parameters past which no tuple is flattened.
const maxParams = 16

// A shape gives a function or join point new parameters.
type shape struct {
	old    []*ir.Var
	fates  []fate // of each old parameter
	params []*ir.Var
	// rebuild binds each flattened parameter to the tuple of its replacements,
	// which the reducer then takes apart again.
	rebuild []ir.Binding
	worker  *ir.Var // of a function
}

type fate uint8

const (
	kept fate = iota
	dropped
	flattened
)

// reshape drops the parameters that known functions and join points do not need,
// and passes the elements of the tuples that they take apart. A function that
// escapes leaves a wrapper behind.
func reshape(c *census, program []ir.Binding) ([]ir.Binding, bool) {
	functions := map[*ir.Var]*shape{}
	for _, f := range c.functions {
		if polymorphic(f.Var) || f.Lambda.Traits.HasLaws() || f.calls == 0 || f.escapes() && c.inlines(f.usage) {
			continue
		}
		if s := c.shapeFor(f.params); s != nil {
			s.worker = withParams(f.Var, s.params)
			functions[f.Var] = s
		}
	}
	points := map[*ir.Label]*shape{}
	for l, u := range c.labels {
		if u.live {
			if s := c.shapeFor(u.params); s != nil {
				points[l] = s
			}
		}
	}
	if len(functions)+len(points) == 0 {
		return nil, false
	}
	return rewriteProgram(program, func(e ir.Expr) ir.Expr {
		switch e := e.(type) {
		case *ir.Call:
			if s := functions[term.Var(e.Fn)]; s != nil {
				return s.call(e)
			}
		case *ir.Block:
			return replaceFunctions(e, func(d ir.Fun) []ir.Fun { return functions[d.Var].define(d) })
		case *ir.Jump:
			if s := points[e.Label]; s != nil {
				before, args := s.arguments(e.Origin, e.Args)
				return ir.Let(before, &ir.Jump{Origin: e.Origin, Label: e.Label, Args: args})
			}
		case *ir.Join:
			n := &ir.Join{Origin: e.Origin, Points: slices.Clone(e.Points), Body: e.Body}
			for i, p := range e.Points {
				if s := points[p.Label]; s != nil {
					n.Points[i] = ir.Point{Label: p.Label, Params: s.params, Body: ir.Let(s.rebuild, p.Body)}
				}
			}
			return n
		}
		return e
	}), true
}

// shapeFor returns a better shape than params, or nil.
func (c *census) shapeFor(params []*ir.Var) *shape {
	fates, count := make([]fate, len(params)), len(params)
	for i, p := range params {
		u := c.of(p)
		t, isTuple := p.Type.(*ir.TupleType)
		switch {
		case u.uses == u.passed:
			fates[i], count = dropped, count-1
		case isTuple && (len(t.Elems) == 0 || u.selects > 0 && count+len(t.Elems)-1 <= maxParams):
			fates[i], count = flattened, count+len(t.Elems)-1
		}
	}
	if !slices.ContainsFunc(fates, func(f fate) bool { return f != kept }) {
		return nil
	}
	s := &shape{old: params, fates: fates}
	for i, p := range params {
		switch fates[i] {
		case kept:
			s.params = append(s.params, p)
		case flattened:
			t := p.Type.(*ir.TupleType)
			elems := make([]*ir.Var, len(t.Elems))
			for j := range elems {
				elems[j] = newVar(p.Origin, c.fieldName(p, t, j), t.Elems[j])
			}
			s.params = append(s.params, elems...)
			s.rebuild = append(s.rebuild, ir.Bind(p, &ir.Tuple{Origin: p.Origin, Elems: ir.Uses(elems), Labels: t.Labels}))
		}
	}
	return s
}

func (c *census) fieldName(v *ir.Var, t *ir.TupleType, i int) string {
	if name, ok := c.fieldNames[field{v, i}]; ok {
		return name
	}
	if len(t.Labels) > 0 {
		return t.Labels[i]
	}
	return v.Name + strconv.Itoa(i)
}

// arguments returns bindings that evaluate args in order, and the arguments for
// the new parameters.
func (s *shape) arguments(at ir.Origin, args []ir.Expr) (before []ir.Binding, passed []ir.Expr) {
	name := func(arg ir.Expr, t ir.Type) ir.Expr {
		if _, isLambda := arg.(*ir.Lambda); isLambda || atomic(arg) {
			return arg
		}
		v := newVar(at, temporary, t)
		before = append(before, ir.Bind(v, arg))
		return use(at, v)
	}
	for i, arg := range args {
		t := s.old[i].Type
		switch s.fates[i] {
		case kept:
			passed = append(passed, name(arg, t))
		case dropped:
			name(arg, t)
		case flattened:
			elems := t.(*ir.TupleType).Elems
			if tuple, ok := arg.(*ir.Tuple); ok {
				for j, elem := range tuple.Elems {
					passed = append(passed, name(elem, elems[j]))
				}
				continue
			}
			arg = name(arg, t)
			for j := range elems {
				passed = append(passed, &ir.Select{Origin: at, X: ir.At(at, arg), Index: j})
			}
		}
	}
	return before, passed
}

// call turns e into a call of the worker.
func (s *shape) call(e *ir.Call) ir.Expr {
	before, args := s.arguments(e.Origin, e.Args)
	return ir.Let(before, &ir.Call{Origin: e.Origin, Fn: use(e.Origin, s.worker), Args: args, MustTail: e.MustTail})
}

// define returns the wrapper and the worker for d, or nil if s is nil.
func (s *shape) define(d ir.Fun) []ir.Fun {
	if s == nil {
		return nil
	}
	at, outer := d.Lambda.Origin, term.Fresh(s.old)
	return []ir.Fun{
		{Var: d.Var, Lambda: &ir.Lambda{Origin: at, Params: outer, Body: s.call(&ir.Call{Origin: at, Args: ir.Uses(outer)})}},
		{Var: s.worker, Lambda: &ir.Lambda{Origin: at, Params: s.params, Body: ir.Let(s.rebuild, d.Lambda.Body), Traits: d.Lambda.Traits}},
	}
}
