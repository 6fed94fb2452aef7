package closconv

import (
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// The conversions here are for a program whose regions are settled. So the new cells are
// in none, and can be recycled, which makes a wide one cheap.
var recycledLimits = limits{functions: 256, fields: 48, narrow: 12}

// Cells makes a data type and a switch of each class that has one of the given
// functions, even if all its calls are known, and returns those data types.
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
	return s.cells(u)
}

// TransientCells is [Cells] for the classes that the given calls reach, less those that
// a data type, a ref or anything else of a primitive's may hold.
func TransientCells(u *passes.Unit, calls []*ir.Call) (*ir.Program, []*ir.TypeDecl, error) {
	s := newSurvey(u.Program)
	for _, call := range calls {
		if c := s.classOf(s.flow.Callee(call)); c != nil {
			c.converted = true
		}
	}
	for _, d := range u.Program.Types {
		for _, con := range d.Cons {
			for i, t := range con.Fields {
				s.keepStored(t, s.flow.Field(con, i))
			}
		}
	}
	s.eachTypeArg(s.keepStored)
	return s.cells(u)
}

// keepStored leaves as they are the functions that a value of type t is or has as parts.
func (s *survey) keepStored(t ir.Type, arrows []effects.Var) {
	if len(arrows) == 0 {
		return
	}
	if ir.KindOf(t) != ir.FuncKind {
		for i, inner := range s.flow.Parts(t, arrows) {
			s.keepStored(ir.TypeParts(t)[i], inner)
		}
	} else if c := s.classOf(arrows[0]); c != nil {
		c.converted = false
	}
}

func (s *survey) cells(u *passes.Unit) (*ir.Program, []*ir.TypeDecl, error) {
	p, err := s.switches(u, recycledLimits)
	if err != nil {
		return nil, nil, err
	}
	return p, slices.Clip(p.Types[len(u.Program.Types):]), nil
}
