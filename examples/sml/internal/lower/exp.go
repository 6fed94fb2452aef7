package lower

import (
	"fmt"
	"slices"

	"github.com/tilia-ir/tilia/examples/sml/internal/core"
	"github.com/tilia-ir/tilia/examples/sml/internal/syntax"
	"github.com/tilia-ir/tilia/examples/sml/internal/types"
	"github.com/tilia-ir/tilia/ir"
)

func (l *lowerer) exp(x core.Exp) ir.Expr {
	switch x := x.(type) {
	case *core.Const:
		return &ir.Lit{Origin: origin(x.Node), Value: x.Value}
	case *core.Use:
		return l.use(x)
	case *core.Record:
		var b block
		elems := l.fields(&b, x)
		return ir.Let(b, l.record(origin(x.Node), x.Type, elems))
	case *core.Selector:
		return l.expand(x.Node, x, x.From)
	case *core.List:
		return l.list(x)
	case *core.App:
		return l.apply(origin(x.Node), x.Fn, x.Arg)
	case *core.Fn:
		return l.fn(x)
	case *core.Case:
		return l.match(x.Node, []ir.Expr{l.exp(x.X)}, x.Rules)
	case *core.If:
		return l.conditional(x)
	case *core.While:
		return l.while(x)
	case *core.Let:
		return ir.Let(l.decs(x.Decs), l.exp(x.Body))
	case *core.Raise:
		return &ir.Raise{Origin: origin(x.Node), X: l.exp(x.X), Type: l.typ(x.Type)}
	case *core.Handle:
		return l.handle(x)
	}
	panic(fmt.Sprintf("unknown expression %T", x))
}

// conditional leaves out the branch that is not for this program, where the
// library asks whether it is resumable.
func (l *lowerer) conditional(x *core.If) ir.Expr {
	if app, ok := x.Cond.(*core.App); ok {
		if f, ok := app.Fn.(*core.Use); ok && f.Def == core.Def(core.Resumable) && !l.resumable {
			return l.exp(x.Else)
		}
	}
	return ir.At(origin(x.Node), ir.If(l.exp(x.Cond), l.exp(x.Then), l.exp(x.Else)))
}

// fields returns the fields of a record in the order of its type. If they are
// written in another order, it evaluates them in b.
func (l *lowerer) fields(b *block, x *core.Record) []ir.Expr {
	sorted := slices.IsSortedFunc(x.Fields, func(f, g syntax.Field[core.Exp]) int { return ir.CompareLabels(f.Label, g.Label) })
	elems := make([]ir.Expr, len(x.Fields))
	for i, f := range x.Fields {
		if sorted {
			elems[i] = l.exp(f.Value)
		} else {
			at := x.Type.Field(f.Label)
			elems[at] = b.atom(l.exp(f.Value), l.typ(x.Type.Args[at]))
		}
	}
	return elems
}

// listChunk is how deeply the cells of a list expression may nest.
const listChunk = 64

func (l *lowerer) list(x *core.List) ir.Expr {
	var b block
	o, args := origin(x.Node), []ir.Type{l.typ(x.Elem)}
	elems := make([]ir.Expr, len(x.Elems))
	for i, elem := range x.Elems {
		if elems[i] = l.exp(elem); len(elems) > listChunk {
			elems[i] = b.atom(elems[i], args[0])
		}
	}
	var list ir.Expr = &ir.Construct{Origin: o, Con: l.con(types.Nil), TypeArgs: args}
	for i, elem := range slices.Backward(elems) {
		list = &ir.Construct{Origin: o, Con: l.con(types.Cons), TypeArgs: args, Args: []ir.Expr{elem, list}}
		if i > 0 && i%listChunk == 0 {
			list = b.atom(list, ir.TypeOf(list))
		}
	}
	return ir.Let(b, list)
}

func (l *lowerer) while(x *core.While) ir.Expr {
	o, loop := origin(x.Node), &ir.Label{Name: "while", Type: ir.Unit}
	cond := l.exp(x.Cond)
	round := ir.Let([]ir.Binding{ir.Do(l.exp(x.Body))}, &ir.Jump{Origin: o, Label: loop})
	test := ir.At(o, ir.If(cond, round, &ir.Tuple{Origin: o}))
	return &ir.Join{Origin: o, Points: []ir.Point{{Label: loop, Body: test}}, Body: &ir.Jump{Origin: o, Label: loop}}
}

func (l *lowerer) fn(x *core.Fn) *ir.Lambda {
	o, rules := origin(x.Node), x.Rules
	params := make([]*ir.Var, len(rules.Params))
	var body ir.Expr
	if only := rules.List[0]; len(rules.List) == 1 && !slices.ContainsFunc(only.Pats, refutable) {
		var b block
		for i, p := range only.Pats {
			if v, ok := p.(*core.VarPat); ok {
				params[i], p = l.declare(v.Var), v.As
			} else {
				params[i] = &ir.Var{Origin: o, Name: "arg", Type: l.typ(rules.Params[i])}
			}
			l.destructure(&b, p, use(o, params[i]))
		}
		body = ir.Let(b, l.exp(only.Body))
	} else {
		for i, t := range rules.Params {
			params[i] = &ir.Var{Origin: o, Name: "arg", Type: l.typ(t)}
		}
		body = l.match(x.Node, ir.Uses(params), rules)
	}
	for _, p := range slices.Backward(params[1:]) {
		body = &ir.Lambda{Origin: o, Params: []*ir.Var{p}, Body: body}
	}
	return &ir.Lambda{Origin: o, Params: params[:1:1], Body: body}
}
