package regions

import (
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
)

// maxHidden bounds the regions that a scheme has only in its effects. There is one
// for each type of cell, but a function that calls itself at ever larger types has
// ever more.
const maxHidden = 32

// A scheme (σ, π) belongs to a named function or a polymorphic value. Its variables
// are those of its shape, the effect of each type parameter, and the hidden ones.
type scheme struct {
	effects.Scheme
	owner *ir.Var
	shown int // how many are not hidden
	task  *task
}

// params returns the effects of the type parameters.
func (sc *scheme) params() []effects.Var {
	return sc.Vars[sc.shown-len(sc.owner.TypeParams) : sc.shown]
}

// A site is a use of a variable that has a scheme.
type site struct {
	scheme   *scheme
	instance []effects.Var
	own      bool // the instance is the scheme itself
}

func (s *site) vars() []effects.Var {
	if s.own {
		return s.scheme.Vars
	}
	return s.instance
}

// declare brings the type parameters of v into scope, and returns their effects.
func (in *inference) declare(v *ir.Var, level int) (params []effects.Var) {
	for _, a := range v.TypeParams {
		effect := in.newVar(a, level)
		in.typeVars[a], in.reads[effect], params = typeVar{effect, level}, a, append(params, effect)
	}
	return params
}

func (in *inference) newScheme(v *ir.Var, level int, vars []effects.Var) *scheme {
	in.schemes[v] = &scheme{Scheme: effects.Scheme{Level: level, Vars: vars}, owner: v, shown: len(vars), task: &task{}}
	return in.schemes[v]
}

// functions is rule 18.
func (in *inference) functions(defs []ir.Fun) {
	level := in.fn.level + 1
	for _, d := range defs {
		params := in.declare(d.Var, level)
		s := in.fresh(d.Var.Type, level)
		in.bind(d.Var, s)
		if sc := in.newScheme(d.Var, level, slices.Concat(s.vars, params)); in.opts.NoPolymorphism {
			in.specialise(sc)
		}
	}
	outer := in.task
	defer func() { in.task = outer }()
	for _, d := range defs {
		sc, at := in.schemes[d.Var], len(in.nodes)
		for i, a := range d.Var.TypeParams { // the others of the group may bind it too
			in.typeVars[a] = typeVar{sc.params()[i], level}
		}
		in.task, outer.needs = sc.task, append(outer.needs, sc.task)
		in.visit(d.Lambda, func() shape {
			s := in.bound[d.Var].shape
			in.lambda(d.Lambda, s, &function{self: d.Var, level: level + 1})
			return s
		})
		in.task.steps = append(in.task.steps, func() { in.generalise(sc, at) })
	}
}

// generalise brings up to date the scheme of the function at a node.
func (in *inference) generalise(sc *scheme, at int) {
	before := len(sc.Vars) - sc.shown
	in.store.Generalize(&sc.Scheme, func(v effects.Var) (kind int, isRegion bool) {
		if in.cells[v] == nil {
			return 0, false
		}
		return in.layout.index.Of(in.cells[v]), true
	})
	if before <= maxHidden && len(sc.Vars)-sc.shown > maxHidden {
		in.specialise(sc)
		in.gaveUp = append(in.gaveUp, at)
	}
}

// specialise makes sc monomorphic in all but its type parameters.
func (in *inference) specialise(sc *scheme) {
	for _, v := range sc.Vars {
		if in.reads[v] != nil {
			continue
		}
		if sc.Level-1 == heapLevel {
			in.toHeap([]effects.Var{v}, notPolymorphic)
		}
		in.store.Lower(v, sc.Level-1)
	}
}

// constant is rule 17 for a polymorphic value other than a function. It must stay
// a value, so it can have no regions.
func (in *inference) constant(b *ir.Val) {
	outer := in.fn
	in.newScheme(b.Var, outer.level+1, in.declare(b.Var, outer.level+1))
	in.fn = &function{outer: outer, node: len(in.nodes), level: outer.level + 2, heap: inPolymorphicValue}
	value := in.expr(b.Value, false)
	outer.touched = append(outer.touched, in.fn.touched...)
	in.fn = outer
	in.bind(b.Var, value)
	in.lasting[b.Var] = true
}

