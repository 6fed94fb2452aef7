package regions

import (
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
)

// A shape is an annotated type (μ), with one variable for each slot of its layout:
// a region (ρ) or an effect (ε). An effect is the set of the regions that a call
// may read or allocate in, and of the effects that it incurs.
type shape struct {
	typ  ir.Type
	vars []effects.Var
}

// A typeVar is a type variable (α) in scope. All its slots hold one effect, that of
// reading a value of the type. Each instance of it includes the regions of the type
// that α stands for, so a closure that may read an α keeps these alive.
type typeVar struct {
	effect effects.Var
	level  int
}

// newVar returns a variable for a slot of type t.
func (in *inference) newVar(t ir.Type, level int) effects.Var {
	v := in.store.New(level)
	if ir.KindOf(t) != ir.DataKind {
		in.cells = append(in.cells, nil)
		return v
	}
	in.cells = append(in.cells, t)
	for _, a := range in.layout.of(t).typeVars {
		in.confined = append(in.confined, confined{v, in.typeVars[a].level})
	}
	return v
}

func (in *inference) fresh(t ir.Type, level int) shape {
	s := shape{typ: t}
	for _, slot := range in.layout.of(t).slots {
		if a, ok := slot.typ.(*ir.TypeVar); ok {
			s.vars = append(s.vars, in.typeVars[a].effect)
		} else {
			s.vars = append(s.vars, in.newVar(slot.typ, level))
		}
	}
	return s
}

func (in *inference) freshAll(types []ir.Type) (shapes []shape) {
	for _, t := range types {
		shapes = append(shapes, in.fresh(t, in.fn.level))
	}
	return shapes
}

// onHeap returns the shape of t that has everything on the heap.
func (in *inference) onHeap(t ir.Type, why cause) shape {
	s := in.fresh(t, heapLevel+1)
	in.toHeap(s.vars, why)
	return s
}

// parts returns the shapes of the [ir.TypeParts] of s.
func (in *inference) parts(s shape) []shape {
	f, types := in.layout.of(s.typ), ir.TypeParts(s.typ)
	parts, vars := make([]shape, len(types)), s.vars[f.own:]
	for i, t := range types {
		if f.collapsed {
			parts[i] = in.onHeap(t, inHugeType)
			continue
		}
		n := len(in.layout.of(t).slots)
		parts[i], vars = shape{t, vars[:n:n]}, vars[n:]
	}
	return parts
}

// assemble returns the shape of t that has the given variables of its own and the
// given parts.
func (in *inference) assemble(t ir.Type, own []effects.Var, parts ...shape) shape {
	s, collapsed := shape{t, slices.Clip(own)}, in.layout.of(t).collapsed
	for _, part := range parts {
		if collapsed {
			in.toHeap(part.vars, inHugeType)
		} else {
			s.vars = append(s.vars, part.vars...)
		}
	}
	return s
}

// substitute puts args for params in s. What s has in their slots is not used.
func (in *inference) substitute(s shape, params []*ir.TypeVar, args []shape) shape {
	f := in.layout.of(s.typ)
	if !slices.ContainsFunc(f.typeVars, func(a *ir.TypeVar) bool { return slices.Contains(params, a) }) {
		return s
	}
	if a, ok := s.typ.(*ir.TypeVar); ok {
		return args[slices.Index(params, a)]
	}
	if len(f.slots) == f.own { // its type variables are all in collapsed parts
		types := ir.TypeSubst{}
		for i, a := range params {
			types[a] = args[i].typ
		}
		whole := in.fresh(types.Type(s.typ), heapLevel+1)
		in.toHeap(whole.vars[f.own:], inHugeType)
		copy(whole.vars, s.vars)
		return whole
	}
	parts, next := in.parts(s), 0
	t := ir.MapType(s.typ, func(ir.Type) ir.Type {
		parts[next] = in.substitute(parts[next], params, args)
		next++
		return parts[next-1].typ
	})
	return in.assemble(t, s.vars[:f.own], parts...)
}

// fields returns the shapes of the fields of c in a value of shape data.
func (in *inference) fields(data shape, c *ir.Con) []shape {
	if len(c.Fields) == 0 {
		return nil
	}
	d, args := in.layout.decl(c.Decl), in.parts(data)
	fields := make([]shape, len(c.Fields))
	for i, t := range c.Fields {
		slots := in.layout.of(t).slots
		vars := make([]effects.Var, len(slots))
		for j, slot := range slots {
			if !d.wide && ir.KindOf(slot.typ) != ir.VarKind {
				vars[j] = data.vars[d.position[in.layout.index.Of(slot.typ)]]
			} else if ir.KindOf(slot.typ) != ir.VarKind {
				vars[j] = in.newVar(ir.BindTypes(c.Decl.Params, ir.TypeParts(data.typ)).Type(slot.typ), heapLevel+1)
				in.toHeap(vars[j:j+1], inHugeType)
			}
		}
		fields[i] = in.substitute(shape{t, vars}, c.Decl.Params, args)
	}
	return fields
}

// formal returns the shape of a type in the signature of p, which has slots only
// for its type variables.
func (in *inference) formal(p *ir.Prim, t ir.Type, args []shape) shape {
	return in.substitute(shape{t, make([]effects.Var, len(in.layout.of(t).slots))}, p.TypeParams, args)
}

func (in *inference) unify(a, b shape) { in.store.UnifyAll(a.vars, b.vars) }
