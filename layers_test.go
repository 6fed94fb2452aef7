package tilia

import (
	"go/build"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/tilia-ir/tilia/"

// layers lists folders from the bottom up. A package is in the layer of the
// longest folder that holds it, and may import from that layer and those below.
var layers = [][]string{
	{"ir", "internal/term", "internal/retype", "internal/derived", "internal/uses"},
	{"effects", "internal/rows"},
	{"passes"},
	{"internal", "backend"},
	{
		"passes/infer", "passes/stage", "passes/mono", "passes/simplify", "passes/flow", "passes/checks", "passes/lazy",
		"passes/closure", "passes/unwind", "tailcall", "trmc", "contalloc", "regions",
	},
	{"passes/passtest", "trmc/trmctest", "passes/govet"},
	{"passes/standard"},
	{"driver", "internal/fronttest"},
	{"cmd", "examples", "internal/bench"},
}

func layerOf(pkg string) (layer int, folder string) {
	for i, folders := range layers {
		for _, f := range folders {
			if strings.HasPrefix(pkg+"/", f+"/") && len(f) > len(folder) {
				layer, folder = i, f
			}
		}
	}
	return layer, folder
}

func TestImportsRunOneWay(t *testing.T) {
	checked := 0
	err := filepath.WalkDir(".", func(dir string, d fs.DirEntry, err error) error {
		if err != nil || !d.IsDir() || dir == "." {
			return err
		}
		if d.Name() == "testdata" || strings.HasPrefix(d.Name(), ".") {
			return fs.SkipDir
		}
		if pkg, err := build.ImportDir(dir, 0); err == nil && len(pkg.GoFiles) > 0 {
			checked++
			checkImports(t, filepath.ToSlash(dir), pkg.Imports)
		}
		return nil
	})
	if err != nil || checked == 0 {
		t.Fatalf("checked %d packages: %v", checked, err)
	}
}

func checkImports(t *testing.T, pkg string, imports []string) {
	layer, folder := layerOf(pkg)
	if folder == "" {
		t.Errorf("%s is in no layer", pkg)
	}
	for _, path := range imports {
		own, isOwn := strings.CutPrefix(path, module)
		importedLayer, _ := layerOf(own)
		switch first, _, _ := strings.Cut(path, "/"); {
		case isOwn && importedLayer > layer:
			t.Errorf("%s imports %s, which is above it", pkg, own)
		case isOwn && folder == "examples" && slices.Contains(strings.Split(own, "/"), "internal") && !strings.HasPrefix(own, "examples/"):
			t.Errorf("%s imports %s, which is not public", pkg, own)
		case !isOwn && folder == "ir" && strings.Contains(first, "."):
			t.Errorf("%s imports %s, which is not in the standard library", pkg, path)
		}
	}
}