// variable is rules 14 and 19.
func (in *inference) variable(e *ir.Ident, ownRegions bool) shape {
	s := in.bound[e.Var].shape
	if in.lasting[e.Var] {
		s = in.loosen(s)
		in.nodes[in.at].view = s
	}
	if sc := in.schemes[e.Var]; sc != nil && ownRegions {
		in.nodes[in.at].site, in.nodes[in.at].typeArgs = &site{scheme: sc, own: true}, in.freshAll(e.TypeArgs)
	} else if sc != nil {
		s = in.instantiate(e, sc, s)
	}
	if in.opts.NoDanglingPointers { // the side condition on rule 15
		for fn := in.fn; fn != nil && in.bound[e.Var].from <= fn.node; fn = fn.outer {
			fn.touched = append(fn.touched, in.pointsTo(e.Var, s)...)
		}
	}
	return s
}

// pointsTo returns the variables that cover what a use of v, of shape s, points to.
func (in *inference) pointsTo(v *ir.Var, s shape) []effects.Var {
	switch {
	case in.lasting[v]:
		return nil
	case in.schemes[v] != nil:
		return s.vars[:1]
	}
	return s.vars
}

// loosen lets immutable data that lasts for ever pass for being in any region.
// Otherwise one such value would draw all that is unified with it to the heap. What
// a closure returns is left out, since it can die, and a stale pointer in a pooled
// page would then keep it.
func (in *inference) loosen(s shape) shape {
	slots := in.layout.of(s.typ).slots
	if slices.ContainsFunc(slots, func(s slot) bool { return ir.KindOf(s.typ) == ir.FuncKind }) {
		return s
	}
	loose := shape{s.typ, slices.Clone(s.vars)}
	for i, slot := range slots {
		if !slot.fixed && ir.KindOf(slot.typ) == ir.DataKind {
			loose.vars[i] = in.newVar(in.typeAtUse(slot.typ), in.fn.level)
		}
	}
	return loose
}

// typeAtUse applies to t the type arguments of the current node, an Ident.
func (in *inference) typeAtUse(t ir.Type) ir.Type {
	e := in.nodes[in.at].expr.(*ir.Ident)
	return ir.BindTypes(e.Var.TypeParams, e.TypeArgs).Type(t)
}

func (in *inference) instantiate(e *ir.Ident, sc *scheme, s shape) shape {
	use, level := &site{scheme: sc}, in.fn.level
	args, types := in.freshAll(e.TypeArgs), ir.BindTypes(e.Var.TypeParams, e.TypeArgs)
	params := make([]effects.Var, len(args))
	for i, arg := range args {
		params[i] = in.newVar(nil, level)
		for _, v := range arg.vars {
			in.store.Include(params[i], v)
		}
	}
	if !in.lasting[e.Var] {
		for i, slot := range in.layout.of(s.typ).slots {
			v := s.vars[i]
			if a, ok := slot.typ.(*ir.TypeVar); !ok {
				v = in.newVar(types.Type(in.cells[v]), level)
			} else if j := slices.Index(e.Var.TypeParams, a); j >= 0 {
				v = params[j]
			}
			use.instance = append(use.instance, v)
		}
		s = shape{s.typ, use.instance}
	}
	use.instance = slices.Concat(use.instance, params)
	in.mention(params...)
	in.nodes[in.at].site, in.nodes[in.at].typeArgs = use, args
	in.task.needs = append(in.task.needs, sc.task)
	in.task.steps = append(in.task.steps, func() {
		use.instance = in.store.Instantiate(&sc.Scheme, use.instance, func(like effects.Var) effects.Var {
			return in.newVar(types.Type(in.cells[like]), level)
		})
	})
	return in.substitute(s, e.Var.TypeParams, args)
}
