package govet_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/passes/govet"
	"golang.org/x/tools/go/analysis/analysistest"
)

func TestCycles(t *testing.T) {
	analysistest.Run(t, analysistest.TestData(), govet.TailCycles(govet.TailCyclesOptions{}), "cycles", "descent", "lib", "relay", "user")
}

func TestAllFlag(t *testing.T) {
	a := govet.TailCycles(govet.TailCyclesOptions{})
	if err := a.Flags.Set("all", "true"); err != nil {
		t.Fatal(err)
	}
	analysistest.Run(t, analysistest.TestData(), a, "walks")
}

func TestFixes(t *testing.T) {
	results := analysistest.RunWithSuggestedFixes(t, analysistest.TestData(), govet.TailCycles(govet.TailCyclesOptions{}), "fix")
	for _, d := range results[0].Diagnostics {
		if len(d.SuggestedFixes) != 1 {
			t.Errorf("%s: %d fixes, want 1", d.Message, len(d.SuggestedFixes))
		}
	}
}

func TestNoFixThatChangesMeaning(t *testing.T) {
	results := analysistest.Run(t, analysistest.TestData(), govet.TailCycles(govet.TailCyclesOptions{}), "nofix")
	for _, d := range results[0].Diagnostics {
		if len(d.SuggestedFixes) > 0 {
			t.Errorf("%s: a fix is offered", d.Message)
		}
	}
}

func TestModuloContext(t *testing.T) {
	analysistest.Run(t, analysistest.TestData(), govet.ModuloContext(govet.ModuloContextOptions{}), "contexts")
}

func TestLongCycleIsOneFinding(t *testing.T) {
	const n = 3000
	var src strings.Builder
	fmt.Fprintf(&src, "package ring\nfunc f0() { f1() } // want `f0 -> f1 -> .* -> f10 -> \\(%d more\\) -> f0$`\n", n-11)
	for i := 1; i < n; i++ {
		fmt.Fprintf(&src, "func f%d() { f%d() }\n", i, (i+1)%n)
	}
	checkSource(t, "ring", src.String())
}

// Each level passes its functions on in three ways, so there are too many lists
// of arguments to make a copy for each.
func TestManyCopies(t *testing.T) {
	const levels = 40
	var src strings.Builder
	src.WriteString("package copies\nfunc start() { f0(start, start, start) } // want `start -> f0 -> f1`\n")
	for i := range levels {
		fmt.Fprintf(&src, `func f%d(a, b, c func()) {
			if a == nil { f%[2]d(func() {}, a, c) } else if b == nil { f%[2]d(b, c, func() {}) } else { f%[2]d(c, a, b) }
		}
		`, i, i+1)
	}
	fmt.Fprintf(&src, "func f%d(a, b, c func()) { if a == nil { b() } else if b == nil { c() } else { a() } }\n", levels)
	checkSource(t, "copies", src.String())
}

func checkSource(t *testing.T, pkg, src string) {
	t.Helper()
	dir, cleanup, err := analysistest.WriteFiles(map[string]string{pkg + "/source.go": src})
	if err != nil {
		t.Fatal(err)
	}
	defer cleanup()
	analysistest.Run(t, dir, govet.TailCycles(govet.TailCyclesOptions{}), pkg)
}
