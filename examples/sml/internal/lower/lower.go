// Package lower translates package core to typed, polymorphic IR.
//
// Functions stay curried and tupled, for the simplify pass to mend. What no pass
// could recover is decided here: a constructor declared with a tuple or record has
// one field for each of its elements, and an applied primitive or constructor is
// no call.
package lower

import (
	"cmp"
	"go/token"
	"slices"

	"github.com/tilia-ir/tilia/examples/sml/internal/core"
	"github.com/tilia-ir/tilia/examples/sml/internal/syntax"
	"github.com/tilia-ir/tilia/examples/sml/internal/types"
	"github.com/tilia-ir/tilia/ir"
	"golang.org/x/tools/go/analysis"
)

// Program lowers the declarations of a program, and as much of a library as they
// use. The library's declarations must have no effects. The diagnostics are
// warnings about matches.
func Program(fset *token.FileSet, library, program []core.Dec) (p *ir.Program, warnings []analysis.Diagnostic, err error) {
	defer syntax.Catch(&err)
	l := &lowerer{
		library: map[core.Def]core.Dec{core.Match: core.Match, core.Bind: core.Bind},
		vars:    map[core.Def]variable{},
		tyVars:  map[*types.Var]*ir.TypeVar{},
		data:    map[*types.TyCon]*ir.TypeDecl{types.Bool: ir.Bool.Decl},
		sources: map[*ir.Con]*types.Con{ir.False: types.False, ir.True: types.True},
	}
	for _, d := range library {
		for _, def := range defs(d) {
			l.library[def] = d
		}
	}
	main := l.decs(program)
	slices.SortStableFunc(l.warnings, func(a, b analysis.Diagnostic) int {
		return cmp.Or(cmp.Compare(a.Pos, b.Pos), cmp.Compare(a.Message, b.Message))
	})
	// A functor's body is lowered once for each application.
	warnings = slices.CompactFunc(l.warnings, func(a, b analysis.Diagnostic) bool { return a.Pos == b.Pos && a.Message == b.Message })
	return &ir.Program{Fset: fset, Types: l.decls, Bindings: append(l.prelude, main...)}, warnings, nil
}

type lowerer struct {
	library map[core.Def]core.Dec
	prelude []ir.Binding // the part of the library that is used
	vars    map[core.Def]variable

	tyVars  map[*types.Var]*ir.TypeVar // in scope
	lowered map[*types.App]ir.Type     // since tyVars last changed
	data    map[*types.TyCon]*ir.TypeDecl
	decls   []*ir.TypeDecl
	sources map[*ir.Con]*types.Con

	warnings []analysis.Diagnostic
}

// A variable holds a value or the tag of an exception.
type variable struct {
	*ir.Var
	thunk bool // it holds a function that returns the value
}

func defs(d core.Dec) (defs []core.Def) {
	var vars []*core.Var
	switch d := d.(type) {
	case *core.Exn:
		return []core.Def{d}
	case *core.Val:
		vars = d.Vars
	case *core.Rec:
		vars = d.Vars
	}
	for _, v := range vars {
		defs = append(defs, v)
	}
	return defs
}

// variable returns the variable of def. If that belongs to the library, its first
// use lowers its declaration.
func (l *lowerer) variable(def core.Def) variable {
	if l.vars[def].Var == nil {
		bindings := l.decs([]core.Dec{l.library[def]})
		l.prelude = append(l.prelude, bindings...)
	}
	return l.vars[def]
}

// declare returns a new variable for v.
func (l *lowerer) declare(v *core.Var) *ir.Var {
	l.vars[v] = variable{Var: &ir.Var{Origin: origin(v.Node), Name: v.Text, Type: l.typ(v.Type)}}
	return l.vars[v].Var
}

func origin(n syntax.Node) ir.Origin { return ir.Origin{Pos: n.Pos} }

func use(o ir.Origin, v *ir.Var) *ir.Ident { return &ir.Ident{Origin: o, Var: v} }

// A block collects bindings.
type block []ir.Binding

func (b *block) bind(v *ir.Var, x ir.Expr) { *b = append(*b, ir.Bind(v, x)) }

// atom evaluates x now, and returns an expression for its value that may be
// repeated or moved.
func (b *block) atom(x ir.Expr, t ir.Type) ir.Expr {
	switch x.(type) {
	case *ir.Lit, *ir.Ident:
		return x
	}
	v := &ir.Var{Origin: x.Source(), Name: "tmp", Type: t}
	b.bind(v, x)
	return use(v.Origin, v)
}
