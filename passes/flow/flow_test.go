package flow_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/flow"
)

var policies = []flow.Policy{flow.Splitting, flow.OneCFA, flow.ZeroCFA, flow.Shallow}

func parse(t *testing.T, src string) *ir.Program {
	t.Helper()
	p := irtest.Parse(t, src)
	if err := ir.CheckUntyped(p); err != nil {
		t.Fatal(err)
	}
	return p
}

func analyze(t *testing.T, p *ir.Program, policy flow.Policy) *flow.Info {
	t.Helper()
	info, err := flow.Analyze(passes.NewUnit(t.Context(), p), flow.Options{Policy: policy})
	if err != nil {
		t.Fatal(err)
	}
	return info
}

// results shows the set of each variable whose name starts with r.
func results(p *ir.Program, info *flow.Info) string {
	var sets []string
	ir.Inspect(p.Body(), func(e ir.Expr) bool {
		for v := range ir.Binders(e) {
			if strings.HasPrefix(v.Name, "r") {
				sets = append(sets, info.Var(v).String())
			}
		}
		return true
	})
	return strings.Join(sets, " ")
}

func TestSets(t *testing.T) {
	const list = "type list['a] = Nil | Cons('a, list['a])\n"
	for _, c := range []struct{ name, src, splitting, oneCFA, zeroCFA string }{
		{"section 3.1, bound by let", `val r = let val f = fn(x) => fn(y) => x in f(0)(f(true)) end`, "{0}", "{0}", "{0, true}"},
		{"section 3.1, bound by lambda", `val r = (fn(f) => f(0)(f(true)))(fn(x) => fn(y) => x)`, "{0, true}", "{0}", "{0, true}"},
		{"section 2, direct calls", `val f = fn(x) => x  val r1 = f(1)  val r2 = f(true)`, "{1} {true}", "{1} {true}", "{1, true} {1, true}"},
		{
			"section 2, calls through g",
			`val f = fn(x) => x  val g = fn(a, b) => a(b)  val r1 = g(f, 1)  val r2 = g(f, true)`,
			"{1} {true}", "{1, true} {1, true}", "{1, true} {1, true}",
		},
		{
			"section 3.2, one argument decides whether another is used",
			`val h = fn(x, y) => if x then false else let val r = y in r end  do h(false, 1)  do h(true, "foo")`,
			"{1}", "{1}", `{1, "foo"}`,
		},
		{
			"recursion stays in its copy",
			list + `fun last(xs, x) = match xs with | Nil => x | Cons(y, ys) => last(ys, y) end
			val r1 = last(Cons(1, Nil), 1)  val r2 = last(Cons(true, Nil), true)`,
			"{1} {true}", "{1, true} {1, true}", "{1, true} {1, true}",
		},
		{
			"a function in a dyn is split",
			`val f = dyn.of[(dyn) -> dyn](fn(x) => x)
			val r1 = dyn.as[(dyn) -> dyn](f)(dyn.of(1))  do dyn.as[(dyn) -> dyn](f)(dyn.of(true))`,
			"{dyn[int](1)}", "{dyn[int](1)}", "{dyn[int](1), dyn[bool](true)}",
		},
		{name: "nothing follows a loop", src: `fun spin() = spin()  do spin()  val r = 1`, splitting: "{}"},
		{name: "fields", src: list + `val r = match Cons((1, 2), Nil) with | Cons(p, _) => p.1 | Nil => 3 end`, splitting: "{2}"},
		{name: "refs", src: `val a = ref.new(1)  val b = ref.new(2)  do ref.set(a, 3)  val r1 = ref.get(a)  val r2 = ref.get(b)`, splitting: "{1, 3} {2}"},
		{name: "payloads", src: `val E = exn.tag("E")  val r = try raise exn.make(E, 7) catch e => exn.payload(E, e) end`, splitting: "{7}"},
		{name: "continuations", src: `val r = callcc(fn(k) => let do throw(k, 1) in 2 end)`, splitting: "{1}"},
		{name: "contexts", src: list + `val r = match ctx.apply(extend ctx.empty() with Cons(1, _), Nil) with | Cons(_, t) => t | Nil => Cons(2, Nil) end`, splitting: "{Nil}"},
		{name: "thunks", src: `val t = delay(1)  val r = force(if 1 < 2 then t else ready(2))`, splitting: "{1, 2}"},
		{name: "Go may call an export", src: `export F = fn(r: int) => 1`, splitting: "{?}"},
		{
			name: "narrowing",
			src: `val x = if 1 < 2 then dyn.of(1) else dyn.of("s")  val c = dyn.is[int](x)
			do if c then let val r1 = x in () end else let val r2 = x in () end
			do let do dyn.to[string](x, "no")  val r3 = x in () end`,
			splitting: `{dyn[int](1)} {dyn[string]("s")} {dyn[string]("s")}`,
		},
	} {
		p := parse(t, c.src)
		for i, want := range []string{c.splitting, c.oneCFA, c.zeroCFA} {
			if want == "" {
				want = c.splitting
			}
			if got := results(p, analyze(t, p, policies[i])); got != want {
				t.Errorf("%s: %v gives %s, want %s", c.name, policies[i], got, want)
			}
		}
	}
}

