package simplify

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

func (r *reducer) match(e *ir.Match) ir.Expr {
	if splittable(e.X) {
		r.changed = true
		return r.join(r.splitMatch(e))
	}
	value := r.value(e.X)
	if op, ok := value.(*ir.Op); ok && comparesWithConstructor(op) {
		if then, otherwise, ok := e.Branches(); ok {
			r.changed = true
			return r.match(matchForEquality(e.Origin, op, then, otherwise))
		}
	}
	x := r.named(value)
	if p, fields, ok := patternOf(r.facts.about(x)); ok {
		r.changed = true
		for _, arm := range e.Arms {
			if patternOfArm(arm) == p {
				r.bindAll(arm.Vars, fields)
				return r.expr(arm.Body)
			}
		}
		return r.expr(e.Default)
	}
	return r.arms(e, x)
}

// arms reduces each arm of e with what it shows about the atom x.
func (r *reducer) arms(e *ir.Match, x ir.Expr) ir.Expr {
	v, out := term.Var(x), &ir.Match{Origin: e.Origin, X: x}
	for _, arm := range e.Arms {
		if e.Default != nil && r.facts.learnt[factKey{kind: differs, v: v, pattern: patternOfArm(arm)}] != nil {
			r.changed = true
			continue
		}
		start := r.mark()
		if arm.Con != nil {
			r.facts.learn(factKey{kind: matched, v: v}, &ir.Construct{Con: arm.Con, Args: ir.Uses(arm.Vars)})
		} else {
			r.facts.learn(factKey{kind: matched, v: v}, &ir.Lit{Value: arm.Value})
		}
		arm.Body = r.close(start, r.expr(arm.Body))
		out.Arms = append(out.Arms, arm)
	}
	if e.Default != nil {
		if len(out.Arms) == 0 {
			return r.expr(e.Default)
		}
		start := r.mark()
		for _, arm := range out.Arms {
			r.facts.learn(factKey{kind: differs, v: v, pattern: patternOfArm(arm)}, x)
		}
		if con := onlyOther(out.Arms); con != nil && len(con.Fields) == 0 {
			r.facts.learn(factKey{kind: matched, v: v}, &ir.Construct{Con: con})
		}
		out.Default = r.close(start, r.expr(e.Default))
	}
	if then, otherwise, ok := out.Branches(); ok && term.IsCon(then, ir.True) && term.IsCon(otherwise, ir.False) {
		return x
	}
	return out
}

// onlyOther returns the constructor that arms lack, if they lack just one.
func onlyOther(arms []ir.Arm) *ir.Con {
	if arms[0].Con == nil || len(arms) != len(arms[0].Con.Decl.Cons)-1 {
		return nil
	}
	missing := len(arms) * (len(arms) + 1) / 2 // the sum of all indexes
	for _, arm := range arms {
		missing -= arm.Con.Index
	}
	return arms[0].Con.Decl.Cons[missing]
}

func isNullary(e ir.Expr) bool {
	c, ok := e.(*ir.Construct)
	return ok && len(c.Args) == 0 && len(c.Con.Decl.Cons) > 1
}

func comparesWithConstructor(op *ir.Op) bool {
	return (op.Prim == ir.Eq || op.Prim == ir.Ne) && slices.ContainsFunc(op.Args, isNullary)
}

// matchForEquality turns `if x == Nil` into a match on x.
func matchForEquality(at ir.Origin, op *ir.Op, then, otherwise ir.Expr) *ir.Match {
	x, constant := op.Args[0], op.Args[1]
	if !isNullary(constant) {
		x, constant = constant, x
	}
	if op.Prim == ir.Ne {
		then, otherwise = otherwise, then
	}
	arm := ir.Arm{Con: constant.(*ir.Construct).Con, Body: then}
	return &ir.Match{Origin: at, X: ir.At(x.Source(), x), Arms: []ir.Arm{arm}, Default: otherwise}
}

// splittable reports whether the operand x of a match chooses among results, of
// which one at least settles the match.
func splittable(x ir.Expr) bool {
	var chooses, settles, stuck bool
	var walk func(e ir.Expr, inJoin bool)
	walk = func(e ir.Expr, inJoin bool) {
		switch e := e.(type) {
		case *ir.Block:
			walk(e.Body, inJoin)
		case *ir.Match:
			chooses = true
			for _, arm := range e.Arms {
				walk(arm.Body, inJoin)
			}
			walk(e.Default, inJoin)
		case *ir.Join:
			chooses = true
			for child := range ir.Children(e) {
				walk(child, true)
			}
		case *ir.Try, *ir.LetRegion:
			// It becomes the argument of a jump, which no jump may leave.
			stuck = stuck || inJoin
		default:
			_, _, ok := patternOf(e)
			settles = settles || ok
		}
	}
	walk(x, false)
	return chooses && settles && !stuck
}

