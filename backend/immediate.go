package backend

import (
	"github.com/dave/jennifer/jen"
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// A constructor of one number is immediate if it takes no cell. A value of its type is
// then a pair: a cell, which all values of that constructor share, and the number's bits.
const cellField, bitsField = "cell", "bits"

func isScalar(t ir.Type) bool {
	switch ir.KindOf(t) {
	case ir.IntKind, ir.WordKind, ir.FloatKind, ir.BoolKind:
		return true
	}
	return ir.KindOf(t) == ir.DataKind && dataDecl(t) == nil
}

func holdsOneScalar(c *ir.Con) bool { return len(c.Fields) == 1 && isScalar(c.Fields[0]) }

func onHeap(at ir.Expr) bool { return at == nil || term.IsOp(at, ir.RegionHeap) }

// wantImmediates returns the types that the program makes with a constructor of one
// computed number.
func wantImmediates(p *ir.Program) map[*ir.TypeDecl]bool {
	wanted, refused := map[*ir.TypeDecl]bool{}, map[*ir.TypeDecl]bool{}
	ir.Inspect(p.Body(), func(e ir.Expr) bool {
		switch e := e.(type) {
		case *ir.Construct:
			if holdsOneScalar(e.Con) && !isConstant(e.Args[0]) && len(e.Con.Decl.Cons) > 1 {
				wanted[e.Con.Decl] = true
			}
		case *ir.Extend:
			if holdsOneScalar(e.Con) { // a hole needs an address
				refused[e.Con.Decl] = true
			}
		}
		return true
	})
	for d := range refused {
		delete(wanted, d)
	}
	return wanted
}

func isConstant(scalar ir.Expr) bool {
	switch scalar.(type) {
	case *ir.Lit, *ir.Construct:
		return true
	}
	return false
}

func (s *facts) immediate(c *ir.Con) bool { return s.paired[c.Decl] && holdsOneScalar(c) }

// takesCell reports whether applying c allocates.
func (s *facts) takesCell(c *ir.Con) bool {
	return len(c.Fields) > 0 && s.flat[c.Decl] == 0 && !s.immediate(c)
}

// layPairs is layCells for a type with immediate constructors.
func (g *emitter) layPairs(d *ir.TypeDecl, l *layout, name string) {
	l.typ, l.cell = &goType{name: name, zero: name + "{}", bytes: 2 * wordBytes}, g.names.global(name+"_cell")
	l.paired, l.tagged = true, true
	g.declare(jen.Type().Id(name).Struct(jen.Id(cellField).Op("*").Id(l.cell), jen.Id(bitsField).Int64()))
	g.declareStruct(d, l, l.cell)
	for _, c := range d.Cons {
		if !g.takesCell(c) {
			g.declareShared(c, l)
		}
	}
}

// fromCell returns the value whose cell is x, and cellOf the cell of the value x.
func (l *layout) fromCell(x operand) operand {
	if !l.paired {
		return x
	}
	return compound(l.typ.code().Values(x.code(), jen.Lit(0)), x)
}

func (l *layout) cellOf(x operand) operand {
	if !l.paired {
		return x
	}
	return field(x, cellField)
}

// toBits returns the scalar x, of type t, as an int64.
func (g *emitter) toBits(x operand, t ir.Type) operand {
	switch ir.KindOf(t) {
	case ir.IntKind:
		return x
	case ir.WordKind:
		return call(g.use("wordBits"), x)
	case ir.FloatKind:
		return convert("int64", call(jen.Qual("math", "Float64bits"), x))
	case ir.BoolKind:
		return call(g.use("boolBits"), x)
	}
	return convert("int64", x)
}

func (g *emitter) fromBits(x operand, t ir.Type) operand {
	switch ir.KindOf(t) {
	case ir.IntKind:
		return x
	case ir.FloatKind:
		return call(jen.Qual("math", "Float64frombits"), convert("uint64", x))
	case ir.BoolKind:
		return binary(x, "!=", integer(0))
	}
	return convert(g.goType(t).name, x)
}
