package driver_test

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/driver"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

func TestOwnPipeline(t *testing.T) {
	path := filepath.Join(t.TempDir(), "empty")
	if err := os.WriteFile(path, nil, 0o666); err != nil {
		t.Fatal(err)
	}
	fe := driver.FrontEnd{
		Load: func(driver.Input) (*ir.Program, []passes.Diagnostic, error) {
			return &ir.Program{}, nil, nil
		},
		Pipeline: passes.Pipeline{{Name: "greet", Run: func(u *passes.Unit) (*ir.Program, error) {
			return u.Program.WithBody(ir.PrintOut.Of(ir.StringLit("hello"))), nil
		}}},
	}
	for flag, want := range map[string]string{"-verify": "hello", "-passes=greet,greet": "hello", "-skip=greet": ""} {
		var out strings.Builder
		if status := driver.Run(t.Context(), fe, []string{"eval", flag, path}, driver.Streams{Stdout: &out}); status != 0 || out.String() != want {
			t.Errorf("%s: status %d, output %q", flag, status, &out)
		}
	}
}

// A later version may add a verb that a front end already has.
func TestOwnVerbHidesCommonOne(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.x")
	if err := os.WriteFile(path, []byte("text"), 0o666); err != nil {
		t.Fatal(err)
	}
	fe := driver.FrontEnd{Name: "x", Verbs: []driver.Verb{{Name: "explain", Run: func(in driver.Input, stdout io.Writer) error {
		_, err := stdout.Write(in.Files[0].Text)
		return err
	}}}}
	var out strings.Builder
	if status := driver.Run(t.Context(), fe, []string{"explain", path}, driver.Streams{Stdout: &out, Stderr: &out}); status != 0 || out.String() != "text" {
		t.Errorf("got status %d and %q", status, &out)
	}
}
