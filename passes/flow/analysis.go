package flow

import (
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
)

// An analysis is one attempt under one policy. It is the relation of the paper's
// Figure 1: an expression is visited once in each frame, when control first reaches it.
type analysis struct {
	policy Policy
	*syntax
	*valueTable
	sets   effects.Sets
	frames map[frameKey]*frame

	anything set // holds the unknown value
	escaped  set // what unknown code may get hold of

	vars         map[*ir.Var][]set
	exprs        map[ir.Expr]*results // of each that is reached
	taken        map[arm]bool
	escapedSites map[ir.Expr]bool
}

// A next goes on after an expression, once that is known to give some value.
type next func(result set, s scope)

func newAnalysis(policy Policy, facts *syntax) *analysis {
	a := &analysis{
		policy: policy, syntax: facts, valueTable: newValueTable(), frames: map[frameKey]*frame{},
		vars: map[*ir.Var][]set{}, exprs: make(map[ir.Expr]*results, facts.nodes), taken: map[arm]bool{}, escapedSites: map[ir.Expr]bool{},
	}
	a.anything, a.escaped = a.only(a.unknown), a.sets.New()
	a.each(a.escaped, a.expose)
	a.sets.Widen = a.widen
	return a
}

func (a *analysis) put(s set, v *value) { a.sets.Add(s, v.id) }

func (a *analysis) each(s set, then func(*value)) {
	a.sets.Each(s, func(id int) { then(a.values[id]) })
}

// only returns a new set that holds v.
func (a *analysis) only(v *value) set {
	s := a.sets.New()
	a.put(s, v)
	return s
}

func (a *analysis) escape(sets ...set) {
	for _, s := range sets {
		a.sets.Flow(s, a.escaped)
	}
}

// expose does to v all that unknown code could do.
func (a *analysis) expose(v *value) {
	a.escapedSites[v.Site] = true
	switch v.form {
	case immutable, resumption, thunk:
		a.escape(v.fields...)
	case mutable:
		a.escape(v.fields[0])
		a.put(v.fields[0], a.unknown)
	case function:
		a.call(nil, v, slices.Repeat([]set{a.anything}, len(v.closure.lambda.Params)), a.escaped)
	case continuation:
		a.put(v.fields[0], a.unknown)
	case context:
		a.escape(v.fields[0])
		a.put(v.fields[1], a.unknown)
	case dynamic:
		a.put(a.escaped, v.content)
	}
}

// A set takes no more literals once it has maxLiterals members, and no more of anything
// once it has maxValues. Otherwise n values could each reach n sets.
const maxLiterals, maxValues = 16, 128

// widen returns what stands for a value in a set of some size. In a full set that is the
// unknown value, or a dyn of the same kind that holds it, so the value itself escapes.
func (a *analysis) widen(s set, size, id int) int {
	if size < maxLiterals || s == a.escaped {
		return id
	}
	v, wider := a.values[id], a.unknown
	literal := v.Const != ir.Const{}
	if v.Unknown() || !literal && size < maxValues {
		return id
	}
	if !literal {
		a.put(a.escaped, v)
	}
	if v.form == dynamic {
		wider = a.inDyn(v.DynType, a.unknown)
	}
	return wider.id
}

// into analyses e, whose values go to result.
func (a *analysis) into(e ir.Expr, s scope, result set) {
	a.sets.WhenAny(a.anything, func() { // later, or a chain of calls would be as deep on Go's stack
		a.expr(e, s, func(values set, _ scope) { a.sets.Flow(values, result) })
	})
}

// operands analyses each of es in turn, as far as they return.
func (a *analysis) operands(es []ir.Expr, s scope, then func([]set, scope)) {
	results := make([]set, 0, len(es))
	var step func(scope)
	step = func(s scope) {
		if len(results) == len(es) {
			then(results, s)
			return
		}
		a.expr(es[len(results)], s, func(result set, s scope) {
			results = append(results, result)
			step(s)
		})
	}
	step(s)
}

// results has a set for each frame in which an expression has been analysed.
type results struct {
	sets  []set
	first [2]set // where sets begins
}

func (a *analysis) reach(e ir.Expr) *results {
	r := a.exprs[e]
	if r == nil {
		r = &results{}
		r.sets, a.exprs[e] = r.first[:0], r
	}
	return r
}

func (a *analysis) expr(e ir.Expr, s scope, then next) {
	own := a.reach(e)
	give := func(result set, s scope) {
		own.sets = append(own.sets, result)
		a.sets.WhenAny(result, func() { then(result, s) })
	}
	switch e := e.(type) {
	case *ir.Lit:
		give(a.only(a.literal(e)), s)
	case *ir.Ident:
		give(a.ident(e, s), s)
	case *ir.Lambda:
		give(a.only(a.function(&closure{lambda: e, scope: s}, nil)), s)
	case *ir.Match:
		a.expr(e.X, s, func(x set, s scope) { give(a.match(e, x, s), s) })
	case *ir.Block:
		a.block(e.Bindings, s, func(s scope) { a.expr(e.Body, s, give) })
	case *ir.Join:
		give(a.join(e, s), s)
	case *ir.Try:
		result := a.sets.New()
		a.bind(s.frame, e.Var, a.anything)
		a.into(e.Body, s, result)
		a.into(e.Handler, s, result)
		give(result, s)
	case *ir.LetRegion:
		for _, r := range e.Regions {
			a.bind(s.frame, r, a.anything)
		}
		a.expr(e.Body, s, give)
	default:
		a.operands(slices.Collect(ir.Children(e)), s, func(args []set, s scope) {
			give(a.strict(e, args, s), a.afterCheck(e, s))
		})
	}
}

// strict returns the values of an expression that first evaluates all its children.
func (a *analysis) strict(e ir.Expr, args []set, s scope) set {
	result := a.sets.New()
	switch e := e.(type) {
	case *ir.Call:
		a.apply(e, args[0], args[1:], result)
	case *ir.Op:
		a.op(e, args, result)
	case *ir.Tuple:
		a.put(result, a.tuple(e, args, e.Labels))
	case *ir.Select:
		a.each(args[0], func(v *value) { a.selectFrom(v, e, result) })
	case *ir.Construct:
		if len(e.Args) == 0 {
			a.put(result, a.constant(Value{Con: e.Con}))
		} else {
			a.put(result, a.cell(e, e.Con, args[:len(e.Args)]))
		}
	case *ir.Extend:
		a.extend(e, args, result)
	case *ir.Jump:
		a.jump(e, args, s)
	}
	return result
}

func (a *analysis) block(bindings []ir.Binding, s scope, then func(scope)) {
	for i, b := range bindings {
		switch b := b.(type) {
		case *ir.Funs:
			a.bindFuns(b, s)
		case *ir.Val:
			a.expr(b.Value, s, func(values set, s scope) {
				if b.Var != nil {
					a.bind(s.frame, b.Var, values)
				}
				a.block(bindings[i+1:], s, then)
			})
			return
		}
	}
	then(s)
}
