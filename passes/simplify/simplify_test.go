package simplify_test

import (
	"testing"

	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/mono"
	"github.com/tilia-ir/tilia/passes/passtest"
	"github.com/tilia-ir/tilia/passes/simplify"
	"github.com/tilia-ir/tilia/regions"
	"github.com/tilia-ir/tilia/trmc"
)

func TestGolden(t *testing.T) {
	passtest.Golden(t, "testdata/*.txtar", infer.Pass(infer.Options{}), mono.Pass(mono.Options{}), simplify.Pass(simplify.Options{}))
}

func TestGoldenPolymorphic(t *testing.T) {
	passtest.Golden(t, "testdata/poly/*.txtar", infer.Pass(infer.Options{}), simplify.Pass(simplify.Options{}))
}

func TestRandom(t *testing.T) {
	pass := simplify.Pass(simplify.Options{})
	t.Run("monomorphic", func(t *testing.T) {
		passtest.Random(t, passtest.RandomOptions{Count: 40}, mono.Pass(mono.Options{}), pass)
	})
	t.Run("polymorphic", func(t *testing.T) { passtest.Random(t, passtest.RandomOptions{Count: 40, Seed: 1000}, pass) })
	t.Run("around trmc", func(t *testing.T) {
		passtest.Random(t, passtest.RandomOptions{Count: 40, Seed: 2000}, pass, trmc.Pass(trmc.Options{}), pass)
	})
	t.Run("after regions", func(t *testing.T) {
		passtest.Random(t, passtest.RandomOptions{Count: 40, Seed: 4000}, mono.Pass(mono.Options{}), trmc.Pass(trmc.Options{}), regions.Pass(regions.Options{}), pass)
	})
	t.Run("without copies", func(t *testing.T) {
		frugal := simplify.Pass(simplify.Options{InlineSize: -1, SpecializeSize: -1, Rounds: 2})
		passtest.Random(t, passtest.RandomOptions{Count: 40, Seed: 3000}, mono.Pass(mono.Options{}), frugal)
	})
}
