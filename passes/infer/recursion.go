package infer

import (
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
)

// This file infers polymorphic recursion, after Talpin and Tang, "Syntactic Type
// Polymorphism for Recursive Function Definitions".
//
// Each occurrence of a function in its own component has one type, which must be an
// instance of the function's. As the function's type is refined, its occurrences are
// instantiated again and unified with what they were, until nothing changes. That ends
// because type variables are syntactic: the instance of α at the occurrence p is
// α ∪ {p}, which is α itself if α came from p, so there are only finitely many.
//
// Each equation made here holds if every occurrence has the function's own type. So the
// result is at least as general as that of plain inference.

// An occurrence is a use of a function whose component is being inferred.
type occurrence struct {
	ident        *ir.Ident // in the output
	of           *variable
	in           *definition
	typ          effects.Var
	params, args []effects.Var // typ is the function's type with the one for the other
}

// A lineage is the set of occurrences at which an unknown and its ancestors were made
// as instances: the paper's set of labels. Most unknowns have the empty one, nil.
type lineage struct {
	at    *occurrence
	from  *lineage
	count int
}

func (l *lineage) size() int {
	if l == nil {
		return 0
	}
	return l.count
}

func (l *lineage) has(o *occurrence) bool {
	for l != nil && l.at != o {
		l = l.from
	}
	return l != nil
}

// merge returns the lineage of two unknowns that have become one. The paper takes the
// union. The shorter bounds the number of unknowns as well, and types more programs.
func (l *lineage) merge(other *lineage) *lineage {
	if other.size() < l.size() {
		return other
	}
	return l
}

// occur returns the type of e, which uses the open variable v and is copied as out.
func (c *checker) occur(e, out *ir.Ident, v *variable) effects.Var {
	// What is this old belongs to the component, and no let inside it generalises it.
	level := v.scope + 1
	o := &occurrence{ident: out, of: v, in: c.current, typ: c.add(term{}, level)}
	v.occurrences = append(v.occurrences, o)
	c.refresh(o)
	for i, given := range c.givenAll(e.TypeArgs) {
		if c.err == nil && c.unify(given, o.args[i]) != nil {
			c.failf(e.Pos, "cannot use %s at the type %s in its own recursion", e.Var.Name, c.show(given))
		}
	}
	return o.typ
}

// refresh makes the type of o an instance of its function's type as that is now, and
// reports whether it had to.
func (c *checker) refresh(o *occurrence) bool {
	v := o.of
	sc := c.generalize(v.body, v.scope, v.params)
	if c.err != nil || o.args != nil && slices.EqualFunc(sc.params, o.params, c.same) {
		return false
	}
	args := append(make([]effects.Var, 0, len(sc.params)), o.args[:min(len(o.args), len(v.params))]...)
	for _, p := range sc.params[len(args):] {
		if from := c.term(p).lineage; !from.has(o) {
			p = c.add(term{lineage: &lineage{o, from, from.size() + 1}}, v.scope+1)
		}
		args = append(args, p)
	}
	o.params, o.args = sc.params, args
	c.requireInstance(o, c.instantiate(sc, args))
	return true
}

// same reports whether the parameter now is still the variable that it was before.
func (c *checker) same(now, before effects.Var) bool {
	return c.store.Find(now) == c.store.Find(before)
}

func (c *checker) requireInstance(o *occurrence, t effects.Var) {
	name, pos := o.of.out.Name, o.ident.Pos
	if why := c.unify(t, o.typ); why != nil {
		d := c.display(why)
		c.failf(pos, "cannot use %s (type %s) as %s in its own recursion%s", name, d.show(t), d.show(o.typ), d.reason(why))
	}
	if c.wake(); c.now() > c.budget {
		c.failf(pos, "types too large: with this recursive use of %s they exceed the limit of %d parts for a program of this size", name, c.budget)
	}
	if c.err == nil {
		c.err = c.ctx.Err()
	}
}

// settle finds the instances for the occurrences of a component's functions, whose
// bodies have been inferred, and pins the selections that still wait.
func (c *checker) settle(functions []*variable, firstSelection, scope int) {
	var all []*occurrence
	for _, v := range functions {
		all = append(all, v.occurrences...)
	}
	for c.iterate(all); c.tieOperands(all); {
		c.iterate(all)
	}
	c.pinSelections(firstSelection, scope)
	c.iterate(all)
	for _, o := range all {
		o.ident.TypeArgs = make([]ir.Type, len(o.args))
		for i, arg := range o.args {
			o.in.blanks = append(o.in.blanks, blank{&o.ident.TypeArgs[i], arg, o.ident.Pos})
		}
	}
}

// iterate goes to and fro, so that a type passes along a chain of calls in one round
// whichever way the chain is written.
func (c *checker) iterate(all []*occurrence) {
	for changed := true; changed; slices.Reverse(all) {
		changed = false
		for _, o := range all {
			changed = c.refresh(o) || changed
		}
	}
}

// tieOperands makes each parameter from which a selection waits equal to its instances,
// which may say what tuple it is. It could not be generalised in any case.
func (c *checker) tieOperands(all []*occurrence) (tied bool) {
	for _, o := range all {
		for i, p := range o.params {
			if c.err == nil && c.term(p).waiting != nil && !c.same(p, o.args[i]) {
				tied = true
				if why := c.unify(p, o.args[i]); why != nil {
					d := c.display(why)
					c.failf(o.ident.Pos, "cannot use %s with %s for %s in its own recursion%s", o.of.out.Name, d.show(o.args[i]), d.show(p), d.reason(why))
				}
				c.wake()
			}
		}
	}
	return tied
}
