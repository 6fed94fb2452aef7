package main

import (
	"errors"
	"go/token"
	"io/fs"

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
func load(fset *token.FileSet, files []driver.File) (_ *ir.Program, _ []passes.Diagnostic, err error) {
	defer func() {
		if e, ok := errors.AsType[*syntax.Error](err); ok {
			err = &ir.Error{Pos: fset.Position(e.Pos), Msg: e.Msg}
		}
	}()
	r := newReader(fset)
	library, err := r.readBasis()
	if err != nil {
		return nil, nil, err
	}
	program, err := r.read(files, syntax.Standard)
	if err != nil {
		return nil, nil, err
	}
	return lower.Program(fset, library, program)
}

// A reader carries fixities and bindings from one file to the next.
type reader struct {
	fset       *token.FileSet
	parser     parser.Parser
	elaborator *elab.Elaborator
}

func newReader(fset *token.FileSet) *reader { return &reader{fset: fset, elaborator: elab.New()} }

func (r *reader) readBasis() ([]core.Dec, error) {
	names, err := fs.Glob(basis.Files(), "*.sml")
	if err != nil {
		return nil, err
	}
	files := make([]driver.File, len(names))
	for i, name := range names {
		files[i].Name = "basis/" + name
		if files[i].Text, err = fs.ReadFile(basis.Files(), name); err != nil {
			return nil, err
		}
	}
	return r.read(files, syntax.Basis)
}

func (r *reader) read(files []driver.File, mode syntax.Mode) ([]core.Dec, error) {
	var all []core.Dec
	for _, f := range files {
		tokens, err := syntax.Lex(r.fset, f.Name, f.Text, mode)
		if err != nil {
			return nil, err
		}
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
