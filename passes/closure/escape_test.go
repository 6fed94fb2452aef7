package closure_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/closure"
	"github.com/tilia-ir/tilia/passes/infer"
)

func typed(t testing.TB, src string) *ir.Program {
	t.Helper()
	return irtest.Compile(t, src, infer.Pass(infer.Options{}))
}

func TestEscapes(t *testing.T) {
	for _, test := range []struct{ name, src, escaping string }{
		{"the paper's first", `do fn(x: int) => fn(f: (int) -> int) => f(x)`, "x"},
		{"the paper's second", `do fn(x: int) => (fn(f) => f(x))(fn(y) => y)`, ""},
		{"passed down", `fun call(f: () -> int) = f()  do fn(x: int) => call(fn() => x)`, ""},
		{"passed back", `fun same(f: () -> int) = f  do fn(x: int) => same(fn() => x)`, "x"},
		{"held by a closure", `fun wrap(f: () -> int) = fn() => f()  do fn(x: int) => wrap(fn() => x)  do fn(y: int) => wrap(fn() => y)()`, "f x"},
		{"in data", `type t = T(() -> int)  do fn(x: int, y: int) => (T(fn() => x), y)`, "x"},
		{"stored", `val r = ref.new(fn() => 0)  do fn(x: int) => ref.set(r, fn() => x)`, "x"},
		{"raised", `val E = exn.tag[() -> int]("E")  do fn(x: int) => raise[int] exn.make(E, fn() => x)`, "x"},
		{"from the inner function only", `do fn(x: int) => (fn(y: int) => fn() => x + y)(1)()`, "y"},
	} {
		p := typed(t, test.src)
		info, err := closure.Analysis.Of(passes.NewUnit(t.Context(), p))
		if err != nil {
			t.Fatal(err)
		}
		var escaping []string
		ir.Inspect(p.Body(), func(e ir.Expr) bool {
			for v := range ir.Binders(e) {
				if info.Escapes(v) {
					escaping = append(escaping, v.Name)
				}
			}
			return true
		})
		if !slices.Equal(escaping, strings.Fields(test.escaping)) {
			t.Errorf("%s: %v escape, want [%s]", test.name, escaping, test.escaping)
		}
	}
}

func TestEscapesNeedExpansion(t *testing.T) {
	if _, err := closure.Analysis.Of(passes.NewUnit(t.Context(), typed(t, `do fn(x: int) => delay(x)`))); err == nil {
		t.Error("the analysis takes a program with a thunk")
	}
}

// One node may stand at two places. Here only the second is in a function that is returned.
func TestEscapesFromNodeAtTwoPlaces(t *testing.T) {
	x := &ir.Var{Name: "x", Type: ir.Int}
	read := ir.Apply(ir.Fn(nil, ir.Use(x)))
	p := &ir.Program{Bindings: []ir.Binding{ir.Do(ir.Fn([]*ir.Var{x}, ir.Let([]ir.Binding{ir.Do(read)}, ir.Fn(nil, read))))}}
	info, err := closure.Analysis.Of(passes.NewUnit(t.Context(), p))
	if err != nil {
		t.Fatal(err)
	}
	if !info.Escapes(x) {
		t.Error("x does not escape")
	}
}
