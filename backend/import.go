package backend

import (
	"slices"
	"strconv"
	"strings"

	"github.com/dave/jennifer/jen"
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// The backend never sees the Go type of an imported function. Where it needs one,
// to make an int of an int64 say, it writes a generic function and lets Go infer it.

// An adapterKey is shared by the imports or uses of a primitive that one adapter serves.
type adapterKey struct {
	declared *ir.Prim
	goName   string
	raising  bool
	typeArgs int // as a tuple, in facts.index
}

func (g *emitter) adapterKey(op *ir.Op) adapterKey {
	key := adapterKey{typeArgs: g.index.Of(ir.TupleOf(op.TypeArgs...))}
	if op.Prim.IsImport() {
		key.goName, key.raising = op.Prim.Go, len(op.Args) > 0
	} else {
		key.declared = op.Prim
	}
	return key
}

// foreignCall emits an import, or a use of a declared primitive.
func (p primCall) foreignCall() operand {
	fn := variableNamed(p.adapters[p.adapterKey(p.op)])
	if p.op.Prim.IsImport() && len(p.args) > 0 {
		return call(fn.code(), p.args...)
	} else if p.op.Prim.IsImport() {
		return fn
	}
	t := primType(p.op)
	s := p.signatureOf(stateless(), t)
	args := p.arrange(s, p.args)
	if directive := p.lineDirective(p.op.Pos); directive != nil {
		p.emit(directive)
	}
	return p.receive(s, s.apply(fn, args), p.hint)
}

// stateless returns a set of functions that need no state.
func stateless() callee { return callee{known: new(ir.Lambda)} }

// primType returns the type of the adapter for a declared primitive.
func primType(op *ir.Op) *ir.FuncType {
	t := ir.BindTypes(op.Prim.TypeParams, op.TypeArgs).Type(ir.FuncOf(op.Prim.Params, op.Prim.Result)).(*ir.FuncType)
	t.Conv.Raises = len(op.Prim.Raises) > 0
	return t
}

// foreignAdapters returns the functions through which the program calls Go.
func (g *emitter) foreignAdapters() (funcs []jen.Code) {
	for _, op := range g.foreign {
		key := g.adapterKey(op)
		if g.adapters[key] != "" {
			continue
		}
		goName := op.Prim.Go
		g.adapters[key] = g.names.global("call_" + goName[strings.LastIndexByte(goName, '.')+1:])
		var definition jen.Code
		switch {
		case goName == "":
			g.failf(op.Pos, `primitive %s has no Go function: end its declaration with = import "import/path.F"`, op.Prim.Name)
		case op.Prim.IsImport() && g.checkCrossing(op, op.TypeArgs[0]):
			definition = g.importAdapter(op)
		case !op.Prim.IsImport() && g.checkCrossing(op, ir.FuncOf(op.Prim.Params, op.Prim.Result)):
			definition = g.primAdapter(op)
		}
		funcs = append(funcs, g.atLine(declaredAt(op), jen.Func().Id(g.adapters[key]).Add(definition)))
	}
	return funcs
}

func (g *emitter) importAdapter(op *ir.Op) jen.Code {
	t := op.TypeArgs[0].(*ir.FuncType)
	c := g.inferredCall(op, t, nil, len(op.Args) > 0)
	c.panics = true
	b := g.newBridge()
	if len(op.Args) == 0 {
		return b.adapter(t, g.calleeOfType(t), c)
	}
	tag, param := b.param("tag", g.goType(ir.TagOf(ir.String)).code())
	c.failure = func(err operand) operand { return call(g.use("newException"), tag, call(err.code().Dot("Error"))) }
	return jen.Params(param).Add(g.goType(t).code()).Block(jen.Return(jen.Func().Add(b.adapter(t, g.calleeOfType(t), c))))
}

func (g *emitter) primAdapter(op *ir.Op) jen.Code {
	p := op.Prim
	c := g.inferredCall(op, ir.FuncOf(p.Params, p.Result), ir.BindTypes(p.TypeParams, op.TypeArgs), len(p.Raises) > 0)
	if len(p.Raises) > 0 {
		c.failure = func(err operand) operand {
			args := []operand{err}
			for _, tag := range p.Raises {
				args = append(args, compound(g.use(predefinedTags[tag])))
			}
			return call(g.use("exceptionNamed"), args...)
		}
	}
	return g.newBridge().adapter(primType(op), stateless(), c)
}

// inferredCall describes a call of the Go function of op, which has the type t
// under typeArgs, and one more result if it fails.
func (g *emitter) inferredCall(op *ir.Op, t *ir.FuncType, typeArgs ir.TypeSubst, fails bool) goCall {
	formals := term.WithoutUnits(t.Params)
	c := goCall{fn: g.goFunction(op, typeArgs.Types(formals)), line: g.lineDirective(declaredAt(op))}
	var params []converter
	for _, param := range formals {
		params = append(params, g.converter(param, typeArgs, true))
	}
	for _, result := range term.GoResults(t.Result) {
		convert := g.converter(result, typeArgs, false)
		c.results = append(c.results, func(b bridge, x operand) operand { return convert.apply(b, x) })
	}
	arity := [2]int{len(params), len(c.results)}
	if fails {
		arity[1]++
	}
	var witness jen.Code
	if slices.ContainsFunc(params, func(c converter) bool { return c.generic != "" }) {
		witness = jen.Id(g.witness(arity)).Call(c.fn)
	}
	c.args = func(b bridge, args []operand) (converted []operand) {
		var like []*local
		if witness != nil {
			b.emit(c.line)
			like = b.defineAll(slices.Repeat([]string{"like"}, len(params)), witness)
		}
		for i, param := range t.Params {
			if n := len(converted); !term.IsUnit(param) && params[n].generic != "" {
				converted = append(converted, params[n].apply(b, args[i], like[n].operand()))
			} else if !term.IsUnit(param) {
				converted = append(converted, params[n].apply(b, args[i]))
			}
		}
		return converted
	}
	return c
}

// witness returns the name of a function that takes any function with so many
// parameters and results, and returns a value of the type of each parameter.
func (g *emitter) witness(arity [2]int) string {
	if g.witnesses[arity] == "" {
		g.witnesses[arity] = g.names.global("paramsOf")
		var types, results []jen.Code
		for i := range arity[0] + arity[1] {
			types = append(types, jen.Id("T"+strconv.Itoa(i)))
			results = append(results, jen.Id("_").Add(types[i]))
		}
		g.declare(jen.Func().Id(g.witnesses[arity]).Types(jen.List(types...).Any()).
			Params(jen.Func().Add(funcSignature(types[:arity[0]], types[arity[0]:]))).Params(results[:arity[0]]...).Block(jen.Return()))
	}
	return g.witnesses[arity]
}

// A converter takes one argument to Go, or one result from there.
type converter struct {
	shape   *shape
	out     bool
	generic string // the function that does it, if the shape has type parameters
	shared  bool   // that function makes functions for Go to call
}

type converterKey struct {
	formal, actual int // in facts.index
	out            bool
}

func (g *emitter) converter(t ir.Type, typeArgs ir.TypeSubst, out bool) converter {
	key := converterKey{g.index.Of(t), g.index.Of(typeArgs.Type(t)), out}
	if c, ok := g.converters[key]; ok {
		return c
	}
	b, sh := g.newBridge(), &shaper{emitter: g, flexible: true, typeArgs: typeArgs}
	c := converter{shape: sh.shape(t, out), out: out, shared: out && g.survey(t).functions}
	if c.shape.loose {
		from, to := c.shape.goType, jen.Code(g.goType(c.shape.typ).code())
		name := "fromGo"
		if out {
			from, to, name = to, from, "toGo"
		}
		x, param := b.param("x", from)
		params := []jen.Code{param}
		if out {
			params = append(params, jen.Id("_").Add(to))
		}
		if c.shared {
			b.shared, param = b.param("from", jen.Op("*").Id(sharedType))
			params = append(params, param)
		}
		body := jen.Return(c.apply(b, x).code())
		c.generic = g.names.global(name)
		g.declare(jen.Func().Id(c.generic).Types(sh.typeParams...).Params(params...).Add(to).Block(body))
	}
	g.converters[key] = c
	return c
}

// apply converts x. A generic converter to Go needs a value like its result.
func (c converter) apply(b bridge, x operand, like ...operand) operand {
	switch {
	case c.generic != "" && c.shared:
		return call(jen.Id(c.generic), x, like[0], b.shared)
	case c.generic != "":
		return call(jen.Id(c.generic), append([]operand{x}, like...)...)
	case c.out:
		return b.toGo(c.shape, x)
	}
	return b.fromGo(c.shape, x)
}
