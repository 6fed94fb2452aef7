package flow

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// data returns what stands for a new tuple, cell or mutable value.
func (a *analysis) data(v value) *value {
	made := a.add(v)
	if a.policy == Shallow {
		a.put(a.escaped, made)
		return a.unknown
	}
	return made
}

func (a *analysis) literal(e *ir.Lit) *value {
	if a.policy == Shallow {
		return a.unknown
	}
	return a.constant(Value{Const: e.Value})
}

func (a *analysis) tuple(site ir.Expr, elems []set, labels []string) *value {
	if len(elems) == 0 {
		return a.unknown // which is as exact for ()
	}
	return a.data(value{Value: Value{Site: site}, form: immutable, fields: elems, labels: labels})
}

func (a *analysis) cell(site ir.Expr, con *ir.Con, fields []set) *value {
	return a.data(value{Value: Value{Site: site, Con: con}, form: immutable, fields: fields})
}

func (a *analysis) selectFrom(v *value, e *ir.Select, result set) {
	i := e.Index
	if e.Label != "" {
		i = slices.Index(v.labels, e.Label)
	}
	if v.form == unknown {
		a.put(result, v)
	} else if v.form == immutable && v.Con == nil && 0 <= i && i < len(v.fields) {
		a.sets.Flow(v.fields[i], result)
	}
}

// extend makes a cell with an empty set for its hole, and fills the old hole with it.
func (a *analysis) extend(e *ir.Extend, args []set, result set) {
	root, hole := a.sets.New(), a.sets.New()
	fields := ir.JoinFields(e, args[1:1+len(e.Args)], hole, func(elems []set, s ir.PathStep) set {
		return a.only(a.tuple(e, elems, s.Labels))
	})
	a.fill(args[0], a.only(a.cell(e, e.Con, fields)), root)
	a.put(result, a.add(value{Value: Value{Site: e}, form: context, fields: []set{root, hole}}))
}

// fill puts values in the hole of each of contexts, and the whole in result.
func (a *analysis) fill(contexts, values, result set) {
	a.each(contexts, func(k *value) {
		switch k.form {
		case emptyContext:
			a.sets.Flow(values, result)
		case context:
			a.sets.Flow(values, k.fields[1])
			a.sets.Flow(k.fields[0], result)
		case unknown:
			a.escape(values)
			a.put(result, k)
		}
	})
}

// allocate returns a ref, an array or a tag that holds contents.
func (a *analysis) allocate(site *ir.Op, contents ...set) *value {
	held := a.sets.New()
	for _, s := range contents {
		a.sets.Flow(s, held)
	}
	return a.data(value{Value: Value{Site: site}, form: mutable, fields: []set{held}})
}

// read gives the first field of each of holders that has a form.
func (a *analysis) read(holders set, want form, result set) {
	a.each(holders, func(v *value) {
		if v.form == want {
			a.sets.Flow(v.fields[0], result)
		} else if v.form == unknown {
			a.put(result, v)
		}
	})
}

func (a *analysis) write(holders, values set) {
	a.each(holders, func(v *value) {
		if v.form == mutable {
			a.sets.Flow(values, v.fields[0])
		} else if v.form == unknown {
			a.escape(values)
		}
	})
}
