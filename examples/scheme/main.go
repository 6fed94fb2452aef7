// Scheme compiles a subset of Scheme through Tilia's type dyn:
//
//	go run ./examples/scheme run examples/scheme/testdata/programs/graphs.scm
//
// It reads the text, expands the derived forms, and lowers every value to a dyn with a
// check at every use. The pass checks then removes most of those.
package main

import (
	"go/token"
	"os"
	"strings"

	"github.com/tilia-ir/tilia/driver"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/checks"
	"github.com/tilia-ir/tilia/passes/flow"
)

var frontEnd = driver.FrontEnd{Name: "scheme", Ext: ".scm", Load: load}

func main() { os.Exit(driver.Main(frontEnd)) }

// load lowers the files with pairs that are refs and procedures that are bare functions.
// Flow analysis then shows which of the two need an identity, and unless that is just the
// pairs it lowers the files again.
func load(in driver.Input) (_ *ir.Program, _ []passes.Diagnostic, err error) {
	defer catch(in.Fset, &err)
	var forms []*datum
	for _, f := range in.Files {
		forms = append(forms, read(in.Fset, f.Name, f.Text)...)
	}
	rt, err := newRuntime(in.Fset, identities{Pairs: true})
	if err != nil {
		return nil, nil, err
	}
	source := expand(in.Fset, rt, forms)
	prog := lower(in.Fset, rt, source, maxCopies)
	if err := ir.Check(prog); err != nil {
		return nil, nil, err
	}
	info, err := flow.Analysis.Of(passes.NewUnit(in.Context, prog))
	if err != nil {
		return nil, nil, err
	}
	warnings := warnings(prog, info)
	if needed := rt.needed(prog, info); needed != rt.identities {
		if rt, err = newRuntime(in.Fset, needed); err != nil {
			return nil, nil, err
		}
		prog = lower(in.Fset, rt, source, maxCopies)
	}
	return prog, warnings, nil
}

// warnings lists the checks in the user's own text that must fail, once for each place.
func warnings(prog *ir.Program, info *flow.Info) (list []passes.Diagnostic) {
	seen := map[token.Pos]bool{}
	for _, w := range checks.Warnings(prog, info) {
		if place := prog.Position(w.Pos).String() + ": "; strings.Contains(w.Message, place) && !seen[w.Pos] {
			w.Message, seen[w.Pos] = strings.Replace(w.Message, place, "", 1), true
			list = append(list, w)
		}
	}
	return list
}
