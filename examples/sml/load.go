package main

import (
	"errors"
	"go/token"

	"github.com/tilia-ir/tilia/driver"
	"github.com/tilia-ir/tilia/examples/sml/internal/basis"
	"github.com/tilia-ir/tilia/examples/sml/internal/core"
	"github.com/tilia-ir/tilia/examples/sml/internal/elab"
	"github.com/tilia-ir/tilia/examples/sml/internal/lower"
	"github.com/tilia-ir/tilia/examples/sml/internal/parser"
	"github.com/tilia-ir/tilia/examples/sml/internal/syntax"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// load translates files, each in the scope of the Basis and those before it.
func load(in driver.Input) (*ir.Program, []passes.Diagnostic, error) {
	return prelude(basis.For).load(in)
}

// A prelude returns the tokens of the files that go before those of a program.
type prelude func(fset *token.FileSet, program [][]syntax.Token) ([][]syntax.Token, error)

func (before prelude) load(in driver.Input) (_ *ir.Program, _ []passes.Diagnostic, err error) {
	defer func() {
		if e, ok := errors.AsType[*syntax.Error](err); ok {
			err = &ir.Error{Pos: in.Fset.Position(e.Pos), Msg: e.Msg}
		}
	}()
	sources := make([][]syntax.Token, len(in.Files))
	for i, f := range in.Files {
		if sources[i], err = syntax.Lex(in.Fset, f.Name, f.Text, syntax.Standard); err != nil {
			return nil, nil, err
		}
	}
	needed, err := before(in.Fset, sources)
	if err != nil {
		return nil, nil, err
	}
	for labels := (elab.Labels{}); ; {
		r := &reader{elaborator: elab.New(labels)}
		library, err := r.read(needed)
		if err != nil {
			return nil, nil, err
		}
		program, err := r.read(sources)
		if err == nil {
			p, warnings, err := lower.Program(in.Fset, lower.Library{Decs: library, Finish: r.elaborator.Variable("_finish")}, program)
			if err == nil {
				p, err = shrinkTypes(in.Context, p)
			}
			return p, warnings, err
		}
		if !r.elaborator.LearnLabels() {
			return nil, nil, err
		}
	}
}

// A reader carries fixities and bindings from one file to the next.
type reader struct {
	parser     parser.Parser
	elaborator *elab.Elaborator
}

func (r *reader) read(files [][]syntax.Token) ([]core.Dec, error) {
	var all []core.Dec
	for _, tokens := range files {
		groups, err := r.parser.File(tokens)
		if err != nil {
			return nil, err
		}
		for _, group := range groups {
			decs, err := r.elaborator.TopDecs(group)
			if err != nil {
				return nil, err
			}
			all = append(all, decs...)
		}
	}
	return all, nil
}
