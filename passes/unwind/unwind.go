package unwind

import (
	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/internal/reconv"
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// Options adjust the pass. There are none so far.
type Options struct {
	_ [0]func() // leaves room for fields of any type
}

// Pass returns the pass "unwind".
func Pass(Options) passes.Pass {
	return passes.Pass{
		Name:     "unwind",
		Doc:      "return exceptions as results where a handler may catch them",
		Needs:    []*passes.Property{passes.Monomorphic},
		Gives:    []*passes.Property{passes.Unwound},
		Before:   []*passes.Property{passes.Unwound, passes.Trampolined},
		Expanded: true,
		Run:      run,
	}
}

func run(u *passes.Unit) (*ir.Program, error) {
	if !term.Contains(u.Program.Body(), term.Is[*ir.Try]) {
		return u.Program, nil
	}
	if op := ir.FirstControl(u.Program); op != nil {
		u.Remarkf(op.Pos, "not run: exceptions cannot be followed through %s; add contalloc and frames before it", op.Prim.Name)
		return u.Program, nil
	}
	a := analyze(u.Program)
	for _, h := range a.handlers {
		if h.catchesAll {
			u.Remarkf(h.try.Pos, "handler counts as catching every exception: where its tests fail, it does more than raise it again")
		}
	}
	classes := reconv.NewClasses(u.Program, a.flow)
	raises := map[effects.Var]bool{}
	for _, fn := range a.lambdas {
		if returned := a.returned(a.flow.Lambda(fn)); !returned.empty() {
			raises[classes.Of(a.flow.Lambda(fn))] = true
			u.Remarkf(fn.Pos, "function returns exceptions: it may raise %s, which a handler above it may catch", a.sites[returned.first()])
		}
	}
	for _, arrow := range a.fromGo {
		if !a.returned(arrow).empty() {
			raises[classes.Of(arrow)] = true
		}
	}
	for _, e := range a.flow.Edges {
		// Such a use may become a twin, which is one more function.
		if e.Escape && !a.returned(e.To).empty() {
			raises[classes.Of(e.To)] = true
		}
	}
	conv := func(class effects.Var, old ir.Conv) ir.Conv {
		old.Raises = raises[class]
		return old
	}
	slots := newSlotter(u.Program, a)
	return slots.define(classes.Rebuild(conv, func(old, e ir.Expr) ir.Expr {
		switch e := e.(type) {
		case *ir.Try:
			direct := *e
			direct.Direct = true
			return &direct
		case *ir.Op:
			if old, ok := old.(*ir.Op); ok {
				return slots.rewrite(old, e)
			}
		}
		return e
	})), nil
}
