package regions

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// maxDataSlots bounds how many regions and effects a data type has of its own, and
// so how many regions a function may need. A type that reaches more is on the heap,
// as are the parts of any type that would have more than maxSlots in all.
const (
	maxDataSlots = 12
	maxSlots     = 128
)

// A layout says where the variables of an annotated type go. A type has its own
// slots and then those of its [ir.TypeParts], so that annotation commutes with the
// substitution of types:
//
//   - a function type owns one, for its effect;
//   - a data type owns one for each distinct data and function type that its
//     declaration reaches, itself first;
//   - a type variable owns one, for the effect of reading a value of that type.
type layout struct {
	index ir.TypeIndex
	forms map[int]*form
	decls map[*ir.TypeDecl]*declared
}

type slot struct {
	typ   ir.Type
	fixed bool // it is under a ref, an array or a function
}

// A form is the layout of one type.
type form struct {
	slots     []slot
	own       int
	collapsed bool          // its parts have no slots in it
	typeVars  []*ir.TypeVar // that occur in it
}

// declared is what a data type owns, in terms of its parameters.
type declared struct {
	slots    []slot
	position map[int]int // by number in the index
	fixed    map[*ir.TypeVar]bool
	wide     bool // it would own too much, and owns nothing
}

func newLayout() layout {
	return layout{forms: map[int]*form{}, decls: map[*ir.TypeDecl]*declared{}}
}

func (l *layout) of(t ir.Type) form {
	if n, ok := t.(*ir.Named); ok && len(n.Args) == 0 && (len(n.Decl.Cons) == 0 || n.Decl == ir.Bool.Decl) {
		return form{}
	}
	key := l.index.Of(t)
	if l.forms[key] == nil {
		l.forms[key] = l.lay(t)
	}
	return *l.forms[key]
}

func (l *layout) lay(t ir.Type) *form {
	f := &form{}
	fixed := func(int) bool { return ir.KindOf(t) != ir.TupleKind }
	switch ir.KindOf(t) {
	case ir.VarKind:
		f.slots, f.typeVars = []slot{{typ: t}}, []*ir.TypeVar{t.(*ir.TypeVar)}
	case ir.FuncKind:
		f.slots = []slot{{t, true}}
	case ir.DataKind:
		named := t.(*ir.Named)
		d, args := l.decl(named.Decl), ir.BindTypes(named.Decl.Params, named.Args)
		for _, s := range d.slots {
			f.slots = append(f.slots, slot{args.Type(s.typ), s.fixed})
		}
		fixed = func(i int) bool { return d.wide || d.fixed[named.Decl.Params[i]] }
	}
	f.own = len(f.slots)
	for i, t := range ir.TypeParts(t) {
		part := l.of(t)
		for _, s := range part.slots {
			f.slots = append(f.slots, slot{s.typ, s.fixed || fixed(i)})
		}
		for _, v := range part.typeVars {
			if !slices.Contains(f.typeVars, v) {
				f.typeVars = append(f.typeVars, v)
			}
		}
	}
	if len(f.slots) > maxSlots {
		f.slots, f.collapsed = slices.Clone(f.slots[:f.own]), true
	}
	return f
}

func (l *layout) decl(decl *ir.TypeDecl) *declared {
	if d := l.decls[decl]; d != nil {
		return d
	}
	d := &declared{position: map[int]int{}, fixed: map[*ir.TypeVar]bool{}}
	l.decls[decl] = d
	type use struct {
		key   int
		fixed bool
	}
	seen := map[use]bool{}
	var visit func(t ir.Type, fixed bool)
	visit = func(t ir.Type, fixed bool) {
		key, kind := l.index.Of(t), ir.KindOf(t)
		if seen[use{key, fixed}] || len(d.slots) > maxDataSlots {
			return
		}
		seen[use{key, fixed}] = true
		if v, ok := t.(*ir.TypeVar); ok && fixed {
			d.fixed[v] = true
		}
		if kind == ir.FuncKind || kind == ir.DataKind && t.(*ir.Named).Decl.IsBoxed() {
			if _, ok := d.position[key]; !ok {
				d.position[key], d.slots = len(d.slots), append(d.slots, slot{typ: t})
			}
			s := &d.slots[d.position[key]]
			s.fixed = s.fixed || fixed || kind == ir.FuncKind
		}
		for _, part := range ir.TypeParts(t) {
			visit(part, fixed || kind != ir.TupleKind && kind != ir.DataKind)
		}
		if named, ok := t.(*ir.Named); ok {
			for _, c := range named.Decl.Cons {
				for _, field := range c.FieldsAt(named.Args) {
					visit(field, fixed)
				}
			}
		}
	}
	if visit(decl.Of(term.AsTypes(decl.Params)...), false); len(d.slots) > maxDataSlots {
		*d = declared{wide: true}
	}
	return d
}
