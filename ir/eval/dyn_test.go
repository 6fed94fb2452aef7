package eval_test

import (
	"testing"

	"github.com/tilia-ir/tilia/ir/eval"
)

func TestKindTestsAreNoChecks(t *testing.T) {
	_, stats, err := run(t, `val d = dyn.of[int](1)
		do (dyn.is[int](d), dyn.is[string](d), dyn.is[()](d), dyn.as[int](d), dyn.fits[bool](d), dyn.to[int](d, "no int"))`, eval.Options{})
	if err != nil || stats.KindTests != 3 || stats.Checks != 2 {
		t.Errorf("got %d tests, %d checks and %v; want 3 and 2", stats.KindTests, stats.Checks, err)
	}
}
