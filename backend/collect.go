package backend

import (
	"slices"

	"github.com/dave/jennifer/jen"
	"github.com/tilia-ir/tilia/ir"
)

// stateField is the field in which a collection marks and forwards a cell.
const stateField = "moved"

func collects(e *ir.Op) bool { return e.Prim == ir.RegionCollect || e.Prim == ir.RegionSettle }

// collectedTypes returns the data types whose regions may be collected.
func collectedTypes(p *ir.Program) map[*ir.TypeDecl]bool {
	types := map[*ir.TypeDecl]bool{}
	ir.Inspect(p.Body(), func(e ir.Expr) bool {
		if op, ok := e.(*ir.Op); ok && collects(op) {
			for _, pair := range ir.TypeParts(op.TypeArgs[0]) {
				if d := markedType(pair); d != nil {
					types[d] = true
				}
			}
		}
		return true
	})
	return types
}

// markedType returns the type of the cells in a pair of a region and a mark, or
// nil if the region can have none.
func markedType(pair ir.Type) *ir.TypeDecl {
	if named, ok := ir.TypeParts(ir.TypeParts(pair)[0])[0].(*ir.Named); ok && named.Decl.IsBoxed() {
		return named.Decl
	}
	return nil
}

func (p primCall) regionMark() operand {
	mark := p.define(p.hint, jen.New(jen.Int64()))
	if p.erased(p.types[0]) {
		p.discard(p.args[0])
		return mark.fresh()
	}
	p.emit(jen.Op("*").Add(mark.code()).Op("=").Add(p.use("regionMark")).Call(p.args[0].code()))
	return mark.fresh()
}

// collect tests in line whether a collection is due.
func (f *function) collect(e *ir.Op, hint string) operand {
	var marked []operand
	var due operand
	for i, pair := range f.markedRegions(e.Args[0]) {
		if d := markedType(ir.TypeParts(e.TypeArgs[0])[i]); d == nil || f.flat[d] > 0 {
			f.discard(pair[:]...)
			continue
		}
		test := call(f.use("collectionDue"), pair[:]...)
		if e.Prim == ir.RegionSettle {
			test = call(f.use("markRenewed"), pair[1])
		}
		if marked != nil {
			test = binary(due, "||", test)
		}
		marked, due = append(marked, pair[:]...), test
	}
	roots := f.store(hint, f.value(e.Args[1]), e.TypeArgs[1])
	if marked != nil {
		collector := jen.Id(f.collector(e.TypeArgs[0], e.TypeArgs[1]))
		f.emit(jen.If(due.code()).Block(roots.target().Op("=").Add(call(collector, append(marked, roots.operand())...).code())))
	}
	return roots.fresh()
}

// markedRegions evaluates a tuple of pairs, without making the tuples that it can see.
func (f *function) markedRegions(e ir.Expr) (pairs [][2]operand) {
	elems := func(x operand, t ir.Type) (xs []operand) {
		x = f.atom(x, t)
		for _, name := range f.goType(t).fields {
			xs = append(xs, field(x, name))
		}
		return xs
	}
	t := ir.TypeOf(e)
	all, ok := e.(*ir.Tuple)
	if !ok {
		for i, pair := range elems(f.value(e), t) {
			pairs = append(pairs, [2]operand(elems(pair, ir.TypeParts(t)[i])))
		}
		return pairs
	}
	for i, elem := range all.Elems {
		if pair, ok := elem.(*ir.Tuple); ok {
			pairs = append(pairs, [2]operand(f.values(pair.Elems)))
		} else {
			pairs = append(pairs, [2]operand(elems(f.value(elem), ir.TypeParts(t)[i])))
		}
	}
	return pairs
}

// A tracer writes one function that collects.
type tracer struct {
	*emitter
	types  []*ir.TypeDecl          // of the young cells
	queues map[*ir.TypeDecl]string // the variable for the survivors of each
	work   string
}

// collector returns the name of a function that is given each region and mark, and
// then the roots, which it returns.
func (g *emitter) collector(marked, rootType ir.Type) string {
	key := [2]int{g.index.Of(marked), g.index.Of(rootType)}
	if name, ok := g.collectors[key]; ok {
		return name
	}
	name, roots := g.names.global("collect"), g.names.local("roots")
	g.collectors[key] = name
	t := &tracer{emitter: g, queues: map[*ir.TypeDecl]string{}, work: g.names.local("work")}
	var params, queues, sweeps, frees, renewals []jen.Code
	possible := jen.Null()
	for _, pair := range ir.TypeParts(marked) {
		d := markedType(pair)
		if d == nil || g.flat[d] > 0 {
			continue
		}
		cell, r, mark := jen.Id(g.layoutOf(d).cell), jen.Id(g.names.local("r")), jen.Id(g.names.local("mark"))
		if t.queues[d] == "" {
			t.types, t.queues[d] = append(t.types, d), g.names.local("survivors")
			queues = append(queues, jen.Var().Id(t.queues[d]).Add(g.use("survivorQueue", cell)))
		}
		if params != nil {
			possible.Op("&&")
		}
		old := g.use("oldCells").Call(r, mark)
		possible.Add(old).Op(">=").Lit(0)
		params = append(params, jen.Add(r).Op("*").Add(g.use("region", cell)), jen.Add(mark).Op("*").Int64())
		sweeps = append(sweeps, jen.Add(r).Dot("after").Call(old, g.forCells(cell, func(c *jen.Statement) jen.Code {
			return c.Dot(stateField).Op("=").Add(g.use("unmovedCell"))
		})))
		frees = append(frees, g.use("freeYoung").Call(r, mark, jen.Op("&").Id(t.queues[d]), jen.Id(t.work)))
		renewals = append(renewals, jen.Op("*").Add(mark).Op("=").Add(g.use("regionMark")).Call(r).Op("+").Lit(1))
	}
	work := []jen.Code{jen.Id(t.work).Op(":=").Lit(0)}
	collection := slices.Concat(queues, work, sweeps, t.trace(operand{expr: jen.Id(roots)}, rootType), t.scan(), frees)
	body := slices.Concat([]jen.Code{jen.If(possible).Block(collection...)}, renewals, []jen.Code{jen.Return(jen.Id(roots))})
	result := g.goType(rootType)
	g.declare(jen.Func().Id(name).Params(append(params, jen.Id(roots).Add(result.code()))...).Add(result.code()).Block(body...))
	return name
}

