package tailcall_test

import (
	"fmt"
	"maps"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes/standard"
	"github.com/tilia-ir/tilia/passes/unwind"
	"github.com/tilia-ir/tilia/tailcall"
)

// A workload defines go(n), which makes at least n tail calls and returns n.
type workload struct{ name, src string }

var kinds = []workload{
	{"self", `
		fun loop(n, sum) = if n == 0 then sum else loop(n - 1, sum + 1)
		fun go(n) = loop(n, 0)`},
	{"mutual", `
		fun even(n, sum) = if n == 0 then sum else odd(n - 1, sum + 1)
		and odd(n, sum) = if n == 0 then sum else even(n - 1, sum + 1)
		fun go(n) = even(n, 0)`},
	{"curried", `
		fun loop(n) = fn(sum) => if n == 0 then sum else loop(n - 1)(sum + 1)
		fun go(n) = loop(n)(0)`},
	{"data", `
		type step = Step((array[step], int, int) -> int)
		fun next(steps, n, sum) =
		  if n == 0 then sum else match array.get(steps, n % 2) with | Step(f) => f(steps, n - 1, sum + 1) end
		fun go(n) =
		  let val steps = array.new(2, Step(next))
		      do array.set(steps, 1, Step(fn(steps, n, sum) => next(steps, n, sum)))
		  in next(steps, n, 0) end`},
	{"types", `
		val back = ref.new(fn(n: int, sum: int) => sum)
		val forth = ref.new(fn(x: float, s: string, p: (int, int), b: bool) => 0)
		fun ints(n, sum) = if n == 0 then sum else ref.get(forth)(1.5, "s", (n - 1, sum), true)
		do ref.set(back, ints)
		do ref.set(forth, fn(x, s, p, b) => ref.get(back)(p.0, p.1 + string.length(s)))
		fun go(n) = ints(n, 0)`},
	{"handler", `
		val Again = exn.tag[()]("Again")
		val again = exn.make(Again, ())
		val probe = ref.new(fn(n: int) => n)
		val retry = ref.new(fn(n: int, sum: int) => sum)
		fun loop(n, sum) =
		  try ref.get(probe)(n) + sum
		  catch e => if exn.is(Again, e) then ref.get(retry)(n - 1, sum + 1) else raise e end
		do ref.set(probe, fn(n) => if n == 0 then 0 else raise again)
		do ref.set(retry, loop)
		fun go(n) = loop(n, 0)`},
}

// meter runs the packages that its arguments name on a small stack. After the
// output of each it prints the number of allocations.
const meter = `package main

import (
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"
%s)

var programs = map[string]func(stdout, stderr io.Writer) error{
%s}

func main() {
	debug.SetMaxStack(1 << 20)
	for _, name := range os.Args[1:] {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		if err := programs[name](os.Stdout, os.Stderr); err != nil {
			panic(err)
		}
		runtime.ReadMemStats(&after)
		// Mallocs includes the runtime's own, and a collection may make one.
		fmt.Println("", after.Mallocs-before.Mallocs-uint64(after.NumGC-before.NumGC))
	}
}
`

// measure runs one program of a meter, and returns the number that it prints.
func measure(t testing.TB, exe, name string) (result, allocations int) {
	out, err := exec.CommandContext(t.Context(), exe, name).CombinedOutput()
	if err == nil {
		_, err = fmt.Sscan(string(out), &result, &allocations)
	}
	if err != nil {
		t.Fatalf("%s: %v\n%.500s", name, err, out)
	}
	return result, allocations
}

// TestConstantSpace makes a million calls of each kind, or TILIA_TAIL_CALLS. It
// does so with the standard pipeline, and with nothing but trampolines.
func TestConstantSpace(t *testing.T) {
	calls := 1_000_000
	if n, err := strconv.Atoi(os.Getenv("TILIA_TAIL_CALLS")); err == nil {
		calls = n
	}
	programs := map[string]*ir.Program{}
	for _, w := range kinds {
		p := typed(t, fmt.Sprintf("%s\ndo io.print(int.show(go(%d)))", w.src, calls))
		programs[w.name+"_standard"] = irtest.Run(t, p, standard.Pipeline()...).Program
		bouncing := irtest.Run(t, p, unwind.Pass(unwind.Options{}), tailcall.Pass(tailcall.Options{NoLoops: true, NoMerge: true})).Program
		if !strings.Contains(ir.Print(bouncing), "bounce ") {
			t.Errorf("%s: no call bounces", w.name)
		}
		programs[w.name+"_bouncing"] = bouncing
	}
	exe := irtest.Link(t, meter, "Run", programs, nil)
	for _, name := range slices.Sorted(maps.Keys(programs)) {
		most := 100
		if name == "curried_bouncing" {
			most += calls // without simplify, the program itself makes a closure for each call
		}
		result, allocations := measure(t, exe, name)
		if t.Logf("%s: %d allocations", name, allocations); result != calls || allocations > most {
			t.Errorf("%s gives %d with %d allocations, want %d with at most %d", name, result, allocations, calls, most)
		}
	}
}

// BenchmarkModes makes runs of tail calls that are short enough for mode None.
// An operation is 10⁸ turns of a workload's loop.
func BenchmarkModes(b *testing.B) {
	const runs, turns = 100_000, 1000
	workloads := append(slices.Clone(kinds), workload{"bounded", `
		val step = ref.new(fn(n: int) => n)
		fun add(a, b) = a + b
		fun succ(n) = add(n, 1)
		fun apply(f: (int) -> int, n) = f(n)
		do ref.set(step, fn(n) => apply(succ, n))
		fun loop(n, sum) = if n == 0 then sum else loop(n - 1, ref.get(step)(sum))
		fun go(n) = loop(n, 0)`})
	modes := []string{tailcall.Selective: "selective", tailcall.None: "none", tailcall.Full: "full"}
	before, err := standard.Pipeline().Without("tailcall")
	if err != nil {
		b.Fatal(err)
	}
	programs := map[string]*ir.Program{}
	for _, w := range workloads {
		p := typed(b, fmt.Sprintf(`%s
			fun repeat(i, total) = if i == 0 then total else repeat(i - 1, total + go(%d))
			do io.print(int.show(repeat(%d, 0)))`, w.src, turns, runs))
		if w.name != "bounded" { // whose calls simplify would inline
			p = irtest.Run(b, p, before...).Program
		}
		for mode, name := range modes {
			programs[w.name+"_"+name] = irtest.Run(b, p, tailcall.Pass(tailcall.Options{Mode: tailcall.Mode(mode)})).Program
		}
	}
	exe := irtest.Link(b, meter, "Run", programs, nil)
	for _, name := range slices.Sorted(maps.Keys(programs)) {
		b.Run(strings.Replace(name, "_", "/mode=", 1), func(b *testing.B) {
			for b.Loop() {
				if result, _ := measure(b, exe, name); result != runs*turns {
					b.Fatalf("got %d, want %d", result, runs*turns)
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/(runs*turns), "ns/turn")
		})
	}
}
