package trmc_test

import (
	"fmt"
	"os/exec"
	"strconv"
	"testing"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes/standard"
	"golang.org/x/tools/txtar"
)

// The benchmarks of section 8, each with the number of elements in one run.
var benchmarks = []struct {
	name     string
	elements int
}{{"map", 25_000_000}, {"tmap", 15_000_000}, {"rbtree", 1_000_000}, {"knapsack", 200_000}}

// The first variant is the source of std with the pass on. The others do without it.
var variants = []string{"trmc", "std", "acc", "cps"}

const repeatWork = `
	fun repeat(x, times, total) = if times == 0 then total else repeat(x, times - 1, total +% work(x))
	export Prepare = fn(size: int) => let val x = input(size) in fn(times) => repeat(x, times, 0) end
`

const timingMain = `package main

import ("fmt"; "os"; "strconv"; "time"; %s)

var programs = map[string]func(int64) (func(int64) (int64, error), error){%s}

func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

func main() {
	run := must(programs[os.Args[1]](must(strconv.ParseInt(os.Args[2], 10, 64))))
	times := must(strconv.ParseInt(os.Args[3], 10, 64))
	start := time.Now()
	result := must(run(times))
	fmt.Println(result/times, float64(time.Since(start))/float64(times))
}
`

// benchmarkSource returns a variant of a benchmark, which defines input and work.
func benchmarkSource(t testing.TB, name, variant string) (src string) {
	archive, err := txtar.ParseFile("testdata/bench/" + name + ".txtar")
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range archive.Files {
		if f.Name == "common" || f.Name == "work" || f.Name == variant || f.Name == "std" && variant == "trmc" {
			src += string(f.Data)
		}
	}
	return src
}

func compileVariant(t testing.TB, src, variant string) *ir.Program {
	pipeline, err := standard.Pipeline().Without("trmc")
	if err != nil {
		t.Fatal(err)
	}
	if variant == "trmc" {
		pipeline = standard.Pipeline()
	}
	return compile(t, src, pipeline).Program
}

func TestBenchmarkVariantsAgree(t *testing.T) {
	for _, bench := range benchmarks {
		var want string
		for i, variant := range variants {
			src := benchmarkSource(t, bench.name, variant) + "do io.print(int.show(work(input(100))))"
			if got := interpret(t, compileVariant(t, src, variant), 0); i == 0 {
				want = got
			} else if got != want {
				t.Errorf("%s: %s gives %s, but %s gives %s", bench.name, variant, got, variants[0], want)
			}
		}
	}
}

// BenchmarkPaper runs the variants in turn, each in a process of its own; an
// operation is one such round. It reports the best time of trmc for an element,
// and each other variant's best as a multiple of that.
func BenchmarkPaper(b *testing.B) {
	programs := map[string]*ir.Program{}
	for _, bench := range benchmarks {
		for _, variant := range variants {
			programs[bench.name+"_"+variant] = compileVariant(b, benchmarkSource(b, bench.name, variant)+repeatWork, variant)
		}
	}
	exe := irtest.Link(b, timingMain, "Prepare", programs, nil)
	for _, bench := range benchmarks {
		for size := 10; size <= 1_000_000; size *= 10 {
			b.Run(fmt.Sprintf("%s/size=%d", bench.name, size), func(b *testing.B) {
				compareVariants(b, exe, bench.name, size, max(1, bench.elements/size))
			})
		}
	}
}

func compareVariants(b *testing.B, exe, name string, size, times int) {
	best, results := make([]float64, len(variants)), make([]int64, len(variants))
	for b.Loop() {
		for i, variant := range variants {
			times := times
			if variant == "acc" || variant == "cps" { // which can be thirty times slower
				times = max(1, times/5)
			}
			out, err := exec.CommandContext(b.Context(), exe, name+"_"+variant, strconv.Itoa(size), strconv.Itoa(times)).CombinedOutput()
			var nanoseconds float64
			if _, scanErr := fmt.Sscan(string(out), &results[i], &nanoseconds); err != nil || scanErr != nil || results[i] != results[0] {
				b.Fatalf("%s printed %.500q, %v; want the result %d", variant, out, err, results[0])
			}
			if best[i] == 0 || nanoseconds < best[i] {
				best[i] = nanoseconds
			}
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(best[0]/float64(size), "trmc-ns/element")
	for i := 1; i < len(variants); i++ {
		b.ReportMetric(best[i]/best[0], variants[i]+"/trmc")
	}
}
