package eval

import "github.com/tilia-ir/tilia/ir"

// A dynamic is a value of type dyn.
type dynamic struct {
	of      ir.Type
	number  int // of that type, in compiler.kinds
	content value
}

func (*dynamic) kind() ir.Kind { return ir.DynKind }

// applyDyn is a primitive on dyn, which unlike others depends on its type argument.
type applyDyn struct {
	slot   int
	op     *ir.Op
	number int
	args   []operand
}

func (c *compiler) dyn(e *ir.Op, slot int) instruction {
	return &applyDyn{slot, e, c.kinds.Of(e.TypeArgs[0]), c.operands(e.Args)}
}

func (in *applyDyn) exec(m *machine, f *frame) error {
	prim, kind, args := in.op.Prim, in.op.TypeArgs[0], m.borrow(f, in.args)
	if i := misfit(prim, args); i >= 0 {
		return faultf("argument %d of %s is %s, not a %v", i+1, prim.Name, args[i].describe(), prim.Params[i])
	}
	if prim == ir.DynOf {
		f.slots[in.slot] = value{object: &dynamic{kind, in.number, args[0]}}
		return nil
	}
	if prim.IsCheck() {
		m.stats.Checks++
	} else if prim == ir.DynIs {
		m.stats.KindTests++
	}
	switch d := args[0].object.(*dynamic); {
	case prim == ir.DynIs, prim == ir.DynFits:
		f.slots[in.slot] = boolValue(d.number == in.number)
	case d.number == in.number:
		f.slots[in.slot] = d.content
	case prim == ir.DynAs:
		return faultf("dyn.as for the kind %v is given a value of the kind %v", kind, d.of)
	default:
		return m.raise(&exception{&tag{name: args[1].text()}, unit})
	}
	return nil
}
