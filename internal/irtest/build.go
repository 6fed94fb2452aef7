package irtest

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/backend"
	"github.com/tilia-ir/tilia/ir"
)

// Emit returns p as the Go package pkg.
func Emit(t testing.TB, p *ir.Program, pkg string) []byte {
	t.Helper()
	src, err := backend.Emit(p, backend.Options{Package: pkg})
	if err != nil {
		t.Fatal(err)
	}
	return src
}

// Build returns the executable of a main package and the other files of its module.
func Build(t testing.TB, main string, files map[string][]byte) (exe string) {
	t.Helper()
	exe = filepath.Join(t.TempDir(), "program.exe")
	if err := backend.Build(t.Context(), []byte(main), exe, backend.BuildOptions{Files: files}); err != nil {
		t.Fatal(err)
	}
	return exe
}

// Link is Build for programs that each become the package of its name. In main, the
// first verb stands for their imports, and the second for the entries of a map from
// each one's name to its function entry.
func Link(t testing.TB, main, entry string, programs map[string]*ir.Program, others map[string][]byte) (exe string) {
	t.Helper()
	files := map[string][]byte{}
	maps.Copy(files, others)
	var imports, entries strings.Builder
	for _, name := range slices.Sorted(maps.Keys(programs)) {
		files[name+"/program.go"] = Emit(t, programs[name], name)
		fmt.Fprintf(&imports, "\t%q\n", "program/"+name)
		fmt.Fprintf(&entries, "\t%q: %[1]s.%s,\n", name, entry)
	}
	return Build(t, fmt.Sprintf(main, &imports, &entries), files)
}
