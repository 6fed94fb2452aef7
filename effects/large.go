package effects

import "github.com/tilia-ir/tilia/ir"

// A type that shares its parts can have exponentially many slots, and a long
// curried function has many at each step. So a Flow does not lay out a type with
// more than maxSlots. Such a large type keeps only the slot of its outermost
// arrow, if it has one, and its parts are annotated once for the whole program.
const maxSlots = 64

// Slots returns the slots that annotations of t have in f. Where there would be
// dozens, at most the outermost arrow is left. The caller must not change them.
func (f *Flow) Slots(t ir.Type) []Slot {
	switch {
	case !f.large(t):
		return f.layout.slots(t)
	case ir.KindOf(t) == ir.FuncKind:
		return []Slot{{t, Covariant}}
	}
	return nil
}

// Parts returns the annotations of [ir.TypeParts] of t, given that of t. The
// parts whose slots [Flow.Slots] leaves out have one annotation for all uses of t.
func (f *Flow) Parts(t ir.Type, vars []Var) [][]Var {
	if !f.large(t) {
		return f.layout.parts(t, vars)
	}
	key := f.layout.key(t)
	if f.sharedParts[key] == nil {
		for _, part := range ir.TypeParts(t) {
			f.sharedParts[key] = append(f.sharedParts[key], f.fresh(part).vars)
		}
	}
	return f.sharedParts[key]
}

func (f *Flow) fresh(t ir.Type) annotated { return annotated{t, f.store.Fresh(len(f.Slots(t)), 0)} }

func (f *Flow) large(t ir.Type) bool { return f.size(t) > maxSlots }

// size counts the slots that the layout would give t, up to maxSlots+1.
func (f *Flow) size(t ir.Type) int {
	if named, ok := t.(*ir.Named); ok && len(named.Args) == 0 {
		return min(len(f.layout.slots(t)), maxSlots)
	}
	key := f.layout.key(t)
	n, ok := f.sizes[key]
	if !ok {
		if ir.KindOf(t) == ir.FuncKind {
			n++
		}
		for _, part := range ir.TypeParts(t) {
			n = min(n+f.size(part), maxSlots+1)
		}
		f.sizes[key] = n
	}
	return n
}
