package closconv

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// The limits for a class whose cells are recycled, which makes a wide one cheap.
var recycledLimits = limits{functions: 256, fields: 16}

// Cells makes a data type and a switch of each class that has one of the given
// functions, even if all its calls are known, and returns those data types. It is for
// a program whose regions are settled, so that none of the new cells is in one.
func Cells(u *passes.Unit, functions map[*ir.Lambda]bool) (*ir.Program, []*ir.TypeDecl, error) {
	s := newSurvey(u.Program)
	for l := range functions {
		if c := s.classOf(s.flow.Lambda(l)); c != nil {
			c.converted = true
		}
	}
	for _, e := range s.flow.Edges { // a top-level function is a member where it is a value
		if c := s.classOf(e.To); c != nil && e.Escape && functions[s.topLevel[e.From]] {
			c.converted = true
		}
	}
	p, err := s.switches(u, recycledLimits)
	if err != nil {
		return nil, nil, err
	}
	return p, slices.Clip(p.Types[len(u.Program.Types):]), nil
}
