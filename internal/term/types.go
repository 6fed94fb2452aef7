package term

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// IsUnit reports whether t is the empty tuple.
func IsUnit(t ir.Type) bool {
	tuple, ok := t.(*ir.TupleType)
	return ok && len(tuple.Elems) == 0
}

// Fields returns the fields of all the constructors of d.
func Fields(d *ir.TypeDecl) (fields []ir.Type) {
	for _, con := range d.Cons {
		fields = append(fields, con.Fields...)
	}
	return fields
}

// AsTypes returns type parameters as type arguments.
func AsTypes(params []*ir.TypeVar) (types []ir.Type) {
	for _, a := range params {
		types = append(types, a)
	}
	return types
}

// WithoutUnits returns those of types that Go sees as parameters or results.
func WithoutUnits(types []ir.Type) []ir.Type { return slices.DeleteFunc(slices.Clone(types), IsUnit) }

// GoResults returns the results of a Go function that returns t, units among them.
func GoResults(t ir.Type) []ir.Type {
	if tuple, ok := t.(*ir.TupleType); ok && len(tuple.Labels) == 0 && len(tuple.Elems) != 1 {
		return tuple.Elems
	}
	return []ir.Type{t}
}
