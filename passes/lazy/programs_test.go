package lazy_test

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
	"github.com/tilia-ir/tilia/passes/lazy"
	"github.com/tilia-ir/tilia/passes/standard"
)

// programs are in examples/programs, with the sizes at which to count and to time.
var programs = []struct {
	name         string
	count, timed int
}{{"queens", 6, 11}, {"reverse", 200, 5000}, {"nfib", 20, 34}}

// source returns a program that prints its result for a size.
func source(t testing.TB, name string, size int) string {
	text := irtest.ReadFile(t, "../../examples/programs/lazy-"+name+".til")
	definitions, _, _ := strings.Cut(text, "do io.print")
	return fmt.Sprintf("%sdo io.print(int.show(run(%d)))", definitions, size)
}

// The docs give the counts of the paper's Table 1, and this test holds them to it.
func TestCounts(t *testing.T) {
	page := irtest.ReadFile(t, "../../docs/lazy.md")
	for _, program := range programs {
		src := source(t, program.name, program.count)
		want, before := irtest.Interpret(t, typed(t, src), eval.Options{})
		uniform, cheap := irtest.Interpret(t, typed(t, src, lazy.Pass(lazy.Options{NoRepresentations: true})), eval.Options{})
		full, after := irtest.Interpret(t, typed(t, src, lazy.Pass(lazy.Options{})), eval.Options{})
		if uniform != want || full != want {
			t.Errorf("%s prints %s and %s, want %s", program.name, uniform, full, want)
		}
		row := fmt.Sprintf("| %s %d |", program.name, program.count)
		for _, count := range [][2]int64{
			{before.Forces, cheap.Forces},
			{before.Thunks, cheap.Thunks},
			{boxes(before), boxes(after)},
			{unboxes(before), unboxes(after)},
			{before.Updates, cheap.Updates},
		} {
			row += fmt.Sprintf(" %d | %d |", count[0], 100-(100*count[1]+count[0]-1)/count[0])
		}
		if !strings.Contains(page, row) {
			t.Errorf("docs/lazy.md lacks the row\n%s", row)
		}
	}
}

func boxes(s eval.Stats) int64   { return s.Updates + s.ReadyThunks }
func unboxes(s eval.Stats) int64 { return s.Forces + s.ReadyForces }

// BenchmarkPrograms runs each program as the standard pipeline builds it, without
// the pass and with it. It reports the best time of each, and their ratio.
func BenchmarkPrograms(b *testing.B) {
	without, err := standard.Pipeline().Without("lazy")
	if err != nil {
		b.Fatal(err)
	}
	for _, program := range programs {
		b.Run(program.name, func(b *testing.B) {
			src := source(b, program.name, program.timed)
			exes := [2]string{build(b, irtest.Compile(b, src, without...)), build(b, irtest.Compile(b, src, standard.Pipeline()...))}
			best, outs := [2]time.Duration{time.Hour, time.Hour}, [2]string{}
			for b.Loop() {
				for i, exe := range exes {
					start := time.Now()
					out, err := exec.CommandContext(b.Context(), exe).Output()
					if err != nil {
						b.Fatal(err)
					}
					best[i], outs[i] = min(best[i], time.Since(start)), string(out)
				}
			}
			if outs[0] != outs[1] {
				b.Fatalf("prints %s without the pass and %s with it", outs[0], outs[1])
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(best[0].Seconds(), "s-without")
			b.ReportMetric(best[1].Seconds(), "s-with")
			b.ReportMetric(best[0].Seconds()/best[1].Seconds(), "speedup")
		})
	}
}

func build(b *testing.B, p *ir.Program) (exe string) {
	return irtest.Build(b, string(irtest.Emit(b, p, "main")), nil)
}
