package api_test

import (
	"flag"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/driver"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes/govet"
	"github.com/tilia-ir/tilia/passes/standard"
	"golang.org/x/tools/go/analysis"
)

var (
	verbInHelp = regexp.MustCompile(`(?m)^  (\w+) `)
	flagInHelp = regexp.MustCompile(`[ \[](-[a-z]+)`)
)

// commandLines lists the names that users write outside Go: verbs, flags, passes,
// analyzers and primitives.
func commandLines(t *testing.T) (lines []string) {
	run := func(args ...string) string {
		var out strings.Builder
		driver.Run(t.Context(), driver.FrontEnd{Name: "x", Ext: ".x"}, args, driver.Streams{Stdout: &out, Stderr: &out})
		return out.String()
	}
	help, _, _ := strings.Cut(run("help"), "\nPasses")
	for _, verb := range verbInHelp.FindAllStringSubmatch(help, -1) {
		lines = append(lines, "driver, verb "+verb[1])
		for _, f := range flagInHelp.FindAllStringSubmatch(help, -1) {
			if !strings.Contains(run(verb[1], f[1]), "not defined") {
				lines = append(lines, "driver, verb "+verb[1]+", flag "+f[1])
			}
		}
	}
	for _, pass := range standard.Pipeline() {
		lines = append(lines, "driver, pass "+pass.Name)
	}
	for _, a := range []*analysis.Analyzer{govet.TailCycles(govet.TailCyclesOptions{}), govet.ModuloContext(govet.ModuloContextOptions{})} {
		lines = append(lines, "tiliavet, analyzer "+a.Name)
		a.Flags.VisitAll(func(f *flag.Flag) { lines = append(lines, "tiliavet, analyzer "+a.Name+", flag -"+f.Name) })
	}
	for _, p := range ir.Prims() {
		lines = append(lines, "text, primitive "+p.Name+" "+ir.FuncOf(p.Params, p.Result).String())
	}
	slices.Sort(lines)
	return slices.Compact(lines)
}
