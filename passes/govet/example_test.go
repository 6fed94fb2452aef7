package govet_test

import (
	"fmt"
	"log"

	"github.com/tilia-ir/tilia/passes/govet"
	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/checker"
	"golang.org/x/tools/go/packages"
)

func ExampleTailCycles() {
	pkgs, err := packages.Load(&packages.Config{Mode: packages.LoadAllSyntax}, "./testdata/src/walks")
	if err != nil {
		log.Fatal(err)
	}
	analyzers := []*analysis.Analyzer{govet.TailCycles(govet.TailCyclesOptions{All: true})}
	graph, err := checker.Analyze(analyzers, pkgs, nil)
	if err != nil {
		log.Fatal(err)
	}
	for _, d := range graph.Roots[0].Diagnostics {
		fmt.Println(d.Message)
	}
	// Output:
	// unbounded cycle of tail calls: last -> last
	// unbounded cycle of tail calls: wrapper.close -> wrapper.close
	// unbounded cycle of tail calls: logged$1 -> logged$1
}
