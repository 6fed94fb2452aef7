package tailcall_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/mono"
	"github.com/tilia-ir/tilia/passes/passtest"
	"github.com/tilia-ir/tilia/passes/standard"
	"github.com/tilia-ir/tilia/passes/unwind"
	"github.com/tilia-ir/tilia/tailcall"
)

func TestGolden(t *testing.T) {
	for dir, opts := range map[string]tailcall.Options{
		".":           {},
		"full":        {Mode: tailcall.Full},
		"none":        {Mode: tailcall.None},
		"noloops":     {NoLoops: true},
		"nomerge":     {NoMerge: true},
		"capped":      {MaxStackFactor: 2},
		"monovariant": {NoPolymorphism: true},
	} {
		passtest.Golden(t, "testdata/"+dir+"/*.txtar", infer.Pass(infer.Options{}), mono.Pass(mono.Options{}), tailcall.Pass(opts))
	}
}

func TestRandom(t *testing.T) {
	passtest.Random(t, passtest.RandomOptions{Count: 30}, mono.Pass(mono.Options{}), unwind.Pass(unwind.Options{}), tailcall.Pass(tailcall.Options{}))
	for _, opts := range []tailcall.Options{{NoLoops: true, NoMerge: true}, {Mode: tailcall.Full}} {
		passtest.Random(t, passtest.RandomOptions{Count: 10, Seed: 100}, mono.Pass(mono.Options{}), tailcall.Pass(opts))
	}
}

func typed(t testing.TB, src string) *ir.Program {
	t.Helper()
	p := irtest.Parse(t, src)
	if passes.Monomorphic.Holds(p) {
		return p
	}
	return irtest.Run(t, p, infer.Pass(infer.Options{}), mono.Pass(mono.Options{})).Program
}

func analyze(t testing.TB, p *ir.Program) *tailcall.Info {
	t.Helper()
	info, err := tailcall.Analysis.Of(passes.NewUnit(t.Context(), p))
	if err != nil {
		t.Fatal(err)
	}
	return info
}

func TestPaperEffects(t *testing.T) {
	for _, test := range []struct{ section, src, want string }{
		{"3", `fun f(x: int) = x  fun g(x) = f(x)  fun h(x) = if x > 0 then h(x - 1) else 0`, "1 2 ω"},
		{"3.2", `fun f(x: int) = x  fun g(x) = if x == 0 then x else g(x - 1)  fun m(b) = (if b then f else g)(0)`, "1 ω ω+1"},
		{"4", `fun f(x: int): int = f(x)  fun g(x) = f(x)  fun h(n, x) = if n == 0 then g(x) else h(n - 1, x)`, "ω ω+1 ω·2"},
		{"6, mutual", `fun f(n) = if n == 0 then 0 else g(n - 1) and g(n) = f(n - 1)`, "ω ω"},
		{"6, curried", `fun h(x) = fn(y) => if x == 0 then y else h(x - 1)(x + y)`, "1 ω"},
		{"6, monovariant", `fun f(g: (int) -> int) = g(0)  do f(fn(x) => f(fn(y) => y))`, "ω ω 1"},
	} {
		p := typed(t, test.src)
		info := analyze(t, p)
		var got []string
		ir.Inspect(p.Body(), func(e ir.Expr) bool {
			if fn, ok := e.(*ir.Lambda); ok {
				got = append(got, info.Effect(fn).String())
			}
			return true
		})
		if got := strings.Join(got, " "); got != test.want {
			t.Errorf("section %s: effects are %s, want %s", test.section, got, test.want)
		}
		if err := info.Check(); err != nil {
			t.Errorf("section %s: %v", test.section, err)
		}
	}
}

