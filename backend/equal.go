package backend

import (
	"slices"

	"github.com/dave/jennifer/jen"
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

func (p primCall) comparison() operand {
	t, negated := p.op.TypeArgs[0], p.op.Prim == ir.Ne
	if term.IsUnit(t) {
		p.discard(p.args...)
		return constant(jen.Lit(!negated))
	}
	if ir.KindOf(t) == ir.TupleKind || p.isFlat(t) || p.paired[dataDecl(t)] { // a composite literal cannot stand in the condition of an if
		p.atomArg(0)
		p.atomArg(1)
	}
	if p.args[1].constant {
		p.computed(0)
	}
	return p.compare(t, p.args[0], p.args[1], negated)
}

// compare returns the test that a and b, of type t, are equal or, if negated,
// that they differ.
func (g *emitter) compare(t ir.Type, a, b operand, negated bool) operand {
	var test operand
	switch direct := a.constant || b.constant || g.goCompares(t); {
	case direct && negated:
		return binary(a, "!=", b)
	case direct:
		return binary(a, "==", b)
	case ir.KindOf(t) == ir.ArrayKind:
		test = call(g.use("sameArray"), a, b)
	default:
		test = call(jen.Id(g.equality(t)), a, b)
	}
	if negated {
		return not(test)
	}
	return test
}

// goCompares reports whether Go's == is the IR's at t.
func (g *emitter) goCompares(t ir.Type) bool {
	allCompare := func(types []ir.Type) bool {
		return !slices.ContainsFunc(types, func(t ir.Type) bool { return !g.goCompares(t) })
	}
	switch ir.KindOf(t) {
	case ir.ArrayKind:
		return false
	case ir.DataKind:
		// The slots that a constructor of a flat type leaves unused are zero.
		return !g.hasCells(t) && !slices.ContainsFunc(t.(*ir.Named).Decl.Cons, func(c *ir.Con) bool { return !allCompare(c.Fields) })
	case ir.TupleKind:
		return allCompare(ir.TypeParts(t))
	}
	return true
}

// equality returns the name of the function that compares tuples or data.
func (g *emitter) equality(t ir.Type) string {
	key := g.index.Of(t)
	if name, ok := g.equalities[key]; ok {
		return name
	}
	name := g.names.global("equal_" + identifier(g.goType(t).name))
	g.equalities[key] = name
	a, b := operand{expr: jen.Id("a")}, operand{expr: jen.Id("b")}
	var body []jen.Code
	if named, ok := t.(*ir.Named); ok && g.isFlat(t) {
		body = g.compareFlat(named.Decl, a, b)
	} else if ok {
		body = g.compareCells(named, a, b)
	} else {
		body = append(g.compareFields(a, b, g.goType(t).fields, ir.TypeParts(t), -1), jen.Return(jen.True()))
	}
	g.declare(jen.Func().Id(name).Params(jen.List(a.code(), b.code()).Add(g.goType(t).code())).Bool().Block(body...))
	return name
}

// compareFields returns statements that return false if any field but skip differs.
func (g *emitter) compareFields(a, b operand, names []string, types []ir.Type, skip int) (statements []jen.Code) {
	for i, name := range names {
		if i != skip {
			differ := g.compare(types[i], field(a, name), field(b, name), true)
			statements = append(statements, jen.If(differ.code()).Block(jen.Return(jen.False())))
		}
	}
	return statements
}

func (g *emitter) compareFlat(d *ir.TypeDecl, a, b operand) []jen.Code {
	l := g.layoutOf(d)
	if null := constant(jen.Nil()); l.nilCon != nil {
		return []jen.Code{
			jen.If(binary(binary(a, "==", null), "||", binary(b, "==", null)).code()).Block(jen.Return(binary(a, "==", b).code())),
			jen.Return(g.compare(optionContent(d), a, b, false).code()),
		}
	}
	if !l.tagged {
		return append(g.compareFields(a, b, l.fields[0], d.Cons[0].Fields, -1), jen.Return(jen.True()))
	}
	var clauses []jen.Code
	for _, c := range d.Cons {
		if len(c.Fields) > 0 {
			clauses = append(clauses, jen.Case(l.caseOf(c)).Block(g.compareFields(a, b, l.fields[c.Index], c.Fields, -1)...))
		}
	}
	return []jen.Code{
		jen.If(binary(field(a, "tag"), "!=", field(b, "tag")).code()).Block(jen.Return(jen.False())),
		jen.Switch(field(a, "tag").code()).Block(clauses...),
		jen.Return(jen.True()),
	}
}

// compareCells loops along the last field of the type's own, so that a long list
// needs no stack.
func (g *emitter) compareCells(t *ir.Named, a, b operand) []jen.Code {
	l := g.layoutOf(t.Decl)
	cellA, cellB := l.cellOf(a), l.cellOf(b)
	var clauses []jen.Code
	loop := g.checkLive(t, a, b)
	if !holdsFloat(t) { // a NaN differs from itself
		loop = append(loop, jen.If(binary(a, "==", b).code()).Block(jen.Return(jen.True())))
	}
	if null := constant(jen.Nil()); l.nilCon != nil {
		loop = append(loop, jen.If(binary(binary(a, "==", null), "||", binary(b, "==", null)).code()).Block(jen.Return(binary(a, "==", b).code())))
	}
	for _, c := range t.Decl.Cons {
		if len(c.Fields) == 0 {
			continue
		}
		if g.immediate(c) {
			clauses = append(clauses, jen.Case(l.caseOf(c)).Block(jen.Return(binary(g.fieldOf(a, c, 0), "==", g.fieldOf(b, c, 0)).code())))
			continue
		}
		spine, last := -1, jen.Return(jen.True())
		names, types := g.openTuples(l.fields[c.Index], c.Fields, t)
		for i, ft := range types {
			if name := names[i]; ir.Identical(ft, t) {
				spine, last = i, jen.List(a.code(), b.code()).Op("=").List(field(cellA, name).code(), field(cellB, name).code())
			}
		}
		statements := append(g.compareFields(cellA, cellB, names, types, spine), last)
		if !l.tagged {
			return []jen.Code{jen.For().Block(append(loop, statements...)...)}
		}
		clauses = append(clauses, jen.Case(l.caseOf(c)).Block(statements...))
	}
	return []jen.Code{jen.For().Block(append(loop,
		jen.If(binary(field(cellA, "tag"), "!=", field(cellB, "tag")).code()).Block(jen.Return(jen.False())),
		jen.Switch(field(cellA, "tag").code()).Block(append(clauses, jen.Default().Block(jen.Return(jen.True())))...))...)}
}

// openTuples replaces each field that is a tuple with a value of type own in it
// by its elements, which it names by their paths.
func (g *emitter) openTuples(names []string, types []ir.Type, own ir.Type) (paths []string, leaves []ir.Type) {
	for i, t := range types {
		if tuple, ok := t.(*ir.TupleType); ok {
			inner, innerTypes := g.openTuples(g.goType(t).fields, tuple.Elems, own)
			if slices.ContainsFunc(innerTypes, func(t ir.Type) bool { return ir.Identical(t, own) }) {
				for _, path := range inner {
					paths = append(paths, names[i]+"."+path)
				}
				leaves = append(leaves, innerTypes...)
				continue
			}
		}
		paths, leaves = append(paths, names[i]), append(leaves, t)
	}
	return paths, leaves
}

func holdsFloat(t ir.Type) bool {
	return new(term.Reach).Find(func(t ir.Type) term.Verdict {
		switch ir.KindOf(t) {
		case ir.FloatKind:
			return term.Found
		case ir.TupleKind, ir.DataKind:
			return term.Enter
		}
		return term.Pass
	}, t) != nil
}
