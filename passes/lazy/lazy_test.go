package lazy_test

import (
	"testing"

	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/lazy"
	"github.com/tilia-ir/tilia/passes/mono"
	"github.com/tilia-ir/tilia/passes/passtest"
	"github.com/tilia-ir/tilia/passes/simplify"
)

func TestGolden(t *testing.T) {
	passtest.Golden(t, "testdata/*.txtar", infer.Pass(infer.Options{}), mono.Pass(mono.Options{}), lazy.Pass(lazy.Options{}))
}

// One seed in four gives a program with thunks.
func TestRandom(t *testing.T) {
	full, uniform := lazy.Pass(lazy.Options{}), lazy.Pass(lazy.Options{NoRepresentations: true})
	t.Run("alone", func(t *testing.T) {
		passtest.Random(t, passtest.RandomOptions{Count: 40}, mono.Pass(mono.Options{}), full)
	})
	t.Run("uniform", func(t *testing.T) {
		passtest.Random(t, passtest.RandomOptions{Count: 16, Seed: 1000}, mono.Pass(mono.Options{}), simplify.Pass(simplify.Options{}), uniform, full)
	})
	t.Run("control", func(t *testing.T) {
		passtest.Random(t, passtest.RandomOptions{Count: 12, Control: true}, mono.Pass(mono.Options{}), full)
	})
}
