package tilia

import (
	"go/build"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// Building for another system takes minutes from a cold cache. What breaks such a
// build is a use of one system's own interface, so this test looks for that, in the
// library and in the code that it copies into its output.
func TestCodeIsPortable(t *testing.T) {
	systemUse := regexp.MustCompile(`\bsyscall\.[A-Z]\w*|(?m:^import "C")|"golang.org/x/sys/`)
	everywhere := []string{"syscall.WaitStatus", "syscall.SIGTERM"}
	forOthers := func(path string) bool {
		return slices.ContainsFunc([]string{"windows/amd64", "js/wasm"}, func(target string) bool {
			ctx := build.Default
			ctx.GOOS, ctx.GOARCH, _ = strings.Cut(target, "/")
			match, err := ctx.MatchFile(filepath.Split(path))
			return match || err != nil
		})
	}
	err := filepath.WalkDir(".", func(path string, d fs.DirEntry, err error) error {
		if err == nil && (d.Name() == "testdata" || d.Name() == ".git") && d.IsDir() {
			return fs.SkipDir
		}
		if err != nil || filepath.Ext(path) != ".go" || strings.HasSuffix(path, "_test.go") {
			return err
		}
		for _, use := range systemUse.FindAllString(read(t, path), -1) {
			if !slices.Contains(everywhere, use) && forOthers(path) {
				t.Errorf("%s uses %s, and needs a build constraint", path, use)
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}
