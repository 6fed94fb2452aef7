package effects

import "github.com/tilia-ir/tilia/ir"

// The type dyn has no annotation to carry that of its content. So all the values
// of one kind that are in dyns share an annotation, the one that values of the type
// have when Go holds them.

// throughDyn relates the content of the dyn that e makes or opens to all others.
func (t *tracer) throughDyn(e *ir.Op) {
	content := annotated{e.TypeArgs[0], t.typeArgs[e][0]}
	key := t.layout.key(content.typ)
	shared, ok := t.held[key]
	if !ok {
		shared = t.fresh(content.typ)
		t.held[key] = shared
	}
	t.relate(content, shared.vars, e.Pos)
	t.relate(shared, content.vars, e.Pos)
}
