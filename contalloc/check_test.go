package contalloc_test

import (
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/contalloc"
	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/mono"
)

func TestIllResourcedProgramsAreRejected(t *testing.T) {
	const prelude = `
val Op: operation[(), int] = effect.new[(), int]("Op")
fun plain(): int = 1
fun heavy @heap (): int = 1
fun capture @heap (): int = callcc(fn @heap (k: @heap (int) -> never) => 1)
val cell: ref[(int) -> never] = ref.new(fn(n: int) => raise[never] exn.make(exn.Div(), ()))
type list = Nil | Cons(int, list)
`
	for src, want := range map[string]string{
		`fun f @heap (): int = use.stack(fn() => plain()) + heavy()`: "",
		`fun f(): int = use.heap(fn @heap () => heavy())`:            "",
		`do use.heap(fn @heap () => capture())`:                      "",

		`fun f(): int = heavy()`:                                                      "this call needs the heap",
		`fun f @heap (): int = plain()`:                                               "this call needs the stack",
		`fun f(): int = use.heap(fn() => 1)`:                                          "use.heap needs a function on the heap",
		`fun f(): int = use.heap(heavy)`:                                              "must be written out",
		`fun f(): int = use.heap(fn @heap () => capture())`:                           "on the stack, but may capture",
		`fun f(): int = callcc(fn @heap (k: @heap (int) -> never) => 1)`:              "this callcc needs the heap",
		`fun f @heap (): int = callcc(fn @heap (k: cont[int]) => 1)`:                  "must be marked @heap",
		`fun f(): int = callcc(fn(k: cont[int]) => let do ref.set(cell, k) in 1 end)`: "may outlive it",
		`fun f @heap (): int = letregion r: region[list] in 1 end`:                    "a letregion cannot stand on the heap",
		`do 1 + use.heap(fn @heap () => capture())`:                                   "all of it must be in use.heap",
		`export Heavy = heavy`:                                                        "shows Go a function on the heap",

		`do handle(fn() => 1, fn(x: int) => x, Op, fn(x: (), k: (int) -> int) => k(1) + 1)`: "its resumption must be marked @heap",
		`fun f(): int = use.heap(fn @heap () => handle(fn @heap () => perform(Op, ()), fn @heap (x: int) => x,
			Op, fn @heap (x: (), k: @heap (int) -> int) => k(1) + 1))`: "",
		`fun f(): int = use.heap(fn @heap () => handle(fn @heap () => 1, fn @heap (x: int) => perform(Op, ()),
			Op, fn @heap (x: (), k: @heap (int) -> int) => k(1) + 1))`: "Op is performed",
		`val k: @heap (()) -> never = use.heap(fn @heap () => callcc(fn @heap (out: @heap (@heap (()) -> never) -> never) =>
			let do callcc(fn @heap (k: @heap (()) -> never) => throw[@heap (()) -> never, ()](out, k))
			in raise[@heap (()) -> never] exn.make(exn.Div(), ()) end))
		do use.heap(fn @heap () => throw[(), ()](k, ()))`: "make them one binding",
	} {
		p := irtest.Parse(t, prelude+src)
		if err := ir.Check(p); err != nil {
			t.Errorf("%s: %v", src, err)
			continue
		}
		err := contalloc.Check(p)
		if want == "" && err != nil || want != "" && (err == nil || !strings.Contains(err.Error(), want)) {
			t.Errorf("%s: got %v, want %q", src, err, want)
		}
		if _, err := (passes.Pipeline{contalloc.Frames(contalloc.FramesOptions{})}).Run(t.Context(), p); (err == nil) != (want == "") {
			t.Errorf("%s: frames gives %v", src, err)
		}
	}
}

