package unwind

import (
	"go/token"
	"strings"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/internal/reconv"
	"github.com/tilia-ir/tilia/ir"
)

// An analysis finds two sets for each scope, which is a function, the body of a
// Try or the top level: what may be raised out of it, and what the handlers
// around it may catch. The scope of a function is the variable on its arrow.
type analysis struct {
	store  effects.Store
	flow   *effects.Flow
	raised *effects.Graph[set] // has also the variables for tags and exceptions
	caught *effects.Graph[set]

	sites     []string // their names
	lambdas   []*ir.Lambda
	handlers  []handler
	points    map[*ir.Label]*point
	constants map[*ir.Prim]effects.Var // the predefined tags
	unique    map[effects.Var]set      // the tags that are made only once

	// Tags and exceptions are followed through variables. Those that go anywhere
	// else go into one pool for each kind, and all others come out of it.
	values  map[*ir.Var]effects.Var
	pools   map[ir.Kind]effects.Var
	aliases map[*ir.Var]*ir.Var
	tests   map[*ir.Var]test // for variables bound to the result of one

	crossings reconv.Crossings
	fromGo    []effects.Var // the arrows of functions that Go supplies
	givesToGo bool          // Go may be given a function or an exception

	payloads
}

// A place is where an expression stands.
type place struct {
	scope    effects.Var
	repeated bool    // it may run more than once
	handling *ir.Var // the exception of the innermost handler around it, if any
}

// A point is a join point. Handlers share their failure cases through these, so
// a point knows what the exception in hand can be at the jumps to it.
type point struct {
	ir.Point
	handling *ir.Var
	inHand   effects.Var
	params   []effects.Var // the values of those that are exceptions
	entered  bool          // the walk has come to its body
	spoiled  bool          // at some jump to it the exception in hand is not intact
}

func analyze(p *ir.Program) *analysis {
	a := &analysis{
		raised:    newGraph(),
		caught:    newGraph(),
		points:    map[*ir.Label]*point{},
		constants: map[*ir.Prim]effects.Var{},
		unique:    map[effects.Var]set{},
		values:    map[*ir.Var]effects.Var{},
		aliases:   map[*ir.Var]*ir.Var{},
		tests:     map[*ir.Var]test{},
	}
	a.flow = effects.Trace(p, &a.store, effects.TraceOptions{})
	a.pools = map[ir.Kind]effects.Var{ir.TagKind: a.fresh(), ir.ExnKind: a.fresh()}
	a.payloads = payloads{stale: a.fresh(), tagOf: map[*ir.Op]effects.Var{}}
	for _, e := range a.flow.Edges {
		a.nest(e.From, e.To, e.Pos)
	}
	for _, prim := range ir.Prims() {
		if prim.IsTag() {
			a.constants[prim] = a.site(strings.TrimPrefix(prim.Name, "exn."), true, token.NoPos)
		}
	}
	a.expr(p.Body(), place{scope: a.fresh()})
	a.raiseFromGo()
	a.raised.Solve()
	for i := range a.handlers {
		a.catch(&a.handlers[i])
	}
	a.caught.Solve()
	return a
}

// returned gives the exceptions that must leave a function as results.
func (a *analysis) returned(arrow effects.Var) set {
	return a.raised.Value(arrow).intersect(a.caught.Value(arrow))
}

func (a *analysis) fresh() effects.Var { return a.store.New(0) }

func (a *analysis) include(from, to effects.Var, pos token.Pos) {
	a.raised.Flow(from, to, effects.Reason{Pos: pos})
}

// nest says that the scope inner may run as a part of outer.
func (a *analysis) nest(inner, outer effects.Var, pos token.Pos) {
	a.include(inner, outer, pos)
	a.caught.Flow(outer, inner, effects.Reason{Pos: pos})
}

// expr analyses an expression whose value is not followed.
func (a *analysis) expr(e ir.Expr, at place) {
	switch e := e.(type) {
	case *ir.Ident:
		if v, ok := a.values[a.original(e.Var)]; ok {
			a.include(v, a.pools[ir.KindOf(e.Var.Type)], e.Pos)
		}
	case *ir.Op:
		a.op(e, at)
	case *ir.Lambda:
		a.lambdas = append(a.lambdas, e)
		intact := a.intact
		a.expr(e.Body, place{scope: a.flow.Lambda(e), repeated: true})
		a.intact = intact
	case *ir.Call:
		a.children(e, at)
		a.nest(a.flow.Callee(e), at.scope, e.Pos)
		a.intact = false
	case *ir.Raise:
		a.include(a.raise(e, at), at.scope, e.Pos)
	case *ir.Try:
		a.try(e, at)
	case *ir.Match:
		a.match(e, at)
	case *ir.Block:
		for _, b := range e.Bindings {
			a.binding(b, at)
		}
		a.expr(e.Body, at)
	case *ir.Join:
		a.join(e, at)
	case *ir.Jump:
		a.jump(e, at)
	default:
		a.children(e, at)
	}
}

func (a *analysis) children(e ir.Expr, at place) {
	for child := range ir.Children(e) {
		a.expr(child, at)
	}
}

