package regions_test

import (
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/regions"
)

func TestCurriedFunctionsTakeLinearMemory(t *testing.T) {
	allocations := func(depth int) float64 {
		p := irtest.Compile(t, `type list = Nil | Cons(int, list)
			val f = `+strings.Repeat("fn(x: int) => ", depth)+"Cons(x, Nil)", infer.Pass(infer.Options{}))
		return testing.AllocsPerRun(1, func() { irtest.Run(t, p, regions.Pass(regions.Options{})) })
	}
	if small, large := allocations(300), allocations(1500); large > 10*small {
		t.Errorf("five times the depth takes %.0f allocations, from %.0f", large, small)
	}
}
