package unwind

import (
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
)

// A handler says what a Try catches: the exceptions that it does more with than
// raise again.
type handler struct {
	try        *ir.Try
	body       effects.Var // the scope
	catchesAll bool
}

// A test is exn.is(tag, x).
type test struct {
	tag effects.Var
	x   *ir.Var
}

// asTest recognises a test whose operands do nothing.
func (a *analysis) asTest(e ir.Expr) (test, bool) {
	if id, ok := e.(*ir.Ident); ok {
		t, ok := a.tests[id.Var]
		return t, ok
	}
	op, ok := e.(*ir.Op)
	if !ok || op.Prim != ir.ExnIs {
		return test{}, false
	}
	x, ok := op.Args[1].(*ir.Ident)
	if !ok {
		return test{}, false
	}
	switch tag := op.Args[0].(type) {
	case *ir.Ident:
		return test{a.valueOf(tag.Var), a.original(x.Var)}, true
	case *ir.Op:
		if tag.Prim.IsTag() {
			return test{a.constants[tag.Prim], a.original(x.Var)}, true
		}
	}
	if ir.IsValue(op.Args[0]) {
		return test{a.pools[ir.TagKind], a.original(x.Var)}, true
	}
	return test{}, false
}

// match narrows an exception in the branches of a test on it. A failed test
// rules a site out only if that makes just one tag: two tags from one site are
// different exceptions.
func (a *analysis) match(e *ir.Match, at place) {
	t, ok := a.asTest(e.X)
	then, otherwise, branches := e.Branches()
	if !ok || !branches {
		var arms []func()
		for child := range ir.Children(e) {
			arms = append(arms, func() { a.expr(child, at) })
		}
		arms[0]() // the scrutinee
		a.branches(arms[1:]...)
		return
	}
	a.expr(e.X, at)
	rest := a.valueOf(t.x)
	if tested, ok := a.unique[t.tag]; ok {
		all := rest
		rest = a.fresh()
		a.raised.Transfer(all, rest, func(s set) set { return s.minus(tested) }, effects.Reason{Pos: e.Pos})
	}
	a.branches(func() { a.assuming(t.x, t.tag, then, at) }, func() { a.assuming(t.x, rest, otherwise, at) })
	if len(e.Arms) == 2 && e.Default != nil {
		a.expr(e.Default, at) // never runs, but may hold a Try
		a.intact = false
	}
}

func (a *analysis) try(e *ir.Try, at place) {
	inner := at
	inner.scope = a.fresh()
	// What the body raises reaches the scope outside only through the handler.
	a.caught.Flow(at.scope, inner.scope, effects.Reason{Pos: e.Pos})
	a.expr(e.Body, inner)
	a.values[e.Var], at.handling, a.intact = inner.scope, e.Var, true
	a.expr(e.Handler, at)
	a.intact = false
	a.handlers = append(a.handlers, handler{try: e, body: inner.scope})
}

// catch records what h catches. It must follow the walk of the whole program,
// as a handler may jump ahead, and the solving of the values of tags.
func (a *analysis) catch(h *handler) {
	why := effects.Reason{Pos: h.try.Pos}
	tags, passesOn := a.testedTags(h.try)
	if h.catchesAll = !passesOn; h.catchesAll {
		a.caught.AtLeast(h.body, everything(), why)
	}
	for _, tag := range tags {
		a.caught.AtLeast(h.body, a.raised.Value(tag), why)
	}
}

// testedTags follows the path that a handler takes when all its tests fail. It
// returns the tags on the way, and whether the path does nothing else but raise
// the exception again.
func (a *analysis) testedTags(try *ir.Try) (tags []effects.Var, passesOn bool) {
	same := map[*ir.Var]bool{try.Var: true}
	isSame := func(e ir.Expr) bool {
		id, ok := e.(*ir.Ident)
		return ok && same[a.original(id.Var)]
	}
	visited := map[*ir.Label]bool{}
	for next := try.Handler; ; {
		switch e := next.(type) {
		case *ir.Raise:
			return tags, isSame(e.X)
		case *ir.Match:
			t, ok := a.asTest(e.X)
			_, otherwise, branches := e.Branches()
			if !ok || !branches || !same[t.x] {
				return nil, false
			}
			tags, next = append(tags, t.tag), otherwise
		case *ir.Block:
			if slices.ContainsFunc(e.Bindings, hasEffects) {
				return nil, false
			}
			next = e.Body
		case *ir.LetRegion:
			next = e.Body
		case *ir.Join:
			next = e.Body
		case *ir.Jump:
			if visited[e.Label] || slices.ContainsFunc(e.Args, func(arg ir.Expr) bool { return !ir.IsValue(arg) }) {
				return nil, false
			}
			target := a.points[e.Label]
			for i, arg := range e.Args {
				same[target.Params[i]] = isSame(arg)
			}
			visited[e.Label], next = true, target.Body
		default:
			return nil, false
		}
	}
}

func hasEffects(b ir.Binding) bool {
	val, ok := b.(*ir.Val)
	return ok && !ir.IsValue(val.Value)
}
