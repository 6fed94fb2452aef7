package tailcall_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
	"github.com/tilia-ir/tilia/passes/passtest"
	"github.com/tilia-ir/tilia/passes/unwind"
	"github.com/tilia-ir/tilia/tailcall"
)

func run(t *testing.T, p *ir.Program) (string, eval.Stats) {
	t.Helper()
	var out strings.Builder
	stats, err := eval.Run(t.Context(), p, eval.Options{Stdout: &out, MaxSteps: 50_000_000})
	if err != nil {
		t.Fatalf("%v in\n%s", err, ir.Print(p))
	}
	return out.String(), stats
}

// stateMachine returns a program of n functions that pass control to one another
// by tail calls of many kinds until the fuel is spent. Only the first kinds of
// call are used, of which the earliest are calls of known functions.
func stateMachine(random *rand.Rand, n, kinds, fuel int) string {
	extras := []struct{ typ, value string }{
		{"string", `"s"`}, {"float", "1.5"}, {"list", "Cons(1, Nil)"}, {"ref[int]", "cell"},
		{"(int, bool)", "(2, true)"}, {"(int) -> int", "same"}, {"int", "3"}, {"region[list]", "region.heap()"},
	}
	extra := make([]int, n)
	for i := range extra {
		extra[i] = random.IntN(len(extras))
	}
	call := func() string {
		j := random.IntN(n)
		direct := fmt.Sprintf("f%d(n - 1, (sum * 3 + %d) %% 1009, %s)", j, j, extras[extra[j]].value)
		forms := []string{
			"%s",
			"try stop(n) catch e => if exn.is(Stop, e) then %s else raise e end",
			"join k() = %s in jump k() end",
			"let fun local(i) = if i == 0 then %s else local(i - 1) in local(2) end",
			"let val local = fn(i) => if i == 0 then 0 else %s in local(1 + local(0)) end",
			"invoke(fn() => %s)",
			"open(Thunk(fn() => %s))",
			"let fun known() = %s do ref.set(slot, known) in if n == 7 then known() else ref.get(slot)() end",
			"(fn(a: int) => fn(b: int) => %s)(1)(2)",
			"try raise exn.make(Carry, fn() => %s) catch e => exn.payload(Carry, e)() end",
		}
		return fmt.Sprintf(forms[random.IntN(kinds)], direct)
	}
	var b strings.Builder
	b.WriteString(`
		type list = Nil | Cons(int, list)
		type thunk = Thunk(() -> int)
		val Stop = exn.tag[()]("Stop")
		val Carry = exn.tag[() -> int]("Carry")
		val cell = ref.new(0)
		val slot = ref.new(fn() => 0)
		fun same(n: int) = n
		fun stop(n: int): int = raise exn.make(Stop, ())
		fun invoke(f: () -> int) = f()
		fun open(t) = match t with | Thunk(f) => f() end
	`)
	keyword := "fun"
	for i := range n {
		fmt.Fprintf(&b, "%s f%d(n, sum, x: %s) = if n <= 0 then same(sum) else if sum %% 2 == 0 then (%s) else (%s)\n",
			keyword, i, extras[extra[i]].typ, call(), call())
		keyword = "and"
	}
	for i := range n {
		if i == 0 || random.IntN(2) == 0 {
			fmt.Fprintf(&b, "do io.print(int.show(f%d(%d, 1, %s)) ^ \" \")\n", i, fuel, extras[extra[i]].value)
		}
	}
	return b.String()
}

func TestStackIsBounded(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for round := range 60 {
		n := 1 + random.IntN(12)
		p := typed(t, stateMachine(random, n, 1+round%10, 500))
		want, _ := run(t, p)
		if round%3 == 0 {
			p = apply(t, p, unwind.Pass()).Program
		}
		for _, opts := range []tailcall.Options{{}, {NoLoops: true}, {NoMerge: true}, {Mode: tailcall.Full}} {
			q := apply(t, p, tailcall.Pass(opts)).Program
			got, stats := run(t, q)
			// The longest run of plain calls passes each function and a helper or two.
			if limit := 4*n + 4; got != want || stats.MaxGoFrames > limit {
				t.Fatalf("round %d, %+v: printed %q with %d frames, want %q with at most %d:\n%s",
					round, opts, got, stats.MaxGoFrames, want, limit, ir.Print(q))
			}
			if opts.Mode == tailcall.Full && stats.MaxGoFrames != stats.MaxFrames {
				t.Fatalf("round %d: mode full takes %d frames, want %d", round, stats.MaxGoFrames, stats.MaxFrames)
			}
		}
	}
}

