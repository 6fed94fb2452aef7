package backend

import (
	"maps"
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// A small data type that does not contain itself is flat: its values are passed and
// stored as they are, like tuples, and take no cell. These are the most words for
// one, with its tag.
const (
	maxStoredWords = 3 // if it is a field of some data type, whose cells it would widen
	maxFlatWords   = 6
)

// A flattener chooses the flat types of a program.
type flattener struct {
	index    *ir.TypeIndex
	flat     map[*ir.TypeDecl]int // the words that each takes
	boxed    map[*ir.TypeDecl]bool
	paired   map[*ir.TypeDecl]bool // of those that end up boxed
	stored   map[*ir.TypeDecl]bool
	entered  map[*ir.TypeDecl]int // how often the search is inside each
	words    map[int]int          // by number in index
	followed map[int]bool         // likewise

	collected map[*ir.TypeDecl]bool
}

// findFlat must follow findBoundary.
func (s *facts) findFlat(p *ir.Program) {
	f := &flattener{
		index: &s.index, flat: map[*ir.TypeDecl]int{}, boxed: map[*ir.TypeDecl]bool{}, stored: map[*ir.TypeDecl]bool{},
		entered: map[*ir.TypeDecl]int{}, words: map[int]int{},
		followed: map[int]bool{}, collected: collectedTypes(p), paired: wantImmediates(p),
	}
	keepCells, noteStored := f.marker(f.boxed), f.marker(f.stored)
	for _, d := range s.wrapped {
		keepCells(d.Of())
	}
	for _, op := range s.foreign { // Go code may compare them
		for _, t := range op.TypeArgs {
			keepCells(t)
		}
	}
	maps.Copy(f.boxed, s.counted)
	maps.DeleteFunc(f.paired, func(d *ir.TypeDecl, _ bool) bool { return f.boxed[d] })
	ir.Inspect(p.Body(), func(e ir.Expr) bool {
		if e, ok := e.(*ir.Extend); ok { // a hole needs an address
			keepCells(e.Con.Decl.Of())
		}
		return true
	})
	for _, d := range p.Types {
		for _, c := range d.Cons {
			for _, t := range c.Fields {
				noteStored(t)
			}
		}
	}
	// The types that are too large in any case go first, as they break cycles for nothing.
	for _, d := range p.Types {
		if f.width(d, func(ir.Type) int { return 1 }) > f.limit(d) || holdsItself(d) {
			f.boxed[d] = true
		}
	}
	for _, d := range p.Types {
		f.decide(d)
	}
	maps.DeleteFunc(f.paired, func(d *ir.TypeDecl, _ bool) bool { return f.flat[d] > 0 })
	s.flat, s.paired = f.flat, f.paired
}

// marker returns a function that adds to set the data types that a type mentions.
func (f *flattener) marker(set map[*ir.TypeDecl]bool) func(ir.Type) {
	seen := map[int]bool{}
	return func(t ir.Type) { f.mark(t, set, seen) }
}

func (f *flattener) mark(t ir.Type, set map[*ir.TypeDecl]bool, seen map[int]bool) {
	if key := f.index.Of(t); !seen[key] {
		seen[key] = true
		if d := dataDecl(t); d != nil {
			set[d] = true
		}
		for _, part := range ir.TypeParts(t) {
			f.mark(part, set, seen)
		}
	}
}

// dataDecl returns the declaration of a data type that has fields, or nil.
func dataDecl(t ir.Type) *ir.TypeDecl {
	if named, ok := t.(*ir.Named); ok && named.Decl.IsBoxed() {
		return named.Decl
	}
	return nil
}

func holdsItself(d *ir.TypeDecl) bool {
	return slices.ContainsFunc(d.Cons, func(c *ir.Con) bool {
		return slices.ContainsFunc(c.Fields, func(t ir.Type) bool { return dataDecl(t) == d })
	})
}

func (f *flattener) limit(d *ir.TypeDecl) int {
	if f.stored[d] {
		return maxStoredWords
	}
	return maxFlatWords
}

// width returns the words in a struct for d, given those of each field.
func (f *flattener) width(d *ir.TypeDecl, words func(ir.Type) int) int {
	total, slots := min(len(d.Cons)-1, 1), map[int]int{}
	for _, c := range d.Cons {
		taken := map[int]int{}
		for _, t := range c.Fields {
			key := f.index.Of(t)
			if taken[key]++; taken[key] > slots[key] {
				slots[key], total = taken[key], total+words(t)
			}
		}
	}
	return total
}

// decide makes d flat or boxed. A type that the search comes back to is boxed, but an
// option is given a second chance: it costs nothing once its content has cells.
func (f *flattener) decide(d *ir.TypeDecl) {
	if !d.IsBoxed() || f.boxed[d] || f.flat[d] > 0 {
		return
	}
	if f.entered[d] > 1 || f.entered[d] > 0 && optionContent(d) == nil {
		f.boxed[d] = true
		return
	}
	f.entered[d]++
	words := f.width(d, f.wordsOf)
	f.entered[d]--
	switch {
	case f.boxed[d] || f.flat[d] > 0:
	case usesNil(d, f.flat, f.paired):
		f.flat[d] = 1
	case words <= f.limit(d):
		f.flat[d] = words
	default:
		f.boxed[d] = true
	}
}

// wordsOf decides on the data types that t holds, and returns its size.
func (f *flattener) wordsOf(t ir.Type) int {
	key := f.index.Of(t)
	if words, ok := f.words[key]; ok {
		return words
	}
	words, parts := 1, 0
	switch ir.KindOf(t) {
	case ir.RefKind, ir.ArrayKind:
		f.follow(t)
	case ir.TupleKind, ir.OpaqueKind:
		for _, part := range ir.TypeParts(t) {
			parts = min(parts+f.wordsOf(part), maxFlatWords+1)
		}
	}
	switch ir.KindOf(t) {
	case ir.StringKind, ir.OperationKind:
		words = 2
	case ir.ArrayKind, ir.OpaqueKind:
		words = 3
	case ir.TupleKind:
		words = max(parts, 1)
	case ir.DataKind:
		d := t.(*ir.Named).Decl
		if f.decide(d); f.flat[d] > 0 {
			words = f.flat[d]
		} else if f.paired[d] {
			words = 2
		}
	}
	f.words[key] = words
	return words
}

// follow breaks the cycles through the ref or array t that would be endless: those that a
// collection traces, and those of options, whose Go types may be only other names.
func (f *flattener) follow(t ir.Type) {
	key := f.index.Of(t)
	if f.followed[key] || ir.KindOf(t) == ir.FuncKind {
		return
	}
	if d := dataDecl(t); d != nil && (f.collected[d] || optionContent(d) != nil) {
		f.decide(d)
	}
	for _, part := range ir.TypeParts(t) {
		f.follow(part)
	}
	f.followed[key] = true
}

// optionContent returns the type of the only field in d, if d has two constructors.
func optionContent(d *ir.TypeDecl) ir.Type {
	if len(d.Cons) != 2 || len(d.Cons[0].Fields)+len(d.Cons[1].Fields) != 1 {
		return nil
	}
	return slices.Concat(d.Cons[0].Fields, d.Cons[1].Fields)[0]
}

// usesNil reports whether d is an option of a pointer that is never nil, so that the
// pointer or nil can stand for it.
func usesNil(d *ir.TypeDecl, flat map[*ir.TypeDecl]int, paired map[*ir.TypeDecl]bool) bool {
	content := optionContent(d)
	if inner := dataDecl(content); inner != nil {
		return flat[inner] == 0 && !paired[inner] && len(bareCons(inner)) != 1
	}
	return content != nil && (ir.KindOf(content) == ir.RefKind || ir.KindOf(content) == ir.FuncKind)
}

func bareCons(d *ir.TypeDecl) []*ir.Con {
	return slices.DeleteFunc(slices.Clone(d.Cons), func(c *ir.Con) bool { return len(c.Fields) > 0 })
}

// isFlat reports whether t is a flat data type.
func (s *facts) isFlat(t ir.Type) bool {
	named, ok := t.(*ir.Named)
	return ok && s.flat[named.Decl] > 0
}

// hasCells reports whether the values of t point to cells of its own.
func (s *facts) hasCells(t ir.Type) bool { return dataDecl(t) != nil && !s.isFlat(t) }

// erased reports whether a t says nothing, and so is not passed or kept in a variable.
func (s *facts) erased(t ir.Type) bool {
	return term.IsUnit(t) || ir.KindOf(t) == ir.RegionKind && s.isFlat(ir.TypeParts(t)[0])
}
