package stage

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// An instance is a type argument, with the node that has it.
type instance struct {
	at  ir.Expr
	typ ir.Type
}

// checkLifts checks that only observable values are lifted (section 3.3). A lift at a
// type variable asks that of each of the variable's instances.
func (c *checker) checkLifts() {
	for i := 0; i < len(c.lifted); i++ {
		use := c.lifted[i]
		part, variables := unobservable(use.typ)
		if id, ok := use.at.(*ir.Ident); ok && part != nil {
			c.errorf(id, "cannot use %s at the type %v, which it lifts: no code can hold a value of type %v", id.Var.Name, use.typ, part)
		} else if part != nil {
			c.errorf(use.at, "cannot lift a value of type %v: no code can hold a value of type %v", use.typ, part)
		}
		for _, a := range variables {
			c.lifted = append(c.lifted, c.instances[a]...)
			delete(c.instances, a)
		}
	}
}

// unobservable returns a part of t whose values cannot be turned into code, or else
// the type variables of t. Observable types are those of numbers, strings and code,
// and of tuples and data made of them.
func unobservable(t ir.Type) (part ir.Type, variables []*ir.TypeVar) {
	seen, declared := map[ir.Type]bool{}, map[*ir.TypeDecl]bool{}
	for work := []ir.Type{t}; len(work) > 0; work = work[1:] {
		t := work[0]
		if seen[t] {
			continue
		}
		seen[t] = true
		switch ir.KindOf(t) {
		case ir.IntKind, ir.WordKind, ir.FloatKind, ir.StringKind, ir.BoolKind, ir.BoxKind:
		case ir.VarKind:
			variables = append(variables, t.(*ir.TypeVar))
		case ir.TupleKind, ir.RowKind:
			work = append(work, ir.TypeParts(t)...)
		case ir.DataKind:
			d := t.(*ir.Named).Decl
			if work = append(work, ir.TypeParts(t)...); !declared[d] {
				declared[d] = true
				units := slices.Repeat([]ir.Type{ir.Unit}, len(d.Params)) // the arguments are looked at apart
				for _, con := range d.Cons {
					work = append(work, con.FieldsAt(units)...)
				}
			}
		default:
			return t, nil
		}
	}
	return nil, variables
}
