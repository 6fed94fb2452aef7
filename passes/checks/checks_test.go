package checks_test

import (
	"testing"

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
