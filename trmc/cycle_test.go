package trmc_test

import (
	"testing"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/trmc"
)

func TestWhatACycleTellsAnInstance(t *testing.T) {
	type facts struct{ forced, linear bool }
	const handled = ` do handle(fn() => f(3), fn(x) => x, Ask, fn(x, k) => `
	for src, want := range map[string]facts{
		`fun f(n) = if n == 0 then 0 else n -% f(n - 1)`:                                          {linear: true},
		`fun f @trmc(differences) (n) = if n == 0 then 0 else n -% f(n - 1)`:                      {forced: true, linear: true},
		`fun f(n) = if n == 0 then perform(Ask, 0) else n -% f(n - 1)` + handled + `k(1))`:        {linear: true},
		`fun f(n) = if n == 0 then perform(Ask, 0) else n -% f(n - 1)` + handled + `k(1) + k(2))`: {},
	} {
		var got *facts
		instance := trmc.Instance{Name: "differences", New: func(c *trmc.Cycle) trmc.Contexts {
			if got = (&facts{c.Forced("differences"), c.Linear()}); c.Forced("left") {
				t.Errorf("%s: left is forced", src)
			}
			return differences{}
		}}
		irtest.Compile(t, `val Ask = effect.new[int, int]("Ask") `+src, infer.Pass(infer.Options{}), trmc.Pass(trmc.Options{Instances: []trmc.Instance{instance}}))
		if got == nil || *got != want {
			t.Errorf("%s: got %+v, want %+v", src, got, want)
		}
	}
}
