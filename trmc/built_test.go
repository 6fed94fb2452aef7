package trmc_test

import (
	"fmt"
	"os/exec"
	"testing"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/standard"
	"github.com/tilia-ir/tilia/trmc"
)

func compile(t testing.TB, src string, pipeline passes.Pipeline) *passes.Result {
	t.Helper()
	return irtest.Run(t, irtest.Parse(t, src), pipeline...)
}

// standardWith returns the standard pipeline with other options for trmc.
func standardWith(opts trmc.Options) passes.Pipeline {
	pipeline := standard.Pipeline()
	for i, pass := range pipeline {
		if pass.Name == "trmc" {
			pipeline[i] = trmc.Pass(opts)
		}
	}
	return pipeline
}

const smallStackMain = `package main

import ("io"; "os"; "runtime/debug"; %s)

var programs = map[string]func(stdout, stderr io.Writer) error{%s}

func main() {
	debug.SetMaxStack(1 << 20)
	if err := programs[os.Args[1]](os.Stdout, os.Stderr); err != nil {
		panic(err)
	}
}
`

const longLists = `
	type list['a] = Nil | Cons('a, list['a])
	fun upto(i, n) = if i > n then Nil else Cons(i, upto(i + 1, n))
	fun map(f, xs) = match xs with | Nil => Nil | Cons(x, rest) => Cons(f(x), map(f, rest)) end
	fun filter(p, xs) = match xs with | Nil => Nil | Cons(x, rest) => if p(x) then Cons(x, filter(p, rest)) else filter(p, rest) end
	fun append(xs, ys) = match xs with | Nil => ys | Cons(x, rest) => Cons(x, append(rest, ys)) end
	fun merge(xs, ys) = match xs with
	  | Nil => ys
	  | Cons(x, xr) => match ys with
	    | Nil => xs
	    | Cons(y, yr) => if x <= y then Cons(x, merge(xr, ys)) else Cons(y, merge(xs, yr)) end end
	fun partition(p, xs) = match xs with
	  | Nil => (Nil, Nil)
	  | Cons(x, rest) =>
	    let val ok = p(x) val both = partition(p, rest)
	    in if ok then (Cons(x, both.0), both.1) else (both.0, Cons(x, both.1)) end end
	fun length(xs) = match xs with | Nil => 0 | Cons(x, rest) => 1 +% length(rest) end
	fun hash(xs) = match xs with | Nil => 17 | Cons(x, rest) => x +% 31 *% hash(rest) end
	fun report(xs) = io.print(int.show(length(xs)) ^ " " ^ int.show(hash(xs)) ^ "\n")
	fun even(x) = x % 2 == 0

	val xs = upto(1, 10000000)
	do report(xs)
	do report(map(fn(x) => x * 3, xs))
	do report(filter(even, xs))
	do report(append(xs, Cons(0, Nil)))
	do let val both = partition(even, xs) do report(both.1) in report(merge(both.0, both.1)) end
`

const deepRecursion = `
	type tree = Node(int, forest)
	type forest = None | More(tree, forest)
	fun grow(n) = Node(n, if n == 0 then None else plant(n))
	and plant(n) = More(grow(n - 1), None)
	fun weigh(t) = match t with | Node(n, f) => int.show(string.length(int.show(n)) + total(f)) end
	and total(f) = match f with | None => 0 | More(t, rest) => string.length(weigh(t)) + total(rest) end
	fun sum(n) = if n == 0 then 0 else sum(n - 1) + n
	fun retry(n) = if n == 0 then 1 / n else try 1 + retry(n - 1) catch e => if n < 100000 then raise e else 0 end
	do io.print(weigh(grow(200000)) ^ " " ^ int.show(sum(1000000)) ^ " " ^ int.show(retry(300000)))
`

func TestBuiltInSmallStack(t *testing.T) {
	// report describes the list of the n elements at(1), at(2) and so on.
	report := func(n int64, at func(int64) int64) string {
		hash := int64(17)
		for i := n; i > 0; i-- {
			hash = at(i) + 31*hash
		}
		return fmt.Sprintln(n, hash)
	}
	const n = 10_000_000
	whole := report(n, func(i int64) int64 { return i })
	want := map[string]string{
		"lists": whole + report(n, func(i int64) int64 { return 3 * i }) + report(n/2, func(i int64) int64 { return 2 * i }) +
			report(n+1, func(i int64) int64 { return i % (n + 1) }) + report(n/2, func(i int64) int64 { return 2*i - 1 }) + whole,
		"safe": "7 500000500000 200000",
	}
	exe := irtest.Link(t, smallStackMain, "Run", map[string]*ir.Program{
		"lists": compile(t, longLists, standard.Pipeline()).Program,
		"safe":  compile(t, deepRecursion, standardWith(trmc.Options{StackSafe: true})).Program,
	}, nil)
	for name, want := range want {
		if got, err := exec.CommandContext(t.Context(), exe, name).CombinedOutput(); err != nil || string(got) != want {
			t.Errorf("%s printed %.500q, %v; want %q", name, got, err, want)
		}
	}
}
