package generate

import (
	"math"
	"math/bits"
	"slices"
	"sort"
	"strconv"
	"strings"
	"sync"

	"github.com/tilia-ir/tilia/ir"
)

// Funcs returns an evaluator for each Go function that a generated program may
// use. All are in the standard library, so built programs need no other code.
func Funcs() map[string]any {
	return map[string]any{
		"math.Max": math.Max, "math/bits.OnesCount64": bits.OnesCount64, "sort.Search": sort.Search,
		"strconv.Atoi": strconv.Atoi, "sync.OnceValue": sync.OnceValue[string], "strings.Map": strings.Map,
		"strings.NewReader": strings.NewReader, "(*strings.Reader).ReadByte": (*strings.Reader).ReadByte,
	}
}

// A host has the declarations of a program that meets Go.
type host struct {
	reader                           *ir.TypeDecl
	ones, larger, number, open, next *ir.Prim
}

func newHost() *host {
	h := &host{reader: ir.NewOpaque("reader")}
	h.reader.Go = "*strings.Reader"
	prim := func(name, goName string, result ir.Type, params ...ir.Type) *ir.Prim {
		return &ir.Prim{Name: name, Go: goName, Params: params, Result: result}
	}
	h.ones = prim("host.ones", "math/bits.OnesCount64", ir.Int, ir.Word)
	h.larger = prim("host.larger", "math.Max", ir.Float, ir.Float, ir.Float)
	h.larger.Laws = ir.Associative | ir.Commutative
	h.number = prim("host.number", "strconv.Atoi", ir.Int, ir.String)
	h.number.Raises = []*ir.Prim{ir.ExnDomain}
	h.open = prim("host.open", "strings.NewReader", h.reader.Of(), ir.String)
	h.open.Effects = ir.Creates
	h.next = prim("host.next", "(*strings.Reader).ReadByte", ir.Int, h.reader.Of())
	h.next.Effects, h.next.Raises = ir.Reads|ir.Writes, []*ir.Prim{ir.ExnSize}
	return h
}

// addTo declares what h has in p.
func (h *host) addTo(p *ir.Program) {
	p.Types, p.Prims = append(p.Types, h.reader), []*ir.Prim{h.ones, h.larger, h.number, h.open, h.next}
}

// foreignValue applies a declared primitive or calls an import.
func (g *generator) foreignValue(t ir.Type, size int) ir.Expr {
	h := g.host
	switch kind := ir.KindOf(t); {
	case kind == ir.FloatKind:
		return h.larger.Of(g.exprs(h.larger.Params, size)...)
	case kind == ir.IntKind && g.chance(20):
		return h.ones.Of(g.expr(ir.Word, size-1))
	case g.pure || g.cheap:
		return nil
	case kind == ir.IntKind:
		return pick(g, g.search, g.search, g.parseNumber, g.readBytes)(size)
	case kind == ir.StringKind:
		return pick(g, g.mapRunes, g.once)(size)
	}
	return nil
}

// callImport calls a Go function, in half the cases as an unknown one.
func (g *generator) callImport(name string, result ir.Type, args ...ir.Expr) ir.Expr {
	t := ir.FuncOf(nil, result)
	for _, arg := range args {
		t.Params = append(t.Params, ir.TypeOf(arg))
	}
	if g.chance(50) {
		return ir.Apply(g.opaque(ir.Import(name, t)), args...)
	}
	return ir.Apply(ir.Import(name, t), args...)
}

func (g *generator) search(size int) ir.Expr {
	return g.callImport("sort.Search", ir.Int, g.number(0, 6), g.expr(ir.FuncOf([]ir.Type{ir.Int}, ir.Bool), size))
}

func (g *generator) mapRunes(size int) ir.Expr {
	return g.callImport("strings.Map", ir.String, g.expr(ir.FuncOf([]ir.Type{ir.Int}, ir.Int), size), ir.StringLit("ab"))
}

// once keeps the function from Go to itself, since calling it from its own
// callback would deadlock.
func (g *generator) once(size int) ir.Expr {
	t := ir.FuncOf(nil, ir.String)
	f := g.newVar(t)
	return ir.Let([]ir.Binding{ir.Bind(f, g.callImport("sync.OnceValue", t, g.expr(t, size)))}, concat(ir.Apply(ir.Use(f)), ir.Apply(ir.Use(f))))
}

func (g *generator) parseNumber(size int) ir.Expr {
	var text ir.Expr = ir.IntShow.Of(g.expr(ir.Int, size-2))
	if g.risks(40) {
		text = g.expr(ir.String, size-1)
	}
	if g.chance(40) {
		return g.host.number.Of(text)
	}
	t := ir.TagOf(ir.String)
	return ir.Apply(ir.ImportRaising("strconv.Atoi", ir.FuncOf([]ir.Type{ir.String}, ir.Int), g.leaf(t)), text)
}

// readBytes shows the order in which an opaque value is changed.
func (g *generator) readBytes(size int) ir.Expr {
	h := g.host
	r := g.newVar(h.reader.Of())
	open := ir.Bind(r, g.opaque(h.open.Of(concat(g.expr(ir.String, size-3), ir.StringLit("z")))))
	return ir.Let([]ir.Binding{open}, ir.IntSubWrap.Of(h.next.Of(ir.Use(r)), h.next.Of(ir.Use(r))))
}

// exports offers Go some of the top-level variables.
func (g *generator) exports() {
	for i, v := range g.varsWhere(crosses) {
		if g.chance(40) {
			g.add(ir.Do(ir.Export("Export"+strconv.Itoa(i), ir.Use(v))))
		}
	}
}

func crosses(t ir.Type) bool {
	return !ofKind(ir.RefKind, ir.TagKind, ir.ContextKind, ir.RegionKind)(t) &&
		!slices.ContainsFunc(ir.TypeParts(t), func(t ir.Type) bool { return !crosses(t) })
}
