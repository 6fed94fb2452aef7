package tailcall

import (
	"fmt"
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// specialise makes let-bound functions polymorphic in their effects. It returns
// a plan for a program that has a copy of each for every way in which it is used.
//
// To give each use a copy of its own is to instantiate the function's principal
// scheme there. So the program is expanded and solved, and then the copies that
// came out alike are joined again. The plan rests on a new inference for the
// program that results: a poor choice of copies can cost speed, but never stack.
func specialise(u *passes.Unit, shared *plan) *plan {
	if len(shared.sites) == 0 {
		return shared
	}
	program, families := expand(u, shared)
	if len(families) == 0 {
		return shared
	}
	separate := newPlan(infer(program), shared.limit)
	if len(separate.sites) == 0 {
		return separate
	}
	j := joiner{shared: shared, separate: separate, families: families, exact: map[*ir.Var]bool{}}
	joined := j.join()
	if j.refine(joined) {
		joined = j.join()
	}
	return joined
}

// An instance is the variables of one copy of a binding. Its first stands for it.
type instance []*ir.Var

// A family is the instances of one binding, the original first.
type family []instance

// A joiner puts together the instances that can be one.
type joiner struct {
	shared, separate *plan // before and after expansion
	families         []family

	// Instances are joined if they have the same conventions. That can close a
	// cycle, as when one is used by the other's argument. These are then joined
	// only if they have the same effects, which never closes one.
	exact   map[*ir.Var]bool
	leaders map[*ir.Var]instance // the instance into which each was joined
}

func (j *joiner) join() *plan {
	j.leaders = map[*ir.Var]instance{}
	c := contractor{replace: map[*ir.Var]*ir.Var{}, used: map[*ir.Var]bool{}}
	for _, f := range j.families {
		byKey := map[string]instance{}
		for _, inst := range f {
			key := j.key(inst)
			if byKey[key] == nil {
				byKey[key] = inst
			}
			j.leaders[inst[0]] = byKey[key]
			for i, v := range inst {
				c.replace[v] = byKey[key][i]
			}
		}
	}
	program := j.separate.program.WithBindings(c.block(j.separate.program.Body()).Bindings)
	var copies []*ir.Var
	for _, f := range j.families {
		if kept := slices.DeleteFunc(slices.Clone(f), c.unused); len(kept) > 1 {
			copies = append(copies, f[0][0])
		}
	}
	joined := newPlan(infer(program), j.shared.limit)
	joined.copies = copies
	return joined
}

// key describes the conventions of an instance, arrow by arrow.
func (j *joiner) key(inst instance) string {
	var key []byte
	for _, arrow := range j.separate.arrowsOf(inst) {
		var effect Effect
		if j.exact[inst[0]] || j.separate.isCyclic(arrow) {
			effect = j.separate.graph.Value(arrow)
		}
		key = fmt.Append(key, j.separate.onTrampoline(arrow), effect, ",")
	}
	return string(key)
}

// refine marks the instances that joining has put on a cycle, and reports whether
// there are any.
func (j *joiner) refine(joined *plan) bool {
	for _, f := range j.families {
		for _, inst := range f {
			before := j.separate.arrowsOf(inst)
			for i, arrow := range joined.arrowsOf(j.leaders[inst[0]]) {
				if joined.isCyclic(arrow) && !j.separate.isCyclic(before[i]) {
					j.exact[inst[0]] = true
				}
			}
		}
	}
	return len(j.exact) > 0
}

// arrowsOf returns the variables on all the arrows in the types of inst.
func (info *Info) arrowsOf(inst instance) (arrows []effects.Var) {
	for _, v := range inst {
		arrows = append(arrows, info.flow.Var(v)...)
	}
	return arrows
}

// isCyclic reports whether a cycle of tail calls runs through an arrow.
func (info *Info) isCyclic(arrow effects.Var) bool { return info.cyclic[info.graph.Component(arrow)] }
