// Tilia compiles, runs and explains programs in the text form of Tilia's IR.
//
// Usage:
//
//	tilia VERB [flags] FILE.til
//
// The verbs are run, build, emit, opt, eval and explain. "tilia help" lists them
// with their flags, and docs/cli.md describes them.
package main

import (
	"go/token"
	"os"

	"github.com/tilia-ir/tilia/driver"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

func main() { os.Exit(driver.Main(frontEnd())) }

func frontEnd() driver.FrontEnd {
	return driver.FrontEnd{Name: "tilia", Ext: ".til", Single: true, Load: load}
}

func load(fset *token.FileSet, files []driver.File) (*ir.Program, []passes.Diagnostic, error) {
	p, err := ir.Parse(fset, files[0].Name, files[0].Text)
	return p, nil, err
}
