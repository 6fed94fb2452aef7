package main

import (
	"slices"
	"strings"

	"github.com/tilia-ir/tilia/ir"
)

// primitive evaluates the arguments of e, checks them, and copies the primitive's body.
func (l *lowerer) primitive(e *primitive) ir.Expr {
	var s sequence
	params := l.primitives[e.name].Params
	args := make([]ir.Expr, len(params))
	for i, param := range params {
		if ir.Identical(param.Type, ir.Bool) {
			args[i] = s.name(l.truth(e.args[i]))
		} else {
			args[i] = s.name(l.expr(e.args[i]))
		}
	}
	for i, param := range params {
		if kind := l.describe(param.Type); kind != "" {
			args[i] = s.name(ir.At(origin(e), ir.DynTo.At(param.Type, args[i], l.message(e, publicName(e.name)+": expected "+kind))))
		}
	}
	return s.then(l.inline(e, e.name, args...))
}

// A copy of a primitive gets the checks that its own operands need, but one of an
// arithmetic operation has dozens of nodes. So a program has at most maxCopies of the
// primitives that are larger than smallPrimitive, and its further uses are calls.
const (
	maxCopies      = 5000
	smallPrimitive = 12
)

// inline applies a primitive to variables, at a place.
func (l *lowerer) inline(at expr, name string, args ...ir.Expr) ir.Expr {
	message := func(text string) ir.Expr { return l.message(at, publicName(name)+text) }
	if fn := l.primitives[name]; (&ir.Program{}).WithBody(fn.Body).Size() <= smallPrimitive {
		return instance(at, fn, args, message)
	} else if l.copies--; l.copies >= 0 {
		return instance(at, fn, args, message)
	}
	shared := l.share(at, name)
	for _, text := range shared.messages {
		args = append(args, message(text))
	}
	return ir.At(origin(at), ir.Apply(ir.Use(shared.fn), args...))
}

// instance copies the body of a primitive to a place.
func instance(at expr, fn *ir.Lambda, args []ir.Expr, message func(text string) ir.Expr) ir.Expr {
	subst := ir.Subst{Vars: map[*ir.Var]ir.Expr{}}
	for i, param := range fn.Params {
		subst.Vars[param] = args[i]
	}
	return ir.Rewrite(subst.Apply(fn.Body), func(e ir.Expr) ir.Expr {
		if lit, ok := e.(*ir.Lit); ok && strings.HasPrefix(lit.Value.Text(), ": ") {
			e = message(lit.Value.Text())
		}
		return ir.At(origin(at), e)
	})
}

// A sharedPrimitive is a function that takes a primitive's operands and then its messages.
type sharedPrimitive struct {
	fn       *ir.Var
	messages []string
}

// share returns the function for a primitive, which it makes at the first use.
func (l *lowerer) share(at expr, name string) sharedPrimitive {
	shared, ok := l.shared[name]
	if ok {
		return shared
	}
	var operands, messages []*ir.Var
	for _, param := range l.primitives[name].Params {
		operands = append(operands, param.Fresh())
	}
	body := instance(at, l.primitives[name], ir.Uses(operands), func(text string) ir.Expr {
		if !slices.Contains(shared.messages, text) {
			shared.messages, messages = append(shared.messages, text), append(messages, ir.NewVar("message", ir.String))
		}
		return ir.Use(messages[slices.Index(shared.messages, text)])
	})
	shared.fn = l.constants.declare(name, ir.At(origin(at), ir.Fn(append(operands, messages...), body)))
	l.shared[name] = shared
	return shared
}
