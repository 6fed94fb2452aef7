package api_test

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/backend"
	"github.com/tilia-ir/tilia/contalloc"
	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/checks"
	"github.com/tilia-ir/tilia/passes/closure"
	"github.com/tilia-ir/tilia/passes/flow"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/lazy"
	"github.com/tilia-ir/tilia/passes/mono"
	"github.com/tilia-ir/tilia/passes/simplify"
	"github.com/tilia-ir/tilia/passes/stage"
	"github.com/tilia-ir/tilia/passes/standard"
	"github.com/tilia-ir/tilia/regions"
	"github.com/tilia-ir/tilia/tailcall"
	"github.com/tilia-ir/tilia/trmc"
)

// sample has work for most passes.
const sample = `
type list['a] = Nil | Cons('a, list['a])
fun map(f, xs) = match xs with | Nil => Nil | Cons(x, rest) => Cons(f(x), map(f, rest)) end
fun sum(xs) = match xs with | Nil => 0 | Cons(x, rest) => force(x) +% sum(rest) end
fun power(n) = if n == 0 then box(fn(x) => 1) else let box p = power(n - 1) in box(fn(x) => x * p(x)) end
fun hide(x) = array.get(array.new(1, x), 0)
fun step(f, n) = if n == 0 then 0 else f(n - 1)
fun down(n) = step(hide(down), n)
val xs = map(hide(fn(x) => delay(unbox(power(2))(x))), Cons(1, Cons(2, Nil)))
do io.print(int.show(sum(xs) + down(9) + dyn.as[int](dyn.of(2))))`

func errorOf[T any](_ T, err error) error { return err }

func analyse[T any](a *passes.Analysis[T]) func(*passes.Unit) error {
	return func(u *passes.Unit) error { return errorOf(a.Of(u)) }
}

// entries are the functions that take a whole program and can fail.
func entries(ctx context.Context) map[string]func(*passes.Unit) error {
	all := map[string]func(*passes.Unit) error{
		"ir.Check":         func(u *passes.Unit) error { return ir.Check(u.Program) },
		"eval.Run":         func(u *passes.Unit) error { return errorOf(eval.Run(ctx, u.Program, eval.Options{})) },
		"backend.Emit":     func(u *passes.Unit) error { return errorOf(backend.Emit(u.Program, backend.Options{})) },
		"contalloc.Check":  func(u *passes.Unit) error { return contalloc.Check(u.Program) },
		"closure.Check":    func(u *passes.Unit) error { return closure.Check(u.Program) },
		"flow.Analyze":     func(u *passes.Unit) error { return errorOf(flow.Analyze(u, flow.Options{})) },
		"stage.Residuals":  func(u *passes.Unit) error { return errorOf(stage.Residuals(u, stage.Options{})) },
		"tailcall.Explain": func(u *passes.Unit) error { return errorOf(tailcall.Explain(u, tailcall.Options{})) },
		"stage.Embed": func(u *passes.Unit) error {
			return errorOf(stage.Embed(u.Program, func(ir.Expr) bool { return false }))
		},
		"closure.Analysis":   analyse(closure.Analysis),
		"contalloc.Analysis": analyse(contalloc.Analysis),
		"flow.Analysis":      analyse(flow.Analysis),
		"lazy.Analysis":      analyse(lazy.Analysis),
		"regions.Analysis":   analyse(regions.Analysis),
		"tailcall.Analysis":  analyse(tailcall.Analysis),
	}
	for _, pass := range standard.Pipeline() {
		all["pass "+pass.Name] = func(u *passes.Unit) error {
			return errorOf(passes.Pipeline{pass}.RunWith(ctx, u.Program, passes.Options{Verify: true}))
		}
	}
	return all
}

// crashed reports whether err stands for a panic, or for a fault of a pass.
func crashed(err error) bool {
	return err != nil && (errors.As(err, new(*passes.PassError)) || strings.Contains(err.Error(), "runtime error") || strings.Contains(err.Error(), "internal error"))
}

func TestMalformedProgramsAreRefused(t *testing.T) {
	x := ir.NewVar("x", ir.Int)
	cycle := &ir.Tuple{}
	cycle.Elems = []ir.Expr{cycle}
	for name, p := range map[string]*ir.Program{
		"no program":       nil,
		"no binding":       {Bindings: []ir.Binding{nil}},
		"no expression":    {Bindings: []ir.Binding{ir.Bind(x, nil)}},
		"no primitive":     {Bindings: []ir.Binding{ir.Do(&ir.Op{})}},
		"no declaration":   {Types: []*ir.TypeDecl{nil}},
		"unbound variable": {Bindings: []ir.Binding{ir.Do(ir.Use(x))}},
		"cycle":            {Bindings: []ir.Binding{ir.Do(cycle)}},
	} {
		t.Run(name, func(t *testing.T) {
			for entry, call := range entries(t.Context()) {
				t.Run(entry, func(t *testing.T) {
					if err := call(passes.NewUnit(t.Context(), p)); err == nil || crashed(err) {
						t.Errorf("got %.300v, want a refusal", err)
					}
				})
			}
			if ir.IsTyped(p) {
				t.Error("IsTyped holds")
			}
			ir.Print(p)
			if ir.Equal(p, &ir.Program{}) {
				t.Error("it equals the empty program")
			}
		})
	}
}

