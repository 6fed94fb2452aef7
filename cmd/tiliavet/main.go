// Tiliavet finds recursion in Go code that uses stack where a loop would not.
//
// Usage:
//
//	tiliavet [flags] PACKAGES
//	go vet -vettool=$(which tiliavet) [flags] PACKAGES
//
// It runs the analyzers of package [govet]. "tiliavet help" lists them and their
// flags.
package main

import (
	"github.com/tilia-ir/tilia/passes/govet"
	"golang.org/x/tools/go/analysis/multichecker"
)

func main() {
	multichecker.Main(govet.TailCycles(govet.TailCyclesOptions{}), govet.ModuloContext(govet.ModuloContextOptions{}))
}
