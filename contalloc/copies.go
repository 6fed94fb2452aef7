package contalloc

import (
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// A function such as map has the type ∀t ≤ H. (a -t-> b, list) -t-> list. Frames
// are compiled for one resource, so each instance of t gets a copy of the code:
// the original keeps the uses with t ≤ S.

// asValue stands for the instance of all the uses that are not calls, which do
// not show their arguments. No call has it, since it does not capture.
const asValue = unwinds

// A group is a binding of functions, some of which are passed one that captures.
type group struct {
	instances []effect // in order of first use, but for the pure one, which comes first
	users     []*group // those whose definitions use it
	open      bool     // the walk is in its definition
	copies    map[effect]map[*ir.Var]*ir.Var
}

// ready reports whether g is to be copied now. If its users are too, their
// copies may use it at instances that are not yet to be seen.
func (g *group) ready() bool {
	return len(g.instances) > 1 && !slices.ContainsFunc(g.users, func(user *group) bool { return len(user.instances) > 1 })
}

type copier struct {
	*inference
	unit   *passes.Unit
	groups map[*ir.Var]*group
	around []*group
	budget *int // in nodes
	copied bool
}

// instantiate returns the program with one round of copies, or nil if it needs
// none.
func instantiate(u *passes.Unit, in *inference, budget *int) *ir.Program {
	c := &copier{inference: in, unit: u, groups: map[*ir.Var]*group{}, budget: budget}
	c.walk(in.program.Body(), c.note, func(b ir.Binding) []ir.Binding { return []ir.Binding{b} })
	if body := c.walk(in.program.Body(), c.redirect, c.copy); c.copied {
		return in.program.WithBindings(body.(*ir.Block).Bindings)
	}
	return nil
}

// passed returns the effects of the functions that a value hands over.
func (c *copier) passed(t ir.Type, vars []effects.Var) (all effect) {
	for i, slot := range c.flow.Slots(t) {
		if slot.Variance != effects.Contravariant {
			all = all.union(c.graph.Value(vars[i]))
		}
	}
	return all.capturing()
}

func (c *copier) groupOf(b ir.Binding) *group {
	defs := ir.Functions(b)
	takesCapturing := func(d ir.Fun) bool {
		return slices.ContainsFunc(d.Lambda.Params, func(v *ir.Var) bool { return c.passed(v.Type, c.flow.Var(v)) != "" })
	}
	if !slices.ContainsFunc(defs, takesCapturing) {
		return nil
	}
	if c.groups[defs[0].Var] == nil {
		g := &group{copies: map[effect]map[*ir.Var]*ir.Var{}}
		for _, d := range defs {
			c.groups[d.Var] = g
		}
	}
	return c.groups[defs[0].Var]
}

// walk applies use to each use of a group from outside it, and define to the
// binding of each group.
func (c *copier) walk(root ir.Expr, use func(*ir.Ident, *group, effect) ir.Expr, define func(ir.Binding) []ir.Binding) ir.Expr {
	var walk func(ir.Expr) ir.Expr
	walk = func(e ir.Expr) ir.Expr {
		switch e := e.(type) {
		case *ir.Ident:
			if g := c.groups[e.Var]; g != nil && !g.open {
				return use(e, g, asValue)
			}
		case *ir.Call:
			if id, ok := e.Fn.(*ir.Ident); ok && c.groups[id.Var] != nil && !c.groups[id.Var].open {
				n, instance := *e, effect("")
				n.Args = slices.Clone(e.Args)
				for i, arg := range e.Args {
					instance, n.Args[i] = instance.union(c.passed(arrowOf(id).Params[i], c.flow.Expr(arg))), walk(arg)
				}
				n.Fn = use(id, c.groups[id.Var], instance)
				return &n
			}
		case *ir.Block:
			n := &ir.Block{Origin: e.Origin}
			for _, b := range e.Bindings {
				g := c.groupOf(b)
				if g == nil {
					n.Bindings = append(n.Bindings, ir.MapBinding(b, walk))
					continue
				}
				g.open, c.around = true, append(c.around, g)
				b = ir.MapBinding(b, walk)
				g.open, c.around = false, c.around[:len(c.around)-1]
				n.Bindings = append(n.Bindings, define(b)...)
			}
			n.Body = walk(e.Body)
			return n
		}
		return ir.MapChildren(e, walk)
	}
	return walk(root)
}

func (c *copier) note(e *ir.Ident, g *group, instance effect) ir.Expr {
	switch g.users = append(g.users, c.around...); {
	case slices.Contains(g.instances, instance):
	case instance == "":
		g.instances = slices.Insert(g.instances, 0, instance)
	default:
		g.instances = append(g.instances, instance)
	}
	return e
}

func (c *copier) redirect(e *ir.Ident, g *group, instance effect) ir.Expr {
	if v := g.copies[instance][e.Var]; v != nil {
		return ir.At(e.Origin, ir.Use(v))
	}
	return e
}

func (c *copier) copy(b ir.Binding) []ir.Binding {
	bindings, vars := []ir.Binding{b}, term.BoundBy(b)
	g := c.groups[vars[0]]
	if !g.ready() {
		return bindings
	}
	size := term.Size(term.Block(b))
	for _, instance := range g.instances[1:] {
		if size > *c.budget {
			c.unit.Remarkf(vars[0].Pos, "%s is not copied for each effect that it is used at: the copies have made the program too large", vars[0].Name)
			break
		}
		*c.budget, c.copied = *c.budget-size, true
		copied := ir.Subst{}.Apply(term.Block(b)).(*ir.Block).Bindings[0]
		g.copies[instance] = map[*ir.Var]*ir.Var{}
		for i, v := range term.BoundBy(copied) {
			if g.copies[instance][vars[i]] = v; instance != asValue {
				v.Name += "_heap"
			}
		}
		bindings = append(bindings, copied)
	}
	if len(bindings) > 1 {
		c.unit.Remarkf(vars[0].Pos, "%s is copied, for the functions that it is passed differ in what they may capture", vars[0].Name)
	}
	return bindings
}
