package closure_test

import (
	"testing"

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
