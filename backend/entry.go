package backend

import (
	"slices"

	"github.com/dave/jennifer/jen"
	"github.com/tilia-ir/tilia/ir"
)

// Every function that prints, opens a region or reads a top-level value of its run
// is passed a state. Each entry from Go makes a new one, so goroutines share no pool.
const (
	stateName, stateType, newStateName = "rt", "state", "newState"

	sharedType = "shared" // what the states of one run have in common, and their field for it
	topName    = "top"    // the shared of a package with exports, which has only one run
	runName    = "run"    // runs the top-level code, in a package that does not export Run
)

func stateParam() jen.Code { return jen.Id(stateName).Op("*").Id(stateType) }

func state(field string) *jen.Statement { return jen.Id(stateName).Dot(field) }

func sharedField(name string) *jen.Statement { return state(sharedType).Dot(name) }

// entry returns the functions through which Go runs the program.
func (g *emitter) entry(steps []string) (decls []jen.Code) {
	name, shared := runName, jen.New(jen.Id(sharedType))
	doc := " runs the program. Its error is an uncaught exception or a failed write."
	if len(g.exports) > 0 {
		shared, doc = jen.Op("&").Id(topName), " runs the top-level code, unless it has run. The program prints to the\n// writers of the first call."
	} else if g.opts.Package != "main" {
		name = "Run"
	}
	var calls []jen.Code
	for _, step := range steps {
		calls = append(calls, jen.Id(step).Call(jen.Id(stateName)))
	}
	body := []jen.Code{
		jen.Id(stateName).Op(":=").Id(newStateName).Call(shared),
		jen.List(sharedField("stdout").Dot("w"), sharedField("stderr").Dot("w")).Op("=").List(jen.Id("stdout"), jen.Id("stderr")),
		jen.Id("e").Op(":=").Add(g.use("catch")).Call(jen.Func().Params().Block(calls...)),
		jen.Return(g.profiled(g.use("outcome").Call(jen.Id("e"), jen.Op("&").Add(sharedField("stdout")), jen.Op("&").Add(sharedField("stderr"))))),
	}
	if len(g.exports) > 0 {
		once := g.names.global("topRun")
		g.declare(jen.Var().Defs(jen.Id(topName).Id(sharedType), jen.Id(once).Add(g.use("onlyRun"))))
		body = []jen.Code{jen.Return(jen.Id(once).Dot("do").Call(jen.Func().Params().Error().Block(body...)))}
	}
	if stderr := jen.Qual("os", "Stderr"); g.opts.Package == "main" {
		decls = append(decls, jen.Func().Id("main").Params().Block(g.use("paced").Call(jen.Func().Params().Block(
			jen.If(jen.Err().Op(":=").Id(name).Call(jen.Qual("os", "Stdout"), stderr), jen.Err().Op("!=").Nil()).Block(
				jen.Add(stderr).Dot("WriteString").Call(jen.Err().Dot("Error").Call().Op("+").Lit("\n")),
				jen.Qual("os", "Exit").Call(jen.Lit(1)))))))
	}
	return append(decls, jen.Comment("// "+g.names.respell(name, g.opts.Prefix)+doc).Line().
		Func().Id(name).Params(jen.List(jen.Id("stdout"), jen.Id("stderr")).Qual("io", "Writer")).Error().Block(body...))
}

// stateDecls returns the state type and what goes with it.
func (g *emitter) stateDecls() []jen.Code {
	poolFields, poolSetup := g.poolState()
	localFields, localSetup := g.localState()
	shared := jen.Id(sharedType).Op("*").Id(sharedType)
	body := []jen.Code{jen.Id(stateName).Op(":=").Op("&").Id(stateType).Values(jen.Id(sharedType).Op(":").Id("s"))}
	streams := jen.List(jen.Id("stdout"), jen.Id("stderr")).Add(g.use("output"))
	return []jen.Code{
		jen.Comment("A state belongs to one call from Go.").Line().Type().Id(stateType).Struct(slices.Concat([]jen.Code{shared}, localFields, poolFields, g.spares)...),
		jen.Comment("A shared belongs to one run.").Line().Type().Id(sharedType).Struct(append([]jen.Code{streams}, g.runValues...)...),
		jen.Func().Id(newStateName).Params(jen.Id("s").Op("*").Id(sharedType)).Op("*").Id(stateType).Block(
			append(slices.Concat(body, localSetup, poolSetup), jen.Return(jen.Id(stateName)))...),
	}
}

func (g *emitter) localField(v *ir.Var) string { return "local_" + g.globals[v] }

// localState returns the cells of the local refs, and the code that fills them.
func (g *emitter) localState() (fields, setup []jen.Code) {
	g.names.startFunction()
	f := g.newFunction(nil)
	setup, _ = f.body(func() bool {
		for _, val := range g.localRefs {
			name := g.localField(val.Var)
			fields = append(fields, jen.Id(name).Add(g.goType(ir.TypeParts(val.Var.Type)[0]).code()))
			f.emit(state(name).Op("=").Add(f.value(ir.LocalRefContent(val)).code()))
		}
		return true
	})
	return fields, setup
}
