package closure

import (
	"github.com/tilia-ir/tilia/internal/closconv"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// Analysis is the escape analysis of section 4. It takes a monomorphic program
// without derived constructs or control operators.
var Analysis = &passes.Analysis[*Info]{Name: "closure", Needs: []*passes.Property{passes.Monomorphic}, Expanded: true, Run: analyze}

func analyze(u *passes.Unit) (*Info, error) {
	if op := ir.FirstControl(u.Program); op != nil {
		return nil, u.Program.Errorf(op.Pos, "the escape analysis cannot follow %s", op.Prim.Name)
	}
	return &Info{closconv.Escapes(u.Program)}, nil
}

// Info is the result of [Analysis].
type Info struct{ escapes map[*ir.Var]bool }

// Escapes reports whether v may be read after the function that binds it has
// returned. If not, it is the paper's xˢ. A top-level variable never escapes.
func (info *Info) Escapes(v *ir.Var) bool { return info.escapes[v] }
