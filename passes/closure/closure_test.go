package closure_test

import (
	"testing"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/closure"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/mono"
	"github.com/tilia-ir/tilia/passes/passtest"
)

var strategies = []string{closure.FlowDirected: "flow", closure.Simple: "simple", closure.Selective: "selective", closure.Lightweight: "lightweight"}

// checked returns the pass, which fails if one of the paper's strategies leaves a
// function that is not closed code at the top level.
func checked(strategy int) passes.Pass {
	pass := closure.Pass(closure.Options{Strategy: closure.Strategy(strategy)})
	run := pass.Run
	pass.Run = func(u *passes.Unit) (*ir.Program, error) {
		p, err := run(u)
		if err != nil || closure.Strategy(strategy) == closure.FlowDirected {
			return p, err
		}
		return p, closure.Check(p)
	}
	return pass
}

func TestGolden(t *testing.T) {
	for strategy, name := range strategies {
		passtest.Golden(t, "testdata/"+name+"-*.txtar", infer.Pass(infer.Options{}), mono.Pass(mono.Options{}), checked(strategy))
	}
}

func TestRandom(t *testing.T) {
	for strategy, name := range strategies {
		t.Run(name, func(t *testing.T) {
			passtest.Random(t, passtest.RandomOptions{Count: 15, Seed: uint64(1000 * strategy)}, mono.Pass(mono.Options{}), checked(strategy))
		})
	}
}

func TestMaxFunctions(t *testing.T) {
	const src = `fun twice(f, x) = f(f(x)) do twice(fn(x) => x + 1, 0) do twice(fn(x) => x * 2, 0) do twice(fn(x) => x - 3, 0)`
	for most, switches := range map[int]int{-1: 0, 0: 1, 2: 0, 3: 1} {
		p := irtest.Compile(t, src, infer.Pass(infer.Options{}), mono.Pass(mono.Options{}), closure.Pass(closure.Options{MaxFunctions: most}))
		if len(p.Types) != switches {
			t.Errorf("MaxFunctions %d: want %d data types in\n%s", most, switches, ir.Print(p))
		}
	}
}
