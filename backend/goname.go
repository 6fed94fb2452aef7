package backend

import (
	"cmp"
	"go/token"
	"regexp"
	"strings"

	"github.com/dave/jennifer/jen"
	"github.com/tilia-ir/tilia/ir"
)

// A Go name in a program is only ever written out from its checked parts, so it
// cannot bring other text into the output.

// importPathPattern is the go command's rule for a path that is not relative.
var importPathPattern = regexp.MustCompile(`^\w[\w~+-]*(\.[\w~+-]+)*(/[\w~+-]+(\.[\w~+-]+)*)*$`)

func (g *emitter) isGoName(name string) bool {
	return token.IsIdentifier(name) && name != "_" && name != "init" && name != "main" && !strings.HasPrefix(name, g.opts.Prefix)
}

// qualified reads "name" or "import/path.Name", and returns nil for anything else.
func (g *emitter) qualified(text string) *jen.Statement {
	dot := strings.LastIndexByte(text, '.')
	name := text[dot+1:]
	if dot < 0 && g.isGoName(name) {
		return jen.Id(g.names.handWritten(name))
	}
	importPath := text[:max(dot, 0)]
	if !token.IsIdentifier(name) || !token.IsExported(name) || !importPathPattern.MatchString(importPath) || importPath == "C" {
		return nil
	}
	g.importPackage(importPath)
	return jen.Qual(importPath, name)
}

// instantiate gives a generic Go function or type its type arguments.
func (g *emitter) instantiate(generic *jen.Statement, typeArgs []ir.Type) *jen.Statement {
	var args []jen.Code
	for _, t := range g.goTypes(typeArgs) {
		args = append(args, t.code())
	}
	return generic.Types(args...)
}

// goFunction returns the Go function of an import or a declared primitive whose
// parameters have the given types. A method takes its type arguments from the first.
func (g *emitter) goFunction(op *ir.Op, params []ir.Type) jen.Code {
	text := op.Prim.Go
	if inner, isMethod := strings.CutPrefix(text, "("); !isMethod {
		if fn := g.qualified(text); fn != nil && op.Prim.IsImport() {
			return fn
		} else if fn != nil {
			return g.instantiate(fn, op.TypeArgs)
		}
	} else if receiver, method, _ := strings.Cut(inner, ")."); g.isGoName(method) && len(params) > 0 {
		base := strings.TrimPrefix(receiver, "*")
		if t := g.qualified(base); t != nil {
			if ir.KindOf(params[0]) == ir.OpaqueKind {
				t = g.instantiate(t, ir.TypeParts(params[0]))
			}
			return jen.Parens(jen.Op(receiver[:len(receiver)-len(base)]).Add(t)).Dot(g.names.handWritten(method))
		}
	}
	g.failf(declaredAt(op), `%q does not name a Go function: write "f", "import/path.F" or, with a receiver among the parameters, "(*import/path.T).M"`, text)
	return jen.Nil()
}

// declaredAt returns where the Go name of op was written.
func declaredAt(op *ir.Op) token.Pos { return cmp.Or(op.Prim.Pos, op.Pos) }

var typePrefixPattern = regexp.MustCompile(`^(\*|\[\])*`)

// boundType returns the Go type that the opaque type t stands for.
func (g *emitter) boundType(t *ir.Named) jen.Code {
	d := t.Decl
	prefix := typePrefixPattern.FindString(d.Go)
	named := g.qualified(d.Go[len(prefix):])
	switch {
	case d.Go == "":
		g.failf(d.Pos, `type %s stands for no Go type: bind it, as in type %s = import "*import/path.T"`, d.Name, d.Name)
	case named == nil:
		g.failf(d.Pos, `%q does not name a Go type: write "t" or "import/path.T", perhaps after * or []`, d.Go)
	default:
		return jen.Op(prefix).Add(g.instantiate(named, t.Args))
	}
	return jen.Any()
}

func (g *emitter) opaqueType(t *ir.Named) *goType {
	gt := pointerType(g.names.global(t.Decl.Name))
	if !strings.HasPrefix(t.Decl.Go, "*") {
		gt.zero, gt.bytes = "*new("+gt.name+")", 3*wordBytes // a guess, which only weighs pages against the budget
	}
	g.types[g.index.Of(t)] = gt
	g.declare(jen.Type().Id(gt.name).Op("=").Add(g.boundType(t)))
	return gt
}
