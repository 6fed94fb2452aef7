package main

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/tilia-ir/tilia/internal/fronttest"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"tiliavet": main}) }

func TestScripts(t *testing.T) {
	tool, err := exec.LookPath("tiliavet")
	if err != nil {
		t.Fatal(err)
	}
	cache, err := exec.Command("go", "env", "GOCACHE").Output()
	if err != nil {
		t.Fatal(err)
	}
	fixes, err := filepath.Abs("../../passes/govet/testdata/src/fix/fix.go")
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{Dir: fronttest.Scripts(t, "testdata"), Setup: func(env *testscript.Env) error {
		env.Setenv("TOOL", tool)
		env.Setenv("FIXES", fixes)
		env.Setenv("GOCACHE", strings.TrimSpace(string(cache)))
		return nil
	}})
}
