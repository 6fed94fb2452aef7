package flow_test

import (
	"slices"
	"testing"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes/flow"
)

func TestArmsThatAreTaken(t *testing.T) {
	p := irtest.Parse(t, `
		type colour = Red | Green | Blue | Grey
		fun code(c) = match c with | Red => 1 | Green => 2 | _ => 3 end
		do (code(Green), code(Grey))`)
	match := ir.Functions(p.Bindings[0])[0].Lambda.Body.(*ir.Match)
	for policy, want := range map[flow.Policy][]bool{flow.Splitting: {false, true, true}, flow.ZeroCFA: {false, true, true}, flow.Nothing: {true, true, true}} {
		info := analyze(t, p, policy)
		if got := []bool{info.Takes(match, 0), info.Takes(match, 1), info.Takes(match, 2)}; !slices.Equal(got, want) {
			t.Errorf("%v: got %v, want %v", policy, got, want)
		}
		if set := info.Expr(match.X); slices.ContainsFunc(set, flow.Value.Unknown) != (policy == flow.Nothing) {
			t.Errorf("%v: the match is on %v", policy, set)
		}
	}
}
