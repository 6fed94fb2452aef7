package contalloc_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/standard"
)

// Each program starts with a comment that ends in what it prints. It must do so in a
// small stack before the passes, after them, and after all but simplify.
func TestPrograms(t *testing.T) {
	paths, err := filepath.Glob("testdata/programs/*.til")
	if err != nil || len(paths) == 0 {
		t.Fatalf("found no programs: %v", err)
	}
	unsimplified, err := standard.Pipeline().Without("simplify")
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range paths {
		src := irtest.ReadFile(t, path)
		_, want, _ := strings.Cut(src, "// Prints: ")
		want, _, _ = strings.Cut(want, "\n")
		for name, pipeline := range map[string]passes.Pipeline{"source": nil, "standard": standard.Pipeline(), "unsimplified": unsimplified} {
			t.Run(filepath.Base(path)+"/"+name, func(t *testing.T) {
				if got := interpret(t, irtest.Compile(t, src, pipeline...)); got != strings.TrimSpace(want) {
					t.Errorf("printed %q, want %q", got, want)
				}
			})
		}
	}
}

func interpret(t *testing.T, p *ir.Program) string {
	t.Helper()
	out, stats := irtest.Interpret(t, p, eval.Options{Funcs: imports.Funcs})
	if stats.MaxFrames > 100 {
		t.Errorf("it needs %d frames", stats.MaxFrames)
	}
	return out
}

func TestSimplifyMustComeFirst(t *testing.T) {
	pipeline, err := standard.Pipeline().Select("infer", "mono", "contalloc", "simplify")
	if err != nil {
		t.Fatal(err)
	}
	if _, err := pipeline.Run(t.Context(), irtest.Parse(t, "do ()")); err == nil || !strings.Contains(err.Error(), "move it before contalloc") {
		t.Errorf("got %v", err)
	}
}
