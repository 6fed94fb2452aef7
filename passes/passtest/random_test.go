package passtest

import (
	"context"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/mono"
)

// firstFinding tries one seed after another.
func firstFinding(t *testing.T, opts RandomOptions, pl ...passes.Pass) *finding {
	t.Helper()
	for opts.Count = 1; opts.Seed < 300; opts.Seed++ {
		findings, err := opts.search(t.Context(), pl)
		if err != nil {
			t.Fatal(err)
		}
		if len(findings) > 0 {
			return findings[0]
		}
	}
	t.Fatal("no program shows the mistake")
	return nil
}

func TestPlantedMistakes(t *testing.T) {
	for _, test := range planted {
		t.Run(test.pass.Name, func(t *testing.T) {
			t.Parallel()
			f := firstFinding(t, RandomOptions{}, commute, test.pass).reduced(t.Context())
			if f.stage != "pass "+test.pass.Name || f.symptom != test.want {
				t.Errorf("got %v, want %q", f.failure, test.want)
			}
			if text := ir.Print(f.program); strings.Count(text, "\n") >= 15 || ir.Check(f.program) != nil {
				t.Errorf("want a well-typed program of under 15 lines, got:\n%s", text)
			} else {
				t.Logf("seed %d:\n%s", f.seed, text)
			}
		})
	}
}

func TestReportHoldsAGoldenFile(t *testing.T) {
	broken := planted[1].pass
	report := firstFinding(t, RandomOptions{Untyped: true}, infer.Pass(infer.Options{}), broken).report(t.Context())
	path := filepath.Join(t.TempDir(), "reduced.txtar")
	file := report[strings.Index(report, "Reduced from"):strings.Index(report, "TILIA_RANDOM_SEED")]
	if err := os.WriteFile(path, []byte(file), 0o666); err != nil {
		t.Fatal(err)
	}
	wantError(t, (GoldenOptions{}).check(t.Context(), path, passes.Pipeline{infer.Pass(infer.Options{}), broken}, true), string(miscompiled))
	if err := (GoldenOptions{}).check(t.Context(), path, passes.Pipeline{infer.Pass(infer.Options{})}, true); err != nil {
		t.Error(err)
	}
}

func TestTrampolinesMustBoundTheGoStack(t *testing.T) {
	idle := rewriting("idle", func(e *ir.Call) ir.Expr { return e })
	idle.Gives = []*passes.Property{passes.Trampolined}
	if f := firstFinding(t, RandomOptions{}, mono.Pass(mono.Options{}), idle); f.stage != "pass idle" || f.symptom != deepened {
		t.Errorf("got %v", f.failure)
	}
}

func TestRefusalIsAFailure(t *testing.T) {
	if f := firstFinding(t, RandomOptions{}, commute, refuse); f.stage != "pass refuse" || f.symptom != refused {
		t.Errorf("got %v", f.failure)
	}
}

func TestRightPassesPass(t *testing.T) {
	Random(t, RandomOptions{Count: 30, Subsets: true, Untyped: true}, infer.Pass(infer.Options{}), commute, mono.Pass(mono.Options{}))
}

func TestImpossiblePipeline(t *testing.T) {
	_, err := RandomOptions{Count: 1, Untyped: true}.search(t.Context(), passes.Pipeline{mono.Pass(mono.Options{})})
	wantError(t, err, "add infer")
}

func TestSubsets(t *testing.T) {
	pl := passes.Pipeline{infer.Pass(infer.Options{}), mono.Pass(mono.Options{}), commute}
	for _, test := range []struct {
		opts RandomOptions
		want []string
	}{
		{RandomOptions{Untyped: true}, []string{"", "commute", "infer", "infer commute", "infer mono", "infer mono commute"}},
		{RandomOptions{Build: true}, []string{"infer mono", "infer mono commute", "mono", "mono commute"}},
	} {
		test.opts.Subsets = true
		var got []string
		for seed := range uint64(40) {
			tr, err := test.opts.trial(seed, pl)
			if err != nil {
				t.Fatal(err)
			}
			got = append(got, strings.Join(passNames(tr.pipeline), " "))
		}
		slices.Sort(got)
		if got = slices.Compact(got); !slices.Equal(got, test.want) {
			t.Errorf("%+v: got %q, want %q", test.opts, got, test.want)
		}
	}
}

func TestEnvironment(t *testing.T) {
	resolve := func(count, seed string) (RandomOptions, error) {
		env := map[string]string{"TILIA_RANDOM_COUNT": count, "TILIA_RANDOM_SEED": seed}
		return RandomOptions{Seed: 3}.resolve(func(name string) string { return env[name] })
	}
	if got, err := resolve("", ""); err != nil || !reflect.DeepEqual(got, RandomOptions{Count: 100, Seed: 3}) {
		t.Errorf("got %+v, %v", got, err)
	}
	if got, err := resolve("7", "0"); err != nil || !reflect.DeepEqual(got, RandomOptions{Count: 7}) {
		t.Errorf("got %+v, %v", got, err)
	}
	for _, bad := range [][2]string{{"many", ""}, {"-1", ""}, {"", "-1"}} {
		if _, err := resolve(bad[0], bad[1]); err == nil {
			t.Errorf("no error for %q", bad)
		}
	}
}

func TestReduceStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p := Generate(t, 1)
	if q := Reduce(ctx, p, func(*ir.Program) bool { return true }); !ir.Equal(p, q) {
		t.Errorf("reduced from %d nodes to %d", p.Size(), q.Size())
	}
}
