package main

import (
	"go/token"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/driver"
)

func TestFilesAndProcess(t *testing.T) {
	t.Parallel()
	const (
		program = "testdata/system/files.sml"
		input   = "a line\n"
		common  = "closed\na |line\n20001 true\nopenIn\ntrue\n"
	)
	exe := filepath.Join(t.TempDir(), "files.exe")
	var messages strings.Builder
	if driver.Run(t.Context(), frontEnd, []string{"build", "-verify", "-o", exe, program}, driver.Streams{Stderr: &messages}) != 0 {
		t.Fatal(&messages)
	}
	for how, run := range map[string]func(folder, ending string) (string, int){
		"built": func(folder, ending string) (string, int) {
			cmd := exec.CommandContext(t.Context(), exe, folder, ending)
			cmd.Stdin = strings.NewReader(input)
			out, _ := cmd.CombinedOutput()
			return string(out), cmd.ProcessState.ExitCode()
		},
		"interpreted": func(folder, ending string) (string, int) {
			var out strings.Builder
			streams := driver.Streams{Stdin: strings.NewReader(input), Stdout: &out, Stderr: &out}
			status := driver.Run(t.Context(), frontEnd, []string{"eval", "-passes=", "-arg", folder, "-arg", ending, program}, streams)
			return out.String(), status
		},
	} {
		for _, want := range []struct {
			ending, output string
			status         int
		}{{"return", "end\n", 0}, {"exit", "", 1}, {"raise", "uncaught exception Empty\n", 1}} {
			folder := t.TempDir()
			if out, status := run(folder, want.ending); out != common+want.output || status != want.status {
				t.Errorf("%s, %s: got status %d and %q", how, want.ending, status, out)
			}
			if log, err := os.ReadFile(filepath.Join(folder, "log")); string(log) != "first last" {
				t.Errorf("%s, %s: the open file holds %q (%v)", how, want.ending, log, err)
			}
		}
	}
}

func TestStructuresMatchTheirSignatures(t *testing.T) {
	var source strings.Builder
	for pair := range strings.FieldsSeq(`General:GENERAL Option:OPTION Bool:BOOL List:LIST ListPair:LIST_PAIR Char:CHAR
		String:STRING Substring:SUBSTRING StringCvt:STRING_CVT Int:INTEGER Word:WORD Real:REAL Math:MATH Array:ARRAY
		Vector:VECTOR ArraySlice:ARRAY_SLICE VectorSlice:VECTOR_SLICE CharVector:MONO_VECTOR
		CharVectorSlice:MONO_VECTOR_SLICE CommandLine:COMMAND_LINE`) {
		source.WriteString("structure S = " + pair + "\n")
	}
	if _, _, err := translate(t, source.String()); err != nil {
		t.Error(err)
	}
}

func TestOnlyTheBasisInUse(t *testing.T) {
	p, _, err := translate(t, `val () = print "a"`)
	if err != nil {
		t.Fatal(err)
	}
	if len(p.Bindings) != 1 {
		t.Errorf("got %d bindings, want 1", len(p.Bindings))
	}
	p.Fset.Iterate(func(f *token.File) bool {
		if f.Name() != "a.sml" && !strings.HasPrefix(f.Name(), "basis/0") {
			t.Errorf("%s was read", f.Name())
		}
		return true
	})
	if p, _, err = translate(t, `val () = TextIO.output (TextIO.stdOut, "a")`); err != nil || len(p.Prims) > 0 {
		t.Errorf("printing needs Go functions, or fails: %v", err)
	}
}
