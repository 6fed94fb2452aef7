// Package elab checks Standard ML by the static semantics of "The Definition of
// Standard ML (Revised)", by Milner, Tofte, Harper and MacQueen, and translates it
// to package core.
//
// Modules leave nothing behind. A structure is an environment, and its
// declarations join those around it. A signature or functor is kept as syntax,
// with the bindings that it mentions, and is elaborated again at each use; that is
// what makes its types new each time.
package elab

import (
	"go/token"

	"github.com/tilia-ir/tilia/examples/sml/internal/core"
	"github.com/tilia-ir/tilia/examples/sml/internal/syntax"
	"github.com/tilia-ir/tilia/examples/sml/internal/types"
	"github.com/tilia-ir/tilia/ir"
)

// An Elaborator elaborates the declarations of one program in order.
type Elaborator struct {
	top      *env
	out      []core.Dec // of the innermost let, or of the top level
	level    int        // the number of enclosing lets and value declarations, and of datatypes declared in them
	tyVars   map[string]*types.Var
	pending  []pending
	flexible []pending // every flexible record so far
	labels   Labels
	// constants lists the types that each kind of constant can have.
	constants map[syntax.Kind][]*types.TyCon
	// specified numbers the types that signatures have left open, from 1.
	specified map[*types.TyCon]int
	copied    int          // the tokens of functors and signatures, counted at each use
	copying   *syntax.Name // the outermost use in progress
}

// New returns an Elaborator that knows only the built-in types and exceptions.
// The labels are those learnt by earlier ones from the same program.
func New(labels Labels) *Elaborator {
	top := &env{}
	for _, c := range []*types.TyCon{
		types.Int, types.Word, types.Real, types.Char, types.String, types.Exn,
		types.Array, types.Vector, types.Cont, types.System, types.Bool, types.List,
	} {
		top.bindType(c.Name, datatypeName(c))
	}
	top.bindType("unit", &typeName{con: &types.TyCon{Name: "unit", Def: &types.Scheme{Body: types.Unit}}})
	refType := types.Scheme{Params: types.Ref.Params, Body: types.Arrow.Of(types.Ref.Params[0], types.Ref.Self())}
	top.bindType("ref", &typeName{con: types.Ref, cons: []namedValue{{"ref", newValue(constructor, core.RefCon{}, refType)}}})
	exns := []*core.Exn{core.Match, core.Bind}
	for _, tag := range []*ir.Prim{ir.ExnOverflow, ir.ExnDiv, ir.ExnDomain, ir.ExnSubscript, ir.ExnSize} {
		exns = append(exns, &core.Exn{Name: syntax.Name{Text: tag.Name[len("exn."):]}, Tag: tag})
	}
	for _, x := range exns {
		top.values.set(x.Text, exceptionValue(x))
	}
	a := &types.Var{Name: "''a", Equality: true}
	equality := types.Scheme{Params: []*types.Var{a}, Body: types.Arrow.Of(types.Tuple(a, a), types.Bool.Of())}
	top.values.set("=", newValue(variable, primitives[ir.Eq.Name], equality))
	return &Elaborator{
		top: top, labels: labels, tyVars: map[string]*types.Var{}, specified: map[*types.TyCon]int{},
		constants: map[syntax.Kind][]*types.TyCon{
			syntax.Int: {types.Int}, syntax.Word: {types.Word}, syntax.Real: {types.Real},
			syntax.Char: {types.Char}, syntax.String: {types.String},
		},
	}
}

// Variable returns the top-level variable of a name, or nil.
func (e *Elaborator) Variable(name string) (v *core.Var) {
	if value := e.top.values[name]; value != nil {
		v, _ = value.def.(*core.Var)
	}
	return v
}

// TopDecs elaborates one group of top-level declarations, at the end of which
// overloaded types get their defaults. After an error, e must not be used again.
func (e *Elaborator) TopDecs(group []syntax.Dec) (decs []core.Dec, err error) {
	defer syntax.Catch(&err)
	decs = e.collect(func() { e.decs(e.top, group) })
	e.defaults()
	for _, p := range e.pending {
		syntax.Failf(p.pos, "cannot tell which fields the record %s has; give its type", new(types.Printer).Type(p.typ))
	}
	return decs, nil
}

// collect returns the declarations that elaborate emits.
func (e *Elaborator) collect(elaborate func()) (decs []core.Dec) {
	outer := e.out
	e.out = nil
	elaborate()
	decs, e.out = e.out, outer
	return decs
}

func (e *Elaborator) fresh() *types.Meta { return &types.Meta{Level: e.level} }

// expect unifies the type that a phrase has with the type that its place wants.
func expect(pos token.Pos, phrase string, got, want types.Type) {
	if err := types.Unify(got, want); err != nil {
		mismatch(pos, phrase, got, want, err)
	}
}

func mismatch(pos token.Pos, phrase string, got, want types.Type, why error) {
	var p types.Printer
	reason := ""
	if why != types.ErrMismatch {
		reason = ": " + why.Error()
	}
	syntax.Failf(pos, "type error: %s has type %s, but %s is expected%s", phrase, p.Type(got), p.Type(want), reason)
}

// A nameSet rejects a name that is bound twice in one phrase.
type nameSet struct{ seen table[bool] }

func (s *nameSet) add(name syntax.Name) {
	if s.seen[name.Text] {
		syntax.Failf(name.Pos, "%s is bound twice", name.Text)
	}
	s.seen.set(name.Text, true)
}
