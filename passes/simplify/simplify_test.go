package simplify_test

import (
	"testing"

	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/mono"
	"github.com/tilia-ir/tilia/passes/passtest"
	"github.com/tilia-ir/tilia/passes/simplify"
)

func TestGolden(t *testing.T) {
	passtest.Golden(t, "testdata/*.txtar", infer.Pass(), mono.Pass(), simplify.Pass(simplify.Options{}))
}

func TestGoldenPolymorphic(t *testing.T) {
	passtest.Golden(t, "testdata/poly/*.txtar", infer.Pass(), simplify.Pass(simplify.Options{}))
}
