package regions_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir/eval"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/regions"
)

var asInThePaper = regions.Options{Boxed: true, PlainTailCalls: true}

// measure runs a program of examples/programs, after replacing old by new in it.
func measure(t *testing.T, opts regions.Options, name string, oldnew ...string) eval.Stats {
	t.Helper()
	src := irtest.ReadFile(t, "../examples/programs/"+name+".til")
	stats, _ := runPasses(t, strings.NewReplacer(oldnew...).Replace(src), passes.Pipeline{infer.Pass(infer.Options{}), regions.Pass(opts)})
	return stats
}

func withCommas(n int64) string {
	if n < 1000 {
		return strconv.FormatInt(n, 10)
	}
	return fmt.Sprintf("%s,%03d", withCommas(n/1000), n%1000)
}

// The table in the documentation has our five counters, each with the paper's.
func TestFigure4(t *testing.T) {
	doc := irtest.ReadFile(t, "../docs/regions.md")
	monomorphic := asInThePaper
	monomorphic.NoPolymorphism = true
	held := map[string]int64{}
	for _, c := range []struct {
		name, file string
		opts       regions.Options
		oldnew     []string
		paper      [5]int64
	}{
		{"fib(15)", "fib", asInThePaper, nil, [5]int64{47, 15030, 15030, 32, 1}},
		{"sum(100)", "sum", asInThePaper, nil, [5]int64{205, 606, 606, 104, 1}},
		{"sumit(100)", "sumit", asInThePaper, nil, [5]int64{6, 406, 707, 6, 1}},
		{"hsumit(100)", "hsumit", asInThePaper, nil, [5]int64{12, 715, 1214, 507, 101}},
		{"acker(3,6)", "acker", asInThePaper, nil, [5]int64{3058, 1378366, 1378367, 2043, 1}},
		{"ackerMon(3,6)", "acker", monomorphic, nil, [5]int64{514, 1119767, 1550599, 86880, 1}},
		{"appel1(100)", "appel1", asInThePaper, nil, [5]int64{911, 81714, 101614, 20709, 1}},
		{"appel2(100)", "appel2", asInThePaper, nil, [5]int64{1111, 81914, 101814, 20709, 1}},
		{"inline(100)", "inline", asInThePaper, nil, [5]int64{311, 81113, 101413, 411, 1}},
		{"quick(50)", "quick", asInThePaper, []string{"5000", "50"}, [5]int64{170, 2729, 3684, 603, 152}},
		{"quick(500)", "quick", asInThePaper, []string{"5000", "500"}, [5]int64{1520, 45691, 65266, 8078, 1502}},
		{"quick(1000)", "quick", asInThePaper, []string{"5000", "1000"}, [5]int64{3020, 86915, 122793, 10525, 3002}},
		{"quick(5000)", "quick", asInThePaper, nil, [5]int64{15020, 556369, 795376, 61909, 15002}},
	} {
		s := measure(t, c.opts, c.file, c.oldnew...)
		row := "| " + c.name + " |"
		for i, ours := range []int64{int64(s.MaxRegions), s.Regions, s.HeapCells + s.RegionCells, s.MaxCells, s.FinalCells} {
			row += fmt.Sprintf(" %s (%s) |", withCommas(ours), withCommas(c.paper[i]))
		}
		if !strings.Contains(doc, row) {
			t.Errorf("docs/regions.md lacks the row\n%s", row)
		}
		if held[c.name] = s.MaxCells; s.MaxCells > c.paper[3] && !c.opts.NoPolymorphism {
			t.Errorf("%s holds %d values, and in the paper %d", c.name, s.MaxCells, c.paper[3])
		}
	}
	if held["ackerMon(3,6)"] < 40*held["acker(3,6)"] {
		t.Error("region polymorphism saves Ackermann's function less than it does in the paper")
	}
}

func TestSumitHoldsTheSameForAnyN(t *testing.T) {
	small, large := measure(t, asInThePaper, "sumit"), measure(t, asInThePaper, "sumit", "0, 100", "0, 20000")
	if large.RegionCells < 20000 || large.MaxCells != small.MaxCells || large.MaxRegions != small.MaxRegions {
		t.Errorf("for 100:\n%v\nfor 20,000:\n%v", small, large)
	}
}
