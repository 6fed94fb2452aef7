package backend

import (
	"slices"

	"github.com/dave/jennifer/jen"
	"github.com/tilia-ir/tilia/ir"
)

// A cellPool is the field of the state that serves the regions of one type.
type cellPool struct {
	of    ir.Type
	cell  string
	field string // empty until a region of the type is opened
	heap  string // the variable that stands for Go's heap; empty until needed
}

type openRegion struct {
	*local
	pool *cellPool
}

// regionTables are what the functions of a program share about regions.
type regionTables struct {
	pools      []*cellPool
	poolOf     map[string]*cellPool // by Go type of cell
	wiped      map[*cellPool]bool
	collected  map[*ir.TypeDecl]bool
	collectors map[[2]int]string // by the type arguments of region.collect

	sites       []jen.Code // the labels in a profile
	siteNumbers map[string]int
}

func newRegionTables(p *ir.Program) regionTables {
	return regionTables{
		poolOf: map[string]*cellPool{}, wiped: map[*cellPool]bool{},
		collected: collectedTypes(p), collectors: map[[2]int]string{}, siteNumbers: map[string]int{},
	}
}

// cellType returns the Go type of the cells in a region[t]. Nothing can be
// allocated in the region of a type that has no cells.
func (g *emitter) cellType(t ir.Type) string {
	if l := g.boxedLayout(t); l != nil {
		return l.cell
	}
	return g.goType(ir.Unit).name
}

func (g *emitter) boxedLayout(t ir.Type) *layout {
	if g.hasCells(t) {
		return g.layoutOf(dataDecl(t))
	}
	return nil
}

func (g *emitter) pool(t ir.Type) *cellPool {
	cell := g.cellType(t)
	if g.poolOf[cell] == nil {
		g.poolOf[cell] = &cellPool{of: t, cell: cell}
	}
	return g.poolOf[cell]
}

func (g *emitter) heapRegion(t ir.Type) operand {
	if g.isFlat(t) {
		return variableNamed(g.goType(ir.Unit).zero)
	}
	p := g.pool(t)
	if p.heap == "" {
		p.heap = g.names.global(p.cell + "Heap")
		g.declare(jen.Var().Id(p.heap).Add(g.use("region", jen.Id(p.cell))))
	}
	return operand{expr: jen.Op("&").Id(p.heap), precedence: unaryPrecedence}
}

// poolState returns the fields of the state that regions need, and the
// statements that set them up.
func (g *emitter) poolState() (fields, setup []jen.Code) {
	if g.recovers {
		fields = append(fields, jen.Id("regions").Add(g.use("regionStack")))
	}
	if len(g.pools) > 0 {
		fields = append(fields, jen.Id("budget").Add(g.use("budget")))
		setup = append(setup, state("budget").Dot("init").Call(jen.Lit(g.opts.RegionBudget)))
	}
	if g.opts.Profile != "" {
		fields = append(fields, jen.Id(profileField).Add(g.use("regionProfile")))
		setup = append(setup, state(profileField).Dot("init").Call(g.sites...))
	}
	for _, p := range g.pools {
		bytes, wipe := 1, false
		if l := g.boxedLayout(p.of); l != nil {
			if g.opts.Poison {
				setup = append(setup, state(p.field).Dot("poison").Op("=").Add(g.poisoner(l)))
			}
			bytes, wipe = l.cellBytes(), g.wipes(p)
		}
		fields = append(fields, jen.Id(p.field).Add(g.use("pool", jen.Id(p.cell))))
		setup = append(setup, state(p.field).Dot("init").Call(jen.Op("&").Add(state("budget")), jen.Lit(bytes), jen.Lit(wipe)))
	}
	return fields, setup
}

// wipes reports whether the cells of a pool can point out of their region.
func (g *emitter) wipes(p *cellPool) bool {
	wipe, known := g.wiped[p]
	if !known {
		wipe = slices.ContainsFunc(p.of.(*ir.Named).Decl.Cons, func(c *ir.Con) bool {
			return slices.ContainsFunc(c.Fields, func(t ir.Type) bool { return g.pointsOutside(t, p.of) })
		})
		g.wiped[p] = wipe
	}
	return wipe
}

// pointsOutside reports whether a field of type t can point to anything but
// another cell of the data type own.
func (g *emitter) pointsOutside(t, own ir.Type) bool {
	switch ir.KindOf(t) {
	case ir.IntKind, ir.WordKind, ir.FloatKind, ir.BoolKind:
		return false
	case ir.DataKind:
		if g.isFlat(t) {
			return slices.ContainsFunc(t.(*ir.Named).Decl.Cons, func(c *ir.Con) bool { return g.pointsOutside(&ir.TupleType{Elems: c.Fields}, own) })
		}
		return g.hasCells(t) && !ir.Identical(t, own)
	case ir.TupleKind:
		return slices.ContainsFunc(ir.TypeParts(t), func(t ir.Type) bool { return g.pointsOutside(t, own) })
	}
	return true
}

