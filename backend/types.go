package backend

import (
	"strconv"

	"github.com/dave/jennifer/jen"
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// A goType is the Go type of an IR type. Every compound one gets a name, so the
// output does not grow with the size of a type written out as a tree.
type goType struct {
	name   string   // a Go type expression
	zero   string   // a value of the type
	bytes  int      // on a 64-bit machine, about
	fields []string // of a tuple
}

func (t *goType) code() *jen.Statement { return jen.Id(t.name) }

const wordBytes = 8

func pointerType(name string) *goType { return &goType{name: name, zero: "nil", bytes: wordBytes} }

func (g *emitter) goType(t ir.Type) *goType {
	key := g.index.Of(t)
	if g.types[key] == nil {
		// A data type may lead back to t, which then has an entry already.
		if gt := g.newGoType(t); g.types[key] == nil {
			g.types[key] = gt
		}
	}
	return g.types[key]
}

func (g *emitter) newGoType(t ir.Type) *goType {
	part := func(i int) *goType { return g.goType(ir.TypeParts(t)[i]) }
	switch ir.KindOf(t) {
	case ir.IntKind:
		return &goType{name: "int64", zero: "0", bytes: 8}
	case ir.WordKind:
		return &goType{name: "uint64", zero: "0", bytes: 8}
	case ir.FloatKind:
		return &goType{name: "float64", zero: "0", bytes: 8}
	case ir.StringKind, ir.OperationKind:
		return &goType{name: "string", zero: `""`, bytes: 2 * wordBytes}
	case ir.BoolKind, ir.NeverKind:
		return &goType{name: "bool", zero: "false", bytes: 1}
	case ir.ExnKind:
		g.support.add("exception")
		return pointerType("*exception")
	case ir.TagKind:
		g.support.add("exceptionTag")
		return pointerType("*exceptionTag")
	case ir.RefKind:
		return pointerType(g.shortName("*" + part(0).name))
	case ir.ArrayKind:
		return &goType{name: g.shortName("[]" + part(0).name), zero: "nil", bytes: 3 * wordBytes}
	case ir.ContextKind:
		g.support.add("context")
		name := "context[" + part(0).name + ", " + part(1).name + "]"
		return &goType{name: name, zero: name + "{}", bytes: part(0).bytes + wordBytes}
	case ir.RegionKind:
		if g.erased(t) {
			return g.goType(ir.Unit)
		}
		g.support.add("region")
		return pointerType("*region[" + g.cellType(ir.TypeParts(t)[0]) + "]")
	case ir.OpaqueKind:
		return g.opaqueType(t.(*ir.Named))
	case ir.TupleKind:
		return g.tupleType(t.(*ir.TupleType))
	case ir.FuncKind:
		return g.funcType(t.(*ir.FuncType))
	}
	return g.layoutOf(t.(*ir.Named).Decl).typ
}

// shortName returns name or, if that is long, an alias for it.
func (g *emitter) shortName(name string) string {
	const longest = 100
	if len(name) <= longest {
		return name
	}
	alias := g.names.global("nested")
	g.declare(jen.Type().Id(alias).Op("=").Id(name))
	return alias
}

func (g *emitter) tupleType(t *ir.TupleType) *goType {
	if term.IsUnit(t) {
		g.support.add("unit")
		return &goType{name: "unit", zero: "unit{}", bytes: 1}
	}
	gt := &goType{name: g.names.global("tuple")}
	gt.zero = gt.name + "{}"
	g.types[g.index.Of(t)] = gt
	var fields []jen.Code
	used := map[string]int{}
	for i := range t.Elems {
		name := "f" + strconv.Itoa(i)
		if len(t.Labels) > 0 {
			name = unique(identifier(t.Labels[i]), used, func(string) bool { return false })
		}
		gt.fields = append(gt.fields, name)
	}
	for i, elem := range t.Elems {
		et := g.goType(elem)
		gt.bytes += et.bytes
		fields = append(fields, jen.Id(gt.fields[i]).Add(et.code()))
	}
	g.declare(jen.Type().Id(gt.name).Struct(fields...))
	return gt
}

func (g *emitter) funcType(t *ir.FuncType) *goType {
	if t.Conv.Bounce != 0 {
		return g.trampolineType(t.Conv.Bounce)
	}
	gt := pointerType(g.names.global("fn"))
	g.types[g.index.Of(t)] = gt
	g.declare(jen.Type().Id(gt.name).Func().Add(g.signatureOf(g.calleeOfType(t), t).code(nil)))
	return gt
}
