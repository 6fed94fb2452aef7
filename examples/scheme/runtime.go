package main

import (
	"bytes"
	"context"
	_ "embed"
	"go/token"
	"slices"
	"strings"
	"text/template"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/flow"
	"github.com/tilia-ir/tilia/passes/infer"
)

//go:embed runtime.tmpl
var runtimeSource string

// identities says which values can be told from their copies, at the cost of an allocation.
type identities struct {
	Pairs      bool // are refs
	Procedures bool // are wrapped, in the kind identifiedKind
}

// A runtime has the kinds of Scheme's values, and its primitives as functions of the IR.
type runtime struct {
	identities    identities
	types         []*ir.TypeDecl
	helpers       []ir.Binding // whose names start with an underscore
	intern        *ir.Var
	sameProcedure *ir.Lambda
	primitives    map[string]*ir.Lambda
	pair          ir.Type
}

var (
	symbolKind     = &ir.TupleType{Elems: []ir.Type{ir.Int}, Labels: []string{"symbol"}}
	charKind       = &ir.TupleType{Elems: []ir.Type{ir.Int}, Labels: []string{"char"}}
	variadicKind   = &ir.TupleType{Elems: []ir.Type{procedureKind(1)}, Labels: []string{"variadic"}}
	identifiedKind = &ir.TupleType{Elems: []ir.Type{ir.Dyn, ir.RefOf(ir.Unit)}, Labels: []string{"code", "identity"}}
	pairFields     = ir.TupleOf(ir.Dyn, ir.Dyn)
)

func procedureKind(arity int) ir.Type {
	return ir.FuncOf(slices.Repeat([]ir.Type{ir.Dyn}, arity), ir.Dyn)
}

func newRuntime(fset *token.FileSet, ids identities) (*runtime, error) {
	var src bytes.Buffer
	tmpl, err := template.New("").Funcs(template.FuncMap{"words": strings.Fields}).Parse(runtimeSource)
	if err == nil {
		err = tmpl.Execute(&src, ids)
	}
	if err != nil {
		return nil, err
	}
	prog, err := ir.Parse(fset, "runtime.til", src.Bytes())
	if err != nil {
		return nil, err
	}
	typed, err := passes.Pipeline{infer.Pass(infer.Options{})}.Run(context.Background(), prog)
	if err != nil {
		return nil, err
	}
	rt := &runtime{identities: ids, types: typed.Program.Types, primitives: map[string]*ir.Lambda{}}
	for _, b := range typed.Program.Bindings {
		funs := ir.Functions(b)
		if len(funs) > 0 && !strings.HasPrefix(funs[0].Var.Name, "_") {
			rt.primitives[funs[0].Var.Name] = funs[0].Lambda
			continue
		}
		if rt.helpers = append(rt.helpers, b); len(funs) > 0 && funs[0].Var.Name == "_intern" {
			rt.intern = funs[0].Var
		} else if len(funs) > 0 && funs[0].Var.Name == "_same_procedure" {
			rt.sameProcedure = funs[0].Lambda
		}
	}
	rt.pair = rt.primitives["car"].Params[0].Type
	return rt, nil
}

// unit returns the one value of a kind such as null.
func (rt *runtime) unit(name string) *ir.Op {
	return ir.DynOf.Of(rt.types[slices.IndexFunc(rt.types, func(d *ir.TypeDecl) bool { return d.Name == name })].Cons[0].Of())
}

// describe names a kind for a message.
func (rt *runtime) describe(kind ir.Type) string {
	if ir.Identical(kind, rt.pair) {
		return "a pair"
	}
	return map[string]string{
		"int": "an integer", "float": "a number", "string": "a string", "array[dyn]": "a vector",
		symbolKind.String(): "a symbol", charKind.String(): "a character",
	}[kind.String()]
}

// needed finds whether p, whose pairs are refs, may change a pair or compare two with eq?,
// and whether it may compare two procedures.
func (rt *runtime) needed(p *ir.Program, info *flow.Info) identities {
	needs := identities{Procedures: info.Reached(rt.sameProcedure.Body)}
	ir.Inspect(p.Body(), func(e ir.Expr) bool {
		if op, ok := e.(*ir.Op); ok && len(op.TypeArgs) == 1 {
			kind := op.TypeArgs[0]
			uses := op.Prim == ir.RefSet && ir.Identical(kind, pairFields) || op.Prim == ir.Eq && ir.Identical(kind, rt.pair)
			needs.Pairs = needs.Pairs || uses && info.Reached(op)
		}
		return !needs.Pairs
	})
	return needs
}
