package elab

import (
	"slices"

	"github.com/tilia-ir/tilia/examples/sml/internal/core"
	"github.com/tilia-ir/tilia/examples/sml/internal/syntax"
	"github.com/tilia-ir/tilia/examples/sml/internal/types"
	"github.com/tilia-ir/tilia/ir"
)

// primitives are what _prim can name: those of the IR, the comparisons that it
// has only one way round, and the cast.
var primitives = func() map[string]*core.Prim {
	prims := map[string]*core.Prim{"cast": {}}
	for name, op := range map[string]*ir.Prim{
		"word.gt": ir.WordLt, "word.ge": ir.WordLe, "float.gt": ir.FloatLt, "float.ge": ir.FloatLe,
		"string.gt": ir.StringLt, "string.ge": ir.StringLe,
	} {
		prims[name] = &core.Prim{Op: op, Swapped: true}
	}
	for _, op := range append(ir.Prims(), ir.Callcc, ir.Throw) {
		prims[op.Name] = &core.Prim{Op: op}
	}
	return prims
}()

// prim trusts the type that the Basis gives a primitive; ir.Check does not. The
// type's variables are its type arguments, in order of appearance.
func (e *Elaborator) prim(s *env, x *syntax.PrimExp) (core.Exp, types.Type) {
	prim := primitives[x.Name]
	if prim == nil {
		syntax.Failf(x.Pos, "there is no primitive %q", x.Name)
	}
	use := &core.Use{Node: x.Node, Def: prim}
	use.Type = tyWith(s, x.Ty, func(name syntax.Name) *types.Var {
		v := e.tyVar(name)
		if !slices.Contains(use.Args, types.Type(v)) {
			use.Args = append(use.Args, v)
		}
		return v
	})
	if types.As(use.Type, types.Arrow) == nil || prim.Op != nil && len(use.Args) != len(prim.Op.TypeParams) {
		syntax.Failf(x.Pos, "primitive %q cannot have this type", x.Name)
	}
	return use, use.Type
}

func (e *Elaborator) overload(s *env, d *syntax.OverloadDec) {
	overload := &core.Overload{}
	v := newValue(variable, overload, e.scheme(s, d.Ty))
	for _, name := range d.Choices {
		choice, instance := e.use(s, name), v.instance(name.Node, e.level)
		expect(name.Pos, name.Text, choice.Type, instance.Type)
		var at *types.App
		if len(instance.Args) == 1 {
			at, _ = types.Resolve(instance.Args[0]).(*types.App)
		}
		if at == nil {
			syntax.Failf(name.Pos, "%s does not fix the one type variable of %s", name.Text, d.Name.Text)
		}
		overload.Class, overload.Choices = append(overload.Class, at.Con), append(overload.Choices, choice)
	}
	s.values.set(d.Name.Text, v)
}
