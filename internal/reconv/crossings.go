package reconv

import (
	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
)

// A Crossing is a place in the type of an import or export at which values pass between
// the program and Go.
type Crossing struct {
	Type ir.Type
	Vars []effects.Var // its annotation
	ToGo bool
	Held bool // in data or a mutable value, where no wrapper can be put around it
}

// Crossings finds the crossings of a program. The zero value has met none.
type Crossings struct {
	types ir.TypeIndex
	met   map[crossingKey]bool
}

type crossingKey struct {
	typ        int
	first      effects.Var
	toGo, held bool
}

// Walk visits the crossings of the import or export op that cs has not met. What is held
// crosses both ways: Go has the constructors and accessors of a data type, and can set a ref.
func (cs *Crossings) Walk(flow *effects.Flow, op *ir.Op, visit func(Crossing)) {
	var walk func(Crossing)
	held := func(t ir.Type, vars []effects.Var) {
		walk(Crossing{t, vars, true, true})
		walk(Crossing{t, vars, false, true})
	}
	walk = func(c Crossing) {
		if !cs.meet(c) {
			return
		}
		visit(c)
		named, isNamed := c.Type.(*ir.Named)
		parts := flow.Parts(c.Type, c.Vars)
		for i, part := range ir.TypeParts(c.Type) {
			if isNamed {
				held(part, parts[i])
			} else {
				isParam := ir.KindOf(c.Type) == ir.FuncKind && i < len(parts)-1
				walk(Crossing{part, parts[i], c.ToGo != isParam, c.Held})
			}
		}
		if isNamed {
			for _, con := range named.Decl.Cons {
				for i, field := range con.Fields {
					held(field, flow.Field(con, i))
				}
			}
		}
	}
	walk(Crossing{Type: op.TypeArgs[0], Vars: flow.TypeArg(op, 0), ToGo: op.Prim.IsExport()})
}

// meet reports whether c is new.
func (cs *Crossings) meet(c Crossing) bool {
	key := crossingKey{cs.types.Of(c.Type), effects.NoVar, c.ToGo, c.Held}
	if len(c.Vars) > 0 {
		key.first = c.Vars[0]
	}
	if cs.met[key] {
		return false
	}
	if cs.met == nil {
		cs.met = map[crossingKey]bool{}
	}
	cs.met[key] = true
	return true
}
