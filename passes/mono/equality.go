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
	var reach term.Reach
	for _, eq := range s.equalities {
		if s.err != nil {
			return
		}
		part := reach.Find(withoutEquality, eq.at.out)
		if part == nil {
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
		s.failf(eq.pos, "cannot compare values of type %s: equality is not defined on %s%s", eq.at.src, incomparable(part), where)
	}
}

func withoutEquality(t ir.Type) term.Verdict {
	if kind := ir.KindOf(t); kind == ir.TupleKind || kind == ir.DataKind {
		return term.Enter
	}
	if incomparable(t) != "" {
		return term.Found
	}
	return term.Pass
}

// incomparable names the values of t if they have no equality whatever they hold, or returns "".
func incomparable(t ir.Type) string {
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
	}
	return ""
}
