package tilia

import (
	"go/build"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var goBlock = regexp.MustCompile("(?ms)^[ \t]*```go[ \t\r]*\n(.*?)^[ \t]*```")

// Each Go block in the docs is an excerpt of a file that is compiled, up to
// indentation, or else a whole file that builds.
func TestGoInDocsCompiles(t *testing.T) {
	top, _ := filepath.Glob("*.md")
	docs, _ := filepath.Glob("docs/*.md")
	sources, checked := compiledSources(t), 0
	for _, page := range slices.Concat(top, docs) {
		text := read(t, page)
		for _, m := range goBlock.FindAllStringSubmatchIndex(text, -1) {
			checked++
			block := text[m[2]:m[3]]
			excerpt := unindent(block)
			if slices.ContainsFunc(sources, func(src string) bool { return strings.Contains(src, excerpt) }) {
				continue
			}
			if out, err := goBuild(t, block); err != nil {
				line := 1 + strings.Count(text[:m[0]], "\n")
				t.Errorf("%s:%d: the block is no excerpt of a compiled file, and does not build: %v\n%s", page, line, err, out)
			}
		}
	}
	if checked == 0 {
		t.Error("found no Go in the docs")
	}
}

// The docs tell the reader to copy these folders into another module, less input_test.go.
func TestStartersUseOnlyThePublicAPI(t *testing.T) {
	for _, dir := range []string{"examples/calc", "examples/pipeline"} {
		pkg, err := build.ImportDir(dir, 0)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range slices.Concat(pkg.GoFiles, pkg.TestGoFiles, pkg.XTestGoFiles) {
			if name != "input_test.go" && strings.Contains(read(t, filepath.Join(dir, name)), "/tilia/internal/") {
				t.Errorf("%s/%s imports an internal package, so a copy of it does not build", dir, name)
			}
		}
	}
}

// compiledSources returns, unindented, each file that go test ./... compiles.
func compiledSources(t *testing.T) (sources []string) {
	err := filepath.WalkDir(".", func(dir string, d fs.DirEntry, err error) error {
		if err != nil || !d.IsDir() {
			return err
		}
		if dir != "." && (d.Name() == "testdata" || strings.ContainsAny(d.Name()[:1], "._")) {
			return fs.SkipDir
		}
		if pkg, err := build.ImportDir(dir, 0); err == nil {
			for _, name := range slices.Concat(pkg.GoFiles, pkg.TestGoFiles, pkg.XTestGoFiles) {
				sources = append(sources, unindent(read(t, filepath.Join(dir, name))))
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return sources
}

// unindent trims each line and puts newlines around all, so that only whole lines match.
func unindent(text string) string {
	var b strings.Builder
	for line := range strings.Lines(text) {
		b.WriteString("\n" + strings.TrimSpace(line))
	}
	return b.String() + "\n"
}

// goBuild builds one file against this module.
func goBuild(t *testing.T, src string) ([]byte, error) {
	path := filepath.Join(t.TempDir(), "block.go")
	if err := os.WriteFile(path, []byte(src), 0o666); err != nil {
		t.Fatal(err)
	}
	return exec.CommandContext(t.Context(), "go", "build", "-o", os.DevNull, path).CombinedOutput()
}

func read(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}
