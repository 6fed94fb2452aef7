package backend

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/dave/jennifer/jen"
	"github.com/tilia-ir/tilia/ir"
)

// A layout is the Go form of a data type.
type layout struct {
	typ    *goType
	cell   string // the struct that values point to; empty for an enumeration or a flat type
	flat   bool   // values are structs or, with a nilCon, what the other constructor is given
	paired bool   // values are a pointer to a cell, and the bits of a number

	nilCon *ir.Con    // the lone constructor without fields, if there is one
	tagged bool       // structs say which constructor made them
	names  []string   // by constructor: its constant, or its shared cell
	fields [][]string // by constructor: the struct field for each of its own
	slots  slotSet

	extraBytes int       // in a cell, for bookkeeping
	recycler   *recycler // nil unless references are counted
}

// A slotSet is a row of places that are shared by Go type: each user takes the
// first ones of the types that it needs.
type slotSet struct {
	types   []*goType
	byType  map[string][]int
	spilled map[string]bool // the types that take slots of spillType
}

// assign returns a distinct slot for each of types, adding what is lacking.
func (s *slotSet) assign(types []*goType) []int {
	if s.byType == nil {
		s.byType = map[string][]int{}
	}
	slots, taken := make([]int, len(types)), map[string]int{}
	for i, t := range types {
		if s.spilled[t.name] {
			t = spillType
		}
		if taken[t.name] == len(s.byType[t.name]) {
			s.byType[t.name] = append(s.byType[t.name], len(s.types))
			s.types = append(s.types, t)
		}
		slots[i] = s.byType[t.name][taken[t.name]]
		taken[t.name]++
	}
	return slots
}

func (g *emitter) goTypes(ts []ir.Type) []*goType {
	gts := make([]*goType, len(ts))
	for i, t := range ts {
		gts[i] = g.goType(t)
	}
	return gts
}

func tagType(d *ir.TypeDecl) *goType {
	if len(d.Cons) <= 1<<8 {
		return &goType{name: "uint8", bytes: 1}
	}
	return &goType{name: "uint32", bytes: 4}
}

func (g *emitter) layoutOf(d *ir.TypeDecl) *layout {
	if l := g.layouts[d]; l != nil {
		return l
	}
	l := &layout{names: make([]string, len(d.Cons)), fields: make([][]string, len(d.Cons))}
	g.layouts[d] = l
	name := g.names.global(d.Name)
	if g.flat[d] > 0 {
		g.layFlat(d, l, name)
		return l
	}
	if g.paired[d] {
		g.layPairs(d, l, name)
		return l
	}
	if d.IsBoxed() {
		l.typ, l.cell = pointerType("*"+name), name
		g.layCells(d, l)
		return l
	}
	l.typ = &goType{name: name, zero: "0", bytes: tagType(d).bytes}
	var consts []jen.Code
	for i, c := range d.Cons {
		l.names[i] = g.names.global(c.Name)
		consts = append(consts, jen.Id(l.names[i]))
	}
	consts[0] = jen.Id(l.names[0]).Id(name).Op("=").Iota()
	g.declare(jen.Type().Id(name).Add(tagType(d).code()).Line().Line().Const().Defs(consts...))
	return l
}

func (g *emitter) layCells(d *ir.TypeDecl, l *layout) {
	bare, cells := bareCons(d), len(d.Cons)
	if len(bare) == 1 {
		l.nilCon, bare, cells = bare[0], nil, cells-1
	}
	l.tagged = cells > 1
	g.declareStruct(d, l, l.cell)
	if l.recycler != nil {
		g.declareRecycler(l)
	}

	for _, c := range bare {
		g.declareShared(c, l)
	}
	if l.tagged && l.nilCon != nil {
		g.declare(jen.Func().Params(jen.Id("c").Add(l.typ.code())).Id("kind").Params().Add(tagType(d).code()).Block(
			jen.If(jen.Id("c").Op("==").Nil()).Block(jen.Return(jen.Lit(l.nilCon.Index))),
			jen.Return(jen.Id("c").Dot("tag"))))
	}
}

