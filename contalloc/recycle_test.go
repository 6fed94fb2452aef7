package contalloc_test

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
	"github.com/tilia-ir/tilia/passes/standard"
)

// The interpreter never collects, so it holds every cell that is not freed. That includes
// the values of small types, which take no cell in Go: here an Item, or a handler's template.
func TestEveryTurnFreesItsCells(t *testing.T) {
	const prelude = `
val Yield = effect.new[int, ()]("Yield")
type tree = Leaf | Node(tree, int, tree)
fun upto(i, n) = if i > n then () else let do perform(Yield, i) in upto(i + 1, n) end
`
	small := map[string]int64{"pulled": 1, "abandoned": 1}
	for name, src := range map[string]string{
		"pulled": `type stream = Done | Item(int, (()) -> stream)
			fun sum(s, total) = match s with | Done => total | Item(x, rest) => sum(rest(()), total + x) end
			do io.print(int.show(sum(handle(fn() => upto(1, %d), fn(_) => Done, Yield, fn(x, k) => Item(x, k)), 0)))`,
		"queue of pairs": `type queue = Empty | Ready((int, (()) -> ()), queue)
			val waiting = ref.new(Empty)
			fun run() = match ref.get(waiting) with | Ready(pair, rest) => let do ref.set(waiting, rest) do pair.1(()) in run() end | Empty => () end
			do handle(fn() => upto(1, %d), fn(_) => (), Yield, fn(x, k) => ref.set(waiting, Ready((x, k), ref.get(waiting))))
			do run()`,
		"array": `val slots = array.new(4, fn(_: ()) => ())
			val done = ref.new(false)
			fun run() = if ref.get(done) then () else let do array.get(slots, 1)(()) in run() end
			do handle(fn() => upto(1, %d), fn(_) => ref.set(done, true), Yield, fn(_, k) => array.set(slots, 1, k))
			do run()`,
		"abandoned": `val last = ref.new(fn(_: ()) => ())
			fun deep(n) = if n == 0 then perform(Yield, 0) else let do deep(n - 1) in io.print(int.show(n)) end
			fun again(n) = if n == 0 then () else let do handle(fn() => deep(5), fn(_) => (), Yield, fn(_, k) => ref.set(last, k)) in again(n - 1) end
			do again(%d)
			do ref.get(last)(())`,
	} {
		held := func(turns int) int64 {
			stats, err := eval.Run(t.Context(), irtest.Compile(t, prelude+fmt.Sprintf(src, turns), standard.Pipeline()...), eval.Options{Stdout: io.Discard})
			if err != nil || stats.RecycledCells < int64(turns-1) {
				t.Fatalf("%s: got %v and\n%v", name, err, stats)
			}
			return stats.MaxCells
		}
		if few, many := held(100), held(200); many != few+100*small[name] {
			t.Errorf("%s holds %d cells after 100 turns, and %d after 200", name, few, many)
		}
	}
}

// A ref or an array owns its contents, so the counts must follow all that writes to one.
func TestCountsKnowEveryWrite(t *testing.T) {
	holdsAny := func(t ir.Type) bool {
		kind := ir.KindOf(t)
		return (kind == ir.RefKind || kind == ir.ArrayKind) && ir.KindOf(ir.TypeParts(t)[0]) == ir.VarKind
	}
	known := []*ir.Prim{ir.RefNew, ir.RefLocal, ir.RefGet, ir.RefSet, ir.ArrayNew, ir.ArrayEmpty, ir.ArrayLength, ir.ArrayGet, ir.ArraySet}
	for _, p := range ir.Prims() {
		if (holdsAny(p.Result) || slices.ContainsFunc(p.Params, holdsAny)) && !slices.Contains(known, p) {
			t.Errorf("references are not counted through %s", p.Name)
		}
	}
}

// Counts are not atomic.
func TestNothingIsCountedWhereGoroutinesMayShareIt(t *testing.T) {
	const prelude = `
val Yield = effect.new[int, ()]("Yield")
fun upto(i, n) = if i > n then 0 else let do perform(Yield, i) in 1 + upto(i + 1, n) end
fun sum(n) = handle(fn() => upto(1, n), fn(x) => x, Yield, fn(x, k) => x + k(()))
`
	for src, counts := range map[string]bool{
		`val f = import[(int) -> int] "IntFn" do io.print(int.show(sum(f(3))))`:       true,
		`val f = import[((int) -> int) -> int] "Apply" do io.print(int.show(f(sum)))`: false,
		`export Sum = sum`: true,
		`val calls = ref.new(0) fun f(n) = let do ref.set(calls, n) in sum(n) end export F = f`: true,
		`val last = ref.new(fn(_: ()) => 0)
		fun f(n) = handle(fn() => upto(1, n), fn(x) => x, Yield, fn(_, k) => let val old = ref.get(last) do ref.set(last, k) in old(()) end)
		export F = f`: false,
		`val Held = exn.tag[(()) -> int]("Held")
		fun f(n) = handle(fn() => upto(1, n), fn(x) => x, Yield, fn(_, k) => raise exn.make(Held, k))
		export F = f`: false,
	} {
		if text := ir.Print(irtest.Compile(t, prelude+src, standard.Pipeline()...)); strings.Contains(text, ir.RefcountFree.Name) != counts {
			t.Errorf("%s gives\n%s", src, text)
		}
	}
}
