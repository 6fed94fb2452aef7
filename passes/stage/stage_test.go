package stage_test

import (
	"testing"

	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/passtest"
	"github.com/tilia-ir/tilia/passes/stage"
)

func TestGolden(t *testing.T) {
	passtest.Golden(t, "testdata/*.txtar", infer.Pass(infer.Options{}), stage.Pass(stage.Options{Fuel: 20_000, MaxSize: 2_000}))
}

func TestRandom(t *testing.T) {
	pass := stage.Pass(stage.Options{})
	passtest.Random(t, passtest.RandomOptions{Count: 25}, pass)
	passtest.Random(t, passtest.RandomOptions{Count: 10, Seed: 1 << 32, Untyped: true, Control: true}, infer.Pass(infer.Options{}), pass)
}
