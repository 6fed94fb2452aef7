package simplify_test

import (
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/simplify"
)

func largestFunction(p *ir.Program) (largest int) {
	ir.Inspect(p.Body(), func(e ir.Expr) bool {
		l, ok := e.(*ir.Lambda)
		if ok {
			largest = max(largest, (&ir.Program{Bindings: []ir.Binding{ir.Do(l)}}).Size())
		}
		return !ok
	})
	return largest
}

// Each program defines an int called result from x, which the pass cannot see.
func TestLargePrograms(t *testing.T) {
	const n = 4000
	tests := []struct{ name, src, want string }{
		{"long block",
			"val result = let val v0 = x\n" + irtest.Lines(n, "val v%d = v%d + 1") + "in v4000 end", "4001"},
		{"chain of functions",
			"fun f0(a) = a\n" + irtest.Lines(n, "fun f%d(a) = if a < 0 then 0 else f%d(a + 1)") + "val result = f4000(x)", "4001"},
		{"huge group",
			"fun f0(a) = if a > 5000 then a else f4000(a)\n" + irtest.Lines(n, "and f%d(a) = f%d(a + 1)") + "val result = f0(x)", "8001"},
		{"wide join",
			"val result = join j0(a) = a\n" + irtest.Lines(n, "and j%d(a) = if a < 0 then 0 else jump j%d(a + 1)") + "in jump j4000(x) end", "4001"},
		{"wide match on a choice",
			"val result = match (if x > 0 then 7 else x) with\n" + irtest.Lines(n, "| %d => %d") + "| _ => 0 end", "6"},
		{"long conjunction",
			"val result = if " + strings.Repeat("(if ", n) + "x > 0 " + irtest.Lines(n, "then x < %d + %d + 1 else false)") + "then 1 else 0", "1"},
		{"doubling calls",
			"fun f0(a) = a *% a\n" + irtest.Lines(60, "fun f%[1]d(a) = f%[2]d(f%[2]d(a))") + "val result = if x > 0 then 1 else f60(x)", "1"},
		{"doubling functions",
			"fun twice(f) = fn(a: int) => f(f(a))\nval result = if x > 0 then 1 else " +
				strings.Repeat("twice(", 60) + "fn(a) => a *% a" + strings.Repeat(")", 60) + "(x)", "1"},
		{"doubling strings",
			"val result = if x > 0 then 1 else let val s0 = \"ab\"\n" + irtest.Lines(60, "val s%[1]d = s%[2]d ^ s%[2]d") + "in string.length(s60) end", "1"},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			src := "val x = ref.get(ref.new(1))\n" + test.src + "\ndo io.print(int.show(result))"
			in := irtest.Parse(t, src)
			res, err := passes.Pipeline{infer.Pass(infer.Options{}), simplify.Pass(simplify.Options{})}.Run(t.Context(), in)
			if err != nil {
				t.Fatal(err)
			}
			if before, after := in.Size(), res.Program.Size(); after > 3*before+1000 {
				t.Errorf("grew from %d to %d nodes", before, after)
			}
			if size := largestFunction(res.Program); size > 3000 {
				t.Errorf("made a function of %d nodes", size)
			}
			var out strings.Builder
			if _, err := eval.Run(t.Context(), res.Program, eval.Options{Stdout: &out}); err != nil || out.String() != test.want {
				t.Errorf("printed %q, %v; want %q", out.String(), err, test.want)
			}
		})
	}
}
