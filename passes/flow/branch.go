package flow

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// An arm is one of a match, or its default if index is past the arms.
type arm struct {
	match *ir.Match
	index int
}

// match analyses each arm once a value of x can take it.
func (a *analysis) match(e *ir.Match, x set, s scope) set {
	result := a.sets.New()
	arriving := map[int]set{} // the values that take each arm
	take := func(i int, v *value) {
		if i == len(e.Arms) && e.Default == nil {
			return
		}
		if _, started := arriving[i]; !started {
			arriving[i] = a.sets.New()
			a.startArm(arm{e, i}, arriving[i], s, result)
		}
		if a.put(arriving[i], v); i == len(e.Arms) {
			return
		}
		for j, field := range e.Arms[i].Vars {
			if v.form == unknown {
				a.put(s.vars[field], v)
			} else {
				a.sets.Flow(v.fields[j], s.vars[field])
			}
		}
	}
	a.each(x, func(v *value) {
		if v.form == unknown {
			for i := range len(e.Arms) + 1 {
				take(i, v)
			}
		} else {
			take(a.armFor(e, v), v)
		}
	})
	return result
}

// A pattern is what one arm of a match takes.
type pattern struct {
	match *ir.Match
	con   *ir.Con
	value ir.Const
}

// searchedArms is the most arms that a match has without an index of them.
const searchedArms = 8

// armFor returns the number of the arm that v takes.
func (s *syntax) armFor(e *ir.Match, v *value) int {
	if v.form != immutable {
		return len(e.Arms)
	}
	if len(e.Arms) > searchedArms {
		if i, ok := s.arms[pattern{e, v.Con, v.Const}]; ok {
			return i
		}
	} else if i := slices.IndexFunc(e.Arms, func(arm ir.Arm) bool { return v.Con == arm.Con && v.Const == arm.Value }); i >= 0 {
		return i
	}
	return len(e.Arms)
}

// startArm analyses an arm, with the matched variable and any tested dyn narrowed.
func (a *analysis) startArm(which arm, arriving set, s scope, result set) {
	a.taken[which] = true
	m, body := which.match, which.match.Default
	var con *ir.Con
	if which.index < len(m.Arms) {
		con, body = m.Arms[which.index].Con, m.Arms[which.index].Body
		a.bindFresh(s.frame, m.Arms[which.index].Vars)
	}
	if test := a.test(m.X); test != nil && len(m.Arms) > 0 {
		s = a.narrowKind(test, con == ir.True || con == nil && m.Arms[0].Con == ir.False, s)
	}
	if id, ok := m.X.(*ir.Ident); ok && len(m.Arms) > 0 && len(id.Var.TypeParams) == 0 {
		s = s.narrow(id.Var, arriving)
	}
	a.into(body, s, result)
}

// afterCheck returns the scope after e, in which a dyn that e opened is of that kind.
func (a *analysis) afterCheck(e ir.Expr, s scope) scope {
	if op, ok := e.(*ir.Op); ok && op.Prim == ir.DynTo {
		return a.narrowKind(op, true, s)
	}
	return s
}

// narrowKind leaves the variable that op tests, if any, those values that pass the
// test, or those that fail it.
func (a *analysis) narrowKind(op *ir.Op, passes bool, s scope) scope {
	id, ok := op.Args[0].(*ir.Ident)
	if !ok {
		return s
	}
	before, ok := s.lookup(id.Var)
	if !ok {
		return s
	}
	kind, after := a.kindOf(op), a.sets.New()
	a.each(before, func(v *value) {
		if v.form == unknown && passes {
			a.put(after, a.inDyn(kind, v))
		} else if (v.DynType == kind) == passes {
			a.put(after, v)
		}
	})
	return s.narrow(id.Var, after)
}

// A point is a join point in one frame.
type point struct {
	ir.Point
	scope   scope
	result  set
	started bool
}

func (a *analysis) join(e *ir.Join, s scope) set {
	result := a.sets.New()
	if s.points == nil {
		s.points = map[*ir.Label]*point{}
	}
	for _, p := range e.Points {
		s.points[p.Label] = &point{Point: p, scope: s, result: result}
	}
	a.into(e.Body, s, result)
	return result
}

func (a *analysis) jump(e *ir.Jump, args []set, s scope) {
	p := s.points[e.Label]
	if !p.started {
		p.started = true
		a.bindFresh(s.frame, p.Params)
		a.into(p.Body, p.scope, p.result)
	}
	for i, param := range p.Params {
		a.sets.Flow(args[i], s.vars[param])
	}
}