// forCells returns a function that does something to each cell of a slice.
func (g *emitter) forCells(cell jen.Code, do func(c *jen.Statement) jen.Code) jen.Code {
	return jen.Func().Params(jen.Id("s").Index().Add(cell)).Block(
		jen.For(jen.Id("c").Op(":=").Range().Id("s")).Block(do(jen.Id("s").Index(jen.Id("c")))))
}

// trace returns statements that replace the young cells in the variable x, of type
// typ, by their copies.
func (t *tracer) trace(x operand, typ ir.Type) (statements []jen.Code) {
	null := constant(jen.Nil())
	switch ir.KindOf(typ) {
	case ir.DataKind:
		// A flat value stands for a cell, and a collection looks only into young cells.
		if t.isFlat(typ) && t.collected[dataDecl(typ)] {
			return t.traceFlat(x, typ.(*ir.Named).Decl)
		}
		if queue := t.queues[typ.(*ir.Named).Decl]; queue != "" {
			x = t.boxedLayout(typ).cellOf(x)
			state := field(x, stateField)
			young := binary(binary(x, "!=", null), "&&", binary(state, "!=", integer(0)))
			return []jen.Code{jen.If(young.code()).Block(x.code().Op("=").Id(queue).Dot("move").Call(x.code(), unary("&", state).code()))}
		}
	case ir.TupleKind:
		for i, part := range ir.TypeParts(typ) {
			statements = append(statements, t.trace(field(x, t.goType(typ).fields[i]), part)...)
		}
	case ir.RefKind: // a dangling pointer may lead to a cell that lacks one
		if inner := t.trace(unary("*", x), ir.TypeParts(typ)[0]); inner != nil {
			return []jen.Code{jen.If(binary(x, "!=", null).code()).Block(inner...)}
		}
	case ir.ArrayKind:
		i := jen.Id(t.names.local("i"))
		if inner := t.trace(compound(x.tighter(unaryPrecedence).Index(i)), ir.TypeParts(typ)[0]); inner != nil {
			return []jen.Code{jen.Id(t.work).Op("+=").Len(x.code()), jen.For(jen.Add(i).Op(":=").Range().Add(x.code())).Block(inner...)}
		}
	}
	return statements
}

// traceFlat traces each slot of x once. Those that are not in use are zero.
func (t *tracer) traceFlat(x operand, d *ir.TypeDecl) (statements []jen.Code) {
	l, traced := t.layoutOf(d), map[string]bool{}
	if l.nilCon != nil {
		return t.trace(x, optionContent(d))
	}
	for _, c := range d.Cons {
		for i, name := range l.fields[c.Index] {
			if !traced[name] {
				traced[name], statements = true, append(statements, t.trace(field(x, name), c.Fields[i])...)
			}
		}
	}
	return statements
}

// scan returns a loop that traces the fields of copies until none is left.
func (t *tracer) scan() []jen.Code {
	var cases *jen.Statement
	for _, d := range t.types {
		next := jen.If(jen.Id("c").Op(":=").Id(t.queues[d]).Dot("next").Call(), jen.Id("c").Op("!=").Nil()).Block(t.traceCell(d)...)
		if cases == nil {
			cases = next
		} else {
			cases.Else().Add(next)
		}
	}
	return []jen.Code{jen.For().Block(cases.Else().Block(jen.Break()), jen.Id(t.work).Op("++"))}
}

// traceCell traces the copy c. It also clears the fields that its constructor does
// not use, where a page may have left stale pointers.
func (t *tracer) traceCell(d *ir.TypeDecl) []jen.Code {
	l, c := t.layoutOf(d), operand{expr: jen.Id("c")}
	var clauses []jen.Code
	for _, con := range d.Cons {
		if !t.takesCell(con) {
			continue
		}
		var statements []jen.Code
		kept := []jen.Code{jen.Id("tag").Op(":").Add(l.caseOf(con))}
		for i, name := range l.fields[con.Index] {
			statements = append(statements, t.trace(field(c, name), con.Fields[i])...)
			kept = append(kept, jen.Id(name).Op(":").Add(field(c, name).code()))
		}
		if !l.tagged {
			return statements
		}
		if len(con.Fields) < len(l.slots.types) {
			statements = append(statements, jen.Op("*").Id("c").Op("=").Id(l.cell).Values(kept...))
		}
		clauses = append(clauses, jen.Case(l.caseOf(con)).Block(statements...))
	}
	return []jen.Code{jen.Switch(field(c, "tag").code()).Block(clauses...)}
}
