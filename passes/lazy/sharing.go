package lazy

import (
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
)

// sharing finds the variables whose objects may be reached more than once, and so
// the paper's set S. It runs against the flow: an object is shared if it arrives at
// a variable that is not flow-linear, or is held by a shared object.
func (in *inference) sharing(p *ir.Program, loops map[*ir.Join]bool) *effects.Graph[*cause] {
	g := newCauses()
	// A continuation that is resumed twice uses all its variables twice.
	var resumed *cause
	if op := ir.FirstControl(p); op != nil {
		resumed = &cause{op.Pos, "a continuation may run twice"}
	}
	for _, thunk := range in.thunks {
		g.AtLeast(in.exprs[thunk].top(), resumed, effects.Reason{})
	}
	for to := range effects.Var(in.flows.Len()) {
		for _, from := range in.flows.Members(to) {
			g.Flow(to, from, effects.Reason{})
		}
		if op := in.foreign[to]; op != nil {
			g.AtLeast(to, &cause{op.Pos, "it is within reach of " + op.Prim.Name}, effects.Reason{})
		}
	}
	for _, h := range in.holds {
		g.Flow(h.holder, h.held, effects.Reason{})
	}
	for _, k := range in.kept {
		g.AtLeast(k.value, &cause{k.by.Source().Pos, "it may be stored"}, effects.Reason{})
	}
	l := linearity{inference: in, graph: g, loops: loops, homes: map[*ir.Var]home{}, used: map[*ir.Var]int{}}
	l.expr(p.Body())
	g.Solve()
	return g
}

// A linearity finds the variables that occur twice on some path, and those that
// each function captures.
type linearity struct {
	*inference
	graph *effects.Graph[*cause]
	loops map[*ir.Join]bool

	homes     map[*ir.Var]home
	functions []enclosing // around the current expression
	loopDepth int
	uses      int             // so far
	used      map[*ir.Var]int // the number of each variable's latest use; -1 once it has two on one path
	aside     []span          // for each match around it, the uses in the branches before
}

// A span is the uses whose numbers are above from, up to to.
type span struct{ from, to int }

// A home says how many functions and loops are around a binder.
type home struct{ functions, loops int }

// An enclosing is a function at one of the places where its node stands.
type enclosing struct {
	label    effects.Var
	captured map[*ir.Var]bool // so far, and so also by those around it
}

func (l *linearity) bind(vars ...*ir.Var) {
	for _, v := range vars {
		l.homes[v] = home{len(l.functions), l.loopDepth}
	}
}

func (l *linearity) expr(e ir.Expr) {
	if lambda, ok := e.(*ir.Lambda); ok {
		l.functions = append(l.functions, enclosing{l.exprs[lambda].top(), map[*ir.Var]bool{}})
		defer func() { l.functions = l.functions[:len(l.functions)-1] }()
	}
	for v := range ir.Binders(e) {
		l.bind(v)
	}
	switch e := e.(type) {
	case *ir.Ident:
		l.use(e)
	case *ir.Match:
		l.match(e)
	case *ir.Join:
		l.expr(e.Body)
		if l.loops[e] {
			l.loopDepth++
			defer func() { l.loopDepth-- }()
		}
		for _, p := range e.Points {
			l.bind(p.Params...)
			l.expr(p.Body)
		}
	default:
		for child := range ir.Children(e) {
			l.expr(child)
		}
	}
}

func (l *linearity) use(e *ir.Ident) {
	v, at := e.Var, l.homes[e.Var]
	if l.contentsOf(v.Type) == 0 {
		return
	}
	latest := l.used[v]
	l.uses++
	if l.used[v] = l.uses; l.onPath(latest) || l.loopDepth > at.loops {
		l.graph.AtLeast(l.vars[v].top(), &cause{e.Pos, v.Name + " is used more than once"}, effects.Reason{})
		l.used[v] = -1
	}
	for _, by := range slices.Backward(l.functions[at.functions:]) {
		if by.captured[v] {
			break
		}
		by.captured[v] = true
		l.graph.Flow(by.label, l.vars[v].top(), effects.Reason{})
	}
}

// onPath reports whether a use is on some path to the current expression.
func (l *linearity) onPath(use int) bool {
	if use <= 0 {
		return use < 0
	}
	i, _ := slices.BinarySearchFunc(l.aside, use, func(s span, use int) int { return s.to - use })
	return i == len(l.aside) || use <= l.aside[i].from
}

// match hides from each branch what the others use.
func (l *linearity) match(e *ir.Match) {
	l.expr(e.X)
	start := l.uses
	branch := func(body ir.Expr) {
		l.aside = append(l.aside, span{start, l.uses})
		l.expr(body)
		l.aside = l.aside[:len(l.aside)-1]
	}
	for _, arm := range e.Arms {
		branch(arm.Body)
	}
	if e.Default != nil {
		branch(e.Default)
	}
}
