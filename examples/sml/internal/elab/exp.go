package elab

import (
	"slices"

	"github.com/tilia-ir/tilia/examples/sml/internal/core"
	"github.com/tilia-ir/tilia/examples/sml/internal/syntax"
	"github.com/tilia-ir/tilia/examples/sml/internal/types"
)

// expAt elaborates an expression that must have the type want.
func (e *Elaborator) expAt(s *env, x syntax.Exp, phrase string, want types.Type) core.Exp {
	exp, t := e.exp(s, x)
	expect(x.At(), phrase, t, want)
	return exp
}

func (e *Elaborator) condition(s *env, x syntax.Exp) core.Exp {
	return e.expAt(s, x, "this condition", types.Bool.Of())
}

func (e *Elaborator) exp(s *env, x syntax.Exp) (core.Exp, types.Type) {
	switch x := x.(type) {
	case *syntax.ConstExp:
		return e.constant(x.Token)
	case *syntax.NameExp:
		use := e.use(s, x.Name)
		return use, use.Type
	case *syntax.RecordExp:
		return e.record(s, x)
	case *syntax.SelectorExp:
		field := e.fresh()
		from := e.flexibleRecord(x.Pos, map[string]types.Type{x.Label: field})
		return &core.Selector{Node: x.Node, Label: x.Label, From: from}, types.Arrow.Of(from, field)
	case *syntax.ListExp:
		list := &core.List{Node: x.Node, Elem: e.fresh()}
		for _, elem := range x.Elems {
			list.Elems = append(list.Elems, e.expAt(s, elem, "this element", list.Elem))
		}
		return list, types.List.Of(list.Elem)
	case *syntax.SeqExp:
		return e.sequence(s, x)
	case *syntax.LetExp:
		return e.let(s, x)
	case *syntax.AppExp:
		return e.app(s, x)
	case *syntax.TypedExp:
		t := e.ty(s, x.Ty)
		return e.expAt(s, x.X, "this expression", t), t
	case *syntax.LogicExp:
		return e.logic(s, x), types.Bool.Of()
	case *syntax.IfExp:
		cond := e.condition(s, x.Cond)
		then, t := e.exp(s, x.Then)
		return &core.If{Node: x.Node, Cond: cond, Then: then, Else: e.expAt(s, x.Else, "the else branch", t)}, t
	case *syntax.WhileExp:
		cond := e.condition(s, x.Cond)
		body, _ := e.exp(s, x.Body)
		return &core.While{Node: x.Node, Cond: cond, Body: body}, types.Unit
	case *syntax.CaseExp:
		subject, t := e.exp(s, x.X)
		rules := e.rules(s, x.Rules, []types.Type{t}, e.fresh())
		return &core.Case{Node: x.Node, X: subject, Rules: rules}, rules.Result
	case *syntax.FnExp:
		fn, t := e.newFn(x)
		fn.Rules = e.rules(s, x.Rules, fn.Rules.Params, fn.Rules.Result)
		return fn, t
	case *syntax.RaiseExp:
		t := e.fresh()
		return &core.Raise{Node: x.Node, X: e.expAt(s, x.X, "the operand of raise", types.Exn.Of()), Type: t}, t
	case *syntax.HandleExp:
		body, t := e.exp(s, x.X)
		return &core.Handle{Node: x.Node, X: body, Rules: e.rules(s, x.Rules, []types.Type{types.Exn.Of()}, t)}, t
	}
	return e.prim(s, x.(*syntax.PrimExp))
}

func (e *Elaborator) use(s *env, name syntax.Name) *core.Use {
	v := values.lookup(s, name)
	use := v.instance(name.Node, e.level)
	if overload, ok := v.def.(*core.Overload); ok {
		// An alias of an overloaded name has been given its class already.
		if m, ok := types.Resolve(use.Args[0]).(*types.Meta); ok && m.Class == nil {
			m.Class = overload.Class
			e.pending = append(e.pending, pending{pos: name.Pos, typ: m})
		}
	}
	return use
}

func (e *Elaborator) record(s *env, x *syntax.RecordExp) (core.Exp, types.Type) {
	record := &core.Record{Node: x.Node, Fields: make([]syntax.Field[core.Exp], len(x.Fields))}
	fields := make([]syntax.Field[types.Type], len(x.Fields))
	for i, f := range x.Fields {
		record.Fields[i].Label, fields[i].Label = f.Label, f.Label
		record.Fields[i].Value, fields[i].Value = e.exp(s, f.Value)
	}
	record.Type = recordType(x.Pos, fields)
	return record, record.Type
}

