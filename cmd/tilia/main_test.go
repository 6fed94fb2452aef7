package main

import (
	"go/token"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/testscript"
	"github.com/tilia-ir/tilia/driver"
	"github.com/tilia-ir/tilia/internal/fronttest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes/passtest"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"tilia": main}) }

func TestScripts(t *testing.T) {
	cache, err := exec.Command("go", "env", "GOCACHE").Output()
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir: fronttest.Scripts(t, "testdata"),
		Setup: func(env *testscript.Env) error {
			env.Setenv("GOCACHE", strings.TrimSpace(string(cache))) // a script has no home folder
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}

// exits is the script command "exits STATUS PROGRAM ARGS...".
func exits(ts *testscript.TestScript, _ bool, args []string) {
	status := 0
	if err := ts.Exec(args[1], args[2:]...); err != nil {
		exit, ok := err.(*exec.ExitError)
		if !ok {
			ts.Fatalf("%v", err)
		}
		status = exit.ExitCode()
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d, want %s", status, args[0])
	}
}

func examplePrograms(t *testing.T) []string {
	t.Helper()
	paths, err := filepath.Glob("../../examples/programs/*.til")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no programs: %v", err)
	}
	return paths
}

// tilia returns the output of a command that must succeed in silence.
func tilia(t *testing.T, args ...string) string {
	t.Helper()
	var stdout, stderr strings.Builder
	if status := driver.Run(t.Context(), frontEnd(), args, driver.Streams{Stdout: &stdout, Stderr: &stderr}); status != 0 || stderr.Len() > 0 {
		t.Fatalf("tilia %v: exit status %d:\n%s", args, status, &stderr)
	}
	return stdout.String()
}

func TestExamplesPrintTheirOutput(t *testing.T) {
	for _, path := range examplePrograms(t) {
		want, err := os.ReadFile(strings.TrimSuffix(path, ".til") + ".out")
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(strings.ReplaceAll(string(want), "\r\n", "\n"), tilia(t, "eval", "-verify", path)); diff != "" {
			t.Errorf("%s: output differs (-want +got):\n%s", path, diff)
		}
	}
}

// The examples share one go build.
func TestExamplesAgreeWhenBuilt(t *testing.T) {
	var programs []*ir.Program
	for _, path := range examplePrograms(t) {
		p, err := ir.Parse(token.NewFileSet(), filepath.Base(path), []byte(tilia(t, "opt", path)))
		if err != nil {
			t.Fatal(err)
		}
		programs = append(programs, p)
	}
	passtest.CheckGo(t, programs...)
}
