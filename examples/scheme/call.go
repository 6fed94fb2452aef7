package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tilia-ir/tilia/ir"
)

// A procedure that a variable always holds is a function of the IR, and is called
// directly. As a value, a procedure is a dyn whose kind is the function type of its arity,
// so that one check is both for being a procedure and for the number of arguments. One
// with a rest parameter is of the kind variadicKind, and takes a list of all its arguments.

// procedures binds functions that may call one another.
func (l *lowerer) procedures(vars []*variable) ir.Binding {
	for _, v := range vars {
		t := procedureKind(len(v.procedure().params)).(*ir.FuncType)
		if v.library {
			t.Params = slices.Insert(t.Params, 0, ir.Type(ir.String))
		}
		l.declare(v, t)
	}
	funs := &ir.Funs{Origin: l.vars[vars[0]].Origin}
	for _, v := range vars {
		if v.library {
			l.blame = ir.NewVar("blame", ir.String)
		}
		fn := l.function(v.procedure())
		if v.library {
			fn.Params, l.blame = slices.Insert(fn.Params, 0, l.blame), nil
		}
		funs.Defs = append(funs.Defs, ir.Fun{Var: l.vars[v], Lambda: fn})
	}
	return funs
}

func (l *lowerer) function(e *lambda) *ir.Lambda {
	fn := &ir.Lambda{Origin: origin(e)}
	var refs sequence
	for _, v := range e.params {
		param := l.declare(v, ir.Dyn)
		if fn.Params = append(fn.Params, param); v.assigned {
			refs = append(refs, l.bind(v, ir.Use(param)))
		}
	}
	fn.Body = refs.then(l.expr(e.body))
	return fn
}

func (l *lowerer) closure(e *lambda) ir.Expr {
	fn := l.function(e)
	if !e.variadic {
		return ir.DynOf.At(procedureKind(len(e.params)), fn)
	}
	return l.asValue(e, e, func(args []ir.Expr) ir.Expr { return ir.Apply(fn, args...) })
}

func (l *lowerer) reference(e *reference) ir.Expr {
	v := e.variable
	switch {
	case v.procedure() != nil:
		code := l.asValue(e, v.procedure(), func(args []ir.Expr) ir.Expr { return l.callKnown(e, args) })
		return l.identified(code, func() ir.Expr { return ir.Use(l.namedIdentities[v]) })
	case l.isRef(v):
		return ir.RefGet.Of(ir.Use(l.vars[v]))
	}
	return ir.Use(l.vars[v])
}

// asValue returns the dyn for a procedure, given the way to call it.
func (l *lowerer) asValue(at expr, p *lambda, call func(args []ir.Expr) ir.Expr) ir.Expr {
	if !p.variadic {
		var params []*ir.Var
		for _, v := range p.params {
			params = append(params, ir.NewVar(v.name, ir.Dyn))
		}
		return ir.DynOf.At(procedureKind(len(params)), ir.Fn(params, call(ir.Uses(params))))
	}
	all := ir.NewVar("arguments", ir.Dyn)
	var s sequence
	var args []ir.Expr
	var rest ir.Expr = ir.Use(all)
	for range p.required() {
		pair := s.name(ir.DynTo.At(l.pair, rest, l.message(at, "this procedure is given too few arguments")))
		args, rest = append(args, s.name(l.inline(at, "car", pair))), s.name(l.inline(at, "cdr", pair))
	}
	fn := ir.Fn([]*ir.Var{all}, s.then(call(append(args, rest))))
	return ir.DynOf.At(variadicKind, &ir.Tuple{Elems: []ir.Expr{fn}, Labels: variadicKind.Labels})
}

func (l *lowerer) callKnown(f *reference, args []ir.Expr) ir.Expr {
	if v := f.variable; v.library {
		text := publicName(v.name) + ": wrong argument"
		if v.name == "error" {
			text = "" // the arguments follow
		}
		args = slices.Insert(args, 0, l.message(f, text))
	}
	return ir.Apply(ir.Use(l.vars[f.variable]), args...)
}

func (l *lowerer) call(e *call) ir.Expr {
	var s sequence
	values := func() (args []ir.Expr) {
		for _, arg := range e.args {
			args = append(args, s.name(l.expr(arg)))
		}
		return args
	}
	if f, ok := e.fn.(*reference); ok && f.variable.procedure() != nil {
		if p := f.variable.procedure(); p.variadic && len(e.args) >= p.required() {
			args := values()
			return s.then(l.callKnown(f, append(args[:p.required():p.required()], l.list(args[p.required():]))))
		} else if !p.variadic && len(e.args) == len(p.params) {
			return s.then(l.callKnown(f, values()))
		}
	}
	fn := s.name(l.inline(e, "%code", s.name(l.expr(e.fn))))
	args, kind := values(), procedureKind(len(e.args))
	text := fmt.Sprintf("expected a procedure of %d arguments", len(args))
	if len(args) == 1 {
		text = strings.TrimSuffix(text, "s")
	}
	variadic := ir.Elem(ir.DynTo.At(variadicKind, fn, l.message(e, text)), 0)
	return ir.At(origin(e), s.then(ir.If(ir.DynFits.At(kind, fn), ir.Apply(ir.DynAs.At(kind, fn), args...), ir.Apply(variadic, l.list(args)))))
}

func (l *lowerer) cons(head, tail ir.Expr) ir.Expr {
	var pair ir.Expr = ir.Group(head, tail)
	if ir.KindOf(l.pair) == ir.RefKind {
		pair = ir.RefNew.At(pairFields, pair)
	}
	return ir.DynOf.At(l.pair, pair)
}

// list returns the list of items, which are variables.
func (l *lowerer) list(items []ir.Expr) ir.Expr {
	var s sequence
	var list ir.Expr = l.unit("null")
	for _, item := range slices.Backward(items) {
		if list = l.cons(item, list); len(items) > shortList {
			list = s.name(list)
		}
	}
	return s.then(list)
}

// message returns the name of the exception for a failure at e.
func (l *lowerer) message(e expr, text string) ir.Expr {
	if l.blame != nil {
		return ir.Use(l.blame)
	}
	return ir.StringLit(l.fset.Position(e.position()).String() + ": " + text)
}

// publicName leaves off the number of arguments, if the name of a built-in has one.
func publicName(name string) string {
	if i := len(name) - 2; i > 0 && name[i] == '/' && '0' <= name[i+1] && name[i+1] <= '9' {
		return name[:i]
	}
	return name
}
