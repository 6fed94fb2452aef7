package backend

import (
	"cmp"
	"slices"

	"github.com/dave/jennifer/jen"
	"github.com/tilia-ir/tilia/ir"
)

// Every member of a trampoline, and every call of one, names all its slots. If each Go type
// had slots of its own, the output could grow with the square of the program, and a bounce
// would copy hundreds of words. So only this many types do, and the rest are spilled: they
// share slots of an interface type.
const maxSlotTypes = 12

var spillType = &goType{name: "any", zero: "nil", bytes: 2 * wordBytes}

// spilledTypes returns the names of the Go types to spill, given the types of a trampoline's
// functions and calls. Pointers go first, since an interface holds one without allocating,
// and then the rarest.
func (g *emitter) spilledTypes(members []*ir.FuncType) map[string]bool {
	var types []*goType
	uses := map[string]int{}
	for _, member := range members {
		var own slotSet
		g.assignSlots(&own, ir.TypeParts(member)...)
		for _, t := range own.types {
			if uses[t.name]++; uses[t.name] == 1 {
				types = append(types, t)
			}
		}
	}
	if len(types) <= maxSlotTypes {
		return nil
	}
	pointer := func(t *goType) int {
		if t.zero == "nil" && t.bytes == wordBytes {
			return 1
		}
		return 0
	}
	slices.SortStableFunc(types, func(a, b *goType) int { return cmp.Or(pointer(a)-pointer(b), uses[b.name]-uses[a.name]) })
	spilled := map[string]bool{}
	for _, t := range types[maxSlotTypes:] {
		spilled[t.name] = true
	}
	return spilled
}

// toSlot returns what to put in a slot for x, of type t. A spilled constant must say its type.
func (f *function) toSlot(slot *goType, x operand, t ir.Type) jen.Code {
	if slot != spillType {
		return x.code()
	}
	return jen.Parens(f.goType(t).code()).Call(x.code())
}

// fromSlot returns the variable with the value of type t that l, which is a slot, holds.
func (f *function) fromSlot(slot *goType, l *local, t ir.Type) *local {
	if slot != spillType {
		return l
	}
	// The second result keeps an opaque type that is a nil interface from panicking.
	value := f.newLocal(l.name)
	f.emit(jen.List(value.target(), jen.Id("_")).Op(":=").Add(l.code()).Assert(f.goType(t).code()), value.blank)
	return value
}
