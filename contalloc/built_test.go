package contalloc_test

import (
	"fmt"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"maps"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/standard"
)

// mainSource runs one program in a stack of 1 MB, and then writes to standard
// error the most heap that it had, and how many objects it allocated.
const mainSource = `package main

import (
	"fmt"
	"io"
	"iter"
	"os"
	"runtime"
	"runtime/debug"
%s)

var programs = map[string]func(stdout, stderr io.Writer) error{
	"iter.Pull": pull,
%s}

func pull(stdout, _ io.Writer) error {
	next, stop := iter.Pull(func(yield func(int) bool) {
		for i := 1; i <= 10000000 && yield(i); i++ {
		}
	})
	defer stop()
	total := 0
	for x, ok := next(); ok; x, ok = next() {
		total += x
	}
	_, err := fmt.Fprintln(stdout, total)
	return err
}

func main() {
	debug.SetMaxStack(1 << 20)
	if err := programs[os.Args[1]](os.Stdout, os.Stderr); err != nil {
		panic(err)
	}
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	fmt.Fprint(os.Stderr, stats.HeapSys, stats.Mallocs)
}
`

const hostSource = `package host

import (
	"strings"
	"sync"
)

// Parallel checks that f gives the next number, on several goroutines at once.
func Parallel(f func(int64) int64) {
	var all sync.WaitGroup
	for range 4 {
		all.Add(1)
		go func() {
			defer all.Done()
			for i := range int64(50000) {
				if f(i) != i+1 {
					panic("the calls share their handlers")
				}
			}
		}()
	}
	all.Wait()
}

func Map(f func(int64) int64, s string) string {
	return strings.Map(func(r rune) rune { return rune(f(int64(r))) }, s)
}
`

func emit(t testing.TB, src, pkg string, pipeline passes.Pipeline) []byte {
	t.Helper()
	return irtest.Emit(t, irtest.Compile(t, src, pipeline...), pkg)
}

// build returns one executable for the named programs of testdata/built.
func build(t testing.TB, names ...string) string {
	t.Helper()
	programs := map[string]*ir.Program{}
	for _, name := range names {
		programs[name] = irtest.Compile(t, irtest.ReadFile(t, "testdata/built/"+name+".til"), standard.Pipeline()...)
	}
	return irtest.Link(t, mainSource, "Run", programs, map[string][]byte{"host/host.go": []byte(hostSource)})
}

type measures struct {
	wall, cpu     time.Duration
	heap, objects int
}

func execute(t testing.TB, exe, name, want string) measures {
	t.Helper()
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), exe, name)
	cmd.Stderr = &stderr
	start := time.Now()
	out, err := cmd.Output()
	if err != nil || string(out) != want {
		t.Fatalf("%s printed %q, want %q: %v\n%.1000s", name, out, want, err, &stderr)
	}
	m := measures{wall: time.Since(start), cpu: cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()}
	if _, err := fmt.Sscan(stderr.String(), &m.heap, &m.objects); err != nil {
		t.Fatal(err)
	}
	return m
}

// One word kept for each turn of these loops would pass the bound.
func TestBuiltProgramsRunInConstantSpace(t *testing.T) {
	t.Parallel()
	const maxHeap = 64 << 20
	want := map[string]string{
		"switches": "10000000\n", "escapes": "50000000\n", "nested": "7\n", "scheduler": "2000000\n",
		"retry": "1\n", "pulled": "50000005000000\n", "callback": "IBM JCN5 JCN?5 D\n", "streams": "2000001\n",
	}
	// A turn of these recycles its continuation, and any cell that the source puts it in.
	recycled := []string{"switches", "escapes", "scheduler", "pulled"}
	exe := build(t, slices.Sorted(maps.Keys(want))...)
	for name, output := range want {
		m := execute(t, exe, name, output)
		if m.heap > maxHeap {
			t.Errorf("%s had a heap of %d bytes", name, m.heap)
		}
		if slices.Contains(recycled, name) && m.objects > 10_000 {
			t.Errorf("%s allocated %d objects", name, m.objects)
		}
	}
}

func TestLongBlockGivesGoOfLinearSize(t *testing.T) {
	size := func(calls int) int {
		var src strings.Builder
		src.WriteString("val last = ref.new(0)\nval Next = effect.new[int, int](\"Next\")\nfun count(x0) = let\n")
		for i := range calls {
			fmt.Fprintf(&src, "val x%d = perform(Next, x%d) do ref.set(last, x%[1]d)\n", i+1, i)
		}
		src.WriteString("in ref.get(last) end\ndo io.print(int.show(handle(fn() => count(0), fn(x) => x, Next, fn(x, k) => k(x + 1) + 1)))")
		text := src.String()
		if calls <= 40 {
			if got, want := interpret(t, irtest.Compile(t, text, standard.Pipeline()...)), fmt.Sprint(2*calls); got != want {
				t.Errorf("printed %s, want %s", got, want)
			}
		}
		return len(emit(t, text, "main", standard.Pipeline()))
	}
	if short, long := size(40), size(320); long > 9*short {
		t.Errorf("40 calls give %d bytes, and 320 give %d", short, long)
	}
}