func (e *Elaborator) sequence(s *env, x *syntax.SeqExp) (core.Exp, types.Type) {
	let, last := &core.Let{Node: x.Node}, len(x.Steps)-1
	for _, step := range x.Steps[:last] {
		exp, t := e.exp(s, step)
		let.Decs = append(let.Decs, &core.Val{Node: syntax.Node{Pos: step.At()}, Exp: exp, Type: t})
	}
	body, t := e.exp(s, x.Steps[last])
	let.Body = body
	return let, t
}

func (e *Elaborator) let(s *env, x *syntax.LetExp) (core.Exp, types.Type) {
	result, inner := e.fresh(), s.child()
	outer := e.level
	e.level++
	decs := e.collect(func() { e.decs(inner, x.Decs) })
	body, t := e.exp(inner, x.Body)
	e.level = outer
	if err := types.Unify(result, t); err != nil {
		syntax.Failf(x.Body.At(), "type error: %v", err)
	}
	return &core.Let{Node: x.Node, Decs: decs, Body: body}, result
}

func (e *Elaborator) app(s *env, x *syntax.AppExp) (core.Exp, types.Type) {
	fn, fnType := e.exp(s, x.Fn)
	arg, argType := e.exp(s, x.Arg)
	arrow := types.As(fnType, types.Arrow)
	if arrow == nil {
		arrow = &types.App{Con: types.Arrow, Args: []types.Type{e.fresh(), e.fresh()}}
		if types.Unify(fnType, arrow) != nil {
			syntax.Failf(x.Fn.At(), "type error: this is applied to an argument, but has type %s", new(types.Printer).Type(fnType))
		}
	}
	if err := types.Unify(argType, arrow.Args[0]); err != nil {
		mismatch(x.Arg.At(), argumentPhrase(x), argType, arrow.Args[0], err)
	}
	return &core.App{Node: x.Node, Fn: fn, Arg: arg}, arrow.Args[1]
}

func argumentPhrase(x *syntax.AppExp) string {
	switch fn := x.Fn.(type) {
	case *syntax.NameExp:
		return "the argument of " + fn.Text
	case *syntax.SelectorExp:
		return "the argument of #" + fn.Label
	case *syntax.AppExp:
		return argumentPhrase(fn)
	}
	return "this argument"
}

func (e *Elaborator) logic(s *env, x *syntax.LogicExp) core.Exp {
	left, right := e.condition(s, x.X), e.condition(s, x.Y)
	known := func(c *types.Con) core.Exp {
		return &core.Use{Node: x.Node, Def: core.Con{Con: c}, Type: types.Bool.Of(), Constructor: true}
	}
	if x.Op == "andalso" {
		return &core.If{Node: x.Node, Cond: left, Then: right, Else: known(types.False)}
	}
	return &core.If{Node: x.Node, Cond: left, Then: known(types.True), Else: right}
}

// newFn returns a function that has its type but no rules yet.
func (e *Elaborator) newFn(x *syntax.FnExp) (*core.Fn, types.Type) {
	rules := core.Rules{Params: make([]types.Type, len(x.Rules[0].Pats)), Result: e.fresh()}
	t := rules.Result
	for i := range slices.Backward(rules.Params) {
		rules.Params[i] = e.fresh()
		t = types.Arrow.Of(rules.Params[i], t)
	}
	return &core.Fn{Node: x.Node, Rules: rules}, t
}

func (e *Elaborator) rules(s *env, list []syntax.Rule, params []types.Type, result types.Type) core.Rules {
	rules := core.Rules{Params: params, Result: result}
	for _, r := range list {
		var b binder
		rule := core.Rule{Node: syntax.Node{Pos: r.Pats[0].At()}}
		for i, p := range r.Pats {
			rule.Pats = append(rule.Pats, e.patAt(s, p, params[i], &b))
		}
		inner := s
		if len(b.vars) > 0 {
			inner = s.child()
			inner.bindVars(b.vars, nil)
		}
		rule.Body = e.expAt(inner, r.Body, "this result", result)
		rules.List = append(rules.List, rule)
	}
	return rules
}
