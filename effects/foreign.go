package effects

import (
	"go/token"

	"github.com/tilia-ir/tilia/ir"
)

// A function that crosses to or from Go is adapted, and so becomes another
// function: no edge links the two sides. But one that is held in a ref, an array,
// a tag or an opaque value may cross as it is, if the backend allows that, and
// come back at any other crossing. So all held functions of one type have one
// annotation.

// A crossing is a place in a type that an import or an export shows to Go.
type crossing struct {
	typ   int // by layout.key
	first Var // of its annotation, or NoVar
	held  bool
}

// cross relates the held functions in a to all others of their types.
func (t *tracer) cross(a annotated, held bool, pos token.Pos) {
	at := crossing{t.layout.key(a.typ), NoVar, held}
	if len(a.vars) > 0 {
		at.first = a.vars[0]
	}
	if t.crossed[at] {
		return
	}
	t.crossed[at] = true
	if held && ir.KindOf(a.typ) == ir.FuncKind {
		if other, ok := t.held[at.typ]; ok {
			t.relate(a, other.vars, pos)
			t.relate(other, a.vars, pos)
		} else {
			t.held[at.typ] = a
		}
	}
	named, isNamed := a.typ.(*ir.Named)
	if isNamed {
		for _, c := range named.Decl.Cons {
			for i := range c.Fields {
				t.cross(t.field(a, c, i), held, pos)
			}
		}
	}
	parts := t.Parts(a.typ, a.vars)
	for i, part := range ir.TypeParts(a.typ) {
		t.cross(annotated{part, parts[i]}, held || isNamed, pos)
	}
}
