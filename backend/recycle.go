package backend

import (
	"maps"
	"strconv"

	"github.com/dave/jennifer/jen"
	"github.com/tilia-ir/tilia/ir"
)

// sharesField counts the references to a cell beyond the first. It is negative in a
// cell that is never recycled, and nothing writes to it there. A count that overflows
// turns negative, and so leaves its cell to the collector.
const sharesField = "shares"

// maxSpareBytes bounds the freed cells of one type that a state keeps.
const maxSpareBytes = 1 << 20

// A recycler is what serves a data type whose references are counted. Its freed cells
// are on a list in the state, and point to nothing else.
type recycler struct {
	link        string // the field of a cell for the next on that list
	spare, take string // the state's field for the list, and its method that gives a cell
}

// newRecycler finds room for a count and a link in the cells of l.
func newRecycler(l *layout) *recycler {
	l.extraBytes += 4
	link := l.slots.assign([]*goType{l.typ})[0]
	return &recycler{link: "f" + strconv.Itoa(link), spare: l.cell + "Spare", take: l.cell + "New"}
}

// countedTypes returns the data types whose references p counts. It leaves out those that
// are ever made with a hole.
func countedTypes(p *ir.Program) map[*ir.TypeDecl]bool {
	counted, holed := map[*ir.TypeDecl]bool{}, map[*ir.TypeDecl]bool{}
	ir.Inspect(p.Body(), func(e ir.Expr) bool {
		switch e := e.(type) {
		case *ir.Op:
			if e.Prim.IsRefcount() && dataDecl(e.TypeArgs[0]) != nil {
				counted[dataDecl(e.TypeArgs[0])] = true
			}
		case *ir.Extend:
			holed[e.Con.Decl] = true
		}
		return true
	})
	maps.DeleteFunc(counted, func(d *ir.TypeDecl, _ bool) bool { return holed[d] })
	return counted
}

// declareRecycler writes the methods for the counted cells of l, each small enough for
// Go to inline.
func (g *emitter) declareRecycler(l *layout) {
	r, c := l.recycler, operand{expr: jen.Id("c")}
	shares, link := field(c, sharesField), field(c, r.link)
	method := func(name string) *jen.Statement { return jen.Func().Params(jen.Id("c").Add(l.typ.code())).Id(name) }
	test := func(op string) jen.Code {
		condition := binary(shares, op, integer(0))
		if l.nilCon != nil {
			condition = binary(binary(c, "!=", constant(jen.Nil())), "&&", condition)
		}
		return condition.code()
	}
	spares := r.spare + "s"
	g.spares = append(g.spares, jen.Id(r.spare).Add(l.typ.code()), jen.Id(spares).Int())
	g.declare(jen.Func().Params(stateParam()).Id(r.take).Params().Add(l.typ.code()).Block(
		jen.Id("c").Op(":=").Add(state(r.spare)),
		jen.If(jen.Id("c").Op("==").Nil()).Block(jen.Return(jen.New(jen.Id(l.cell)))),
		jen.List(state(r.spare), link.code()).Op("=").List(link.code(), jen.Nil()),
		state(spares).Op("--"),
		jen.Return(jen.Id("c"))))
	g.declare(method("retain").Params().Block(jen.If(test(">=")).Block(shares.code().Op("++"))))
	g.declare(method("release").Params().Bool().Block(
		jen.If(test(">")).Block(shares.code().Op("--"), jen.Return(jen.False())),
		jen.Return(test("=="))))
	overwrite := func(name string, x jen.Code) jen.Code {
		return jen.Op("*").Id("c").Op("=").Id(l.cell).Values(jen.Id(name).Op(":").Add(x))
	}
	free := overwrite(freedField, jen.True())
	if !g.opts.Poison {
		free = jen.If(state(spares).Op("<").Lit(maxSpareBytes/l.cellBytes())).Block(
			overwrite(r.link, state(r.spare)), state(r.spare).Op("=").Id("c"), state(spares).Op("++"))
	}
	g.declare(method("free").Params(stateParam()).Block(free))
}

// count emits one of the primitives that count references.
func (p primCall) count() operand {
	if !p.counted[dataDecl(p.types[0])] {
		if p.op.Prim == ir.RefcountRetain {
			return p.args[0]
		}
		if p.discard(p.args[0]); p.op.Prim == ir.RefcountFree {
			return p.unit()
		}
		return constant(jen.False())
	}
	x := p.variableArg(0)
	p.emit(p.checkLive(p.types[0], x)...)
	switch p.op.Prim {
	case ir.RefcountRetain:
		p.emit(x.code().Dot("retain").Call())
		return x
	case ir.RefcountRelease:
		return p.define("last", x.code().Dot("release").Call()).fresh()
	}
	p.emit(x.code().Dot("free").Call(jen.Id(stateName)))
	return p.unit()
}
