package eval_test

import (
	"context"
	"errors"
	"fmt"
	"go/token"
	"io"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
)

// prelude stays on one line, so that a test's own text starts on line 2.
const prelude = `type list['a] = Nil | Cons('a, list['a]) ` +
	`val E = exn.tag("E") val F = exn.tag("F") ` +
	`fun say(n) = io.print(int.show(n) ^ " ") ` +
	`fun yes(b) = io.print(if b then "y" else "n") ` +
	`fun upto(n, xs) = if n == 0 then xs else upto(n - 1, Cons(n, xs)) ` +
	`fun head(xs) = match xs with | Cons(x, rest) => x | Nil => 0 end ` +
	`fun plain() = raise exn.make(E, 1) ` +
	`fun marked @raises () = raise exn.make(E, 1)` + "\n"

func parse(t testing.TB, src string) *ir.Program {
	t.Helper()
	p, err := ir.Parse(token.NewFileSet(), "t.til", []byte(prelude+src))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func run(t *testing.T, src string, opts eval.Options) (string, eval.Stats, error) {
	t.Helper()
	var out strings.Builder
	opts.Stdout = &out
	stats, err := eval.Run(t.Context(), parse(t, src), opts)
	return strings.TrimSpace(out.String()), stats, err
}

func TestMeaning(t *testing.T) {
	for name, test := range map[string]struct{ src, want string }{
		"left to right": {`do (let do say(1) in fn(a, b) => say(5) end)(say(2), (say(3), say(4)))`, "1 2 3 4 5"},
		"region last":   {`do Cons(say(1), Nil) at (let do say(2) in region.heap() end)`, "1 2"},
		"records":       {`val r = {a = 1, b = (2, 3)} do say(r.b.1) do say(r.0)`, "3 1"},
		"constants":     {`do say(match "b" with | "a" => 1 | "b" => 2 | _ => 3 end) do say(match 0w7 with | 0w1 => 1 | _ => 3 end)`, "2 3"},
		"nested capture": {`fun f(a) = fn(b) => fn(c) => a * 100 + b * 10 + c
			val g = f(1) do say(g(2)(3)) do say(f(4)(5)(6)) do say(g(7)(8))`, "123 456 178"},
		"local group": {`fun f(k) = let fun a(n) = if n == 0 then k else b(n - 1) and b(n) = a(n) + 1 in a end
			do say(f(10)(3))`, "13"},
		"jump assigns at once": {`do join k(n, a, b) = if n == 0 then say(a * 10 + b) else jump k(n - 1, b, a) in jump k(3, 1, 2) end`, "21"},
		"closure keeps its turn": {`do join k(n, f) = if n == 0 then f() else jump k(n - 1, fn() => let do say(n) in f() end)
			in jump k(3, fn() => ()) end`, "1 2 3"},
		"jump from a handler": {`do say(1 + join k(n) = if n == 3 then n else try plain() catch e => jump k(n + 1) end in jump k(0) end)`, "4"},
		"generative tags": {`fun make() = exn.tag("T") val a = make() val e = exn.make(a, 1)
			do yes(exn.is(a, e)) do yes(exn.is(make(), e))`, "yn"},
		"handler is outside its try": {`do try try plain() catch e => raise exn.make(F, 2) end catch e => say(exn.payload(F, e)) end`, "2"},
		"ended try catches nothing":  {`do try let do try () catch e => say(1) end in plain() end catch e => say(2) end`, "2"},
		"primitives raise":           {`do try say(1 / 0) catch e => yes(exn.is(exn.Div(), e)) end`, "y"},
		"equality": {`val r = ref.new(1) val x = Cons(nan, Nil)
			do yes((r, "a") == (r, "a")) do yes(r == ref.new(1)) do yes(x == x) do yes(0.0 == -0.0)
			do yes(array.empty() == array.empty()) do yes(upto(3, Nil) != upto(2, Nil))`, "ynnyny"},
		"long equality": {`do yes(upto(300000, Nil) == upto(300000, Nil))`, "y"},
		"deep recursion": {`fun sum(n) = if n == 0 then 0 else n + sum(n - 1)
			do say(sum(300000))`, "45000150000"},
		"arrays": {`val a = array.new(2, "x") do array.set(a, 1, "y") do io.print(string.join(a) ^ array.get(a, 0))
			do try array.get(a, 2) catch e => io.print(exn.name(e)) end
			do try array.new(-1, 0) catch e => io.print(exn.name(e)) end`, "xyxSubscriptSize"},
		"contexts": {`val empty = ctx.empty()
			val k = extend (extend empty with Cons(1, _)) with Cons(2, _)
			do yes(ctx.apply(k, ctx.apply(empty, Nil)) == upto(2, Nil))`, "y"},
		"dangling but unread": {`val pair = letregion r in (Cons(1, Nil) at r, 7) end do say(pair.1)`, "7"},
		"direct try":          {`do try @direct marked() catch e => say(1) end do try @direct 1 / 0 catch e => say(2) end`, "1 2"},
		"direct try passed by": {`fun again(e) = raise e
			do try
			  try @direct
			    letregion r in try @direct plain() catch e => if exn.is(F, e) then say(1) else again(e) end end
			  catch e => try raise e catch same => raise exn.make(E, exn.payload(E, same)) end end
			catch e => say(2) end`, "2"},
	} {
		t.Run(name, func(t *testing.T) {
			if got, _, err := run(t, test.src, eval.Options{}); got != test.want || err != nil {
				t.Errorf("got %q, %v; want %q", got, err, test.want)
			}
		})
	}
}

func TestFaults(t *testing.T) {
	const freed, direct = "a cell of region r", "this direct try handles the exception E"
	for name, test := range map[string]struct{ src, want string }{
		"read":                {`do match letregion r in Cons(1, Nil) at r end with | Nil => 0 | _ => 1 end`, "cannot read " + freed},
		"compare":             {`do Nil == letregion r in Cons(1, Nil) at r end`, "cannot read " + freed},
		"allocate":            {`do Cons(1, Nil) at letregion r in r end`, "cannot allocate " + freed},
		"fill":                {`do ctx.apply(letregion r in extend ctx.empty() with Cons(1, _) at r end, Nil)`, "cannot fill the hole in " + freed},
		"freed by a jump":     {`do join k(x) = x == x in letregion r in jump k(Cons(1, Nil) at r) end end`, freed},
		"freed by a raise":    {`do try letregion r in raise exn.make(E, r) end catch e => Cons(1, Nil) at exn.payload(E, e) end`, freed},
		"context twice":       {`val k = extend ctx.empty() with Cons(1, _) do extend k with Cons(2, _) do ctx.apply(k, Nil)`, "already been used"},
		"payload":             {`do exn.payload(F, exn.make(E, 1))`, "another tag, E"},
		"direct returns":      {`do try @direct plain() catch e => 0 end`, direct},
		"direct prints":       {`do try @direct plain() catch e => let do say(1) in raise e end end`, direct},
		"direct raises other": {`do try @direct plain() catch e => raise exn.make(E, 2) end`, direct},
		"direct leaves a try": {`do let do try try @direct plain() catch e => 0 end catch e => 0 end in plain() end`, direct},
		"direct, second one":  {`do try @direct try @direct plain() catch e => raise e end catch e => 0 end`, direct},
		"direct, tail call":   {`fun f() = marked() do try @direct f() catch e => 0 end`, direct},
		"direct, tail callee": {`fun f @raises () = plain() do try @direct f() catch e => 0 end`, direct},
		"call":                {`do (1)(2)`, "cannot call an int"},
		"arity":               {`do say(1, 2)`, "takes 1 arguments, not 2"},
		"operand":             {`do 1 + "a"`, "argument 2 of int.add is a string, not an int"},
		"element":             {`do (1, 2).2`, "no element 2"},
		"field":               {`do {a = 1}.b`, "no field b"},
		"select":              {`do say.0`, "cannot select from a function"},
		"match":               {`do if Nil then 1 else 2`, "cannot match a value of type list"},
		"match constant":      {`do match 0w1 with | 1 => 1 | _ => 2 end`, "cannot match a word against an int"},
		"raise":               {`do raise 1`, "cannot raise an int"},
		"place":               {`do Cons(1, Nil) at E`, "cannot allocate in a tag"},
		"extend":              {`do extend E with Cons(1, _)`, "cannot extend a tag"},
		"join":                {`do string.join(array.new(1, 1))`, "cannot join an int"},
		"compare functions":   {`do say == say`, "equality is not defined on a function"},
		"compare unlike":      {`do (1, 2) == (1,)`, "cannot compare"},
	} {
		t.Run(name, func(t *testing.T) {
			_, _, err := run(t, test.src, eval.Options{})
			fault, ok := errors.AsType[*ir.Error](err)
			if !ok || fault.Pos.Line != 2 || !strings.Contains(fault.Msg, test.want) {
				t.Errorf("got %v, want %q on line 2", err, test.want)
			}
		})
	}
}

func TestMalformed(t *testing.T) {
	for _, e := range []ir.Expr{nil, ir.Use(ir.NewVar("x", nil)), ir.IntAdd.Of(), ir.IntNeg.Of(ir.StringLit(""))} {
		_, err := eval.Run(t.Context(), &ir.Program{Bindings: []ir.Binding{ir.Do(e)}}, eval.Options{})
		if _, ok := errors.AsType[*ir.Error](err); !ok {
			t.Errorf("%#v: got %v, want a fault", e, err)
		}
	}
	if _, err := eval.Run(t.Context(), nil, eval.Options{}); err == nil {
		t.Error("no error for a nil program")
	}
}

func TestUncaught(t *testing.T) {
	out, _, err := run(t, `do say(1) do plain() do say(2)`, eval.Options{})
	if u, ok := errors.AsType[*eval.Uncaught](err); !ok || u.Error() != "uncaught exception E" || out != "1" {
		t.Errorf("got %q, %v", out, err)
	}
}

const (
	endless = `fun f() = f() do f()`
	// endlessEquality compares 2^64 pairs with one primitive.
	endlessEquality = `fun twice(n, x) = if n == 0 then x else twice(n - 1, (x, x)) val x = twice(64, 0) do x == x`
)

func TestLimits(t *testing.T) {
	for src, opts := range map[string]eval.Options{
		endless:                             {MaxSteps: 10_000},
		endlessEquality:                     {MaxSteps: 10_000},
		`fun f() = 1 + f() do f()`:          {MaxFrames: 1000},
		`fun f(s) = f(s ^ s) do f("a")`:     {MaxBytes: 1000},
		`do array.new(2147483647, "large")`: {},
	} {
		if _, _, err := run(t, src, opts); !errors.Is(err, eval.ErrLimit) || !strings.HasPrefix(err.Error(), "t.til:2:") {
			t.Errorf("%s: got %v, want a limit with a position", src, err)
		}
	}
}

type writerFunc func(text string) error

func (w writerFunc) Write(p []byte) (int, error) { return len(p), w(string(p)) }

func TestCancel(t *testing.T) {
	for _, src := range []string{endless, endlessEquality} {
		ctx, cancel := context.WithCancel(t.Context())
		stdout := writerFunc(func(string) error { cancel(); return nil })
		if _, err := eval.Run(ctx, parse(t, "do say(1) "+src), eval.Options{Stdout: stdout}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", src, err)
		}
	}
}

func TestWriteError(t *testing.T) {
	stderr := writerFunc(func(string) error { return io.ErrClosedPipe })
	_, err := eval.Run(t.Context(), parse(t, `do try io.eprint("a") catch e => () end`), eval.Options{Stderr: stderr})
	if !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}

func TestStackDepth(t *testing.T) {
	for src, want := range map[string][2]int{
		`fun f(n) = if n == 0 then 0 else 1 + f(n - 1) do f(100)`:                               {102, 102},
		`fun f(n) = if n == 0 then 0 else f(n - 1) do f(100)`:                                   {2, 102},
		`fun f @bounce(1) (n) = if n == 0 then 0 else bounce f(n - 1) do f(100)`:                {2, 2},
		`fun f(n) = if n == 0 then 0 else try 1 / 0 catch e => f(n - 1) end do f(100)`:          {2, 102},
		`fun f(n) = if n == 0 then 0 else try f(n - 1) catch e => 0 end do f(100)`:              {102, 102},
		`fun f(n) = if n == 0 then 0 else letregion r in f(n - 1) end do f(100)`:                {102, 102},
		`fun f(n) = join k() = f(n - 1) in if n == 0 then 0 else jump k() end do f(100)`:        {2, 102},
		`fun f(n) = join k(i) = if i == 0 then 0 else jump k(i - 1) in jump k(n) end do f(100)`: {2, 2},
	} {
		if _, s, err := run(t, src, eval.Options{}); err != nil || [2]int{s.MaxFrames, s.MaxGoFrames} != want {
			t.Errorf("%s: got %d and %d frames, %v; want %v", src, s.MaxFrames, s.MaxGoFrames, err, want)
		}
	}
}

func TestMemoryCounters(t *testing.T) {
	_, got, err := run(t, `
		fun f(n) = if n == 0 then 0 else letregion r, unused in head(Cons(n, Cons(n, Nil) at r) at r) + f(n - 1) end
		do upto(4, Nil) do f(3) do f(2) do Cons(1, Nil) at region.heap()`, eval.Options{})
	want := eval.Stats{
		Steps: got.Steps, Calls: 17, MaxFrames: 5, MaxGoFrames: 6,
		HeapCells: 5, RegionCells: 10, MaxRegions: 6, Regions: 10, MaxCells: 10, FinalCells: 5,
	}
	if diff := cmp.Diff(want, got); diff != "" || err != nil {
		t.Errorf("%v (-want +got):\n%s", err, diff)
	}
}

func TestClosuresAreSafeForSpace(t *testing.T) {
	var held runtime.MemStats
	stdout := writerFunc(func(string) error { runtime.GC(); runtime.ReadMemStats(&held); return nil })
	p := parse(t, `
		fun small() = let val big = array.new(100000, 1) val n = array.length(big) in fn() => n end
		fun keep(n, fs) = if n == 0 then fs else keep(n - 1, Cons(small(), fs))
		val fs = keep(100, Nil) do say(0) do fs`)
	if _, err := eval.Run(t.Context(), p, eval.Options{Stdout: stdout}); err != nil || held.HeapAlloc > 60<<20 {
		t.Errorf("%d bytes are held, of the 240 million in arrays; %v", held.HeapAlloc, err)
	}
}

func TestLargePrograms(t *testing.T) {
	const n = 30_000
	var block, group, arms strings.Builder
	for i := range n {
		fmt.Fprintf(&block, "val x%d = x%d + 1\n", i+1, i)
		fmt.Fprintf(&group, "and f%d(x) = f%d(x + 1)\n", i+1, i)
		fmt.Fprintf(&arms, "| %d => %d\n", i, i+1)
	}
	for _, src := range []string{
		fmt.Sprintf("do let val x0 = 0 %s in say(x%d) end", &block, n),
		fmt.Sprintf("do let fun f0(x) = x %s in say(f%d(0)) end", &group, n),
		fmt.Sprintf("do say(match %d with %s | _ => 0 end)", n-1, &arms),
		"do say(0" + strings.Repeat(" + 1", n) + ")",
	} {
		if got, _, err := run(t, src, eval.Options{}); got != fmt.Sprint(n) || err != nil {
			t.Errorf("%.30s: got %q, %v", src, got, err)
		}
	}
}

func BenchmarkFib(b *testing.B) {
	p := parse(b, `fun fib(n) = if n < 2 then n else fib(n - 1) + fib(n - 2) do fib(25)`)
	for b.Loop() {
		if _, err := eval.Run(b.Context(), p, eval.Options{}); err != nil {
			b.Fatal(err)
		}
	}
}