func TestShallowKeepsKinds(t *testing.T) {
	p := parse(t, `fun same(x) = x  val r1 = same(dyn.of(1))  val r2 = (r1, 2).0`)
	if got, want := results(p, analyze(t, p, flow.Shallow)), "{dyn[int](?)} {?}"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestCallees(t *testing.T) {
	p := parse(t, `
		val f = fn(x) => x  val g = fn(x) => 0  val h = fn(x) => 1
		do (if 1 < 2 then f else g)(1)
		do (import[((int) -> int) -> (int) -> int] "wrap")(h)(1)`)
	info := analyze(t, p, flow.Splitting)
	value := func(i int) ir.Expr { return p.Bindings[i].(*ir.Val).Value }
	if ls, complete := info.Callees(value(3).(*ir.Call)); !complete || len(ls) != 2 || ls[0] != value(0) || ls[1] != value(1) {
		t.Errorf("the first call reaches %v, complete: %v; want just f and g", ls, complete)
	}
	if _, complete := info.Callees(value(4).(*ir.Call)); complete || !info.Escapes(value(2)) || info.Escapes(value(0)) {
		t.Error("only h should escape, and the call of what Go returns should be unknown")
	}
}

// nested has 2^depth frames under Splitting.
func nested(depth int) string {
	src := "x"
	for range depth {
		src = fmt.Sprintf("let fun f(x) = %s in f(f(x)) end", src)
	}
	return "val x = 1  val r = " + src
}

func TestFallsBackPastTheBudget(t *testing.T) {
	p := parse(t, nested(30))
	for budget, want := range map[int]string{20_000: "0CFA {1} 1", 100: "no analysis {?} 3"} {
		var info *flow.Info
		res, err := passes.Pipeline{{Name: "probe", Run: func(u *passes.Unit) (_ *ir.Program, err error) {
			info, err = flow.Analyze(u, flow.Options{Budget: budget})
			return u.Program, err
		}}}.Run(t.Context(), p)
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(info.Policy, " ", results(p, info), " ", len(res.Remarks)); got != want {
			t.Errorf("with a budget of %d: policy, set and remarks are %s, want %s", budget, got, want)
		}
	}
}

func TestWorkIsLinearOnAChain(t *testing.T) {
	work := func(n int) int {
		src := "fun f0(x) = x\n"
		for i := range n {
			src += fmt.Sprintf("fun f%d(x) = f%d(x)\ndo f%d(1)\n", i+1, i, i+1)
		}
		return analyze(t, parse(t, src), flow.Splitting).Work
	}
	if small, large := work(200), work(800); large > 5*small {
		t.Errorf("four times the program takes %d steps, against %d", large, small)
	}
}

func TestRefusals(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	u := passes.NewUnit(ctx, parse(t, nested(30)))
	if _, err := flow.Analysis.Of(u); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled analysis gives %v", err)
	}
	if _, err := flow.Analyze(u, flow.Options{Policy: 9}); err == nil || !strings.Contains(err.Error(), "Policy(9)") {
		t.Errorf("an unknown policy gives %v", err)
	}
}