// A splitter makes each arm of a match a join point. The exits of the operand
// jump straight to their arm where it is evident, and otherwise to a point that
// tests them.
type splitter struct {
	*census
	at       ir.Origin
	result   ir.Type
	arms     map[pattern]*ir.Label
	fallback *ir.Label
	test     *ir.Label
	renamed  map[*ir.Label]*ir.Label // the operand's labels, whose type changes
}

func (r *reducer) splitMatch(e *ir.Match) *ir.Join {
	s := &splitter{census: r.census, at: e.Origin, result: ir.TypeOf(e), arms: map[pattern]*ir.Label{}, renamed: map[*ir.Label]*ir.Label{}}
	join := &ir.Join{Origin: e.Origin}
	point := func(name string, params []*ir.Var, body ir.Expr) *ir.Label {
		l := &ir.Label{Name: name, Type: s.result}
		join.Points = append(join.Points, ir.Point{Label: l, Params: params, Body: body})
		return l
	}
	for _, arm := range e.Arms {
		name := "case"
		if arm.Con != nil {
			name = "on_" + arm.Con.Name
		}
		s.arms[patternOfArm(arm)] = point(name, arm.Vars, arm.Body)
	}
	if e.Default != nil {
		s.fallback = point("otherwise", nil, e.Default)
	}
	s.test = &ir.Label{Name: "test", Type: s.result}
	join.Body = s.redirect(e.X)
	if s.ofLabel(s.test).uses > 0 {
		v := newVar(e.Origin, temporary, ir.TypeOf(e.X))
		join.Points = append(join.Points, ir.Point{Label: s.test, Params: []*ir.Var{v}, Body: s.dispatch(e, v)})
	}
	return join
}

func (s *splitter) jump(at ir.Origin, l *ir.Label, args ...ir.Expr) ir.Expr {
	s.ofLabel(l).uses++
	return &ir.Jump{Origin: at, Label: l, Args: args}
}

// dispatch returns the match e on v, with jumps for its arms.
func (s *splitter) dispatch(e *ir.Match, v *ir.Var) ir.Expr {
	m := &ir.Match{Origin: s.at, X: use(s.at, v)}
	for _, arm := range e.Arms {
		arm.Vars = term.Fresh(arm.Vars)
		arm.Body = s.jump(s.at, s.arms[patternOfArm(arm)], ir.Uses(arm.Vars)...)
		m.Arms = append(m.Arms, arm)
	}
	if s.fallback != nil {
		m.Default = s.jump(s.at, s.fallback)
	}
	return m
}

// redirect makes every exit of e a jump.
func (s *splitter) redirect(e ir.Expr) ir.Expr {
	switch e := e.(type) {
	case *ir.Block:
		return &ir.Block{Origin: e.Origin, Bindings: e.Bindings, Body: s.redirect(e.Body)}
	case *ir.Match:
		return mapArms(e, s.redirect)
	case *ir.Join:
		n := &ir.Join{Origin: e.Origin, Points: slices.Clone(e.Points), Body: e.Body}
		for i, p := range e.Points {
			l := &ir.Label{Name: p.Label.Name, Type: s.result}
			n.Points[i].Label, s.renamed[p.Label], s.labels[l] = l, l, s.ofLabel(p.Label)
		}
		return ir.MapChildren(n, s.redirect)
	case *ir.Jump:
		return &ir.Jump{Origin: e.Origin, Label: s.renamed[e.Label], Args: e.Args}
	case *ir.Raise:
		return &ir.Raise{Origin: e.Origin, X: e.X, Type: s.result}
	}
	p, fields, ok := patternOf(e)
	if !ok {
		return s.jump(e.Source(), s.test, e)
	}
	if l := s.arms[p]; l != nil {
		return s.jump(e.Source(), l, fields...)
	}
	return ir.Let([]ir.Binding{ir.Do(e)}, s.jump(e.Source(), s.fallback))
}

// mapArms applies f to the arms and the default of e.
func mapArms(e *ir.Match, f func(ir.Expr) ir.Expr) *ir.Match {
	n := &ir.Match{Origin: e.Origin, X: e.X, Arms: slices.Clone(e.Arms)}
	for i := range n.Arms {
		n.Arms[i].Body = f(n.Arms[i].Body)
	}
	if e.Default != nil {
		n.Default = f(e.Default)
	}
	return n
}
