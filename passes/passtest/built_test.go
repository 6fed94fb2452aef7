package passtest

import (
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes/mono"
)

func mustParse(t *testing.T, text string) *ir.Program {
	t.Helper()
	p, err := parse("p.til", text)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestRunGo(t *testing.T) {
	t.Parallel()
	got := RunGo(t, mustParse(t, `do io.print("a") do io.eprint("b\n") do 1 / 0`), mustParse(t, `do io.print("c")`))
	if diff := cmp.Diff([]Output{{"a", "b\nuncaught exception Div\n"}, {"c", ""}}, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestRandomBuilt(t *testing.T) {
	t.Parallel()
	Random(t, RandomOptions{Count: 4, Build: true}, mono.Pass(mono.Options{}))
}

func TestBuiltOutputIsCompared(t *testing.T) {
	t.Parallel()
	p := mustParse(t, `do io.print("a")`)
	failures, err := checkBuilt(t.Context(), []subject{{p, Output{Stdout: "a"}}, {p, Output{Stdout: "b"}}, {mustParse(t, "val x = 1"), Output{}}})
	if err != nil {
		t.Fatal(err)
	}
	if failures[0] != nil || failures[1].symptom != miscompiled || failures[2].symptom != crashed {
		t.Errorf("got %v", failures)
	}
}

func TestEachPackageGetsItsOwnBlame(t *testing.T) {
	t.Parallel()
	bodies := []string{`return nil`, `return 1`, `panic("p")`, `stdout = stdout; return nil`, `for {}`}
	want := []symptom{"", unbuildable, unrunnable, unvetted, unrunnable}
	var pkgs []*goPackage
	for i, body := range bodies {
		name := "p" + strings.Repeat("1", i+1)
		src := "package " + name + "\nimport \"io\"\n//line elsewhere.til:1\nfunc Run(stdout, stderr io.Writer) error {" + body + "}\n"
		pkgs = append(pkgs, &goPackage{name: name, src: []byte(src)})
	}
	dir := t.TempDir()
	exe := filepath.Join(dir, "programs.exe")
	if err := build(t.Context(), pkgs, exe); err != nil {
		t.Fatal(err)
	}
	pkgs[0].run(t.Context(), exe, time.Minute)
	pkgs[2].run(t.Context(), exe, time.Minute)
	pkgs[4].run(t.Context(), exe, 50*time.Millisecond)
	if err := vet(t.Context(), sound(pkgs), dir); err != nil {
		t.Fatal(err)
	}
	for i, p := range pkgs {
		if p.failure == nil && want[i] != "" || p.failure != nil && p.failure.symptom != want[i] {
			t.Errorf("%s: got %v, want %q", bodies[i], p.failure, want[i])
		}
	}
}
