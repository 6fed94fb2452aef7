package regions_test

import (
	"errors"
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/mono"
	"github.com/tilia-ir/tilia/passes/passtest"
	"github.com/tilia-ir/tilia/passes/simplify"
	"github.com/tilia-ir/tilia/passes/standard"
	"github.com/tilia-ir/tilia/regions"
)

// These pipelines verify, so each program goes through the checker, and the
// interpreter stops at any use of a freed cell.
func TestRandom(t *testing.T) {
	for name, opts := range map[string]regions.Options{
		"default":                {},
		"NoPolymorphicRecursion": {NoPolymorphicRecursion: true},
		"NoPolymorphism":         {NoPolymorphism: true},
		"NoDanglingPointers":     {NoDanglingPointers: true},
		"Boxed":                  {Boxed: true},
	} {
		t.Run(name, func(t *testing.T) {
			passtest.Random(t, passtest.RandomOptions{Count: 8}, regions.Pass(opts))
			passtest.Random(t, passtest.RandomOptions{Count: 8}, mono.Pass(mono.Options{}), regions.Pass(opts))
		})
	}
}

// forSeeds runs test on count seeds, or as many as the environment says, on all
// processors.
func forSeeds(t *testing.T, count uint64, test func(t *testing.T, seed uint64) error) {
	first, count := irtest.Seeds(t, count)
	workers := uint64(runtime.GOMAXPROCS(0))
	for worker := range workers {
		t.Run(fmt.Sprint(worker), func(t *testing.T) {
			t.Parallel()
			for i := worker; i < count; i += workers {
				if err := test(t, first+i); err != nil {
					t.Fatalf("seed %d: %v", first+i, err)
				}
			}
		})
	}
}

func output(t *testing.T, p *ir.Program) (string, error) {
	var out strings.Builder
	_, err := eval.Run(t.Context(), p, eval.Options{Stdout: &out, Stderr: &out, Funcs: passtest.Funcs()})
	if _, uncaught := errors.AsType[*eval.Uncaught](err); uncaught {
		return out.String() + err.Error(), nil
	}
	return out.String(), err
}

// keepsMeaning checks that p does the same after the passes, which it verifies.
func keepsMeaning(t *testing.T, p *ir.Program, pl ...passes.Pass) error {
	res, err := passes.Pipeline(pl).RunWith(t.Context(), p, passes.Options{Verify: true})
	if err != nil {
		return err
	}
	want, err := output(t, p)
	if err != nil {
		return err
	}
	got, err := output(t, res.Program)
	if err == nil && got != want {
		err = fmt.Errorf("got output\n%s\nwant\n%s", got, want)
	}
	return err
}

// TestManyPrograms is the one for long runs: it leaves out the printing and parsing
// that passtest.Random adds. To have a failure reduced, give its seed to TestRandom.
func TestManyPrograms(t *testing.T) {
	forSeeds(t, 100, func(t *testing.T, seed uint64) error {
		p := passtest.Generate(t, seed)
		for other := seed; passes.Placed.Holds(p); { // the pass would not run
			other += 1 << 32
			p = passtest.Generate(t, other)
		}
		if seed%2 == 0 {
			return keepsMeaning(t, p, regions.Pass(regions.Options{}))
		}
		return keepsMeaning(t, p, mono.Pass(mono.Options{}), regions.Pass(regions.Options{}))
	})
}

func TestManyLoops(t *testing.T) {
	typed, placed := infer.Pass(infer.Options{}), regions.Pass(regions.Options{})
	pipelines := []passes.Pipeline{
		{typed, placed},
		{typed, mono.Pass(mono.Options{}), placed},
		{typed, mono.Pass(mono.Options{}), placed, simplify.Pass(simplify.Options{})},
		{typed, regions.Pass(regions.Options{Boxed: true})},
		{typed, regions.Pass(regions.Options{NoPolymorphicRecursion: true})},
		{typed, regions.Pass(regions.Options{NoDanglingPointers: true})},
		standard.Pipeline(),
	}
	forSeeds(t, 140, func(t *testing.T, seed uint64) error {
		return keepsMeaning(t, loopProgram(t, seed), pipelines[seed%uint64(len(pipelines))]...)
	})
}

// In Go a reset makes the next cell take the place of an old one, so every read of
// that must have been made by then.
func TestResetsInGo(t *testing.T) {
	swap, err := ir.Parse(nil, "swap.til", []byte(`
		type pair = Pair(int, int)
		fun swap(n, p) = match p with | Pair(a, b) => if n == 0 then a * 10 + b else swap(n - 1, Pair(b, a)) end
		do io.print(int.show(swap(3, Pair(1, 2))))`))
	if err != nil {
		t.Fatal(err)
	}
	var built []*ir.Program
	resets, flags := 0, 0
	for seed, p := uint64(0), swap; len(built) < 5 || flags == 0; seed, p = seed+1, loopProgram(t, seed) {
		res, err := pipeline(regions.Options{}).Run(t.Context(), p)
		if err != nil || seed > 100 {
			t.Fatalf("seed %d, after %d resets: %v", seed, resets, err)
		}
		if text := ir.Print(res.Program); strings.Contains(text, "region.reset") && (len(built) < 5 || strings.Contains(text, "may_reset")) {
			built, resets, flags = append(built, res.Program), resets+strings.Count(text, "region.reset"), flags+strings.Count(text, "may_reset")
		}
	}
	passtest.CheckGo(t, built...)
}
