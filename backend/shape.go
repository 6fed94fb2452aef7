package backend

import (
	"strconv"

	"github.com/dave/jennifer/jen"
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// A shape pairs an IR type with the type that hand-written Go sees for it.
type shape struct {
	typ     ir.Type
	goType  jen.Code
	literal jen.Code // the struct, slice or func type that goType is, or is a type parameter for
	asIs    bool     // values cross unchanged
	loose   bool     // goType is a type parameter

	parts   []*shape // the elements or, of a function, the parameters that are not ()
	results []*shape
	fails   bool // the Go function has a last result of type error
}

// A shaper makes the shapes for one Go declaration.
type shaper struct {
	*emitter
	// flexible leaves each number and record type for Go to infer, as one of typeParams.
	// Otherwise the shapes are those of exports.
	flexible   bool
	typeParams []jen.Code
	typeArgs   ir.TypeSubst // of a declared primitive
}

// shape returns the shape of a t that goes out to Go, or else comes from there.
func (sh *shaper) shape(t ir.Type, out bool) *shape {
	s := &shape{typ: sh.typeArgs.Type(t)}
	switch kind := ir.KindOf(t); {
	case sh.flexible && (kind == ir.IntKind || kind == ir.WordKind):
		sh.loosen(s, sh.use("anyInteger"))
	case sh.flexible && kind == ir.FloatKind:
		sh.loosen(s, sh.use("anyFloat"))
	case kind == ir.ExnKind:
		s.goType = jen.Error()
	case kind == ir.OpaqueKind:
		s.goType, s.asIs = sh.boundType(s.typ.(*ir.Named)), true
	case kind == ir.DataKind && sh.wrappers[t.(*ir.Named).Decl] != "":
		s.goType = jen.Id(sh.wrappers[t.(*ir.Named).Decl])
	case kind == ir.ArrayKind, kind == ir.TupleKind, kind == ir.FuncKind:
		before := len(sh.typeParams)
		s.literal = sh.composite(s, t, out)
		if s.goType = s.literal; len(sh.typeParams) > before || sh.flexible && kind == ir.TupleKind {
			sh.loosen(s, jen.Op("~").Add(s.literal))
		}
	default:
		s.goType, s.asIs = sh.goType(s.typ).code(), true
	}
	return s
}

func (sh *shaper) loosen(s *shape, constraint jen.Code) {
	name := sh.names.local("t")
	sh.typeParams = append(sh.typeParams, jen.Id(name).Add(constraint))
	s.goType, s.loose = jen.Id(name), true
}

func (sh *shaper) shapes(ts []ir.Type, out bool) (shapes []*shape) {
	for _, t := range ts {
		shapes = append(shapes, sh.shape(t, out))
	}
	return shapes
}

// composite fills in the parts of s, and returns its type literal.
func (sh *shaper) composite(s *shape, t ir.Type, out bool) jen.Code {
	if fn, ok := t.(*ir.FuncType); ok {
		s.parts, s.results = sh.shapes(term.WithoutUnits(fn.Params), !out), sh.shapes(term.GoResults(fn.Result), out)
		results := shapeTypes(s.results)
		if s.fails = out && !sh.flexible; s.fails {
			results = append(results, jen.Error())
		}
		return jen.Func().Add(funcSignature(shapeTypes(s.parts), results))
	}
	s.parts = sh.shapes(ir.TypeParts(t), out)
	tuple, ok := t.(*ir.TupleType)
	if !ok {
		return jen.Index().Add(s.parts[0].goType)
	}
	var fields []jen.Code
	names := goFields(tuple)
	for _, i := range sh.prog.FieldOrders.Of(tuple) {
		fields = append(fields, jen.Id(names[i]).Add(s.parts[i].goType))
	}
	return jen.Struct(fields...)
}

func shapeTypes(shapes []*shape) (types []jen.Code) {
	for _, s := range shapes {
		types = append(types, s.goType)
	}
	return types
}

// goFields returns the names that Go sees for the elements of t.
func goFields(t *ir.TupleType) []string {
	names := make([]string, len(t.Elems))
	for i := range names {
		if names[i] = "F" + strconv.Itoa(i); len(t.Labels) > 0 {
			names[i] = exportedName(t.Labels[i], names[i])
		}
	}
	return names
}
