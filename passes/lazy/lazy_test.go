package lazy_test

import (
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/lazy"
	"github.com/tilia-ir/tilia/passes/mono"
	"github.com/tilia-ir/tilia/passes/passtest"
	"github.com/tilia-ir/tilia/passes/simplify"
)

func TestGolden(t *testing.T) {
	passtest.Golden(t, "testdata/*.txtar", infer.Pass(infer.Options{}), mono.Pass(mono.Options{}), lazy.Pass(lazy.Options{}))
}

// One seed in four gives a program with thunks.
func TestRandom(t *testing.T) {
	full, uniform := lazy.Pass(lazy.Options{}), lazy.Pass(lazy.Options{NoRepresentations: true})
	t.Run("alone", func(t *testing.T) {
		passtest.Random(t, passtest.RandomOptions{Count: 40}, mono.Pass(mono.Options{}), full)
	})
	t.Run("uniform", func(t *testing.T) {
		passtest.Random(t, passtest.RandomOptions{Count: 16, Seed: 1000}, mono.Pass(mono.Options{}), simplify.Pass(simplify.Options{}), uniform, full)
	})
	t.Run("control", func(t *testing.T) {
		passtest.Random(t, passtest.RandomOptions{Count: 12, Control: true}, mono.Pass(mono.Options{}), full)
	})
}

func TestOptions(t *testing.T) {
	const src = `
fun pass(t: lazy[int]) = t
val cheap = force(pass(delay(1 +% 2)))
val noisy = force(pass(delay(let do io.print("!") in 4 end)))`
	for _, tc := range []struct {
		opts lazy.Options
		want string
	}{
		{lazy.Options{}, "force.ready(pass(ready(1 +% 2)))"},
		{lazy.Options{CheapSize: 3}, "force.ready(pass(ready(1 +% 2)))"},
		{lazy.Options{CheapSize: 2}, "delay.once(fn() => 1 +% 2)"},
		{lazy.Options{CheapSize: -1}, "delay.once(fn() => 1 +% 2)"},
		{lazy.Options{NoPolymorphism: true}, "force(pass(ready(1 +% 2)))"},
	} {
		tc.opts.NoRepresentations = true
		if got := ir.Print(irtest.Compile(t, src, infer.Pass(infer.Options{}), mono.Pass(mono.Options{}), lazy.Pass(tc.opts))); !strings.Contains(got, tc.want) {
			t.Errorf("%+v: want %s in\n%s", tc.opts, tc.want, got)
		}
	}
	passtest.Random(t, passtest.RandomOptions{Count: 16, Seed: 2000}, mono.Pass(mono.Options{}), lazy.Pass(lazy.Options{NoPolymorphism: true, CheapSize: 500}))
}
