// Ccs compiles the process calculus of section 3 of Berthomieu and le Moniés de
// Sagazan, "A Calculus of Tagged Types, with applications to process languages":
//
//	go run ./examples/ccs types examples/ccs/samples/pipeline.ccs
//	go run ./examples/ccs run examples/ccs/samples/pipeline.ccs
//
// The type of a process is a tagged type, which gives a type of messages for every
// label. A process is lowered to a function of an extensible record of channels, and
// runs on the scheduler in runtime.til. See docs/ccs.md.
package main

import (
	"fmt"
	"io"
	"os"

	"github.com/tilia-ir/tilia/driver"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

var frontEnd = driver.FrontEnd{
	Name: "ccs", Ext: ".ccs", Load: load,
	Verbs: []driver.Verb{{Name: "types", Doc: "write the principal type of each definition", Run: printTypes}},
}

func main() { os.Exit(driver.Main(frontEnd)) }

// analyse reads the files as one program, and infers its types.
func analyse(in driver.Input) (*program, *checker, error) {
	prog := &program{labels: map[string]bool{}}
	for _, f := range in.Files {
		if err := parse(in.Fset, f, prog); err != nil {
			return nil, nil, err
		}
	}
	c := check(in.Fset, prog)
	return prog, c, c.err
}

func load(in driver.Input) (*ir.Program, []passes.Diagnostic, error) {
	prog, _, err := analyse(in)
	if err != nil {
		return nil, nil, err
	}
	lowered, err := lower(in.Fset, prog)
	return lowered, nil, err
}

func printTypes(in driver.Input, out io.Writer) error {
	prog, c, err := analyse(in)
	if err != nil {
		return err
	}
	for _, d := range prog.declarations {
		for _, def := range d.definitions {
			if _, err := fmt.Fprintf(out, "%s : %s\n", def.name, c.Canonical(def.scheme.Type)); err != nil {
				return err
			}
		}
	}
	return nil
}