// declareShared declares the one cell of all the values that c makes.
func (g *emitter) declareShared(c *ir.Con, l *layout) {
	l.names[c.Index] = g.names.global(c.Name)
	fields := []jen.Code{jen.Id("tag").Op(":").Lit(c.Index)}
	if l.recycler != nil {
		fields = append(fields, jen.Id(sharesField).Op(":").Lit(-1))
	}
	g.declare(jen.Var().Id(l.names[c.Index]).Op("=").Op("&").Id(l.cell).Values(fields...))
}

func (g *emitter) layFlat(d *ir.TypeDecl, l *layout, name string) {
	l.flat = true
	if usesNil(d, g.flat, g.paired) {
		l.typ, l.nilCon = pointerType(name), bareCons(d)[0]
		g.declare(jen.Commentf("A %s is nil for %s.", name, identifierAsWritten(l.nilCon.Name)).Line().
			Type().Id(name).Op("=").Add(g.goType(optionContent(d)).code()))
		return
	}
	l.typ, l.tagged = &goType{name: name, zero: name + "{}", bytes: g.flat[d] * wordBytes}, len(d.Cons) > 1
	g.declareStruct(d, l, name)
}

// declareStruct gives the fields of d their slots, in a struct of the given name.
func (g *emitter) declareStruct(d *ir.TypeDecl, l *layout, name string) {
	decl := jen.Commentf("A %s is one of:", l.typ.name).Line().Comment("//").Line()
	for i, c := range d.Cons {
		if g.immediate(c) {
			l.fields[i] = []string{bitsField}
		} else {
			for _, slot := range l.slots.assign(g.goTypes(c.Fields)) {
				l.fields[i] = append(l.fields[i], "f"+strconv.Itoa(slot))
			}
		}
		decl.Comment("//\t" + l.describe(c)).Line()
	}
	var wide, narrow []jen.Code // narrow fields go together, to save padding
	if g.counted[d] {
		l.recycler, narrow = newRecycler(l), append(narrow, jen.Id(sharesField).Int32())
	}
	for i, t := range l.slots.types {
		if field := jen.Id("f" + strconv.Itoa(i)).Add(t.code()); 0 < t.bytes && t.bytes < wordBytes {
			narrow = append(narrow, field)
		} else {
			wide = append(wide, field)
		}
	}
	if l.tagged {
		narrow = append(narrow, jen.Id("tag").Add(tagType(d).code()))
	}
	if !l.flat {
		narrow = append(narrow, g.bookkeeping(d, l)...)
	}
	g.declare(decl.Type().Id(name).Struct(append(wide, narrow...)...))
}

func (l *layout) describe(c *ir.Con) string {
	text := identifierAsWritten(c.Name)
	if len(c.Fields) > 0 {
		text += "(" + strings.Join(l.fields[c.Index], ", ") + ")"
	}
	switch {
	case c == l.nilCon:
		return text + ", as nil"
	case l.tagged:
		return fmt.Sprintf("%s, with tag %d", text, c.Index)
	}
	return text
}

// identifierAsWritten returns a name for a comment, where it cannot be taken for
// a directive or be reformatted.
func identifierAsWritten(name string) string {
	if safe := commentSafe(name); safe != "" && !strings.ContainsAny(safe, " +/") {
		return safe
	}
	return strconv.QuoteToASCII(name)
}

// cellBytes returns about how large a cell is.
func (l *layout) cellBytes() (n int) {
	for _, t := range l.slots.types {
		n += t.bytes
	}
	if l.tagged {
		n++
	}
	return (n + l.extraBytes + wordBytes - 1) / wordBytes * wordBytes
}

// discriminant returns the expression that tells which constructor made the
// value x of a type with tags, or of an enumeration.
func (l *layout) discriminant(x jen.Code) *jen.Statement {
	switch {
	case !l.tagged:
		return jen.Add(x)
	case l.paired:
		return jen.Add(x).Dot(cellField).Dot("tag")
	case l.nilCon != nil:
		return jen.Add(x).Dot("kind").Call()
	}
	return jen.Add(x).Dot("tag")
}

// caseOf returns the discriminant of the values that c makes.
func (l *layout) caseOf(c *ir.Con) jen.Code {
	if !l.tagged {
		return jen.Id(l.names[c.Index])
	}
	return jen.Lit(c.Index)
}
