package checks_test

import (
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/checks"
	"github.com/tilia-ir/tilia/passes/flow"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/mono"
	"github.com/tilia-ir/tilia/passes/passtest"
)

func TestGolden(t *testing.T) {
	passtest.Golden(t, "testdata/*.txtar", infer.Pass(infer.Options{}), checks.Pass(checks.Options{}))
}

func TestRandom(t *testing.T) {
	splitting := checks.Pass(checks.Options{EvenWithoutDyn: true})
	zero := checks.Pass(checks.Options{Flow: flow.Options{Policy: flow.ZeroCFA}})
	passtest.Random(t, passtest.RandomOptions{Count: 15}, splitting, mono.Pass(mono.Options{}), zero)
	passtest.Random(t, passtest.RandomOptions{Count: 15, Seed: 1 << 20, Control: true}, mono.Pass(mono.Options{}), splitting)
}

// Past its budget the analysis knows less, and what the pass does must still be right.
func TestRandomAfterFallback(t *testing.T) {
	by := func(o flow.Options) passes.Pass { return checks.Pass(checks.Options{Flow: o, EvenWithoutDyn: true}) }
	passtest.Random(t, passtest.RandomOptions{Count: 6, Seed: 2 << 20, Control: true},
		mono.Pass(mono.Options{}), by(flow.Options{Budget: 1}), by(flow.Options{Policy: flow.Shallow}), by(flow.Options{Policy: flow.OneCFA}))
}

func TestNoUnboxing(t *testing.T) {
	const src = `fun next(n) = dyn.of(dyn.to[int](n, "n") + 1) do io.print(int.show(dyn.to[int](next(dyn.of(1)), "result")))`
	for want, opts := range map[string]checks.Options{"fun next(n: int): int": {}, "fun next(n: dyn): dyn": {NoUnboxing: true}} {
		p := irtest.Compile(t, src, infer.Pass(infer.Options{}), checks.Pass(opts))
		if got := ir.Print(p); !strings.Contains(got, want) || checks.Count(p) > 0 {
			t.Errorf("want %s and no checks in\n%s", want, got)
		}
	}
	passtest.Random(t, passtest.RandomOptions{Count: 8}, checks.Pass(checks.Options{NoUnboxing: true}))
}
