package backend_test

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/backend"
	"github.com/tilia-ir/tilia/internal/irtest"
)

const inputLibrary = `package input

import (
	"io"
	"net/url"
	"os"
)

func argument(i int64) string { return os.Args[i] }

func readAll() string { return read(os.Stdin) }

func read(r io.Reader) string {
	text, err := io.ReadAll(r)
	if err != nil {
		return err.Error()
	}
	return string(text)
}

func unreached(s string) string { return url.PathEscape(s) }
`

func TestALibraryReadsInputAndArguments(t *testing.T) {
	src, err := backend.Emit(irtest.Parse(t, `
		val argument: (int) -> string = import[(int) -> string] "argument"
		val input: () -> string = import[() -> string] "readAll"
		do io.print(argument(2) ^ input() ^ argument(1))`), backend.Options{Library: []byte(inputLibrary)})
	if err != nil {
		t.Fatal(err)
	}
	if text := string(src); strings.Contains(text, "unreached") || strings.Contains(text, "net/url") {
		t.Errorf("more of the library was copied than the program reaches:\n%s", text)
	}
	var stdout strings.Builder
	status, err := backend.Run(t.Context(), src, backend.RunOptions{Stdin: strings.NewReader("|in|"), Stdout: &stdout, Args: []string{"a b", "-c"}})
	if status != 0 || err != nil || stdout.String() != "-c|in|a b" {
		t.Errorf("got %q, status %d and %v", &stdout, status, err)
	}
}

func TestBuildWithFurtherFiles(t *testing.T) {
	src := irtest.Emit(t, irtest.Parse(t, `do io.print((import[() -> string] "program/words.Greeting")())`), "main")
	exe := filepath.Join(t.TempDir(), "greet.exe")
	files := map[string][]byte{"words/words.go": []byte("package words\n\nfunc Greeting() string { return \"hello\" }\n")}
	if err := backend.Build(t.Context(), src, exe, backend.BuildOptions{Files: files}); err != nil {
		t.Fatal(err)
	}
	if out, err := exec.CommandContext(t.Context(), exe).Output(); err != nil || string(out) != "hello" {
		t.Errorf("got %q, %v", out, err)
	}
}
