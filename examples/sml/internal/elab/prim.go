package elab

import (
	"slices"

	"github.com/tilia-ir/tilia/examples/sml/internal/core"
	"github.com/tilia-ir/tilia/examples/sml/internal/syntax"
	"github.com/tilia-ir/tilia/examples/sml/internal/types"
	"github.com/tilia-ir/tilia/ir"
)

// primitives are what _prim can name: those of the IR, the comparisons that it
// has only one way round, and the front end's own.
var primitives = func() map[string]*core.Prim {
	prims := map[string]*core.Prim{"cast": core.Cast, "resumable": core.Resumable}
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
	if x.Import {
		prim = &core.Prim{Go: x.Name, Type: e.ty(s, x.Ty)}
	} else if prim == nil {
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
