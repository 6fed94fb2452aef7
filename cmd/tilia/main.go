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
	"os"

	"github.com/tilia-ir/tilia/driver"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

func main() { os.Exit(driver.Main(frontEnd())) }

func frontEnd() driver.FrontEnd {
	return driver.FrontEnd{Name: "tilia", Ext: ".til", Single: true, Load: load}
}

func load(in driver.Input) (*ir.Program, []passes.Diagnostic, error) {
	p, err := ir.Parse(in.Fset, in.Files[0].Name, in.Files[0].Text)
	return p, nil, err
}