const unrelated = `
type list['a] = Nil | Cons('a, list['a])
val Negative = exn.tag[()]("Negative")
fun map(f, xs) = match xs with | Nil => Nil | Cons(x, rest) => Cons(f(x), map(f, rest)) end
fun upto(i, n) = if i > n then Nil else Cons(i, upto(i + 1, n))
fun sum(xs) = match xs with | Nil => 0 | Cons(x, rest) => x + sum(rest) end
fun fib(n) = if n < 0 then raise exn.make(Negative, ()) else if n < 2 then n else fib(n - 1) + fib(n - 2)
fun triple(n) = if n == 0 then 0 else 3 + triple(n - 1)
fun report(n) =
  if n == 0 then () else
    let
      val total = try sum(map(fib, upto(1, n))) + sum(map(triple, upto(2, n))) catch e => if exn.is(Negative, e) then 0 else raise e end
      do report(n - 1)
    in
      io.print(int.show(total))
    end
`

func TestProgramWithoutControlIsUntouched(t *testing.T) {
	without, err := standard.Pipeline().Without("contalloc", "frames")
	if err != nil {
		t.Fatal(err)
	}
	src := unrelated + "do report(5)"
	if got, want := emit(t, src, "main", standard.Pipeline()), emit(t, src, "main", without); !slices.Equal(got, want) {
		t.Errorf("with the passes:\n%s\nwithout:\n%s", got, want)
	}
}

func TestCallccLeavesOtherFunctionsAlone(t *testing.T) {
	// functions returns the Go of each function that comes from the source.
	functions := func(corner string) map[string]string {
		src := unrelated + "val saved = ref.new(Nil)\nfun corner(n) = " + corner + "\ndo report(corner(3))\ndo report(corner(4))"
		fset := token.NewFileSet()
		file, err := parser.ParseFile(fset, "main.go", emit(t, src, "main", standard.Pipeline()), 0)
		if err != nil {
			t.Fatal(err)
		}
		texts := map[string]string{}
		for _, decl := range file.Decls {
			fn, ok := decl.(*ast.FuncDecl)
			if at := fset.Position(decl.Pos()); ok && at.Filename == "test.til" && at.Line > 3 && at.Line <= strings.Count(unrelated, "\n") {
				var text strings.Builder
				if err := format.Node(&text, token.NewFileSet(), fn); err != nil {
					t.Fatal(err)
				}
				texts[fn.Name.Name] = text.String()
			}
		}
		return texts
	}
	before := functions("if n > 9 then corner(n - 1) + 1 else fib(n)")
	if len(before) < 6 {
		t.Fatalf("found only %d functions", len(before))
	}
	for _, corner := range []string{
		"callcc(fn(k) => 1 + (if n > 2 then throw(k, fib(n)) else 0))",
		"callcc(fn(k) => let do ref.set(saved, Cons(k, Nil)) in fib(n) end)",
	} {
		after := functions(corner)
		for name, want := range before {
			if after[name] != want {
				t.Errorf("with %s, %s changes from\n%s\nto\n%s", corner, name, want, after[name])
			}
		}
	}
}

// compare runs programs in turn, and reports how many times as long the first
// takes as each of the others, by the medians of wall time and of processor time.
func compare(b *testing.B, exe, want string, names ...string) {
	runs := make([][]measures, len(names))
	for b.Loop() {
		for i, name := range names {
			runs[i] = append(runs[i], execute(b, exe, name, want))
		}
	}
	median := func(i int, of func(measures) time.Duration) float64 {
		slices.SortFunc(runs[i], func(x, y measures) int { return int(of(x) - of(y)) })
		return of(runs[i][len(runs[i])/2]).Seconds()
	}
	wall := func(m measures) time.Duration { return m.wall }
	cpu := func(m measures) time.Duration { return m.cpu }
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(0, wall), "s")
	for i := 1; i < len(names); i++ {
		b.ReportMetric(median(0, wall)/median(i, wall), names[0]+"/"+names[i])
		b.ReportMetric(median(0, cpu)/median(i, cpu), "cpu:"+names[0]+"/"+names[i])
	}
}

func BenchmarkGenerator(b *testing.B) {
	exe := build(b, "pulled", "pushed")
	for _, name := range []string{"pulled", "pushed"} {
		b.Run(name, func(b *testing.B) { compare(b, exe, "50000005000000\n", name, "iter.Pull") })
	}
}

func BenchmarkCounter(b *testing.B) {
	compare(b, build(b, "counter", "cell", "registers"), "250000000\n", "counter", "cell", "registers")
}