// Each entry takes, or else refuses, a program at any stage: untyped, polymorphic, with
// derived constructs, or compiled already.
func TestProgramsAtAnyStage(t *testing.T) {
	for name, src := range map[string]string{
		"sample":    sample,
		"control":   sample + "\ndo callcc(fn(k) => sum(map(fn(x) => if x > 1 then throw(k, x) else delay(x), Cons(2, Nil))))",
		"ill-typed": `fun f(x: int): string = x.1(x + "a")`,
		"empty":     "",
	} {
		try := func(stage string, p *ir.Program) {
			for entry, call := range entries(t.Context()) {
				t.Run(name+"/"+stage+"/"+entry, func(t *testing.T) {
					if err := call(passes.NewUnit(t.Context(), p)); crashed(err) {
						t.Errorf("%.300v", err)
					}
				})
			}
		}
		last := irtest.Parse(t, src)
		try("parse", last)
		_, err := standard.Pipeline().RunWith(t.Context(), last, passes.Options{After: func(pass passes.Pass, p *ir.Program) {
			if p != last {
				last = p
				try(pass.Name, p)
			}
		}})
		if (err != nil) != (name == "ill-typed") {
			t.Errorf("%s: %v", name, err)
		}
	}
}

// A number among the options only bounds an optimisation, so any value keeps the meaning.
func TestOptionsAtTheirExtremes(t *testing.T) {
	p := irtest.Compile(t, sample, infer.Pass(infer.Options{}), mono.Pass(mono.Options{}))
	for _, n := range []int{math.MinInt, -1, 1, math.MaxInt} {
		for option, pass := range map[string]passes.Pass{
			"Budget":         checks.Pass(checks.Options{Flow: flow.Options{Budget: max(n, 0)}}),
			"MaxFunctions":   closure.Pass(closure.Options{MaxFunctions: n}),
			"CheapSize":      lazy.Pass(lazy.Options{CheapSize: n}),
			"InlineSize":     simplify.Pass(simplify.Options{InlineSize: n}),
			"SpecializeSize": simplify.Pass(simplify.Options{SpecializeSize: n}),
			"Rounds":         simplify.Pass(simplify.Options{Rounds: n}),
			"Fuel":           stage.Pass(stage.Options{Fuel: n}),
			"MaxSize":        stage.Pass(stage.Options{MaxSize: n}),
			"MaxStackFactor": tailcall.Pass(tailcall.Options{MaxStackFactor: max(n, 0)}),
			"UnrollSize":     trmc.Pass(trmc.Options{UnrollSize: n}),
		} {
			res, err := passes.Pipeline{pass}.RunWith(t.Context(), p, passes.Options{Verify: true})
			if err != nil {
				t.Errorf("%s = %d: %v", option, n, err)
			} else if got, _ := irtest.Interpret(t, res.Program, eval.Options{}); got != "7" {
				t.Errorf("%s = %d: the program prints %q, want 7", option, n, got)
			}
		}
	}
}

func TestMeaninglessOptionsAreRefused(t *testing.T) {
	p := irtest.Compile(t, sample, infer.Pass(infer.Options{}), mono.Pass(mono.Options{}))
	for want, pass := range map[string]passes.Pass{
		"99":                   checks.Pass(checks.Options{Flow: flow.Options{Policy: 99}}),
		"a budget of -1":       checks.Pass(checks.Options{Flow: flow.Options{Budget: -1}}),
		"unknown strategy":     closure.Pass(closure.Options{Strategy: 99}),
		"unknown mode":         tailcall.Pass(tailcall.Options{Mode: 99}),
		"MaxStackFactor is -1": tailcall.Pass(tailcall.Options{MaxStackFactor: -1}),
		"needs a New function": trmc.Pass(trmc.Options{Instances: []trmc.Instance{{}}}),
		"Run":                  {Name: "empty"},
	} {
		if _, err := (passes.Pipeline{pass}).Run(t.Context(), p); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %.300v, want %q", err, want)
		}
	}
	if _, err := backend.Emit(p, backend.Options{RegionBudget: -1}); err == nil || !strings.Contains(err.Error(), "RegionBudget is -1") {
		t.Errorf("got %v for a negative budget", err)
	}
}
