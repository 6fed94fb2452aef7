package backend_test

import (
	"os"
	"regexp"
	"testing"

	"github.com/tilia-ir/tilia/backend"
)

func TestLayouts(t *testing.T) {
	src, err := os.ReadFile("testdata/layouts.til")
	if err != nil {
		t.Fatal(err)
	}
	goSrc, err := backend.Emit(lower(t, parse(t, "layouts.til", string(src)), bare), backend.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for what, pattern := range map[string]string{
		"a small type is passed by value":        `func area\(s shape\)`,
		"an option of a cell is its pointer":     `type option_tree = \*tree\n`,
		"an option of a function is that":        `type stream\d* = fn\d*\n`,
		"a large type keeps its cells":           `type option_wide = \*wide\n`,
		"a cycle through a ref needs no cell":    `type member struct \{\s+f0 \*link\s+\}`,
		"a number takes no cell":                 `value\{\w+, boolBits\(`,
		"nested cells are one object":            `type chain\d* struct \{\s+c0 value_cell\s+c1 value_cell\s+c2 value\s+\}`,
		"a constant exception is made once":      `var constant\d* = newException\[string\]\(stop, "why"\)`,
		"a top-level ref is a variable":          `var counter int64\n`,
		"a constant list is laid out statically": `var counters \*\w+ = &`,
	} {
		if !regexp.MustCompile(pattern).Match(goSrc) {
			t.Errorf("want that %s, but nothing matches %s", what, pattern)
		}
	}
}
