package backend

import (
	"strconv"
	"strings"

	"github.com/dave/jennifer/jen"
	"github.com/tilia-ir/tilia/ir"
)

// A chain is some nested cells that Go allocates as one object, since its allocator
// costs far more for each object than for each byte. The last may be a ref. Each of the
// others holds only the next, numbers and constants, so whichever cell stays alive keeps
// nothing else that it would not keep anyway.
type chain []ir.Expr

// maxChainBytes is the size up to which Go's allocator takes its shortest path.
const maxChainBytes = 512

// chainFrom returns the longest chain that starts at e.
func (g *emitter) chainFrom(e ir.Expr) (c chain) {
	for bytes := 0; e != nil && !g.isStatic(e); {
		var next ir.Expr
		if op, ok := e.(*ir.Op); ok && op.Prim == ir.RefNew {
			bytes += g.goType(op.TypeArgs[0]).bytes
		} else if cell, ok := e.(*ir.Construct); ok && onHeap(cell.At) && g.takesCell(cell.Con) && !g.counted[cell.Con.Decl] {
			bytes, next = bytes+g.layoutOf(cell.Con.Decl).cellBytes(), g.onlyPointer(cell)
		} else {
			break
		}
		if bytes > maxChainBytes {
			break
		}
		c, e = append(c, e), next
	}
	return c
}

// onlyPointer returns the one field of e that may keep anything alive, or nil.
func (g *emitter) onlyPointer(e *ir.Construct) (only ir.Expr) {
	for i, arg := range e.Args {
		if !isScalar(e.Con.Fields[i]) && !g.isStatic(arg) {
			if only != nil {
				return nil
			}
			only = arg
		}
	}
	return only
}

// chain evaluates the fields of c, allocates it, and returns its first value.
func (f *function) chain(c chain, hint string) operand {
	var (
		object          = f.newLocal("cells")
		types           []string
		targets, values []jen.Code
		link            func(i int) operand
	)
	set := func(place, x operand) {
		if !x.isNil {
			targets, values = append(targets, place.code()), append(values, x.code())
		}
	}
	link = func(i int) operand {
		place := field(object.operand(), "c"+strconv.Itoa(i))
		e, ok := c[i].(*ir.Construct)
		if !ok {
			ref := c[i].(*ir.Op)
			types = append(types, f.goType(ref.TypeArgs[0]).name)
			set(place, f.value(ref.Args[0]))
			return unary("&", place)
		}
		l, args := f.layoutOf(e.Con.Decl), make([]operand, len(e.Args))
		types = append(types, l.cell)
		for j, arg := range e.Args {
			if i+1 < len(c) && arg == c[i+1] {
				args[j] = link(i + 1)
			} else {
				args[j] = f.value(arg)
			}
		}
		fields, args := l.withTag(e.Con, l.fields[e.Con.Index], args)
		for j, name := range fields {
			set(field(place, name), args[j])
		}
		return l.fromCell(unary("&", place))
	}
	first := link(0)
	f.emit(object.target().Op(":=").New(jen.Id(f.chainType(types))))
	const perLine = 4
	for i := 0; i < len(targets); i += perLine {
		end := min(i+perLine, len(targets))
		f.emit(jen.List(targets[i:end]...).Op("=").List(values[i:end]...))
	}
	return f.define(hint, first.code()).fresh()
}

// chainType returns the name of the struct that has one of each of types.
func (g *emitter) chainType(types []string) string {
	key := strings.Join(types, ";")
	if g.chainTypes[key] == "" {
		g.chainTypes[key] = g.names.global("chain")
		var fields []jen.Code
		for i, t := range types {
			fields = append(fields, jen.Id("c"+strconv.Itoa(i)).Id(t))
		}
		g.declare(jen.Type().Id(g.chainTypes[key]).Struct(fields...))
	}
	return g.chainTypes[key]
}
