package backend

import (
	"go/token"
	"slices"
	"strconv"

	"github.com/dave/jennifer/jen"
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// export stores an exported value where its Go function will find it.
func (p primCall) export() operand {
	slot := p.exported[p.op.Prim]
	p.emit(jen.Id(slot).Op("=").New(p.typeArg().code()), jen.Op("*").Id(slot).Op("=").Add(p.args[0].code()))
	return p.unit()
}

// claim takes an exported Go name for what is declared at pos.
func (g *emitter) claim(name, what string, pos token.Pos) string {
	if earlier, taken := g.claims[name]; taken {
		g.failf(pos, "%s and %s would both be called %s in Go; rename one", what, earlier, name)
	}
	g.claims[name] = what
	if at := g.prog.Position(pos); at.IsValid() {
		g.claims[name] += " (" + at.String() + ")"
	}
	return name
}

// nameWrappers must come before any shape is made.
func (g *emitter) nameWrappers() {
	for _, d := range g.wrapped {
		g.wrappers[d] = g.claim(exportedName(d.Name, "Data"), "type "+d.Name, d.Pos)
	}
}

// api returns the exported declarations of the package.
func (g *emitter) api() (decls []jen.Code) {
	for _, op := range g.exports {
		name, t := op.Prim.Go, op.TypeArgs[0]
		switch {
		case g.exported[op.Prim] != "": // a pass has copied it into several branches
		case !token.IsIdentifier(name) || !token.IsExported(name):
			g.failf(op.Pos, "cannot export %q: Go needs an identifier that starts with a capital", name)
		case g.checkCrossing(op, t):
			g.claim(name, "export "+name, op.Pos)
			g.exported[op.Prim] = g.names.global("export" + name)
			g.declare(jen.Var().Id(g.exported[op.Prim]).Op("*").Add(g.goType(t).code()))
			decls = append(decls, g.exportedFunction(op))
		}
	}
	for _, d := range g.wrapped {
		name := g.wrappers[d]
		decls = append(decls, jen.Commentf("%s is the data type %s.", name, identifierAsWritten(d.Name)).Line().
			Type().Id(name).Struct(jen.Id(wrappedField).Add(g.goType(d.Of()).code())))
		for _, c := range d.Cons {
			decls = append(decls, g.constructorAPI(c)...)
		}
	}
	return decls
}

// exportedFunction returns the Go function that calls the value of op or, if that
// is no function, returns it.
func (g *emitter) exportedFunction(op *ir.Op) jen.Code {
	name, slot := op.Prim.Go, variableNamed(g.exported[op.Prim])
	t, isFunction := op.TypeArgs[0].(*ir.FuncType)
	doc := "%s calls the function that the program exports under this name."
	if !isFunction {
		t, doc = ir.FuncOf(nil, op.TypeArgs[0]), "%s returns the value that the program exports under this name."
	}
	first := func(err operand) (checks []jen.Code) {
		if g.opts.Package != "main" {
			start := jen.Id(runName).Call(jen.Qual("os", "Stdout"), jen.Qual("os", "Stderr"))
			checks = append(checks, jen.If(err.code().Op("=").Add(start), err.code().Op("!=").Nil()).Block(jen.Return()))
		}
		missing := err.code().Op("=").Add(g.use("notExported")).Call(jen.Lit(name))
		return append(checks, jen.If(slot.code().Op("==").Nil()).Block(missing, jen.Return()))
	}
	definition := g.newBridge().entry((&shaper{emitter: g}).shape(t, true), g.paramNames(op.Args[0]), first, func(b bridge, args []operand) operand {
		value := b.define("exported", unary("*", slot).code()).operand()
		if isFunction {
			return b.callIR(t, value, args)
		}
		return value
	})
	return jen.Commentf(doc, name).Line().Comment("The error is an uncaught exception.").Line().Func().Id(name).Add(definition)
}

// paramNames returns the names of the parameters that Go sees of fn, if they show.
func (g *emitter) paramNames(fn ir.Expr) (names []string) {
	l, _ := fn.(*ir.Lambda)
	if id, ok := fn.(*ir.Ident); ok {
		l = g.definitions[id.Var]
	}
	if l == nil {
		return nil
	}
	for _, v := range l.Params {
		if !term.IsUnit(v.Type) {
			names = append(names, v.Name)
		}
	}
	return names
}

// wrappedField is the one field of a wrapper.
const wrappedField = "value"

// unwrap returns the value in a wrapper for d.
func (b bridge) unwrap(d *ir.TypeDecl, wrapper operand) operand {
	x := field(wrapper, wrappedField)
	if l := b.layoutOf(d); l.cell != "" && l.nilCon == nil {
		return call(b.use("constructed"), x, constant(jen.Lit(b.wrappers[d])))
	}
	return x
}

// constructorAPI returns the test for c and, if its fields can cross, its
// constructor and accessor.
func (g *emitter) constructorAPI(c *ir.Con) []jen.Code {
	wrapper, name := g.wrappers[c.Decl], exportedName(c.Name, "Con"+strconv.Itoa(c.Index))
	g.claim(wrapper+name, "constructor "+c.Name, c.Decl.Pos)
	b := g.newBridge()
	v, receiver := b.param("v", jen.Id(wrapper))
	decls := []jen.Code{jen.Commentf("Is%s reports whether v was made by %s.", name, identifierAsWritten(c.Name)).Line().
		Func().Params(receiver).Id("Is" + name).Params().Bool().Block(jen.Return(b.madeBy(c, b.unwrap(c.Decl, v))))}
	if !g.canCross(c.Fields) {
		return decls
	}
	decls = append(decls, jen.Commentf("%s%s applies the constructor %s.", wrapper, name, identifierAsWritten(c.Name)).Line().
		Func().Id(wrapper+name).Add(g.constructorFunction(c)))
	if len(c.Fields) > 0 {
		decls = append(decls, jen.Commentf("As%s returns the fields of v, if it was made by %s.", name, identifierAsWritten(c.Name)).Line().
			Add(g.accessor(c, name)))
	}
	return decls
}

// madeBy returns the test that c made x.
func (b bridge) madeBy(c *ir.Con, x operand) jen.Code {
	switch l := b.layoutOf(c.Decl); {
	case c == l.nilCon:
		return x.code().Op("==").Nil()
	case l.cell == "" || l.tagged:
		return l.discriminant(x.code()).Op("==").Add(l.caseOf(c))
	}
	return x.code().Op("!=").Nil()
}

func (g *emitter) constructorFunction(c *ir.Con) jen.Code {
	b, wrapper := g.newBridge(), jen.Id(g.wrappers[c.Decl])
	var params []jen.Code
	var args []operand
	for _, s := range (&shaper{emitter: g}).shapes(c.Fields, false) {
		x, param := b.param("field", s.goType)
		params, args = append(params, param), append(args, b.fromGo(s, x))
	}
	return jen.Params(params...).Add(wrapper).Block(b.statements(func(b bridge) {
		var x operand
		if len(args) == 0 {
			x = b.construct(&ir.Construct{Con: c}, "cell")
		} else {
			x = b.cell(c, g.layoutOf(c.Decl).fields[c.Index], args, nil, "cell").operand()
		}
		b.emit(jen.Return(jen.Add(wrapper).Values(x.code())))
	})...)
}

func (g *emitter) accessor(c *ir.Con, name string) jen.Code {
	b := g.newBridge()
	v, receiver := b.param("v", jen.Id(g.wrappers[c.Decl]))
	var results, values []jen.Code
	for i, s := range (&shaper{emitter: g}).shapes(c.Fields, true) {
		_, result := b.param("field", s.goType)
		x := field(field(v, wrappedField), g.layoutOf(c.Decl).fields[c.Index][i])
		results, values = append(results, result), append(values, b.toGo(s, x).code())
	}
	_, ok := b.param("ok", jen.Bool())
	return jen.Func().Params(receiver).Id("As"+name).Params().Params(append(slices.Clip(results), ok)...).Block(
		jen.If(jen.Op("!").Add(v.code()).Dot("Is"+name).Call()).Block(jen.Return()),
		jen.Return(append(values, jen.True())...))
}
