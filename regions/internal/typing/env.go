package typing

import "github.com/tilia-ir/tilia/ir"

// An env is the type environment (TE), with the variables that are free in it.
type env struct {
	d     *Derivation
	types map[*ir.Var]*Type
	free  map[Var]bool
	trail []Var // those of free, in the order in which they came
}

// add makes v, and all that it includes, free in the environment.
func (te *env) add(v Var) {
	if v == Heap || te.free[v] {
		return
	}
	te.free[v], te.trail = true, append(te.trail, v)
	for member := range te.d.Effects[v] {
		te.add(member)
	}
}

func (te *env) bind(v *ir.Var, t *Type) {
	te.types[v] = t
	t.each(te.add)
}

// bindScheme binds v to t, generic in what sc says.
func (te *env) bindScheme(v *ir.Var, t *Type, sc *Scheme) {
	te.types[v] = t
	add := func(v Var) {
		for member := range te.d.closure(v) {
			if !sc.Bound[member] {
				te.add(member)
			}
		}
	}
	t.each(add)
	for _, param := range sc.Params {
		add(param)
	}
}

// scope returns the function that takes out again what is added from now on.
func (te *env) scope() (leave func()) {
	n := len(te.trail)
	return func() {
		for _, v := range te.trail[n:] {
			delete(te.free, v)
		}
		te.trail = te.trail[:n]
	}
}
