package trmc_test

import (
	"testing"

	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/mono"
	"github.com/tilia-ir/tilia/passes/passtest"
	"github.com/tilia-ir/tilia/trmc"
)

func TestGolden(t *testing.T) {
	passtest.Golden(t, "testdata/*.txtar", infer.Pass(), trmc.Pass(trmc.Options{}))
}

func TestGoldenMonomorphic(t *testing.T) {
	passtest.Golden(t, "testdata/mono/*.txtar", infer.Pass(), mono.Pass(), trmc.Pass(trmc.Options{}))
}

func TestGoldenWithoutUnrolling(t *testing.T) {
	passtest.Golden(t, "testdata/nounroll/*.txtar", infer.Pass(), trmc.Pass(trmc.Options{UnrollSize: -1}))
}
