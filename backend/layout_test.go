package backend_test

import (
	"os"
	"regexp"
	"testing"
)

func TestLayouts(t *testing.T) {
	src, err := os.ReadFile("testdata/layouts.til")
	if err != nil {
		t.Fatal(err)
	}
	goSrc := emit(t, "layouts.til", string(src))
	for what, pattern := range map[string]string{
		"a small type is passed by value":        `func area\(s shape\)`,
		"an option of a cell is its pointer":     `type option_tree = \*tree\n`,
		"an option of a function is that":        `type stream\d* = fn\d*\n`,
		"a large type keeps its cells":           `type option_wide = \*wide\n`,
		"a constant exception is made once":      `var constant\d* = newException\[string\]\(stop, "why"\)`,
		"a top-level ref is a variable":          `var counter int64\n`,
		"a constant list is laid out statically": `var counters \*\w+ = &`,
	} {
		if !regexp.MustCompile(pattern).Match(goSrc) {
			t.Errorf("want that %s, but nothing matches %s", what, pattern)
		}
	}
}
