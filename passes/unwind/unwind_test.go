package unwind_test

import (
	"strconv"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/mono"
	"github.com/tilia-ir/tilia/passes/passtest"
	"github.com/tilia-ir/tilia/passes/unwind"
)

func TestGolden(t *testing.T) {
	funcs := map[string]any{
		"twice": func(f func()) { f(); f() },
		"same":  func(err error) error { return err },

		"strings.ToUpper": strings.ToUpper,
		"strconv.Atoi":    strconv.Atoi,
	}
	passtest.GoldenWith(t, passtest.GoldenOptions{Funcs: funcs}, "testdata/*.txtar", infer.Pass(infer.Options{}), mono.Pass(mono.Options{}), unwind.Pass(unwind.Options{}))
}

func TestRandom(t *testing.T) {
	passtest.Random(t, passtest.RandomOptions{}, mono.Pass(mono.Options{}), unwind.Pass(unwind.Options{}))
}
