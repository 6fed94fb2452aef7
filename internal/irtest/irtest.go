// Package irtest holds the steps that the tests of several packages take. Each step
// ends the test if it fails.
package irtest

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
	"github.com/tilia-ir/tilia/passes"
)

// ReadFile returns the text of a file, with the line ends that [ir.ReadSource] gives.
func ReadFile(t testing.TB, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err == nil {
		text, err = ir.ReadSource(path, text)
	}
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// Lines formats a line for each i from 1 to n, with the arguments i and i-1.
func Lines(n int, format string) string {
	var b strings.Builder
	for i := 1; i <= n; i++ {
		fmt.Fprintf(&b, format+"\n", i, i-1)
	}
	return b.String()
}

// Parse parses src as the file test.til.
func Parse(t testing.TB, src string) *ir.Program {
	t.Helper()
	p, err := ir.Parse(nil, "test.til", []byte(src))
	if err != nil {
		t.Fatalf("%v in\n%.10000s", err, src)
	}
	return p
}

// Run runs the passes on p, and checks the program after each.
func Run(t testing.TB, p *ir.Program, pipeline ...passes.Pass) *passes.Result {
	t.Helper()
	res, err := passes.Pipeline(pipeline).RunWith(t.Context(), p, passes.Options{Verify: true})
	if err != nil {
		t.Fatal(err)
	}
	return res
}

// Compile returns what the passes make of src.
func Compile(t testing.TB, src string, pipeline ...passes.Pass) *ir.Program {
	t.Helper()
	return Run(t, Parse(t, src), pipeline...).Program
}

// Interpret runs p, and returns what it prints.
func Interpret(t testing.TB, p *ir.Program, opts eval.Options) (string, eval.Stats) {
	t.Helper()
	var out strings.Builder
	opts.Stdout = &out
	stats, err := eval.Run(t.Context(), p, opts)
	if err != nil {
		t.Fatalf("%v in\n%.10000s", err, ir.Print(p))
	}
	return out.String(), stats
}

// Seeds returns the first seed of a random test and their number. These are 0 and
// count, unless TILIA_RANDOM_SEED and TILIA_RANDOM_COUNT say otherwise.
func Seeds(t testing.TB, count uint64) (first, n uint64) {
	t.Helper()
	setting := func(name string, otherwise uint64) uint64 {
		if os.Getenv(name) == "" {
			return otherwise
		}
		n, err := strconv.ParseUint(os.Getenv(name), 10, 64)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		return n
	}
	return setting("TILIA_RANDOM_SEED", 0), setting("TILIA_RANDOM_COUNT", count)
}
