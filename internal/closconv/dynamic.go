package closconv

import (
	"math"
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
)

// A span is a stretch of the program, by the numbers of its nodes in preorder.
type span struct{ first, last int }

// findDynamic chooses the variables that the closures of each class leave out.
//
// The paper finds them on the stack. Closed code must be passed them, so beyond not
// escaping, such a variable has in its scope every place whose type mentions the
// class. Each call then has it at hand, and from the very binding that the closure
// saw. It is also free in every member, so that no call keeps alive what its closure
// would not have.
func findDynamic(s *survey, info *escapeInfo) {
	x := extents{survey: s, inside: newContainment(s), scopes: map[*ir.Var]span{}, mentions: map[*class]span{}}
	x.expr(s.program.Body())
	for _, d := range s.program.Types {
		x.everywhere = append(x.everywhere, x.inside.sharedBy(d.Of()))
	}
	s.eachTypeArg(func(t ir.Type, vars []effects.Var) { x.everywhere = append(x.everywhere, x.inside.value(t, vars)...) })
	x.inside.graph.Reach(x.everywhere, func(v effects.Var) bool {
		if c := s.classOf(v); c != nil {
			x.mentions[c] = span{0, math.MaxInt}
		}
		return true
	})
	for _, c := range s.classes {
		if len(c.lambdas) < c.size {
			continue
		}
		users, used := map[*ir.Var]int{}, x.mentions[c]
		for _, l := range c.lambdas {
			for _, v := range info.captures[l] {
				users[v]++
			}
		}
		c.dynamic = slices.DeleteFunc(slices.Clone(info.captures[c.lambdas[0]]), func(v *ir.Var) bool {
			return users[v] < c.size || info.escapes[v] || used.first < x.scopes[v].first || used.last > x.scopes[v].last
		})
	}
}

// An extents measures the scope of each variable and the mentions of each class.
type extents struct {
	*survey
	inside     *containment
	clock      int
	scopes     map[*ir.Var]span
	mentions   map[*class]span
	everywhere []effects.Var // the arrows that belong to no one place
}

func (x *extents) mention(arrows []effects.Var) {
	x.clock++
	for _, arrow := range arrows {
		if c := x.classOf(arrow); c != nil {
			s, ok := x.mentions[c]
			if !ok {
				s.first = x.clock
			}
			x.mentions[c] = span{s.first, x.clock}
		}
	}
}

// open starts the scope of vars, which are themselves outside it.
func (x *extents) open(vars ...*ir.Var) {
	for _, v := range vars {
		x.mention(x.flow.Var(v))
		x.everywhere = append(x.everywhere, x.inside.sharedBy(v.Type))
	}
	for _, v := range vars {
		x.scopes[v] = span{first: x.clock + 1}
	}
}

func (x *extents) close(v *ir.Var) { x.scopes[v] = span{x.scopes[v].first, x.clock} }

func (x *extents) scoped(body ir.Expr, vars ...*ir.Var) {
	x.open(vars...)
	x.expr(body)
	for _, v := range vars {
		x.close(v)
	}
}

func (x *extents) expr(e ir.Expr) {
	x.mention(x.flow.Expr(e))
	switch e := e.(type) {
	case *ir.Ident:
		x.mention(x.flow.Var(e.Var))
	case *ir.Lambda:
		x.scoped(e.Body, e.Params...)
	case *ir.Match:
		x.expr(e.X)
		for _, arm := range e.Arms {
			x.scoped(arm.Body, arm.Vars...)
		}
		if e.Default != nil {
			x.expr(e.Default)
		}
	case *ir.Join:
		x.expr(e.Body)
		for _, p := range e.Points {
			x.scoped(p.Body, p.Params...)
		}
	case *ir.Try:
		x.expr(e.Body)
		x.scoped(e.Handler, e.Var)
	case *ir.LetRegion:
		x.scoped(e.Body, e.Regions...)
	case *ir.Block:
		x.block(e)
	default:
		for child := range ir.Children(e) {
			x.expr(child)
		}
	}
}

func (x *extents) block(e *ir.Block) {
	for _, b := range e.Bindings {
		one := &ir.Block{Bindings: []ir.Binding{b}}
		for value := range ir.Children(one) {
			x.expr(value)
		}
		x.open(slices.Collect(ir.Binders(one))...)
	}
	x.expr(e.Body)
	for v := range ir.Binders(e) {
		x.close(v)
	}
}
