package standard_test

import (
	"testing"

	"github.com/tilia-ir/tilia/passes/passtest"
	"github.com/tilia-ir/tilia/passes/standard"
)

func TestRandomWholePipeline(t *testing.T) {
	passtest.Random(t, passtest.RandomOptions{Count: 30}, standard.Pipeline()...)
}

func TestRandomSubsets(t *testing.T) {
	passtest.Random(t, passtest.RandomOptions{Count: 30, Seed: 1 << 32, Subsets: true, Untyped: true}, standard.Pipeline()...)
}

func TestRandomBuilt(t *testing.T) {
	passtest.Random(t, passtest.RandomOptions{Count: 8, Seed: 2 << 32, Build: true}, standard.Pipeline()...)
}

func TestRandomControl(t *testing.T) {
	passtest.Random(t, passtest.RandomOptions{Count: 20, Seed: 3 << 32, Control: true}, standard.Pipeline()...)
}
