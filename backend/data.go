package backend

import (
	"slices"

	"github.com/dave/jennifer/jen"
	"github.com/tilia-ir/tilia/ir"
)

func (f *function) construct(e *ir.Construct, hint string) operand {
	if c := f.chainFrom(e); len(c) > 1 {
		return f.chain(c, hint)
	}
	args := f.values(e.Args)
	if f.takesCell(e.Con) {
		l := f.layoutOf(e.Con.Decl)
		return l.fromCell(f.cell(e.Con, l.fields[e.Con.Index], args, e.At, hint).fresh())
	}
	if e.At != nil && !namesRegion(e.At) {
		f.perform(e.At)
	}
	return f.constructed(e.Con, args)
}

// constructed returns c applied to args as one Go expression, with any cell on Go's heap.
func (g *emitter) constructed(c *ir.Con, args []operand) operand {
	if c.Decl == ir.Bool.Decl {
		return constant(jen.Lit(c == ir.True))
	}
	l := g.layoutOf(c.Decl)
	switch {
	case c == l.nilCon:
		return operand{expr: jen.Nil(), atom: true, constant: true, isNil: true}
	case l.flat && l.nilCon != nil:
		x := args[0]
		x.atom, x.isFresh = false, false // go vet objects to comparing a function's name with nil
		return x
	case len(args) == 0 && !l.flat:
		return l.fromCell(operand{expr: jen.Id(l.names[c.Index]), atom: true, constant: l.cell == ""})
	case g.immediate(c):
		return compound(l.typ.code().Values(jen.Id(l.names[c.Index]), g.toBits(args[0], c.Fields[0]).code()), args...)
	}
	inits := initializers(l.withTag(c, l.fields[c.Index], args))
	if l.flat {
		return compound(l.typ.code().Values(inits...), args...)
	}
	return l.fromCell(unary("&", compound(jen.Id(l.cell).Values(inits...), args...)))
}

// withTag adds the tag for c, if there is one, to some fields and their values.
func (l *layout) withTag(c *ir.Con, fields []string, args []operand) ([]string, []operand) {
	if !l.tagged {
		return fields, args
	}
	return append(slices.Clip(fields), "tag"), append(slices.Clip(args), constant(jen.Lit(c.Index)))
}

func initializers(fields []string, args []operand) (inits []jen.Code) {
	for i, name := range fields {
		inits = append(inits, jen.Id(name).Op(":").Add(args[i].code()))
	}
	return inits
}

// fieldOf returns field i of the value x, which c made.
func (g *emitter) fieldOf(x operand, c *ir.Con, i int) operand {
	l := g.layoutOf(c.Decl)
	switch {
	case l.flat && l.nilCon != nil:
		return x
	case g.immediate(c):
		return g.fromBits(field(x, bitsField), c.Fields[0])
	}
	return field(l.cellOf(x), l.fields[c.Index][i])
}

// cell allocates a cell and sets some of its fields.
func (f *function) cell(c *ir.Con, fields []string, args []operand, at ir.Expr, hint string) *local {
	l := f.layoutOf(c.Decl)
	fields, args = l.withTag(c, fields, args)
	recycled := l.recycler != nil && at == nil
	if l.recycler != nil && !recycled {
		fields, args = append(slices.Clip(fields), sharesField), append(slices.Clip(args), integer(-1))
	}
	if onHeap(at) && !recycled {
		return f.define(hint, jen.Op("&").Id(l.cell).Values(initializers(fields, args)...))
	}
	var cell *local
	if recycled {
		cell = f.define(hint, state(l.recycler.take).Call())
	} else {
		cell = f.allocate(at, l, hint)
	}
	var targets []jen.Code
	for _, name := range fields {
		targets = append(targets, cell.code().Dot(name))
	}
	if len(targets) > 0 {
		f.emit(jen.List(targets...).Op("=").List(codes(args)...))
	}
	return cell
}

func (f *function) extend(e *ir.Extend, hint string) operand {
	before := ir.TypeOf(e.Ctx)
	k := f.variable(f.value(e.Ctx), before)
	fields, args := f.layoutOf(e.Con.Decl).fields[e.Con.Index], f.values(e.Args)
	hole, holeType := fields[e.Hole], e.Con.Fields[e.Hole]
	var tuples []*goType
	for _, s := range e.Path {
		t := f.goType(holeType)
		tuples, hole, holeType = append(tuples, t), hole+"."+t.fields[s.Index], ir.TypeParts(holeType)[s.Index]
	}
	if len(e.Path) == 0 {
		fields = slices.Delete(slices.Clone(fields), e.Hole, e.Hole+1)
	} else {
		args = ir.JoinFields(e, args, constant(jen.Id(f.goType(holeType).zero)), func(elems []operand, _ ir.PathStep) operand {
			t := tuples[len(tuples)-1]
			tuples = tuples[:len(tuples)-1]
			return compound(t.code().Values(codes(elems)...), elems...)
		})
	}
	cell := f.cell(e.Con, fields, args, e.At, "cell")
	root := f.fill(k, before, f.layoutOf(e.Con.Decl).fromCell(cell.operand()))
	after := f.goType(ir.ContextOf(ir.TypeParts(before)[0], holeType))
	return f.define(hint, after.code().Values(root.code(), jen.Op("&").Add(cell.code()).Dot(hole))).fresh()
}

// fill puts x in the hole of the context k, of type t, and returns the root.
func (f *function) fill(k operand, t ir.Type, x operand) operand {
	root, hole := ir.TypeParts(t)[0], ir.TypeParts(t)[1]
	x = f.atom(x, hole)
	result := f.define("root", k.code().Dot("root"))
	store := jen.Op("*").Add(k.code()).Dot("hole").Op("=").Add(x.code())
	if ir.Identical(root, hole) { // only then can k be empty
		store = jen.If(k.code().Dot("hole").Op("!=").Nil()).Block(store).Else().Block(result.target().Op("=").Add(x.code()))
	}
	f.emit(store)
	return result.operand()
}