func TestBuilt(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	var programs []*ir.Program
	for _, kinds := range []int{4, 10, 10} {
		p := typed(t, stateMachine(random, 8, kinds, 500))
		programs = append(programs, apply(t, p, unwind.Pass(), tailcall.Pass(tailcall.Options{})).Program)
	}
	passtest.CheckGo(t, programs...)
}

// ring returns a cycle of n known functions that are all entries.
func ring(n int, decls string, param func(i int) (typ, value string)) string {
	var b strings.Builder
	b.WriteString(decls)
	keyword := "fun"
	for i := range n {
		typ, _ := param(i)
		_, value := param((i + 1) % n)
		fmt.Fprintf(&b, "%s f%d(n: int, x: %s): int = if n <= 0 then %d else f%d(n - 1, %s)\n", keyword, i, typ, i, (i+1)%n, value)
		keyword = "and"
	}
	for i := range n {
		_, value := param(i)
		fmt.Fprintf(&b, "do io.print(int.show(f%d(%d, %s)))\n", i, i%50, value)
	}
	return b.String()
}

func TestManyEntries(t *testing.T) {
	var boxes strings.Builder
	for i := range 500 {
		fmt.Fprintf(&boxes, "type t%d = T%d(int)\n", i, i)
	}
	for _, test := range []struct {
		name, src string
		bounces   bool
	}{
		{"fillers", ring(2000, "", func(i int) (string, string) {
			return []string{"int", "string", "bool", "word", "float", "()"}[i%6], []string{"1", `"a"`, "true", "0w1", "1.0", "()"}[i%6]
		}), false},
		{"no fillers", ring(500, boxes.String(), func(i int) (string, string) {
			return fmt.Sprintf("t%d", i), fmt.Sprintf("T%d(0)", i)
		}), true},
	} {
		p := typed(t, test.src)
		q := apply(t, p, tailcall.Pass(tailcall.Options{})).Program
		want, _ := run(t, p)
		got, stats := run(t, q)
		if got != want || stats.MaxGoFrames > 3 {
			t.Errorf("%s: %d frames; same output: %t", test.name, stats.MaxGoFrames, got == want)
		}
		if bounces := strings.Contains(ir.Print(q), "bounce"); bounces != test.bounces || q.Size() > 3*p.Size() {
			t.Errorf("%s: %d nodes became %d; bounces: %t", test.name, p.Size(), q.Size(), bounces)
		}
	}
}

// A cycle runs through the innermost part of a type that has thousands of arrows
// as a tree, and through a long curried function.
func TestLargeTypes(t *testing.T) {
	var b strings.Builder
	b.WriteString("val slot = ref.new(fn(n: int) => n)\nval p0 = fn(n: int) => ref.get(slot)(n)\n")
	const depth, params = 10, 200
	for i := range depth {
		fmt.Fprintf(&b, "val p%d = ref.new(fn() => (p%d, p%[2]d))\n", i+1, i)
	}
	fmt.Fprintf(&b, "val leaf = %sp%d%s\n", strings.Repeat("ref.get(", depth), depth, strings.Repeat(")().1", depth))
	fmt.Fprintf(&b, "val curried = fn(f: (int) -> int) => %sf\n", strings.Repeat("fn(x: int) => ", params))
	fmt.Fprintf(&b, "val again = curried(leaf)%s\n", strings.Repeat("(0)", params))
	b.WriteString("do ref.set(slot, fn(n) => if n == 0 then 7 else again(n - 1))\ndo io.print(int.show(again(1000)))")
	got, stats := run(t, apply(t, typed(t, b.String()), tailcall.Pass(tailcall.Options{})).Program)
	if got != "7" || stats.MaxGoFrames > 3 {
		t.Errorf("printed %q with %d frames, want 7 with at most 3", got, stats.MaxGoFrames)
	}
}
