package regions

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

func (s *storage) describe(holder int) string {
	if id, ok := s.nodes[holder].expr.(*ir.Ident); ok {
		return id.Var.Name
	}
	return "an earlier operand"
}

// succeeds reports whether f or one of its callees has a reset.
func (s *storage) succeeds(f fill, seen map[effects.Var]bool) bool {
	if !s.verdicts[f].delegates || seen[f.formal] {
		return slices.Contains(s.resets[f.node], f.region)
	}
	seen[f.formal] = true
	return slices.ContainsFunc(s.fills[f.formal], func(inner fill) bool { return s.succeeds(inner, seen) })
}

// remarkOnResets says what blocked each reset.
func (s *storage) remarkOnResets(u *passes.Unit) {
	s.remarkOnLoops(u)
	s.remarkOnGrants(u)
	if s.fuel < 0 {
		u.Remarkf(0, "some regions may not be reset: %s", tooCostly)
	}
}

// remarkOnLoops says what keeps a loop from resetting a region that it fills, unless
// the loop is there to build a structure in it.
func (s *storage) remarkOnLoops(u *passes.Unit) {
	type carried struct {
		loop   int
		region effects.Var
	}
	var blocked []fill
	settled := map[carried]bool{}
	for f, v := range s.verdicts {
		if s.carries(f) && (v.grows || s.succeeds(f, map[effects.Var]bool{})) {
			settled[carried{s.loop[f.node], f.region}] = true
		} else if s.carries(f) && v.holder != 0 {
			blocked = append(blocked, f)
		}
	}
	slices.SortFunc(blocked, func(a, b fill) int { return cmp.Or(a.node-b.node, int(a.region-b.region)) })
	for _, f := range blocked {
		if c := (carried{s.loop[f.node], f.region}); !settled[c] {
			settled[c] = true
			holder := s.verdicts[f].holder
			why := s.describe(holder) + " is still live"
			if callee := s.siteOf(f.node); callee != nil && s.nodes[holder].parent == f.node {
				why = fmt.Sprintf("%s may still need the cells that it is given", callee.scheme.owner.Name)
			}
			u.Remarkf(s.nodes[f.node].expr.Source().Pos, "the loop cannot reset its region of %v here: %s", s.cells[f.region], why)
		}
	}
}

func (s *storage) remarkOnGrants(u *passes.Unit) {
	for i := range s.nodes {
		if use := s.nodes[i].site; use != nil && len(s.grants) > 0 {
			for _, j := range s.parameters(use.scheme) {
				if g := s.grants[grantee{use, s.store.Find(use.scheme.Vars[j])}]; g.refusal != "" && g.refusal != tooCostly {
					u.Remarkf(s.nodes[i].expr.Source().Pos, "%s may not reset its region of %v here: %s", use.scheme.owner.Name, s.cells[use.vars()[j]], g.refusal)
				}
			}
		}
	}
}
