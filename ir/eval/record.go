package eval

import (
	"github.com/tilia-ir/tilia/internal/derived"
	"github.com/tilia-ir/tilia/ir"
)

// with returns the definition of the primitive of an [ir.With].
func with(p *ir.Prim) primitive {
	return func(_ *machine, args []value) (value, error) {
		record, ok := args[0].object.(*tuple)
		if !ok || len(record.labels) != len(record.elems) {
			return value{}, faultf("cannot add a field to %s, which is not a record", args[0].describe())
		}
		labels, elems := derived.Assemble(p, record.labels, record.elems, args[1:])
		return value{object: &tuple{elems, labels}}, nil
	}
}