func TestLinear(t *testing.T) {
	p := irtest.Compile(t, `
val Many = effect.new[(), int]("Many")
val Once = effect.new[(), int]("Once")
val Last = effect.new[(), int]("Last")
val saved = ref.new(fn(n: int) => raise[never] exn.make(exn.Div(), ()))
fun many() = perform(Many, ())
fun once() = perform(Once, ())
fun last() = perform(Last, ())
fun escapes() = callcc(fn(k) => 1 + throw(k, 1))
fun stores() = callcc(fn(k) => let do ref.set(saved, k) in 1 end)
fun discharges() = handle(many, fn(x) => x, Many, fn(_, k) => k(1) + k(2))
do discharges() + escapes() + stores()
do handle(fn() => once() + last(), fn(x) => x, Once, fn(_, k) => 1 + k(1), Last, fn(_, k) => k(1))
`, infer.Pass(infer.Options{}), mono.Pass(mono.Options{}))
	info, err := contalloc.Analysis.Of(passes.NewUnit(t.Context(), p))
	if err != nil {
		t.Fatal(err)
	}
	type facts struct{ linear, captures bool }
	want := map[string]facts{
		"many": {false, true}, "once": {true, true}, "last": {true, false},
		"escapes": {true, false}, "stores": {false, true}, "discharges": {true, false},
	}
	for _, b := range p.Bindings {
		if funs, ok := b.(*ir.Funs); ok {
			d := funs.Defs[0]
			if got := (facts{info.Linear(d.Lambda), info.MayCapture(d.Lambda)}); got != want[d.Var.Name] {
				t.Errorf("%s: got %+v, want %+v", d.Var.Name, got, want[d.Var.Name])
			}
			delete(want, d.Var.Name)
		}
	}
	if len(want) > 0 {
		t.Errorf("functions are missing: %v", want)
	}
}

func TestFramesAndSwitchesAreCounted(t *testing.T) {
	const prelude = `
val Op = effect.new[int, int]("Op")
fun id(n) = n
fun sum(n) = if n == 0 then 0 else id(id(perform(Op, n))) + sum(n - 1)
`
	for _, test := range []struct {
		name, src        string
		opts             contalloc.Options
		frames, switches int64
	}{
		{name: "escape", src: `do callcc(fn(k) => id(throw(k, 1)))`},
		{name: "abort", src: `do handle(fn() => sum(10), id, Op, fn(n, k) => n)`},
		{name: "tail resumption", src: `do handle(fn() => sum(10), id, Op, fn(n, k) => k(n))`},
		// Each of ten turns waits for perform, a switch, sum and k.
		{name: "capture", src: `do handle(fn() => sum(10), id, Op, fn(n, k) => k(n) + 0)`, frames: 40, switches: 11},
		{name: "unmerged", src: `do handle(fn() => sum(10), id, Op, fn(n, k) => k(n) + 0)`, opts: contalloc.Options{NoSharedSwitches: true}, frames: 50, switches: 21},
	} {
		stats, err := eval.Run(t.Context(), irtest.Compile(t, prelude+test.src, infer.Pass(infer.Options{}), mono.Pass(mono.Options{}), contalloc.Pass(test.opts)), eval.Options{})
		if err != nil || stats.HeapFrames != test.frames || stats.Switches != test.switches {
			t.Errorf("%s: got %d frames, %d switches, error %v; want %d and %d", test.name, stats.HeapFrames, stats.Switches, err, test.frames, test.switches)
		}
	}
}

func TestAllocated(t *testing.T) {
	p := irtest.Compile(t, `fun f(keep): int = callcc(fn(k) => let do ref.set(keep, k) in 1 end) do f(ref.new(fn(n) => raise exn.make(exn.Div(), ())))`, infer.Pass(infer.Options{}), mono.Pass(mono.Options{}))
	if contalloc.Allocated.Holds(p) {
		t.Error("it holds of a continuation that is kept, and captured from the stack")
	}
	if p = irtest.Run(t, p, contalloc.Pass(contalloc.Options{})).Program; !contalloc.Allocated.Holds(p) {
		t.Errorf("it does not hold of\n%s", ir.Print(p))
	}
}
