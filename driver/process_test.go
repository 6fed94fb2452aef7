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

const processLibrary = `package library

import (
	"io"
	"os"
	text "strings"
)

// state is also a name of the backend's.
var spare, state = 0, ","

func echo() string {
	rt, _ := io.ReadAll(os.Stdin)
	return string(rt) + text.Join(os.Args[1:], state)
}

func quit(status int) { os.Exit(status) }

func neverCalled() { undeclared() }
`

func TestProgramMeetsItsProcess(t *testing.T) {
	file := filepath.Join(t.TempDir(), "echo.til")
	if err := os.WriteFile(file, []byte(`
		do io.print((import[() -> string] "echo")())
		do try (import[(int) -> ()] "quit")(3) catch _ => io.print("caught") end
		do io.print("too far")`), 0o666); err != nil {
		t.Fatal(err)
	}
	fe := driver.FrontEnd{
		Name: "test", Library: []byte(processLibrary),
		Load: func(in driver.Input) (*ir.Program, []passes.Diagnostic, error) {
			p, err := ir.Parse(in.Fset, in.Files[0].Name, in.Files[0].Text)
			return p, nil, err
		},
		Funcs: func(p driver.Process) map[string]any {
			return map[string]any{"quit": p.Exit, "echo": func() string {
				input, _ := io.ReadAll(p.Stdin)
				return string(input) + strings.Join(p.Args[1:], ",")
			}}
		},
	}
	for _, verb := range []string{"eval", "run"} {
		var out strings.Builder
		streams := driver.Streams{Stdin: strings.NewReader("in:"), Stdout: &out, Stderr: &out}
		status := driver.Run(t.Context(), fe, []string{verb, "-arg", "-x", file, "-arg=y z"}, streams)
		if want := "in:-x,y z"; status != 3 || out.String() != want {
			t.Errorf("%s: got status %d and %q, want 3 and %q", verb, status, &out, want)
		}
	}
}
