package flow

import "github.com/tilia-ir/tilia/ir"

// A closure is a function as made in one frame.
type closure struct {
	lambda *ir.Lambda
	scope  scope
	group  *ir.Funs // that binds it, if any
}

// A frame is one analysis of the body of a function, or of the top level. With the
// frames around it, it is the paper's environment ρ and contour κ.
type frame struct {
	outer   *frame
	closure *closure
	use     *ir.Ident // under Splitting, the use whose copy this is
	result  set
	vars    map[*ir.Var]set
	funs    map[*ir.Var]*closure
	points  map[*ir.Label]*point
}

func newFrame(outer *frame, c *closure) *frame {
	return &frame{outer: outer, closure: c, vars: map[*ir.Var]set{}}
}

// A frameKey tells apart the frames of one closure: by the use that split it, by the
// call, or not at all.
type frameKey struct {
	closure *closure
	contour ir.Expr
}

// A scope is a frame, with what the tests on the way to some place in it have shown.
type scope struct {
	*frame
	narrowed *narrowing
}

// A narrowing stands in for the set of a variable. It holds in inner functions too,
// since variables do not change.
type narrowing struct {
	v     *ir.Var
	set   set
	outer *narrowing
}

// maxNarrowings is how many of the latest narrowings are searched, which keeps a long
// function from taking quadratic time.
const maxNarrowings = 64

func (s scope) narrow(v *ir.Var, to set) scope {
	return scope{s.frame, &narrowing{v, to, s.narrowed}}
}

// lookup returns the set of a variable that no Funs binds.
func (s scope) lookup(v *ir.Var) (_ set, ok bool) {
	for n, i := s.narrowed, 0; n != nil && i < maxNarrowings; n, i = n.outer, i+1 {
		if n.v == v {
			return n.set, true
		}
	}
	for f := s.frame; f != nil; f = f.outer {
		if found, ok := f.vars[v]; ok {
			return found, true
		}
	}
	return 0, false
}

func (a *analysis) bind(f *frame, v *ir.Var, s set) {
	f.vars[v], a.vars[v] = s, append(a.vars[v], s)
}

func (a *analysis) bindFresh(f *frame, vars []*ir.Var) {
	for _, v := range vars {
		a.bind(f, v, a.sets.New())
	}
}

func (a *analysis) bindFuns(group *ir.Funs, s scope) {
	if s.funs == nil {
		s.funs = map[*ir.Var]*closure{}
	}
	for _, d := range group.Defs {
		s.funs[d.Var] = &closure{d.Lambda, s, group}
		made := a.only(a.function(s.funs[d.Var], nil))
		own := a.reach(d.Lambda)
		a.vars[d.Var], own.sets = append(a.vars[d.Var], made), append(own.sets, made)
	}
}

// ident returns the values of a use. Under Splitting, the use takes its own copy of
// each function that was made in the variable's binding.
func (a *analysis) ident(e *ir.Ident, s scope) set {
	bound, ok := s.lookup(e.Var)
	if !ok {
		return a.only(a.namedFunction(e, s.frame))
	}
	made, splits := a.lambdasIn[e.Var]
	if !splits || a.policy != Splitting {
		return bound
	}
	var split func(*value) *value
	split = func(v *value) *value {
		switch {
		case v.form == function && made.has(a.lambdaNumber[v.closure.lambda]):
			return a.function(v.closure, e)
		case v.form == dynamic:
			return a.inDyn(v.DynType, split(v.content))
		}
		return v
	}
	result := a.sets.New()
	a.each(bound, func(v *value) { a.put(result, split(v)) })
	return result
}

// namedFunction returns the value of a use of a function that a Funs binds.
func (a *analysis) namedFunction(e *ir.Ident, f *frame) *value {
	var inner *frame
	for f.funs[e.Var] == nil {
		inner, f = f, f.outer
	}
	switch c := f.funs[e.Var]; {
	case a.policy != Splitting:
		return a.function(c, nil)
	case inner != nil && inner.closure.group == c.group:
		return a.function(c, inner.use)
	default:
		return a.function(c, e)
	}
}

// enter returns the frame in which the function fn runs when site calls it.
func (a *analysis) enter(fn *value, site ir.Expr) *frame {
	c := fn.closure
	key := frameKey{closure: c}
	if a.policy == OneCFA {
		key.contour = site
	} else if fn.use != nil {
		key.contour = fn.use
	}
	f := a.frames[key]
	if f == nil {
		f = newFrame(c.scope.frame, c)
		a.frames[key], f.use, f.result = f, fn.use, a.sets.New()
		a.bindFresh(f, c.lambda.Params)
		a.into(c.lambda.Body, scope{f, c.scope.narrowed}, f.result)
	}
	return f
}

// apply calls each function in fns with args.
func (a *analysis) apply(site ir.Expr, fns set, args []set, result set) {
	a.each(fns, func(fn *value) { a.call(site, fn, args, result) })
}

// call passes over a value that does not fit, which only a merged polymorphic
// function can seem to give.
func (a *analysis) call(site ir.Expr, fn *value, args []set, result set) {
	switch {
	case fn.form == function && len(fn.closure.lambda.Params) == len(args):
		f := a.enter(fn, site)
		for i, param := range fn.closure.lambda.Params {
			a.sets.Flow(args[i], f.vars[param])
		}
		a.sets.Flow(f.result, result)
	case fn.form == continuation && len(args) == 1:
		a.sets.Flow(args[0], fn.fields[0])
	case fn.form == resumption:
		a.escape(args...)
		a.sets.Flow(fn.fields[0], result)
	case fn.form == unknown:
		a.escape(args...)
		a.put(result, a.unknown)
	}
}
