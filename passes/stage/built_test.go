package stage_test

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os/exec"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes/passtest"
	"github.com/tilia-ir/tilia/passes/standard"
)

func example(t testing.TB, name string) string {
	t.Helper()
	return irtest.ReadFile(t, "../../examples/programs/"+name+".til")
}

// compile runs the standard pipeline without some passes.
func compile(t testing.TB, src string, skip ...string) *ir.Program {
	t.Helper()
	pipeline, err := standard.Pipeline().Without(skip...)
	if err != nil {
		t.Fatal(err)
	}
	return irtest.Compile(t, src, pipeline...)
}

const wrappingPower = `
	type nat = Z | S(nat)
	fun power(n) = match n with
	  | Z => box(fn(x) => 1)
	  | S(m) => box(fn(x) => x *% unbox(pop(power(m)))(x))
	end
	export Cube = unbox(power(S(S(S(Z)))))`

func TestPowerLeavesStraightGo(t *testing.T) {
	for _, src := range []string{wrappingPower, strings.ReplaceAll(wrappingPower, "*%", "*")} {
		var calls, products int
		ir.Inspect(compile(t, src).Body(), func(e ir.Expr) bool {
			switch e := e.(type) {
			case *ir.Call, *ir.Jump, *ir.Construct:
				calls++
			case *ir.Op:
				if e.Prim == ir.IntMul || e.Prim == ir.IntMulWrap {
					products++
				}
			}
			return true
		})
		if calls > 0 || products != 2 {
			t.Errorf("power(3) leaves %d products, and %d calls, jumps or cells", products, calls)
		}
	}

	src := irtest.Emit(t, compile(t, wrappingPower), "cube")
	file, err := parser.ParseFile(token.NewFileSet(), "cube.go", src, 0)
	if err != nil {
		t.Fatal(err)
	}
	products := 0
	for n := range ast.Preorder(file) {
		if e, ok := n.(*ast.BinaryExpr); ok && e.Op == token.MUL {
			products++
		}
	}
	if products != 2 || strings.Contains(string(src), "power") {
		t.Errorf("the Go has %d products, or the generator:\n%s", products, src)
	}
}

func TestInnerProductDropsZeros(t *testing.T) {
	definitions, _, _ := strings.Cut(example(t, "inner_product"), "fun show")
	for vector, want := range map[string]int{"Elem(7, Elem(0, Elem(9,": 2, "Elem(0, Elem(0, Elem(9,": 1, "Elem(7, Elem(8, Elem(9,": 3} {
		src := strings.Replace(definitions, "Elem(7, Elem(0, Elem(9,", vector, 1) + "export Product = sparse"
		products := 0
		ir.Inspect(compile(t, src).Body(), func(e ir.Expr) bool {
			if op, ok := e.(*ir.Op); ok && op.Prim == ir.IntMul {
				products++
			}
			return true
		})
		if products != want {
			t.Errorf("%s...: %d products, want %d", vector, products, want)
		}
	}
}

func TestClosuresBuild(t *testing.T) {
	passtest.CheckGo(t, compile(t, example(t, "inner_product"), "stage"), compile(t, example(t, "staged_regex"), "stage"))
}

const countMatches = `
	export Count = fn(s: string, times: int) =>
	  join again(n, found) = if n == 0 then found else jump again(n - 1, if %s(s) then found + 1 else found)
	  in jump again(times, 0) end`

const timingMain = `package main

import ("fmt"; "os"; "time"; "program/interpreted"; "program/staged")

func main() {
	count := map[string]func(string, int64) (int64, error){"interpreted": interpreted.Count, "staged": staged.Count}[os.Args[1]]
	start, found := time.Now(), int64(0)
	for _, s := range []string{"first.middle.last@mail42.department.example", "someone.without.a.domain@localhost", "two..dots@mail.example"} {
		n, err := count(s, 50000)
		if err != nil {
			panic(err)
		}
		found += n
	}
	fmt.Println(found, float64(time.Since(start)))
}
`

// BenchmarkRegex runs the two matchers of staged_regex.til in turn, each compiled by
// the standard pipeline; an operation is one such round. It reports the ratio of
// their best times.
func BenchmarkRegex(b *testing.B) {
	definitions, _, _ := strings.Cut(example(b, "staged_regex"), "fun report")
	matchers, files := []string{"interpreted", "staged"}, map[string][]byte{}
	for _, name := range matchers {
		files[name+"/program.go"] = irtest.Emit(b, compile(b, definitions+fmt.Sprintf(countMatches, name)), name)
	}
	exe := irtest.Build(b, timingMain, files)
	var best [2]float64
	for b.Loop() {
		for i, name := range matchers {
			out, err := exec.CommandContext(b.Context(), exe, name).CombinedOutput()
			var found, nanoseconds float64
			if _, scanErr := fmt.Sscan(string(out), &found, &nanoseconds); err != nil || scanErr != nil || found != 50000 {
				b.Fatalf("%s printed %.500q, %v", name, out, err)
			}
			if best[i] == 0 || nanoseconds < best[i] {
				best[i] = nanoseconds
			}
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(best[0]/best[1], "interpreted/staged")
}
