package driver_test

import (
	"go/token"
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
		Load: func(*token.FileSet, []driver.File) (*ir.Program, []passes.Diagnostic, error) {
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
