package api_test

import (
	"testing"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/mono"
)

// The listing has no values of constants, since a limit on input may rise. None may fall.
func TestLimitsOnlyRise(t *testing.T) {
	for name, limit := range map[string]struct{ now, released int }{
		"ir.MaxDepth":       {ir.MaxDepth, 100_000},
		"ir.MaxArrayLength": {ir.MaxArrayLength, 1<<31 - 1},
		"infer.MaxTypeSize": {infer.MaxTypeSize, 100_000},
		"mono.MaxTypeSize":  {mono.MaxTypeSize, 100_000},
		"mono.MaxInstances": {mono.MaxInstances, 100_000},
		"mono.MaxGrowth":    {mono.MaxGrowth, 10_000_000},
	} {
		if limit.now < limit.released {
			t.Errorf("%s is %d, and was released as %d", name, limit.now, limit.released)
		}
	}
}
