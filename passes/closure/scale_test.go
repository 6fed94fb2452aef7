package closure_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/closure"
)

// BenchmarkScale reports the time for each line of programs of two sizes, which
// should be about the same.
func BenchmarkScale(b *testing.B) {
	for _, lines := range []int{2_000, 20_000} {
		var src strings.Builder
		src.WriteString("fun all(f: (int) -> int) = f(0)\nval v0 = 0\n")
		for i := range lines / 3 {
			fmt.Fprintf(&src, "fun twice%d(f: (int) -> int) = fn(x: int) => f(f(x))\n", i)
			fmt.Fprintf(&src, "fun use%d(n: int) = twice%[1]d(fn(x) => x + n)(all(fn(y) => y + n))\n", i)
			fmt.Fprintf(&src, "val v%d = use%d(1) + twice%[2]d(fn(x) => x + v%[2]d)(1)\n", i+1, i)
		}
		p := typed(b, src.String())
		for strategy, name := range strategies {
			b.Run(fmt.Sprintf("%s/lines=%d", name, lines), func(b *testing.B) {
				for b.Loop() {
					if _, err := (passes.Pipeline{closure.Pass(closure.Options{Strategy: closure.Strategy(strategy)})}).Run(b.Context(), p); err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*lines), "ns/line")
			})
		}
	}
}
