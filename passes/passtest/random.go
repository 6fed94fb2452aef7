package passtest

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/passtest/internal/generate"
	"github.com/tilia-ir/tilia/passes/passtest/internal/reduce"
)

// RandomOptions adjust [Random]. For long runs, the environment variables
// TILIA_RANDOM_COUNT and TILIA_RANDOM_SEED override Count and Seed.
type RandomOptions struct {
	Count int    // of programs; 0 means 100, or 10 with Build
	Seed  uint64 // of the first program; the next has Seed+1, and so on

	// Subsets runs each program through a random subset of the passes, in their
	// order and with what they need, instead of through all.
	Subsets bool
	// Untyped erases each program's types first.
	Untyped bool
	// Control adds callcc and effect handlers to the programs. With Build, the
	// passes must leave none of those.
	Control bool
	// Rows adds functions on open records, whose types have an [ir.RowType].
	Rows bool
	// Build also holds what the passes give to the rules of [CheckGo]. They must
	// give a monomorphic program.
	Build bool
	// Funcs evaluates the primitives and imports that the passes bring in, as in
	// eval.Options.
	Funcs map[string]any

	_ [0]func() // leaves room for more fields, of any type
}

// Random runs the passes on generated programs. Besides the rules in the package
// comment, no pass may deepen the stack by more than a constant factor, and a
// pass that gives [passes.Trampolined] must bound Go's stack in the same way.
//
// The first program to fail in each way is reduced, and reported as a file for
// [Golden].
func Random(t testing.TB, opts RandomOptions, pipeline ...passes.Pass) {
	t.Helper()
	opts, err := opts.resolve(os.Getenv)
	if err != nil {
		t.Fatal(err)
	}
	findings, err := opts.search(t.Context(), pipeline)
	if err != nil {
		t.Error(err)
	}
	for _, f := range findings {
		t.Error(f.report(t.Context()))
	}
}

// Generate returns the program that [Random] uses for a seed. It is typed and
// polymorphic, and ends, perhaps with an uncaught exception. Running it takes
// [Funcs]. The program for a seed may change from one version of this package to
// the next.
func Generate(t testing.TB, seed uint64) *ir.Program {
	t.Helper()
	p, err := generate.Program(seed)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// Reduce shrinks p, of which fails holds, to a small program of which it still
// holds. If p is well-typed then so is every program that fails is given, but
// one may not end. When ctx ends, the result is the smallest so far.
func Reduce(ctx context.Context, p *ir.Program, fails func(*ir.Program) bool) *ir.Program {
	if ir.CheckUntyped(p) != nil {
		return p
	}
	return reduce.Program(ctx, p, reduce.Oracle{Batch: 1, First: func(ps []*ir.Program) int { return slices.IndexFunc(ps, fails) }})
}

func (o RandomOptions) resolve(getenv func(string) string) (RandomOptions, error) {
	var err error
	if text := getenv("TILIA_RANDOM_COUNT"); text != "" {
		if o.Count, err = strconv.Atoi(text); err != nil {
			return o, fmt.Errorf("TILIA_RANDOM_COUNT is %q, want a number of programs", text)
		}
	}
	if text := getenv("TILIA_RANDOM_SEED"); text != "" {
		if o.Seed, err = strconv.ParseUint(text, 10, 64); err != nil {
			return o, fmt.Errorf("TILIA_RANDOM_SEED is %q, want a number that is not negative", text)
		}
	}
	if o.Count < 0 {
		return o, fmt.Errorf("cannot run %d random programs", o.Count)
	}
	if o.Build {
		o.Count = cmp.Or(o.Count, 10)
	}
	o.Count = cmp.Or(o.Count, 100)
	return o, nil
}

const (
	programsPerBuild   = 50
	candidatesPerBuild = 12
	reductionTime      = 2 * time.Minute
	seedsShown         = 10
)
