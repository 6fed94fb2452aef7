package tailcall_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
	"github.com/tilia-ir/tilia/ir/expand"
	"github.com/tilia-ir/tilia/passes/mono"
	"github.com/tilia-ir/tilia/passes/passtest"
	"github.com/tilia-ir/tilia/passes/unwind"
	"github.com/tilia-ir/tilia/tailcall"
)

func run(t *testing.T, p *ir.Program) (string, eval.Stats) {
	t.Helper()
	var out strings.Builder
	stats, err := eval.Run(t.Context(), p, eval.Options{Stdout: &out, Funcs: passtest.Funcs(), MaxSteps: 50_000_000})
	if _, uncaught := errors.AsType[*eval.Uncaught](err); uncaught {
		out.WriteString(err.Error())
	} else if err != nil {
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

// checkBounds holds the translation of p to its meaning, to the independent
// checker and to the bounds in its report.
func checkBounds(t *testing.T, p *ir.Program, options ...tailcall.Options) {
	t.Helper()
	if err := analyze(t, p).Check(); err != nil {
		t.Fatalf("%v in\n%s", err, ir.Print(p))
	}
	want, proper := run(t, p)
	for _, opts := range options {
		report, q := explain(t, p, opts), irtest.Run(t, p, tailcall.Pass(opts)).Program
		got, stats := run(t, q)
		most := report.Depth + 1
		if opts.Mode == tailcall.Full {
			most = 1
		} else if opts.MaxStackFactor > 0 {
			most = min(most, opts.MaxStackFactor)
		}
		fail := func(format string, args ...any) {
			t.Fatalf("%+v: %s\n%s\n%s", opts, fmt.Sprintf(format, args...), report, ir.Print(q))
		}
		// The top level has a frame, and makes no tail call.
		switch err := report.Check(); {
		case err != nil:
			fail("%v", err)
		case got != want:
			fail("printed %q, want %q", got, want)
		case report.StackFactor < 1 || report.StackFactor > most:
			fail("the factor should be at most %d", most)
		case stats.MaxGoFrames-1 > report.StackFactor*(proper.MaxFrames-1):
			fail("%d frames, where proper tail calls take %d", stats.MaxGoFrames, proper.MaxFrames)
		}
	}
}

func TestTheorem2(t *testing.T) {
	options := []tailcall.Options{
		{NoLoops: true}, {NoMerge: true}, {NoLoops: true, NoMerge: true}, {NoPolymorphism: true},
		{Mode: tailcall.Full}, {MaxStackFactor: 2}, {MaxStackFactor: 3, NoLoops: true},
	}
	random := rand.New(rand.NewPCG(5, 6))
	_, rounds := irtest.Seeds(t, 28)
	for round := range int(rounds) {
		for _, p := range []*ir.Program{
			typed(t, stateMachine(random, 1+random.IntN(8), 1+round%10, 300)),
			typed(t, combinators(random, 10)),
			expand.Program(irtest.Run(t, passtest.Generate(t, uint64(round)), mono.Pass(mono.Options{})).Program),
		} {
			if round%3 == 0 {
				p = irtest.Run(t, p, unwind.Pass(unwind.Options{})).Program
			}
			checkBounds(t, p, tailcall.Options{}, options[round%len(options)])
		}
	}
}

// combinators returns a program of n functions that are put together from the
// same few higher-order functions. Some of them loop through these.
func combinators(random *rand.Rand, n int) string {
	var b strings.Builder
	b.WriteString(`
		fun apply(f: (int) -> int, x) = f(x)
		fun same(n: int) = n
		fun compose(f, g: (int) -> int) = fn(x) => apply(f, g(x))
		fun local(f: (int) -> int) = let fun call(g: (int) -> int, x) = g(x) in fn(x) => call(f, call(same, x)) end
		fun later(f: (int) -> int, k: int): (int) -> int = if k == 0 then f else fn(x) => later(f, k - 1)(x)
		fun cell(f: (int) -> int) = ref.new(f)
	`)
	forms := []string{"%s", "(fn(x) => apply(%s, x))", "compose(%s, same)", "local(%s)", "later(%s, 2)", "ref.get(cell(%s))"}
	through := func(f int) string {
		e := fmt.Sprint("f", f)
		for range random.IntN(3) {
			e = fmt.Sprintf(forms[random.IntN(len(forms))], e)
		}
		return e
	}
	b.WriteString("fun f0(n: int) = n\n")
	for i := 1; i < n; i++ {
		fmt.Fprintf(&b, "fun f%d(n: int): int = if n <= 0 then %s(n + 20) else %s(n - 1)\n", i, through(random.IntN(i)), through(i-random.IntN(2)))
		fmt.Fprintf(&b, "do io.print(int.show(%s(100)))\n", through(i))
	}
	return b.String()
}

func TestBuilt(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	var programs []*ir.Program
	for _, src := range []string{stateMachine(random, 8, 10, 500), combinators(random, 10)} {
		p := typed(t, src)
		programs = append(programs, irtest.Run(t, p, unwind.Pass(unwind.Options{}), tailcall.Pass(tailcall.Options{})).Program)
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
		{"fillers", ring(1000, "", func(i int) (string, string) {
			return []string{"int", "string", "bool", "word", "float", "()"}[i%6], []string{"1", `"a"`, "true", "0w1", "1.0", "()"}[i%6]
		}), false},
		{"no fillers", ring(500, boxes.String(), func(i int) (string, string) {
			return fmt.Sprintf("t%d", i), fmt.Sprintf("T%d(0)", i)
		}), true},
	} {
		p := typed(t, test.src)
		q := irtest.Run(t, p, tailcall.Pass(tailcall.Options{})).Program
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
	p := typed(t, b.String())
	if err := explain(t, p, tailcall.Options{}).Check(); err != nil {
		t.Error(err)
	}
	got, stats := run(t, irtest.Run(t, p, tailcall.Pass(tailcall.Options{})).Program)
	if got != "7" || stats.MaxGoFrames > 3 {
		t.Errorf("printed %q with %d frames, want 7 with at most 3", got, stats.MaxGoFrames)
	}
}
