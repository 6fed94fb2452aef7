package backend

import (
	"math"
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// The Go compiler's time grows faster than the length of a function, so parts of a
// huge one move to functions of their own. These are the limits, in nodes.
type splitLimits struct {
	huge  int // a function up to this size is left alone
	part  int // what a larger one is cut down to, where it can be
	least int // a smaller part is not worth a call

	params int // of a part, so that its call is cheap beside it

	// nesting is in functions, one inside the other. Both gofmt's work and its indentation
	// grow with the square of that.
	nesting int
}

var defaultSplit = splitLimits{huge: 2000, part: 500, least: 20, params: 16, nesting: 16}

type splitter struct {
	splitLimits
	global map[*ir.Var]bool
	depths map[*ir.Label]int // of each label's join
	parts  []ir.Fun          // of the current top-level binding
	name   string
	height int // of the functions met so far in the one in hand
}

// A piece is an expression, with what decides whether it can move.
type piece struct {
	ir.Expr
	size int
	// reach is the depth of the outermost join that it jumps to, or -1 if it
	// belongs to its function in another way.
	reach int
}

// A site is where an expression stands in its function.
type site struct {
	depth  int
	raises bool // an exception leaves it as a result or a jump, not as a panic
}

// split returns p with its huge functions and top-level values cut up.
func split(p *ir.Program, limits splitLimits) *ir.Program {
	s := &splitter{splitLimits: limits, global: map[*ir.Var]bool{}, depths: map[*ir.Label]int{}}
	for v := range ir.Binders(p.Body()) {
		s.global[v] = true
	}
	var bindings []ir.Binding
	for _, b := range p.Bindings {
		s.parts, s.name = nil, "part"
		if defs := ir.Functions(b); defs != nil {
			s.name = defs[0].Var.Name + "_part"
			b = ir.MapBinding(b, s.function)
		} else if ir.LocalRefContent(b) == nil {
			b = ir.MapBinding(b, func(e ir.Expr) ir.Expr { return s.body(e, false) })
		}
		if funs, ok := b.(*ir.Funs); ok && s.parts != nil {
			b = &ir.Funs{Origin: funs.Origin, Defs: slices.Concat(funs.Defs, s.parts)}
		} else if s.parts != nil {
			bindings = append(bindings, &ir.Funs{Origin: b.Source(), Defs: s.parts})
		}
		bindings = append(bindings, b)
	}
	return p.WithBindings(bindings)
}

// body splits the code of one Go function, and of the functions inside it.
func (s *splitter) body(e ir.Expr, raises bool) ir.Expr {
	size := 0
	var measure func(ir.Expr) ir.Expr
	measure = func(e ir.Expr) ir.Expr {
		size += weight(e)
		switch e := e.(type) {
		case *ir.Lambda:
			return s.closure(e)
		case *ir.Block:
			var bindings []ir.Binding
			for _, b := range e.Bindings {
				if funs, ok := b.(*ir.Funs); ok {
					size, bindings = size+len(funs.Defs), append(bindings, s.group(funs)...)
				} else {
					bindings = append(bindings, ir.MapBinding(b, measure))
				}
			}
			return &ir.Block{Origin: e.Origin, Bindings: bindings, Body: measure(e.Body)}
		}
		return ir.MapChildren(e, measure)
	}
	if e = measure(e); size <= s.huge {
		return e
	}
	p := s.cut(e, site{raises: raises})
	if p.size > 2*s.huge {
		p = s.cut(s.bundle(p.Expr, raises), site{raises: raises})
	}
	return p.Expr
}

// function splits the code of e, which is a Lambda.
func (s *splitter) function(e ir.Expr) ir.Expr {
	return ir.MapChildren(e, func(body ir.Expr) ir.Expr { return s.body(body, e.(*ir.Lambda).Conv.Raises) })
}

// weight counts allocation in a region as the several lines that it is.
func weight(e ir.Expr) int {
	if c, ok := e.(*ir.Construct); ok && c.At != nil {
		return 5
	}
	return 1
}

// cut moves the largest children of e away until it is no larger than a part.
func (s *splitter) cut(e ir.Expr, at site) piece {
	whole := piece{e, weight(e), math.MaxInt}
	switch e := e.(type) {
	case *ir.Lambda:
		return whole
	case *ir.Block:
		return s.cutBlock(e, at)
	case *ir.Join:
		for _, point := range e.Points {
			s.depths[point.Label] = at.depth
		}
	case *ir.Jump:
		whole.reach = s.depths[e.Label]
	case *ir.Call:
		if e.Bounce {
			whole.reach = -1
		}
	case *ir.Op:
		if e.Prim.IsExport() {
			whole.reach = -1
		}
	}
	var (
		children []piece
		sites    []site
		order    []int
	)
	ir.MapChildren(e, func(child ir.Expr) ir.Expr {
		inner := site{at.depth + 1, at.raises}
		if try, ok := e.(*ir.Try); ok && children == nil {
			inner.raises = try.Direct
		}
		c := s.cut(child, inner)
		whole.size, whole.reach = whole.size+c.size, min(whole.reach, c.reach)
		order, children, sites = append(order, len(children)), append(children, c), append(sites, inner)
		return child
	})
	slices.SortStableFunc(order, func(i, j int) int { return children[j].size - children[i].size })
	for _, i := range order {
		if whole.size > s.part {
			moved := s.move(children[i], sites[i])
			whole.size, children[i] = whole.size-children[i].size+moved.size, moved
		}
	}
	next := -1
	whole.Expr = ir.MapChildren(e, func(ir.Expr) ir.Expr { next++; return children[next].Expr })
	return whole
}

// cutBlock works back from the end of a block, and moves the rest of it each time
// that has grown by a part. Where the rest cannot move, large values do.
func (s *splitter) cutBlock(e *ir.Block, at site) piece {
	rest, tried, stuck := s.cut(e.Body, at), 0, false
	var before []ir.Binding // backwards
	gather := func() {
		slices.Reverse(before)
		rest.Expr, before = ir.Let(before, rest.Expr), nil
	}
	for _, b := range slices.Backward(e.Bindings) {
		if rest.size-tried > s.part && !stuck {
			gather()
			rest = s.move(rest, at)
			tried, stuck = rest.size, rest.size > s.huge
		}
		before = append(before, ir.MapBinding(b, func(value ir.Expr) ir.Expr {
			v := s.cut(value, at)
			if stuck {
				v = s.move(v, at)
			}
			rest.size, rest.reach = rest.size+v.size, min(rest.reach, v.reach)
			return v.Expr
		}))
	}
	gather()
	return rest
}

// move returns a call of a new function in place of p, or p if it must stay.
func (s *splitter) move(p piece, at site) piece {
	_, isTuple := p.Expr.(*ir.Tuple) // some primitives take one apart where it stands
	if _, isFunction := p.Expr.(*ir.Lambda); isFunction || isTuple || p.size < s.least || p.size > s.huge || p.reach < at.depth {
		return p
	}
	if call := s.outline(p.Expr, at.raises); call != nil {
		return piece{call, 2 + len(call.Args), math.MaxInt}
	}
	return p
}

// outline returns a call of a new function that does what e does, or nil if e has the wrong
// variables for that.
func (s *splitter) outline(e ir.Expr, raises bool) *ir.Call {
	free := s.locals(e)
	// Passing a context would count as its one use, on every path.
	if len(free) > s.params || slices.ContainsFunc(free, func(v *ir.Var) bool { return ir.HoldsContext(v.Type) }) {
		return nil
	}
	return s.partFor(e, free, raises)
}

// locals returns the variables that e takes from its function.
func (s *splitter) locals(e ir.Expr) []*ir.Var {
	return slices.DeleteFunc(ir.FreeVars(e), func(v *ir.Var) bool { return s.global[v] })
}

// partFor returns a call of a new function that takes free and does what e does.
func (s *splitter) partFor(e ir.Expr, free []*ir.Var, raises bool) *ir.Call {
	fn, rename := &ir.Lambda{Origin: e.Source(), Conv: ir.Conv{Raises: raises}}, ir.Subst{Vars: map[*ir.Var]ir.Expr{}}
	for _, v := range free {
		param := v.Fresh()
		fn.Params, rename.Vars[v] = append(fn.Params, param), ir.Use(param)
	}
	fn.Body = rename.Apply(e)
	part := &ir.Var{Origin: fn.Origin, Name: s.name, Type: ir.TypeOf(fn)}
	s.global[part], s.parts = true, append(s.parts, ir.Fun{Var: part, Lambda: fn})
	return &ir.Call{Origin: fn.Origin, Fn: ir.Use(part), Args: ir.Uses(free)}
}
