package simplify

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// peel splits each top-level function that calls itself more than once, and starts by
// testing for its base cases, into that test and a worker for the rest. The test is then
// inlined, which saves the calls at the leaves: half of them or more.
//
//	fun fib(n) = if n < 2 then n else worker(n)
//	and worker(n) = fib(n - 1) + fib(n - 2)
func (s *simplifier) peel(program []ir.Binding) []ir.Binding {
	program, lawful := slices.Clone(program), map[*ir.Var]bool{}
	for _, b := range program {
		for _, d := range ir.Functions(b) {
			lawful[d.Var] = d.Lambda.Traits != nil
		}
	}
	for i, b := range program {
		funs, ok := b.(*ir.Funs)
		if !ok || len(funs.Defs) > 1 || !branchesOut(funs.Defs[0], lawful) {
			continue
		}
		if defs := s.peeled(funs.Defs[0]); defs != nil {
			program[i] = &ir.Funs{Origin: funs.Origin, Defs: defs}
		}
	}
	return program
}

// branchesOut reports whether f calls itself in several places, and holds nothing for trmc,
// which has to see those calls under their constructors and operators.
func branchesOut(f ir.Fun, lawful map[*ir.Var]bool) bool {
	if polymorphic(f.Var) || staysFunction(f.Lambda) {
		return false
	}
	result := resultOf(f.Var)
	if mayHoldCells(result) && !ir.Identical(result, ir.Unit) {
		return false
	}
	calls, plain := 0, true
	ir.Inspect(f.Lambda.Body, func(e ir.Expr) bool {
		switch e := e.(type) {
		case *ir.Op:
			plain = plain && (e.Prim.Laws&ir.Associative == 0 || !ir.Identical(ir.TypeOf(e), result))
		case *ir.Call:
			if plain = plain && !lawful[term.Var(e.Fn)]; term.Var(e.Fn) == f.Var {
				calls++
			}
		}
		return plain
	})
	tailCalls := 0
	for _, call := range term.TailCalls(f.Lambda.Body) {
		if term.Var(call.Fn) == f.Var {
			tailCalls++
		}
	}
	return plain && calls > 1 && calls > tailCalls
}

// peeled returns the test and the worker for f, or nil unless the test is small and has
// one arm that makes calls.
func (s *simplifier) peeled(f ir.Fun) []ir.Fun {
	match, ok := f.Lambda.Body.(*ir.Match)
	if !ok || !callFree(match.X) {
		return nil
	}
	var workers []ir.Fun
	arms := 0
	test := *f.Lambda
	test.Body = ir.MapChildren(match, func(arm ir.Expr) ir.Expr {
		if arms++; callFree(arm) || len(workers) > 1 {
			return arm
		}
		worker, call := outline(f, match, arm)
		workers = append(workers, worker)
		return call
	})
	const hasBaseCase = 3 // the operand and two arms
	limit := s.InlineSize + 2*len(test.Params)
	if len(workers) != 1 || arms < hasBaseCase || !s.small(term.SizeUpTo(test.Body, limit), len(test.Params)) {
		return nil
	}
	return append(workers, ir.Fun{Var: f.Var, Lambda: &test})
}

// outline returns a function for one arm of the match that f starts with, and its call.
func outline(f ir.Fun, match *ir.Match, arm ir.Expr) (ir.Fun, ir.Expr) {
	locals := slices.Concat(f.Lambda.Params, slices.Collect(ir.Binders(match)))
	free := map[*ir.Var]bool{}
	for _, v := range ir.FreeVars(arm) {
		free[v] = true
	}
	locals = slices.DeleteFunc(locals, func(v *ir.Var) bool { return !free[v] })
	params, rename := term.Fresh(locals), ir.Subst{Vars: map[*ir.Var]ir.Expr{}}
	for i, v := range locals {
		rename.Vars[v] = use(v.Origin, params[i])
	}
	at, worker := f.Lambda.Origin, withParams(f.Var, params)
	return ir.Fun{Var: worker, Lambda: &ir.Lambda{Origin: at, Params: params, Body: rename.Apply(arm)}},
		&ir.Call{Origin: at, Fn: use(at, worker), Args: ir.Uses(locals)}
}
