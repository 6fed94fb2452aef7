package effects

import (
	"github.com/tilia-ir/tilia/internal/derived"
	"github.com/tilia-ir/tilia/ir"
)

// with annotates the result of an [ir.With], whose fields are those of its operands.
func (t *tracer) with(e *ir.Op) annotated {
	operands := make([]annotated, len(e.Args))
	for i := range operands {
		operands[i] = t.instance(e, e.Prim.Params[i])
	}
	base := operands[0].typ.(*ir.TupleType)
	kept := make([]annotated, len(base.Elems))
	for i := range kept {
		kept[i] = t.part(operands[0], i)
	}
	_, parts := derived.Assemble(e.Prim, base.Labels, kept, operands[1:])
	return t.assemble(ir.TypeOf(e), parts, e.Pos)
}
