package simplify

import (
	"cmp"
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// maxCurried is the most functions that one worker stands for.
const maxCurried = 16

// A curried function does nothing but return a function, which may do the same.
type curried struct {
	levels []*ir.Lambda // only their parameters and origins count
	body   ir.Expr
}

// uncurry gives each curried function a worker that takes all the arguments at
// once, and calls that wherever all are given. The function itself becomes a
// wrapper. No effect moves, since nothing happens between the arguments.
func uncurry(c *census, program []ir.Binding) ([]ir.Binding, bool) {
	type worker struct {
		v      *ir.Var
		levels int
	}
	workers := map[*ir.Var]worker{}
	for _, f := range c.functions {
		if polymorphic(f.Var) || f.Lambda.Traits.HasLaws() || f.calls == 0 || c.inlines(f.usage) || ir.KindOf(resultOf(f.Var)) != ir.FuncKind {
			continue
		}
		if parts := c.peel(f.Fun); len(parts.levels) > 1 {
			t := ir.FuncOf(ir.TypesOf(parts.params()), ir.TypeOf(parts.body))
			workers[f.Var] = worker{newVar(f.Var.Origin, f.Var.Name, t), len(parts.levels)}
		}
	}
	if len(workers) == 0 {
		return nil, false
	}
	return rewriteProgram(program, func(e ir.Expr) ir.Expr {
		switch e := e.(type) {
		case *ir.Call:
			head, levels := ir.Expr(e), 0
			var args []ir.Expr
			for call := e; call != nil && levels < maxCurried; call, _ = head.(*ir.Call) {
				head, levels, args = call.Fn, levels+1, slices.Concat(call.Args, args)
			}
			if w := workers[term.Var(head)]; w.levels == levels {
				return &ir.Call{Origin: e.Origin, Fn: use(head.Source(), w.v), Args: args, MustTail: e.MustTail}
			}
		case *ir.Block:
			return replaceFunctions(e, func(d ir.Fun) []ir.Fun {
				if w, ok := workers[d.Var]; ok {
					return c.peel(d).split(d.Var, w.v)
				}
				return nil
			})
		}
		return e
	}), true
}

func (c *census) peel(f ir.Fun) curried {
	var parts curried
	for l := f.Lambda; l != nil && !l.Traits.HasLaws() && len(parts.levels) < maxCurried; l = c.returnedLambda(l.Body) {
		parts.levels, parts.body = append(parts.levels, l), l.Body
	}
	// In `let fun loop ... in loop end` the closures would be made again at each
	// call of a partial application, so there must be none.
	block, ok := parts.body.(*ir.Block)
	if u := c.of(f.Var); !ok || len(parts.levels) > 1 || u.chained < u.uses || slices.ContainsFunc(block.Bindings, isVal) {
		return parts
	}
	if g := term.Var(block.Body); g != nil && !polymorphic(g) && c.of(g).definition != nil {
		params := term.Fresh(c.of(g).params)
		call := &ir.Call{Origin: block.Origin, Fn: block.Body, Args: ir.Uses(params)}
		parts.levels = append(parts.levels, &ir.Lambda{Origin: block.Origin, Params: params})
		parts.body = ir.Let(block.Bindings, call)
	}
	return parts
}

func isVal(b ir.Binding) bool {
	_, ok := b.(*ir.Val)
	return ok
}

// returnedLambda returns the function that e is, whether or not it has a name.
func (c *census) returnedLambda(e ir.Expr) *ir.Lambda {
	switch e := e.(type) {
	case *ir.Lambda:
		return e
	case *ir.Block:
		funs, ok := e.Bindings[0].(*ir.Funs)
		if ok && len(e.Bindings) == 1 && len(funs.Defs) == 1 {
			if d := funs.Defs[0]; d.Var == term.Var(e.Body) && !polymorphic(d.Var) && c.of(d.Var).uses == 1 {
				return d.Lambda
			}
		}
	}
	return nil
}

func (parts curried) params() []*ir.Var {
	var params []*ir.Var
	for _, l := range parts.levels {
		params = append(params, l.Params...)
	}
	return params
}

// split returns the definitions of the wrapper and the worker.
func (parts curried) split(wrapper, worker *ir.Var) []ir.Fun {
	at, params := parts.levels[0].Origin, parts.params()
	var traits *ir.Traits
	for _, l := range parts.levels {
		traits = cmp.Or(traits, l.Traits)
	}
	outer := term.Fresh(params)
	body := ir.Expr(&ir.Call{Origin: at, Fn: use(at, worker), Args: ir.Uses(outer)})
	for _, l := range slices.Backward(parts.levels) {
		rest := len(outer) - len(l.Params)
		body, outer = &ir.Lambda{Origin: l.Origin, Params: outer[rest:], Body: body}, slices.Clip(outer[:rest])
	}
	return []ir.Fun{
		{Var: wrapper, Lambda: body.(*ir.Lambda)},
		{Var: worker, Lambda: &ir.Lambda{Origin: at, Params: params, Body: parts.body, Traits: traits}},
	}
}