func (a *analysis) op(e *ir.Op, at place) {
	switch {
	case e.Prim == ir.ExnTag || e.Prim == ir.ExnMake || e.Prim.IsTag():
		kind := ir.KindOf(e.Prim.Result)
		a.include(a.value(e, kind, at), a.pools[kind], e.Pos)
	case e.Prim == ir.ExnPayload:
		a.noteTag(e, a.value(e.Args[0], ir.TagKind, at))
		a.lookAt(e.Args[1], at)
	case e.Prim == ir.ExnIs || e.Prim == ir.ExnName:
		for i, arg := range e.Args {
			a.value(arg, ir.KindOf(e.Prim.Params[i]), at)
		}
	default:
		if a.children(e, at); !e.Prim.IsBuiltIn() {
			a.foreign(e)
		}
		for _, tag := range e.Prim.Raises {
			if mayRaise(e, tag) {
				a.include(a.constants[tag], at.scope, e.Pos)
			}
		}
	}
}

// value analyses an expression of the given kind, a tag or an exception, and
// returns the variable for the sites of its value.
func (a *analysis) value(e ir.Expr, kind ir.Kind, at place) effects.Var {
	switch e := e.(type) {
	case *ir.Ident:
		return a.valueOf(e.Var)
	case *ir.Op:
		switch {
		case e.Prim.IsTag():
			return a.constants[e.Prim]
		case e.Prim == ir.ExnMake:
			tag := a.make(e, at)
			a.include(tag, a.stale, e.Pos) // it is not raised at once
			return tag
		case e.Prim == ir.ExnTag:
			a.expr(e.Args[0], at)
			name := "an exception"
			if lit, ok := e.Args[0].(*ir.Lit); ok {
				name = lit.Value.Text()
			}
			return a.site(name, !at.repeated, e.Pos)
		}
	}
	a.expr(e, at)
	return a.pools[kind]
}

func (a *analysis) valueOf(v *ir.Var) effects.Var {
	if value, ok := a.values[a.original(v)]; ok {
		return value
	}
	return a.pools[ir.KindOf(v.Type)]
}

// original returns the variable that v is another name for, or else v.
func (a *analysis) original(v *ir.Var) *ir.Var {
	if w, ok := a.aliases[v]; ok {
		return w
	}
	return v
}

func (a *analysis) site(name string, once bool, pos token.Pos) effects.Var {
	v, sites := a.fresh(), single(len(a.sites))
	a.sites = append(a.sites, name)
	a.raised.AtLeast(v, sites, effects.Reason{Pos: pos})
	if once {
		a.unique[v] = sites
	}
	return v
}

func (a *analysis) binding(b ir.Binding, at place) {
	switch b := b.(type) {
	case *ir.Funs:
		for _, d := range b.Defs {
			a.expr(d.Lambda, at)
		}
	case *ir.Val:
		if b.Var == nil {
			a.expr(b.Value, at)
			return
		}
		kind := ir.KindOf(b.Var.Type)
		if kind != ir.TagKind && kind != ir.ExnKind {
			a.expr(b.Value, at)
			if t, ok := a.asTest(b.Value); ok {
				a.tests[b.Var] = t
			}
		} else if id, ok := b.Value.(*ir.Ident); ok {
			a.aliases[b.Var] = a.original(id.Var)
		} else {
			a.values[b.Var] = a.value(b.Value, kind, at)
		}
	}
}

func (a *analysis) join(e *ir.Join, at place) {
	for _, p := range e.Points {
		params := a.store.Fresh(len(p.Params), 0)
		a.points[p.Label] = &point{Point: p, handling: at.handling, inHand: a.fresh(), params: params}
		for i, param := range p.Params {
			if ir.KindOf(param.Type) == ir.ExnKind {
				a.values[param] = params[i]
			}
		}
	}
	a.expr(e.Body, at)
	at.repeated = true
	for _, p := range e.Points {
		point := a.points[p.Label]
		point.entered, a.intact = true, !point.spoiled
		a.assuming(at.handling, point.inHand, p.Body, at)
	}
	a.intact = false
}

func (a *analysis) jump(e *ir.Jump, at place) {
	target := a.points[e.Label]
	if target.handling != nil {
		a.include(a.valueOf(target.handling), target.inHand, e.Pos)
	}
	for i, arg := range e.Args {
		if ir.KindOf(target.Params[i].Type) == ir.ExnKind {
			a.include(a.value(arg, ir.ExnKind, at), target.params[i], e.Pos)
		} else {
			a.expr(arg, at)
		}
	}
	switch {
	case a.intact && at.handling == target.handling, target.spoiled:
	case target.entered:
		a.include(target.inHand, a.stale, e.Pos)
	default:
		target.spoiled = true
	}
}

// assuming analyses e where the exception x, unless that is nil, is known to
// have the given value.
func (a *analysis) assuming(x *ir.Var, value effects.Var, e ir.Expr, at place) {
	if x != nil {
		defer func(old effects.Var) { a.values[x] = old }(a.valueOf(x))
		a.values[x] = value
	}
	a.expr(e, at)
}
