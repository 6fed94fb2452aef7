package standard_test

import (
	"context"
	"errors"
	"fmt"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/tilia-ir/tilia/backend"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/passtest"
	"github.com/tilia-ir/tilia/passes/standard"
)

// An output is all that a user sees of a compilation.
type output struct {
	IR      []string // after each pass
	Remarks []string
	Go      string
}

func compile(ctx context.Context, pl passes.Pipeline, p *ir.Program) (out output, err error) {
	res, err := pl.RunWith(ctx, p, passes.Options{
		After: func(_ passes.Pass, p *ir.Program) { out.IR = append(out.IR, ir.Print(p)) },
	})
	if err != nil {
		return out, err
	}
	for _, r := range res.Remarks {
		out.Remarks = append(out.Remarks, fmt.Sprintf("%v: %s: %s", p.Position(r.Pos), r.Category, r.Message))
	}
	src, err := backend.Emit(res.Program, backend.Options{})
	out.Go = string(src)
	return out, err
}

func mustCompile(t *testing.T, pl passes.Pipeline, p *ir.Program) output {
	out, err := compile(t.Context(), pl, p)
	if err != nil {
		t.Error(err)
	}
	return out
}

// forPrograms runs test on typed random programs and on the untyped examples.
// Each call of load gives a new copy of the program.
func forPrograms(t *testing.T, test func(t *testing.T, load func() *ir.Program)) {
	for seed := range uint64(6) {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			test(t, func() *ir.Program { return passtest.Generate(t, seed) })
		})
	}
	paths, _ := filepath.Glob("../../examples/programs/*.til")
	if len(paths) == 0 {
		t.Fatal("found no example programs")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			test(t, func() *ir.Program {
				text, err := os.ReadFile(path)
				if err != nil {
					t.Fatal(err)
				}
				p, err := ir.Parse(token.NewFileSet(), filepath.Base(path), text)
				if err != nil {
					t.Fatal(err)
				}
				return p
			})
		})
	}
}

func TestSameInputGivesSameBytes(t *testing.T) {
	forPrograms(t, func(t *testing.T, load func() *ir.Program) {
		want := mustCompile(t, standard.Pipeline(), load())
		for range 2 {
			if diff := cmp.Diff(want, mustCompile(t, standard.Pipeline(), load())); diff != "" {
				t.Fatalf("two runs differ:\n%s", diff)
			}
		}
	})
}

// The goroutines share the passes too, and are the first to touch the program,
// so that the race detector sees even what is filled in lazily.
func TestConcurrentRunsShareAProgram(t *testing.T) {
	pl := standard.Pipeline()
	forPrograms(t, func(t *testing.T, load func() *ir.Program) {
		shared := load()
		var (
			outputs [4]output
			wg      sync.WaitGroup
		)
		for i := range outputs {
			wg.Go(func() { outputs[i] = mustCompile(t, pl, shared) })
		}
		wg.Wait()
		want := mustCompile(t, pl, load())
		for _, got := range outputs {
			if diff := cmp.Diff(want, got); diff != "" {
				t.Fatalf("a concurrent run differs from a lone one:\n%s", diff)
			}
		}
		if diff := cmp.Diff(ir.Print(load()), ir.Print(shared)); diff != "" {
			t.Errorf("the input has changed:\n%s", diff)
		}
	})
}

// Earlier passes hand on a tree of their own, so each pass gets a shared one too.
func TestConcurrentRunsShareEachStage(t *testing.T) {
	forPrograms(t, func(t *testing.T, load func() *ir.Program) {
		shared := load()
		for _, pass := range standard.Pipeline() {
			var (
				results [2]*passes.Result
				errs    [2]error
				wg      sync.WaitGroup
			)
			before := ir.Print(shared)
			for i := range results {
				wg.Go(func() { results[i], errs[i] = passes.Pipeline{pass}.Run(t.Context(), shared) })
			}
			wg.Wait()
			if err := errors.Join(errs[:]...); err != nil {
				t.Fatal(err)
			}
			if ir.Print(shared) != before {
				t.Fatalf("%s changes its input", pass.Name)
			}
			shared = results[0].Program
		}
	})
}

func TestCancellation(t *testing.T) {
	p := passtest.Generate(t, 0)
	for i, pass := range standard.Pipeline() {
		t.Run(pass.Name, func(t *testing.T) {
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			pl := standard.Pipeline()
			pl[i].Run = func(u *passes.Unit) (*ir.Program, error) {
				cancel()
				return pass.Run(u)
			}
			pl = slices.Insert(pl, i+1, passes.Pass{Name: "next", Run: func(u *passes.Unit) (*ir.Program, error) {
				t.Error("a pass starts after the cancellation")
				return u.Program, nil
			}})
			res, err := pl.Run(ctx, p)
			if _, blamed := errors.AsType[*passes.PassError](err); res != nil || blamed || !errors.Is(err, context.Canceled) {
				t.Errorf("got the error %v, want plain context.Canceled and no result", err)
			}
		})
	}
}
