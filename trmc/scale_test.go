package trmc_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/trmc"
)

// Allocations stand in for time, which a busy machine would blur.
func TestWorkIsLinear(t *testing.T) {
	const start = "fun f(n) = if n == 0 then Nil else "
	numbered := func(n int, format string) (text string) {
		var b strings.Builder
		for i := range n {
			fmt.Fprintf(&b, format, i, i+1)
		}
		return b.String()
	}
	for name, source := range map[string]func(n int) string{
		"named results": func(n int) string {
			return start + strings.Repeat("let val r = ", n) + "f(n - 1)" + strings.Repeat(" in Cons(1, r) end", n)
		},
		"nested functions": func(n int) string {
			return start + strings.Repeat("let "+start, n) + "Nil" + strings.Repeat(" in Cons(1, f(n - 1)) end", n)
		},
		"constructors": func(n int) string {
			return start + strings.Repeat("Cons(n / 2, ", n) + "f(n - 1)" + strings.Repeat(")", n)
		},
		"operators": func(n int) string { return "fun f(n) = if n == 0 then 0 else f(n - 1)" + strings.Repeat(" +% n", n) },
		"branches": func(n int) string {
			return start + strings.Repeat("if n == 1 then Cons(1, f(0)) else ", n) + "Nil"
		},
		"long block": func(n int) string {
			return "fun f(n) = let val r0 = n " + numbered(n, "val r%[2]d = f(r%[1]d) ") + " in 0 end"
		},
		"one large cycle": func(n int) string {
			return "fun " + numbered(n, "f%d(n) = Cons(n, f%d(n)) and ") + fmt.Sprintf("f%d(n) = f0(n)", n)
		},
		"many small cycles": func(n int) string {
			return "fun " + numbered(n, "f%[1]d(n) = if f%[2]d(n) == Nil then Nil else Cons(n, f%[1]d(n)) and ") + fmt.Sprintf("f%d(n) = f0(n)", n)
		},
	} {
		for _, opts := range []trmc.Options{{}, {StackSafe: true}} {
			work := func(n int) float64 {
				p := compile(t, "type list = Nil | Cons(int, list)\n"+source(n), passes.Pipeline{infer.Pass(infer.Options{})}).Program
				return testing.AllocsPerRun(1, func() {
					if _, err := trmc.Pass(opts).Run(passes.NewUnit(t.Context(), p)); err != nil {
						t.Fatal(err)
					}
				})
			}
			if small, large := work(100), work(400); large > 5*small {
				t.Errorf("%s, StackSafe %v: four times the size takes %.1f times the work", name, opts.StackSafe, large/small)
			}
		}
	}
}
