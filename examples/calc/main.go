// Calc is a complete compiler for a small language, and a model to copy:
//
//	go run ./examples/calc run examples/calc/sample.calc
//
// It supplies one function, from source text to IR. Tilia infers the types,
// optimises, emits Go and provides the command line.
package main

import (
	"os"

	"github.com/tilia-ir/tilia/driver"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

var frontEnd = driver.FrontEnd{Name: "calc", Ext: ".calc", Single: true, Load: load}

func load(in driver.Input) (*ir.Program, []passes.Diagnostic, error) {
	prog, err := lower(in.Fset, in.Files[0].Name, in.Files[0].Text)
	return prog, nil, err
}

func main() { os.Exit(driver.Main(frontEnd)) }
