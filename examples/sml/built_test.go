package main

import (
	"go/token"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/driver"
	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/passtest"
	"github.com/tilia-ir/tilia/passes/standard"
)

// A sample is a program in testdata/programs and the output that Poly/ML gives.
// Poly/ML has no callcc, so for those in control it is worked out from the source.
type sample struct{ path, text, want string }

// shortened cuts a program that prints a line for each of ten batches down to the first.
func (s sample) shortened() sample {
	if before, after, found := strings.Cut(s.text, "val batches = 10"); found {
		s.text, s.want = before+"val batches = 1"+after, s.want[:strings.IndexByte(s.want, '\n')+1]
	}
	return s
}

func samples(t testing.TB, folder string) (found []sample) {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join("testdata", "programs", folder, "*.sml"))
	if len(paths) == 0 {
		t.Fatalf("no programs in %s", folder)
	}
	for _, path := range paths {
		found = append(found, sample{path, irtest.ReadFile(t, path), irtest.ReadFile(t, strings.TrimSuffix(path, ".sml")+".out")})
	}
	return found
}

// compile runs the standard pipeline, less some passes, on s.
func (s sample) compile(t testing.TB, skip ...string) *ir.Program {
	t.Helper()
	p, _, err := load(driver.Input{Context: t.Context(), Fset: token.NewFileSet(), Files: []driver.File{{Name: s.path, Text: []byte(s.text)}}})
	if err != nil {
		t.Fatal(err)
	}
	pipeline, err := standard.Pipeline().Without(skip...)
	if err != nil {
		t.Fatal(err)
	}
	res, err := pipeline.RunWith(t.Context(), p, passes.Options{Verify: true})
	if err != nil {
		t.Fatal(err)
	}
	return res.Program
}

func TestBuiltPrograms(t *testing.T) {
	t.Parallel()
	var programs []*ir.Program
	var want []sample
	for _, s := range samples(t, "meaning") {
		for _, pass := range standard.Pipeline() {
			// The first two are needed, and the others do nothing to these programs.
			if !slices.Contains([]string{"infer", "mono", "contalloc", "frames", "recycle"}, pass.Name) {
				programs, want = append(programs, s.compile(t, pass.Name)), append(want, sample{path: s.path + " without " + pass.Name, want: s.want})
			}
		}
	}
	for _, s := range samples(t, "*") {
		s = s.shortened()
		programs, want = append(programs, s.compile(t)), append(want, s)
	}
	for i, got := range passtest.RunGo(t, programs...) {
		if got.Stdout != want[i].want || got.Stderr != "" {
			t.Errorf("%s: got\n%s%swant\n%s", want[i].path, got.Stdout, got.Stderr, want[i].want)
		}
	}
}
