package regions_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/mono"
	"github.com/tilia-ir/tilia/passes/passtest"
	"github.com/tilia-ir/tilia/regions"
)

func pipeline(opts regions.Options) passes.Pipeline {
	return passes.Pipeline{infer.Pass(infer.Options{}), mono.Pass(mono.Options{}), regions.Pass(opts)}
}

func TestGolden(t *testing.T) {
	passtest.Golden(t, "testdata/*.txtar", pipeline(regions.Options{})...)
	passtest.Golden(t, "testdata/storage/*.txtar", pipeline(regions.Options{NoCollection: true})...)
	typed := infer.Pass(infer.Options{})
	passtest.Golden(t, "testdata/polymorphic/*.txtar", typed, regions.Pass(regions.Options{}))
	passtest.Golden(t, "testdata/dangling/*.txtar", typed, regions.Pass(regions.Options{NoDanglingPointers: true}))
	passtest.Golden(t, "testdata/paper/*.txtar", typed, regions.Pass(regions.Options{Boxed: true}))
}

const lists = `
type list = Nil | Cons(int, list)
fun upto(a, b) = if a > b then Nil else Cons(a, upto(a + 1, b))
fun sum(xs, n) = match xs with | Nil => n | Cons(x, rest) => sum(rest, n + x) end
fun copy(xs) = match xs with | Nil => Nil | Cons(x, rest) => Cons(x, copy(rest)) end
`

func run(t *testing.T, opts regions.Options, src string) (eval.Stats, *passes.Result) {
	t.Helper()
	return runPasses(t, src, pipeline(opts))
}

func runPasses(t *testing.T, src string, pl passes.Pipeline) (eval.Stats, *passes.Result) {
	t.Helper()
	res := irtest.Run(t, irtest.Parse(t, src), pl...)
	_, stats := irtest.Interpret(t, res.Program, eval.Options{})
	return stats, res
}

func TestPolymorphicRecursionFreesEachLevel(t *testing.T) {
	const src = lists + `
		fun nested(n) = if n == 0 then upto(1, 100) else copy(nested(n - 1))
		do sum(nested(50), 0)`
	if stats, _ := run(t, regions.Options{}, src); stats.MaxCells != 200 || stats.FinalCells != 0 {
		t.Errorf("want two lists held at most and none at the end, got\n%v", stats)
	}
	if stats, _ := run(t, regions.Options{NoPolymorphicRecursion: true}, src); stats.MaxCells != 5100 {
		t.Errorf("with monomorphic recursion, want all 51 lists held, got\n%v", stats)
	}
}

func TestLoopsRunInConstantSpace(t *testing.T) {
	stats, _ := run(t, regions.Options{}, lists+`
		val Stop = exn.tag[()]("Stop")
		fun apply(f, n) = f(n)
		fun loop(n) =
			let val xs = upto(1, 10) in
				if n == 0 then 0
				else if sum(xs, n) % 2 == 0 then apply(loop, n - 1)
				else try raise exn.make(Stop, ()) catch e => loop(n - sum(xs, -54)) end
			end
		do loop(1000)`)
	if stats.MaxCells != 10 || stats.HeapCells != 0 || stats.MaxFrames > 15 {
		t.Errorf("want one list held, in a region, and a shallow stack, got\n%v", stats)
	}
}

// Each level of these recursions hides one more region in the effect of a closure.
func TestFixedPointEnds(t *testing.T) {
	stats, _ := run(t, regions.Options{}, lists+`
		fun chain(n) =
			if n == 0 then fn() => 0
			else let val xs = upto(1, n) val rest = chain(n - 1) in fn() => sum(xs, rest()) end
		fun cps(n, k) =
			if n == 0 then k(0)
			else let val xs = upto(1, n) in 1 + cps(n - 1, fn(a) => k(sum(xs, a))) end
		do chain(4)() + cps(4, fn(a) => a)`)
	if stats.RegionCells != 20 || stats.FinalCells != 0 {
		t.Errorf("want every cell in a region that is freed, got\n%v", stats)
	}
}

func TestWideTypeStaysOnHeap(t *testing.T) {
	src, value := "type t0 = C0(int)\n", "C0(1)"
	for i := 1; i <= 12; i++ {
		src, value = src+fmt.Sprintf("type t%d = C%d(t%d)\n", i, i, i-1), fmt.Sprintf("C%d(%s)", i, value)
	}
	stats, res := run(t, regions.Options{}, src+"do "+value+" do C1(C0(2))")
	if stats.HeapCells != 13 || stats.RegionCells != 2 {
		t.Errorf("got\n%v", stats)
	}
	if len(res.Remarks) != 2 || !strings.Contains(res.Remarks[1].Message, "cells of t12 stay on the heap") {
		t.Errorf("remarks: %v", res.Remarks)
	}
}

