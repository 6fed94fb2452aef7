package trmc_test

import (
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/contalloc"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/mono"
	"github.com/tilia-ir/tilia/trmc"
)

// An outcome is what a program should do after the pass, with and without mono.
type outcome struct {
	name, src string
	prints    string
	frames    int // at most; 0 for any number
	remark    string
}

func (o outcome) check(t *testing.T) {
	pass := trmc.Pass(trmc.Options{})
	for _, pipeline := range []passes.Pipeline{{infer.Pass(infer.Options{}), pass}, {infer.Pass(infer.Options{}), mono.Pass(mono.Options{}), pass}} {
		res := compile(t, o.src, pipeline)
		if got := interpret(t, res.Program, o.frames); got != o.prints {
			t.Errorf("printed %q, want %q", got, o.prints)
		}
		if remarks := remarksOf(res); !strings.Contains(remarks, o.remark) {
			t.Errorf("no remark says %q:\n%s", o.remark, remarks)
		}
	}
}

func remarksOf(res *passes.Result) (remarks string) {
	for _, remark := range res.Remarks {
		remarks += remark.Message + "\n"
	}
	return remarks
}

func TestOperatorMustBeTheSameInEveryCall(t *testing.T) {
	const differs = "op is defined inside the recursion"
	for _, o := range []outcome{
		{"closes over a parameter", `
			fun f(n, m) =
			  let fun op @associative @unit(0) (a, b) = a +% b +% m *% a *% b
			  in if n == 0 then 1 else op(n, f(n - 1, m + 1)) end
			do io.print(int.show(f(3, 1)))`, "111", 0, differs},
		{"out of scope at the base case", `
			fun f(n) = if n == 0 then 1 else let val op = fn @associative (a, b) => a +% b in op(f(n - 1), n) end
			do io.print(int.show(f(3)))`, "7", 0, differs},
		{"local to an outer function", `
			fun outer(m) =
			  let fun op @associative @unit(0) (a, b) = a +% b +% m *% a *% b
			      fun f(n) = if n == 0 then 1 else op(n, f(n - 1))
			  in f(3) end
			do io.print(int.show(outer(1)))`, "47", 0, "by the instance left"},
	} {
		t.Run(o.name, o.check)
	}
}

func TestUnusedFramesSettleNothing(t *testing.T) {
	const helpers = "fun half(x) = x / 2 fun more(x) = x + 2\n"
	for _, o := range []outcome{
		{"under a frame that is refused", `fun f @trmc(left) (n) =
			if n == 0 then 1 else if n == 3 then (2 *% f(n - 1)) / 2 else 1 +% f(n - 1)`, "1000", 8, "keeps its frame"},
		{"under another operator", `fun f @trmc(left) (n) =
			if n == 0 then 1 else if n == 3 then 1 +% 2 *% f(n - 1) else 1 +% f(n - 1)`, "1004", 8, "mixes"},
		{"in an arm", `fun f @trmc(left) (n) =
			if n == 0 then 1 else 1 +% (if n == 3 then (2 *% f(n - 1)) / 2 else f(n - 1))`, "1001", 8, "keeps its frame"},
		{"a call", `fun f(n) =
			if n == 0 then 1 else if n == 3 then half(f(n - 1)) + 1 else more(f(n - 1))`, "1997", 8, "by the instance exponents"},
	} {
		o.src = helpers + o.src + "\ndo io.print(int.show(f(1000)))"
		t.Run(o.name, o.check)
	}
}

func TestLoopsThroughControlKeepNoFrames(t *testing.T) {
	const (
		prelude = `type list['a] = Nil | Cons('a, list['a])` + showLists + `
			val Ask = effect.new[(), int]("Ask")
			val knot = ref.new(fn(n: int) => Cons(n, Nil))
		`
		f = "fun f(n) = if n == 0 then Nil else if n == 5 then Cons(n, f(n - 1)) else "
	)
	for name, src := range map[string]string{
		"callcc":           f + "callcc(fn(k) => f(n - 1))",
		"mutual":           f + "g(n) and g(n) = callcc(fn(k) => f(n - 1))",
		"unknown function": "fun g(n) = callcc(fn(k) => ref.get(knot)(n - 1)) " + f + "g(n) do ref.set(knot, f)",
		"handle":           f + "handle(fn() => n - 1, fn(m) => f(m), Ask, fn(a, k) => Nil)",
		"resumption": `
			fun clause(n: int, k: (int) -> list[int]) = if n == 5 then Cons(n, clause(n - 1, k)) else k(n - 1)
			fun ask(n) = if n == 0 then () else ask(perform(Ask, ()) - 1)
			val left = ref.new(0)
			fun f(n) = let do ref.set(left, n + 1) in
			  handle(fn() => ask(n), fn(x) => Nil, Ask, fn(a, k) => let do ref.set(left, ref.get(left) - 1) in clause(ref.get(left), k) end) end`,
	} {
		t.Run(name, outcome{name, prelude + src + "\ndo io.print(show(f(1000)))", "[5]", 12, "by the instance constructors"}.check)
	}
}

func TestClosuresStandInForHybrid(t *testing.T) {
	outcome{src: `
		type tree = Leaf | Node(forest)
		type forest = None | More(tree, forest)
		val Flip = effect.new[(), bool]("Flip")
		fun grow(n) = if n == 0 then Leaf else Node(if n > 2 then More(grow(n - 1), None) else if perform(Flip, ()) then More(grow(n - 1), None) else None)
		fun height(t, n) = match t with
		  | Leaf => int.show(n) ^ "L "
		  | Node(f) => match f with | None => int.show(n) ^ "N " | More(u, rest) => height(u, n + 1) end end
		do io.print(handle(fn() => grow(1000), fn(t) => fn() => height(t, 0), Flip,
		  fn(a, k) => let val x = k(true) val y = k(false) in fn() => x() ^ y() end)())`,
		prints: "1000L 999N 998N ", frames: 12, remark: "becomes a tail call"}.check(t)
}

func TestFunctionsOnTheHeapAreLeftAlone(t *testing.T) {
	divided := compile(t, comesBack, passes.Pipeline{infer.Pass(infer.Options{}), mono.Pass(mono.Options{}), contalloc.Pass(contalloc.Options{})}).Program
	res := compile(t, ir.Print(divided), passes.Pipeline{trmc.Pass(trmc.Options{})})
	if got, want := interpret(t, res.Program, 0), "[1,2][1,2,3][1,2,3,4]"; got != want {
		t.Errorf("printed %s, want %s", got, want)
	}
	if remarks := remarksOf(res); !ir.Equal(res.Program, divided) || !strings.Contains(remarks, passes.Divided.Name) {
		t.Errorf("the program should be left alone with a remark; got\n%s%s", remarks, ir.Print(res.Program))
	}
}
