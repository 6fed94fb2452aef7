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

// A Library is declarations without effects, of which only those in use are lowered.
type Library struct {
	Decs []core.Dec
	// Finish, if not nil, is a function from () to () in Decs. A program that uses it
	// also calls it at its end, even if that is an uncaught exception.
	Finish *core.Var
}

// Program lowers the declarations of a program, and as much of a library as they
// use. The diagnostics are warnings about matches.
func Program(fset *token.FileSet, library Library, program []core.Dec) (p *ir.Program, warnings []analysis.Diagnostic, err error) {
	defer syntax.Catch(&err)
	l := newLowerer(library, findings{compared: map[*types.Var]bool{}})
	main := l.program(program, library.Finish)
	// Few programs have either of these, and only the whole of one shows it.
	if l.markComparers() || l.resumable {
		l = newLowerer(library, l.findings)
		main = l.program(program, library.Finish)
	}
	if l.equalFuns != nil {
		l.prelude = slices.Insert(l.prelude, 0, ir.Binding(&ir.Funs{Defs: l.equalFuns}))
	}
	slices.SortStableFunc(l.warnings, func(a, b analysis.Diagnostic) int {
		return cmp.Or(cmp.Compare(a.Pos, b.Pos), cmp.Compare(a.Message, b.Message))
	})
	// A functor's body is lowered once for each application.
	warnings = slices.CompactFunc(l.warnings, func(a, b analysis.Diagnostic) bool { return a.Pos == b.Pos && a.Message == b.Message })
	return &ir.Program{Fset: fset, Types: l.decls, Prims: l.prims, Bindings: append(l.prelude, main...)}, warnings, nil
}

// Findings are what lowering a program once tells about how to lower it.
type findings struct {
	resumable bool                // it has callcc, so a call may return twice
	compared  map[*types.Var]bool // the type variables whose equality is passed as a function
}

type lowerer struct {
	findings
	library map[core.Def]core.Dec
	prelude []ir.Binding // the part of the library that is used
	vars    map[core.Def]variable

	tyVars  map[*types.Var]*ir.TypeVar // in scope
	lowered map[*types.App]ir.Type     // since tyVars last changed
	data    map[*types.TyCon]*ir.TypeDecl
	decls   []*ir.TypeDecl
	sources map[*ir.Con]*types.Con

	cells map[string]*types.Con // for wide records, by their labels
	prims []*ir.Prim

	instantiations []instantiation
	comparers      map[*types.Var]*ir.Var // in scope
	equalities     map[*types.TyCon]variable
	equalFuns      []ir.Fun

	warnings []analysis.Diagnostic
}

func newLowerer(library Library, known findings) *lowerer {
	l := &lowerer{
		findings:   known,
		library:    map[core.Def]core.Dec{core.Match: core.Match, core.Bind: core.Bind},
		vars:       map[core.Def]variable{},
		tyVars:     map[*types.Var]*ir.TypeVar{},
		data:       map[*types.TyCon]*ir.TypeDecl{types.Bool: ir.Bool.Decl},
		sources:    map[*ir.Con]*types.Con{ir.False: types.False, ir.True: types.True},
		cells:      map[string]*types.Con{},
		comparers:  map[*types.Var]*ir.Var{},
		equalities: map[*types.TyCon]variable{},
	}
	for _, d := range library.Decs {
		for _, def := range defs(d) {
			l.library[def] = d
		}
	}
	return l
}

// A variable holds a value or the tag of an exception.
type variable struct {
	*ir.Var
	params []*types.Var // for its TypeParams
	thunk  bool         // it holds a function that returns the value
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