func TestCellsThatWouldHoldUnboundedGarbage(t *testing.T) {
	const set = "fun set(r, x) = ref.set(r, x) "
	for _, c := range []struct {
		src    string
		onHeap bool
	}{
		{"type t = End | T(ref[t]) " + set + "do let val r = ref.new(End) do set(r, End) in T(r) end", true},
		{"type q = End | Q(ref[q]) type t = T(q) " + set + "do set(ref.new(End), End) do T(End)", true},
		{"type t = T((int, array[int])) do T((1, array.new(9, 0)))", true},
		{"type t = T(() -> int) " + set + "do let val r = ref.new(fn() => 1) do set(r, fn() => 2) in T(fn() => ref.get(r)()) end", true},
		{"type t = End | T((int, () -> t)) do T((1, fn() => End))", true},
		{"type t = End | T(ref[t]) do T(ref.new(End))", false},
		{"type t = T(() -> int) do let val r = ref.new(1) in T(fn() => ref.get(r)) end", false},
		{"type t = End | T(ref[int], string, t) do T(ref.new(1), \"a\", End)", false},
	} {
		if stats, res := run(t, regions.Options{}, c.src); (stats.HeapCells == 1) != c.onHeap || (len(res.Remarks) > 0) != c.onHeap {
			t.Errorf("%s: %d cells on the heap, with remarks %v", c.src, stats.HeapCells, res.Remarks)
		}
	}
}

// Each closure holds one more region than the last, so finding what is live at each
// call would take quadratic time.
func TestSearchForResetsIsBounded(t *testing.T) {
	var src strings.Builder
	src.WriteString(lists + `fun loop(n, xs) = if n == 0 then xs else loop(n - 1, upto(1, 2))
		do let val f0 = (fn() => 0,)`)
	const n = 1000
	for i := 1; i <= n; i++ {
		fmt.Fprintf(&src, " val a%[1]d = loop(1, Nil) val f%[1]d = (fn() => sum(a%[1]d, f%[2]d.0()),)", i, i-1)
	}
	fmt.Fprintf(&src, " in f%d.0() end", n)
	if _, res := run(t, regions.Options{}, src.String()); len(res.Remarks) != 1 || !strings.Contains(res.Remarks[0].Message, "too long") {
		t.Errorf("remarks: %v", res.Remarks)
	}
}

func TestOpenRecordsNeedMono(t *testing.T) {
	_, res := runPasses(t, lists+"fun set(p, x) = {p with key = x} do set({a = upto(1, 2)}, 2)", passes.Pipeline{infer.Pass(infer.Options{}), regions.Pass(regions.Options{})})
	if len(res.Remarks) != 1 || !strings.Contains(res.Remarks[0].Message, "add mono") {
		t.Errorf("remarks: %v", res.Remarks)
	}
}

func TestLargeShapes(t *testing.T) {
	var group, block, doubling strings.Builder
	const n = 3000
	group.WriteString("fun f0(k) = if k == 0 then Nil else Cons(k, f1(k))\n")
	for i := 1; i < n; i++ {
		fmt.Fprintf(&group, "and f%d(k) = copy(f%d(k))\n", i, i+1)
		fmt.Fprintf(&block, "val a%d = upto(1, 2)\n", i)
	}
	fmt.Fprintf(&group, "and f%d(k) = f0(k - 1) do sum(f0(1), 0)", n)
	block.WriteString("in (")
	for i := 1; i < n; i++ {
		fmt.Fprintf(&block, "sum(a%d, 0), ", i)
	}
	doubling.WriteString("do let val a0 = upto(1, 2)\n")
	for i := range 14 {
		fmt.Fprintf(&doubling, "val a%d = (a%d, a%d)\n", i+1, i, i)
	}
	doubling.WriteString(strings.Repeat("do ref.get(ref.new(a14))\n", 500) + "in sum(a14" + strings.Repeat(".1", 14) + ", 0) end")

	if stats, _ := run(t, regions.Options{}, lists+group.String()); stats.HeapCells != 0 {
		t.Errorf("a ring of functions put %d cells on the heap", stats.HeapCells)
	}
	if stats, res := run(t, regions.Options{}, lists+"do let "+block.String()+") end"); stats.HeapCells != 0 || strings.Count(ir.Print(res.Program), "letregion") > 20 {
		t.Error("a wide block became deep, or used the heap")
	}
	if stats, _ := run(t, regions.Options{}, lists+doubling.String()); stats.HeapCells != 2 {
		t.Errorf("the list in a huge tuple has %d cells on the heap", stats.HeapCells)
	}
}
