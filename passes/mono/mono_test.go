package mono_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/mono"
	"github.com/tilia-ir/tilia/passes/passtest"
)

// requireMonomorphic fails on a program that still has type parameters.
var requireMonomorphic = passes.Pass{Name: "require", Run: func(u *passes.Unit) (*ir.Program, error) {
	if !passes.Monomorphic.Holds(u.Program) {
		return nil, fmt.Errorf("not monomorphic:\n%s", ir.Print(u.Program))
	}
	return u.Program, nil
}}

func TestGolden(t *testing.T) {
	passtest.Golden(t, "testdata/*.txtar", infer.Pass(infer.Options{}), mono.Pass(mono.Options{}), requireMonomorphic)
}

func TestRandom(t *testing.T) {
	passtest.Random(t, passtest.RandomOptions{}, mono.Pass(mono.Options{}), requireMonomorphic)
	passtest.Random(t, passtest.RandomOptions{Untyped: true, Seed: 1000}, infer.Pass(infer.Options{}), mono.Pass(mono.Options{}), requireMonomorphic)
}

// specialize runs the pass on first, then n lines formatted with i and i-1, then last.
func specialize(t *testing.T, first string, n int, line, last string) (*ir.Program, error) {
	t.Helper()
	p := irtest.Parse(t, first+"\n"+irtest.Lines(n, line)+last)
	res, err := passes.Pipeline{infer.Pass(infer.Options{}), mono.Pass(mono.Options{})}.Run(t.Context(), p)
	if err != nil {
		return nil, err
	}
	return res.Program, nil
}

func TestLimits(t *testing.T) {
	for _, tc := range []struct{ limit, first, line, last string }{
		{"mono.MaxTypeSize", "fun f0(x) = ()", "fun f%d(x) = f%d((x, x))", "do f40(1)"},
		{"mono.MaxInstances", "fun f0(x) = ()", "fun f%d(x) = let do f%d((x, 1)) in f%[2]d((1, x)) end", "do f40(())"},
		{"mono.MaxInstances", "type t0['a] = C0", "type t%d['a] = C%[1]d(t%d[('a, int)], t%[2]d[(int, 'a)])", "val f = fn(x: t40[()]) => 1"},
	} {
		_, err := specialize(t, tc.first, 40, tc.line, tc.last)
		if err == nil || !strings.Contains(err.Error(), tc.limit) || !strings.HasPrefix(err.Error(), "test.til:") {
			t.Errorf("%s: got %.200v, want a position and %s", tc.line, err, tc.limit)
		}
	}
}

func TestLongChain(t *testing.T) {
	const n = 20_000
	p, err := specialize(t, "fun f0(x) = x", n, "fun f%d(x) = f%d(x)", fmt.Sprintf(`do (f%d(1), f%[1]d("a"))`, n))
	if err != nil {
		t.Fatal(err)
	}
	count := 0
	for range ir.Binders(p.Body()) {
		count++
	}
	if want := 2 * (n + 1); count != want {
		t.Errorf("got %d functions, want %d", count, want)
	}
}

func TestMonomorphicProgramIsKept(t *testing.T) {
	p := &ir.Program{Bindings: []ir.Binding{ir.Bind(ir.NewVar("n", ir.Int), ir.IntLit(1))}}
	res, err := passes.Pipeline{mono.Pass(mono.Options{})}.Run(t.Context(), p)
	if err != nil || res.Program != p {
		t.Errorf("got %v, %v; want the input", res, err)
	}
}

// Here f passes a type over its 'a to g, which passes one over its own 'a back.
func TestGrowthThroughRecords(t *testing.T) {
	for _, tc := range []struct {
		there, back string
		endless     bool
	}{
		{"{x: 'a}", "{x: int | 'a}", false},
		{"{x: 'a}", "{y: int | 'a}", true},
		{"{x: 'a | 'a}", "{x from () | 'a}", false},
		{"{x: 'a}", "{x from 'a}", true},
		{"{x: 'a}", "{y from 'a}", false},
		{"('a, 'a)", "{| 'a}", false},
		{"({| 'a}, int)", "'a", false},
		{"({| 'a}, int)", "{x: 'a}", true},
		{"{x: {x: int | 'a}}", "'a", false},
		{"{x: {x: int | 'a}}", "{y: {y: int | 'a}}", true},
		{"('a, {| 'a})", "'a", true},
	} {
		src := fmt.Sprintf("fun f['a](): () = g[%s]() and g['a](): () = f[%s]()", tc.there, tc.back)
		_, err := specialize(t, src, 0, "", "val start = f[{x: bool, y: bool}]")
		if (err != nil) != tc.endless || err != nil && !strings.Contains(err.Error(), "instances without end") {
			t.Errorf("%s: got %v, want endless: %v", src, err, tc.endless)
		}
	}
}
