package mono

import (
	"fmt"
	"go/token"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// An equality is a use of Eq or Ne.
type equality struct {
	pos    token.Pos
	at     *closed
	inside *instance
}

// checkEqualities reports a comparison at a type that has no equality. It runs
// last, when every data type has its fields.
func (s *specializer) checkEqualities() {
	seen := map[ir.Type]bool{}
	for _, eq := range s.equalities {
		if s.err != nil {
			return
		}
		what := incomparable(eq.at.out, seen)
		if what == "" {
			continue
		}
		where := ""
		if eq.inside != nil {
			where = fmt.Sprintf(" (in %s", eq.inside)
			if use := s.unit.Program.Position(eq.inside.use); use.IsValid() {
				where += ", used at " + use.String()
			}
			where += ")"
		}
		s.failf(eq.pos, "cannot compare values of type %s: equality is not defined on %s%s", eq.at.src, what, where)
	}
}

// incomparable names what t holds that has no equality, or returns "". It passes
// over the types in seen, and adds to them.
func incomparable(t ir.Type, seen map[ir.Type]bool) string {
	for work := []ir.Type{t}; len(work) > 0; {
		t, work = work[len(work)-1], work[:len(work)-1]
		if seen[t] {
			continue
		}
		seen[t] = true
		switch ir.KindOf(t) {
		case ir.FuncKind:
			return "functions"
		case ir.ExnKind:
			return "exceptions"
		case ir.ContextKind:
			return "contexts"
		case ir.RegionKind:
			return "regions"
		case ir.OpaqueKind:
			return "opaque types"
		case ir.OperationKind, ir.BoxKind, ir.NeverKind, ir.DynKind, ir.LazyKind:
			return "values of type " + t.String()
		case ir.TupleKind:
			work = append(work, ir.TypeParts(t)...)
		case ir.DataKind:
			work = append(work, term.Fields(t.(*ir.Named).Decl)...)
		}
	}
	return ""
}