// allocate takes a cell from the region at. It is written out in line, since Go
// does not inline a method that does it. The index needs no bounds check.
func (f *function) allocate(at ir.Expr, l *layout, hint string) *local {
	r := f.variable(f.value(at), ir.TypeOf(at))
	if op, ok := at.(*ir.Op); ok && op.Prim == ir.RegionOnly && !f.opts.Poison && f.opts.Profile == "" {
		return f.define(hint, r.code().Dot("only").Call())
	}
	cell := f.declareVar(hint, pointerType("*"+l.cell))
	p := f.poolFor(ir.TypeOf(at))
	header := func(field string) *jen.Statement { return r.code().Dot(field) }
	left, last := func() *jen.Statement { return header("left") }, header("last")
	slow, fast := []jen.Code{cell.target().Op("=").Add(header("slow")).Call()}, []jen.Code{left().Op("--")}
	if c, ok := f.cursors[p]; ok {
		left, last = c.left.code, c.last.code()
		slow = append(slow, jen.List(c.left.target(), c.last.target()).Op("=").List(header("left"), header("last")))
		fast = []jen.Code{left().Op("--"), header("left").Op("=").Add(left())}
	}
	full := left().Op("==").Lit(0)
	if f.wipes(p) {
		full.Op("||").Add(header("collections")).Dot("Load").Call().Op("!=").Add(header("noticed"))
	}
	fast = append(fast, cell.target().Op("=").Op("&").Add(last).Dot("cells").Index(jen.Uint8().Call(jen.Op("^").Add(left()))))
	f.emit(jen.If(full).Block(slow...).Else().Block(fast...))
	if f.opts.Profile != "" {
		f.emit(r.code().Dot("note").Call(jen.Lit(1)))
	}
	return cell
}

// onRegion measures, rewinds or resets a region.
func (p primCall) onRegion() operand {
	switch {
	case p.erased(p.types[0]):
		if p.discard(p.args...); p.op.Prim == ir.RegionLevel {
			return p.define(p.hint, jen.Int64().Call(jen.Lit(0))).fresh()
		}
	case p.op.Prim == ir.RegionLevel:
		return p.define(p.hint, jen.Int64().Call(field(p.variableArg(0), "size").code().Call())).fresh()
	case p.op.Prim == ir.RegionRewind:
		p.emit(field(p.variableArg(0), "rewind").code().Call(p.args[1].code()))
	default:
		p.emit(field(p.variableArg(0), "reset").code().Call())
	}
	return p.unit()
}

func (f *function) letRegion(e *ir.LetRegion, to destination) (falls bool) {
	outer := len(f.regions)
	for _, v := range e.Regions {
		if f.erased(v.Type) {
			continue
		}
		p := f.pool(ir.TypeParts(v.Type)[0])
		if p.field == "" {
			p.field = p.cell + "Pool"
			f.pools = append(f.pools, p)
		}
		r := f.define(v.Name, state(p.field).Dot("open").Call())
		if f.opts.Profile != "" {
			f.watch(v, r)
		}
		if f.recovers {
			f.emit(state("regions").Dot("push").Call(r.code()))
		}
		f.vars[v], f.regions = r, append(f.regions, openRegion{r, p})
	}
	if len(f.regions) == outer {
		return f.statement(e.Body, to)
	}
	inner := to
	if to.returns {
		inner = f.destinationFor(ir.TypeOf(e), "result")
	}
	if falls = f.guarded(e.Body, inner); falls {
		f.closeRegions(outer)
	}
	f.regions = f.regions[:outer]
	if falls && to.returns {
		return f.deliver(f.delivered(inner), to)
	}
	return falls
}

// maxInlineCloses is the most regions that each raise closes for itself.
const maxInlineCloses = 2

// guarded emits the body of a letregion. Where a raise would have many regions to
// close, the body gets a handler that does it once for all.
func (f *function) guarded(body ir.Expr, to destination) (falls bool) {
	closes := 0
	if f.handler != nil {
		closes = len(f.regions) - f.handler.regions
	} else if f.sig.raises {
		closes = len(f.regions)
	}
	if closes <= maxInlineCloses {
		return f.statement(body, to)
	}
	raised := ir.NewVar("raised", ir.Exn)
	f.uses[raised]++
	return f.try(&ir.Try{Body: body, Var: raised, Handler: &ir.Raise{X: ir.Use(raised)}, Direct: true}, to)
}

// closeRegions emits the closing of all but the first keep open regions.
func (f *function) closeRegions(keep int) {
	for _, r := range slices.Backward(f.regions[keep:]) {
		if f.recovers {
			f.emit(state("regions").Dot("pop").Call())
		} else {
			f.emit(state(r.pool.field).Dot("close").Call(r.code()))
		}
	}
}
