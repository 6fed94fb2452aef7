package trmc

import (
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// An accumulator is the part of a context that holds the operands on one side of
// the hole, combined. Its methods take the operator with the accumulator first.
type accumulator interface {
	types() []ir.Type
	empty() Context
	// combine returns k ⊙ x as a value.
	combine(k Context, x ir.Expr, op func(k, x ir.Expr) ir.Expr) ir.Expr
	// holding returns the accumulator whose value is x.
	holding(x ir.Expr) Context
}

// newAccumulator adjoins a unit if op has none.
func (c *Cycle) newAccumulator(op *operator) accumulator {
	if op.unit != nil {
		return unital{op.unit}
	}
	switch ir.KindOf(op.typ) {
	case ir.IntKind, ir.WordKind, ir.FloatKind, ir.BoolKind:
		return flagged{term.Filler(ir.Origin{}, op.typ)}
	}
	t := c.NewData("total")
	return optional{c, t, c.AddCon(t, "Nothing"), c.AddCon(t, "Total", op.typ)}
}

type unital struct{ unit ir.Expr }

func (u unital) types() []ir.Type        { return []ir.Type{ir.TypeOf(u.unit)} }
func (u unital) empty() Context          { return Context{u.unit} }
func (unital) holding(x ir.Expr) Context { return Context{x} }

func (unital) combine(k Context, x ir.Expr, op func(k, x ir.Expr) ir.Expr) ir.Expr {
	return op(k[0], x)
}

// A flagged accumulator is a value, and whether that means anything yet.
type flagged struct{ filler ir.Expr }

func (f flagged) types() []ir.Type        { return []ir.Type{ir.TypeOf(f.filler), ir.Bool} }
func (f flagged) empty() Context          { return Context{f.filler, ir.BoolLit(false)} }
func (flagged) holding(x ir.Expr) Context { return Context{x, ir.BoolLit(true)} }

func (flagged) combine(k Context, x ir.Expr, op func(k, x ir.Expr) ir.Expr) ir.Expr {
	return ir.If(k[1], op(k[0], x), x)
}

// An optional accumulator keeps its value in a cell.
type optional struct {
	*Cycle
	typ        *ir.Named
	none, some *ir.Con
}

func (o optional) types() []ir.Type          { return []ir.Type{o.typ} }
func (o optional) empty() Context            { return Context{construct(o.typ, o.none)} }
func (o optional) holding(x ir.Expr) Context { return Context{construct(o.typ, o.some, x)} }

func (o optional) combine(k Context, x ir.Expr, op func(k, x ir.Expr) ir.Expr) ir.Expr {
	total := o.NewVar("total", ir.TypeOf(x))
	return ir.Switch(k[0], ir.Case(o.none, nil, x), ir.Case(o.some, []*ir.Var{total}, op(ir.Use(total), x)))
}