func TestCycle(t *testing.T) {
	p := typed(t, `
		fun a(n) = if n == 0 then leaf(n) else b(1 + a(n - 1))
		and b(n) = c(n, a)
		and c(n, k: (int) -> int) = k(n)
		and leaf(n: int) = n`)
	info := analyze(t, p)
	var got []string
	ir.Inspect(p.Body(), func(e ir.Expr) bool {
		if call, ok := e.(*ir.Call); ok {
			names := ""
			for _, site := range info.Cycle(call) {
				names += site.Name
			}
			got = append(got, fmt.Sprint(info.Unbounded(call), ":", names))
		}
		return true
	})
	if got, want := strings.Join(got, " "), "false: true:abc false: true:bca true:cab"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestCycleThroughCallcc(t *testing.T) {
	p := typed(t, `
		fun a(n) = if n == 0 then leaf(n) else b(n)
		and b(n) = callcc(fn(k) => a(n - 1))
		and leaf(n: int) = n`)
	info := analyze(t, p)
	var got []bool
	ir.Inspect(p.Body(), func(e ir.Expr) bool {
		if call, ok := e.(*ir.Call); ok {
			got = append(got, info.Unbounded(call))
		}
		return true
	})
	if got, want := fmt.Sprint(got), "[false true true]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestBadOptions(t *testing.T) {
	for want, opts := range map[string]tailcall.Options{
		"unknown mode 7":        {Mode: 7},
		"MaxStackFactor is -1":  {MaxStackFactor: -1},
		"mode None cannot keep": {Mode: tailcall.None, MaxStackFactor: 2},
	} {
		_, err := passes.Pipeline{tailcall.Pass(opts)}.Run(t.Context(), &ir.Program{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want %s", err, want)
		}
	}
}

func TestLostDemand(t *testing.T) {
	careless := passes.Pass{Name: "careless", Run: func(u *passes.Unit) (*ir.Program, error) {
		body := ir.Rewrite(u.Program.Body(), func(e ir.Expr) ir.Expr {
			if call, ok := e.(*ir.Call); ok {
				return ir.Let([]ir.Binding{ir.Do(call)}, ir.IntLit(0))
			}
			return e
		})
		return u.Program.WithBindings(body.(*ir.Block).Bindings), nil
	}}
	p := typed(t, "fun f(n: int): int =\n@tail f(n)")
	_, err := passes.Pipeline{careless, tailcall.Pass(tailcall.Options{})}.Run(t.Context(), p)
	if err == nil || !strings.HasPrefix(err.Error(), "test.til:2:") || !strings.Contains(err.Error(), "out of tail position") {
		t.Errorf("got error %v", err)
	}
}

// No standard pass may leave a marked call out of tail position.
func TestDemandsOnRandomPrograms(t *testing.T) {
	mark := passes.Pass{Name: "mark", Run: func(u *passes.Unit) (*ir.Program, error) {
		calls := 0
		body := ir.Rewrite(u.Program.Body(), func(e ir.Expr) ir.Expr {
			fn, ok := e.(*ir.Lambda)
			if !ok {
				return e
			}
			marked := *fn
			marked.Body = ir.MapTails(fn.Body, func(e ir.Expr) ir.Expr {
				if call, ok := e.(*ir.Call); ok {
					calls++
					return &ir.Call{Origin: call.Origin, Fn: call.Fn, Args: call.Args, MustTail: calls%3 != 0}
				}
				return e
			})
			return &marked
		})
		return u.Program.WithBindings(body.(*ir.Block).Bindings), nil
	}}
	passtest.Random(t, passtest.RandomOptions{Count: 12, Seed: 200}, append(passes.Pipeline{mark}, standard.Pipeline()...)...)
}

// A front end may put one node in several places, of which only some are in tail
// position.
func TestSharedCall(t *testing.T) {
	f, b := ir.NewVar("f", ir.FuncOf([]ir.Type{ir.Bool}, ir.Int)), ir.NewVar("b", ir.Bool)
	call := ir.Apply(ir.If(ir.Use(b), ir.Use(f), ir.Use(f)), ir.BoolLit(false))
	body := ir.If(ir.Use(b), ir.Let([]ir.Binding{ir.Do(call)}, call), ir.IntLit(0))
	p := &ir.Program{Bindings: []ir.Binding{ir.Define(f, []*ir.Var{b}, body)}}
	text := ir.Print(irtest.Run(t, p, tailcall.Pass(tailcall.Options{})).Program)
	if n := strings.Count(text, "bounce "); n != 1 {
		t.Errorf("%d calls bounce, want 1:\n%s", n, text)
	}
}
