package lazy

import (
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// An annotated is the paper's ⟨η, ν⟩: a type with a label variable for each of its
// slots. The first holds the originators of the value itself.
type annotated struct {
	typ  ir.Type
	vars []effects.Var
}

func (a annotated) top() effects.Var { return a.vars[0] }

// A shape says where the label variables of a type go. After its own slot, a data
// type has one for each distinct type that its values can reach, which are the w
// and v of the paper's List w v. Any other type has the slots of its parts.
//
// A type that cannot hold a thunk, or would have more than maxSlots, is collapsed:
// it has only its own slot, and its parts are annotated once for the whole program.
type shape struct {
	slots     []effects.Slot
	collapsed bool
	position  map[int]int // in a data type, of the slot for each type
}

const maxSlots = 48

// contents says which of the types that matter a value can lead to.
type contents uint8

const (
	hasThunks contents = 1 << iota
	hasFunctions
)

type layout struct {
	index    ir.TypeIndex
	shapes   map[int]*shape
	contents map[int]contents
}

func newLayout(decls []*ir.TypeDecl) *layout {
	l := &layout{shapes: map[int]*shape{}, contents: map[int]contents{}}
	graph := effects.NewGraph(effects.Lattice[contents]{
		Join:   func(a, b contents) contents { return a | b },
		Covers: func(a, b contents) bool { return a|b == a },
	})
	seen := map[int]bool{}
	var work []ir.Type
	for _, d := range decls {
		if !d.IsOpaque() {
			work = append(work, d.Of())
		}
	}
	for ; len(work) > 0; work = work[1:] {
		if t, key := work[0], l.index.Of(work[0]); !seen[key] {
			seen[key] = true
			graph.AtLeast(effects.Var(key), itself(t), effects.Reason{})
			for _, part := range components(t) {
				graph.Flow(effects.Var(l.index.Of(part)), effects.Var(key), effects.Reason{})
				work = append(work, part)
			}
		}
	}
	graph.Solve()
	for key := range seen {
		l.contents[key] = graph.Value(effects.Var(key))
	}
	return l
}

func itself(t ir.Type) contents {
	switch ir.KindOf(t) {
	case ir.LazyKind:
		return hasThunks
	case ir.FuncKind:
		return hasFunctions
	}
	return 0
}

// components returns the parts of t or, for a data type, all its fields.
func components(t ir.Type) []ir.Type {
	if ir.KindOf(t) != ir.DataKind {
		return ir.TypeParts(t)
	}
	return term.Fields(t.(*ir.Named).Decl)
}

// variance is that of component number i of t.
func variance(t ir.Type, i int) effects.Variance {
	switch ir.KindOf(t) {
	case ir.FuncKind:
		if i < len(t.(*ir.FuncType).Params) {
			return effects.Contravariant
		}
	case ir.TupleKind, ir.DataKind, ir.LazyKind:
	default:
		return effects.Invariant
	}
	return effects.Covariant
}

func (l *layout) contentsOf(t ir.Type) contents {
	key := l.index.Of(t)
	c, ok := l.contents[key]
	if !ok {
		c = itself(t)
		for _, part := range ir.TypeParts(t) {
			c |= l.contentsOf(part)
		}
		l.contents[key] = c
	}
	return c
}

func (l *layout) shape(t ir.Type) *shape {
	key := l.index.Of(t)
	if s := l.shapes[key]; s != nil {
		return s
	}
	s := &shape{slots: []effects.Slot{{Type: t, Variance: effects.Covariant}}, collapsed: l.contentsOf(t) == 0}
	switch {
	case s.collapsed:
	case ir.KindOf(t) == ir.DataKind:
		l.layData(s, t)
	default:
		for i, part := range ir.TypeParts(t) {
			for _, slot := range l.shape(part).slots {
				s.slots = append(s.slots, effects.Slot{Type: slot.Type, Variance: slot.Variance * variance(t, i)})
			}
		}
	}
	if len(s.slots) > maxSlots {
		s = &shape{slots: slices.Clone(s.slots[:1]), collapsed: true}
	}
	l.shapes[key] = s
	return s
}

func (l *layout) layData(s *shape, root ir.Type) {
	s.position = map[int]int{}
	var enter func(ir.Type, effects.Variance)
	enter = func(t ir.Type, outer effects.Variance) {
		if l.contentsOf(t) == 0 {
			return
		}
		for i, part := range components(t) {
			v, key := outer*variance(t, i), l.index.Of(part)
			switch at, ok := s.position[key]; {
			case len(s.slots) > maxSlots:
				return
			case !ok:
				s.position[key], s.slots = len(s.slots), append(s.slots, effects.Slot{Type: part, Variance: v})
				enter(part, v)
			case s.slots[at].Variance != v && s.slots[at].Variance != effects.Invariant:
				s.slots[at].Variance = effects.Invariant
				enter(part, effects.Invariant)
			}
		}
	}
	enter(root, effects.Covariant)
}
