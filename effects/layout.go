package effects

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// A layout says where in a monomorphic type the variables go.
type layout struct {
	dataSlots int // as in TraceOptions
	index     ir.TypeIndex
	cache     map[int][]Slot
}

// A Slot is a place for a variable in a type. An annotation is a plain []Var with one
// variable for each slot, so two of one type are related position by position.
//
// A function type has its own slot and then the slots of its parameters and its
// result. A tuple, ref, array, tag or context has the slots of its parts.
type Slot struct {
	Type     ir.Type  // the function type or data type that it annotates
	Variance Variance // within the whole type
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

// slots returns the slots of t. The caller must not change them.
func (l *layout) slots(t ir.Type) []Slot {
	if n, ok := t.(*ir.Named); ok && len(n.Args) == 0 && (l.dataSlots == 0 || len(n.Decl.Cons) == 0) {
		return nil
	}
	key := l.index.Of(t)
	slots, ok := l.cache[key]
	if !ok {
		if l.cache == nil {
			l.cache = map[int][]Slot{}
		}
		slots = l.lay(t)
		l.cache[key] = slots
	}
	return slots
}

// key returns a number that identical types share.
func (l *layout) key(t ir.Type) int { return l.index.Of(t) }

func (l *layout) lay(t ir.Type) (slots []Slot) {
	switch ir.KindOf(t) {
	case ir.DataKind:
		return l.layData(t)
	case ir.FuncKind:
		slots = append(slots, Slot{t, Covariant})
	}
	for i, part := range ir.TypeParts(t) {
		for _, s := range l.slots(part) {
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

func (l *layout) layData(root ir.Type) (slots []Slot) {
	type use struct {
		key      int
		variance Variance
	}
	seen, position := map[use]bool{}, map[int]int{}
	var visit func(ir.Type, Variance)
	visit = func(t ir.Type, variance Variance) {
		key := l.index.Of(t)
		if seen[use{key, variance}] || len(slots) > l.dataSlots {
			return
		}
		seen[use{key, variance}] = true
		named, _ := t.(*ir.Named)
		if ir.KindOf(t) == ir.FuncKind || named != nil && named.Decl.IsBoxed() {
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
	if visit(root, Covariant); len(slots) > l.dataSlots {
		return nil
	}
	return slots
}

// parts splits an annotation of t into the annotations of [ir.TypeParts] of t.
func (l *layout) parts(t ir.Type, vars []Var) [][]Var {
	if ir.KindOf(t) == ir.FuncKind {
		vars = vars[1:]
	}
	types := ir.TypeParts(t)
	parts := make([][]Var, len(types))
	for i, part := range types {
		n := len(l.slots(part))
		parts[i], vars = vars[:n:n], vars[n:]
	}
	return parts
}

// field returns the annotation of a field of type field, given the annotation of
// the data type that has it. The data type must have slots.
func (l *layout) field(data ir.Type, vars []Var, field ir.Type) []Var {
	outer := l.slots(data)
	var result []Var
	for _, s := range l.slots(field) {
		key := l.index.Of(s.Type)
		result = append(result, vars[slices.IndexFunc(outer, func(o Slot) bool { return l.index.Of(o.Type) == key })])
	}
	return result
}
