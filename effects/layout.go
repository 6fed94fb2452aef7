package effects

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// A Layout puts annotation variables on the arrows and data of monomorphic
// types. An annotated type is a plain []Var with one variable for each [Slot] of
// the type, so two annotations of one type are related position by position.
//
// A function type has its own slot and then the slots of its parameters and its
// result. A tuple, ref, array, tag or context has the slots of its parts.
//
// The zero Layout gives data types no slots: an analysis that uses it annotates
// each constructor's fields once, for the whole program.
type Layout struct {
	// DataSlots, if positive, gives a data type one slot for each distinct boxed
	// data type and function type that its values can reach, itself first. A type
	// that would need more than DataSlots has none.
	DataSlots int

	// MaxSlots, if positive, bounds the slots of a tuple or function type, which can
	// otherwise be exponentially many. One that would have more is collapsed: its
	// parts have no slots in it.
	MaxSlots int

	index     ir.TypeIndex
	slots     map[int][]Slot
	collapsed map[int]bool
}

// A Slot is a place for a variable in a type.
type Slot struct {
	Type     ir.Type // the function type or data type that it annotates
	Variance Variance
}

// A Variance says which way values flow through a slot when a value of the whole
// type flows somewhere.
type Variance int8

// The variances. Their product is the variance of one position inside another.
const (
	Covariant     Variance = 1
	Contravariant Variance = -1
	Invariant     Variance = 0
)

// Slots returns the slots of t. The caller must not change them.
func (l *Layout) Slots(t ir.Type) []Slot {
	if n, ok := t.(*ir.Named); ok && len(n.Args) == 0 && (l.DataSlots == 0 || len(n.Decl.Cons) == 0) {
		return nil
	}
	key := l.index.Of(t)
	slots, ok := l.slots[key]
	if !ok {
		if l.slots == nil {
			l.slots, l.collapsed = map[int][]Slot{}, map[int]bool{}
		}
		slots = l.lay(t)
		if l.MaxSlots > 0 && len(slots) > l.MaxSlots {
			switch ir.KindOf(t) {
			case ir.TupleKind:
				slots, l.collapsed[key] = nil, true
			case ir.FuncKind:
				slots, l.collapsed[key] = []Slot{slots[0]}, true
			}
		}
		l.slots[key] = slots
	}
	return slots
}

// Collapsed reports whether t is over MaxSlots.
func (l *Layout) Collapsed(t ir.Type) bool {
	l.Slots(t)
	return len(l.collapsed) > 0 && l.collapsed[l.index.Of(t)]
}

// Key returns a number that identical types share.
func (l *Layout) Key(t ir.Type) int { return l.index.Of(t) }

func (l *Layout) lay(t ir.Type) (slots []Slot) {
	switch ir.KindOf(t) {
	case ir.DataKind:
		return l.layData(t)
	case ir.FuncKind:
		slots = append(slots, Slot{t, Covariant})
	}
	for i, part := range ir.TypeParts(t) {
		for _, s := range l.Slots(part) {
			slots = append(slots, Slot{s.Type, s.Variance * partVariance(t, i)})
		}
	}
	return slots
}

func partVariance(t ir.Type, i int) Variance {
	switch t := t.(type) {
	case *ir.TupleType:
		return Covariant
	case *ir.FuncType:
		if i < len(t.Params) {
			return Contravariant
		}
		return Covariant
	}
	return Invariant
}

func (l *Layout) layData(root ir.Type) (slots []Slot) {
	type use struct {
		key      int
		variance Variance
	}
	seen, position := map[use]bool{}, map[int]int{}
	var visit func(ir.Type, Variance)
	visit = func(t ir.Type, variance Variance) {
		key := l.index.Of(t)
		if seen[use{key, variance}] || len(slots) > l.DataSlots {
			return
		}
		seen[use{key, variance}] = true
		named, _ := t.(*ir.Named)
		if ir.KindOf(t) == ir.FuncKind || named != nil && named.Decl.Boxed() {
			if i, ok := position[key]; ok {
				slots[i].Variance = Invariant
			} else {
				position[key] = len(slots)
				slots = append(slots, Slot{t, variance})
			}
		}
		for i, part := range ir.TypeParts(t) {
			visit(part, variance*partVariance(t, i))
		}
		if named != nil {
			for _, c := range named.Decl.Cons {
				for _, field := range c.Fields {
					visit(field, variance)
				}
			}
		}
	}
	if visit(root, Covariant); len(slots) > l.DataSlots {
		return nil
	}
	return slots
}

// Parts splits an annotation of t into the annotations of [ir.TypeParts] of t,
// which must not be collapsed.
func (l *Layout) Parts(t ir.Type, vars []Var) [][]Var {
	if ir.KindOf(t) == ir.FuncKind {
		vars = vars[1:]
	}
	types := ir.TypeParts(t)
	parts := make([][]Var, len(types))
	for i, part := range types {
		n := len(l.Slots(part))
		parts[i], vars = vars[:n:n], vars[n:]
	}
	return parts
}

// Field returns the annotation of a field of type field, given the annotation of
// the data type that has it. The data type must have slots.
func (l *Layout) Field(data ir.Type, vars []Var, field ir.Type) []Var {
	outer := l.Slots(data)
	var result []Var
	for _, s := range l.Slots(field) {
		key := l.index.Of(s.Type)
		result = append(result, vars[slices.IndexFunc(outer, func(o Slot) bool { return l.index.Of(o.Type) == key })])
	}
	return result
}

// Signature returns the annotations of the parameters and the result of op's
// primitive, given an annotation of each of its type arguments. No primitive
// takes or returns a function or data type other than through these.
func (l *Layout) Signature(op *ir.Op, typeArgs [][]Var) (params [][]Var, result []Var) {
	var annotate func(ir.Type) []Var
	annotate = func(t ir.Type) (vars []Var) {
		if v, ok := t.(*ir.TypeVar); ok {
			return typeArgs[slices.Index(op.Prim.TypeParams, v)]
		}
		for _, part := range ir.TypeParts(t) {
			vars = append(vars, annotate(part)...)
		}
		return vars
	}
	for _, t := range op.Prim.Params {
		params = append(params, annotate(t))
	}
	return params, annotate(op.Prim.Result)
}
