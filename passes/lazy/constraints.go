package lazy

import (
	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
)

// A system is a set of inclusions between label variables: what is left of the
// paper's constraints after the rules of its Figure 8.
type system struct {
	*layout
	flows   effects.Store // each variable includes those that flow to it
	classes effects.Store // the connected components of flows

	originators map[effects.Var]ir.Expr
	foreign     map[effects.Var]*ir.Op // what code that the analysis cannot see may fill and read
	crossing    []annotated            // the types in which that happens

	common   map[int]annotated // for the parts of collapsed types
	isCommon map[effects.Var]bool
	opened   map[int]bool // the collapsed types whose parts are foreign
}

func newSystem(decls []*ir.TypeDecl) *system {
	return &system{
		layout:      newLayout(decls),
		originators: map[effects.Var]ir.Expr{},
		foreign:     map[effects.Var]*ir.Op{},
		common:      map[int]annotated{},
		isCommon:    map[effects.Var]bool{},
		opened:      map[int]bool{},
	}
}

func (s *system) newVar() effects.Var {
	s.classes.New(0)
	return s.flows.New(0)
}

func (s *system) fresh(t ir.Type) annotated {
	vars := make([]effects.Var, len(s.shape(t).slots))
	for i := range vars {
		vars[i] = s.newVar()
	}
	return annotated{t, vars}
}

// originate returns a new annotation of t whose own label is e.
func (s *system) originate(e ir.Expr, t ir.Type) annotated {
	a := s.fresh(t)
	s.originators[a.top()] = e
	return a
}

func (s *system) flow(from, to effects.Var) {
	s.flows.Include(to, from)
	s.classes.Unify(from, to)
}

// relate is the constraint from ≤ to.
func (s *system) relate(from, to annotated) {
	for i, slot := range s.shape(from.typ).slots {
		if slot.Variance != effects.Contravariant {
			s.flow(from.vars[i], to.vars[i])
		}
		if slot.Variance != effects.Covariant {
			s.flow(to.vars[i], from.vars[i])
		}
	}
}

func (s *system) equate(a, b annotated) {
	s.relate(a, b)
	s.relate(b, a)
}

func (s *system) commonTo(t ir.Type) annotated {
	a, ok := s.common[s.index.Of(t)]
	if !ok {
		a = s.fresh(t)
		s.common[s.index.Of(t)] = a
		for _, v := range a.vars {
			s.isCommon[v] = true
		}
	}
	return a
}

// parts returns the annotations of [ir.TypeParts] of a.
func (s *system) parts(a annotated) (parts []annotated) {
	collapsed, rest := s.shape(a.typ).collapsed, a.vars[1:]
	for _, t := range ir.TypeParts(a.typ) {
		if collapsed {
			parts = append(parts, s.commonTo(t))
		} else {
			n := len(s.shape(t).slots)
			parts, rest = append(parts, annotated{t, rest[:n]}), rest[n:]
		}
	}
	return parts
}

// field returns the annotation of a field of type t in data.
func (s *system) field(data annotated, t ir.Type) annotated {
	outer := s.shape(data.typ)
	if outer.collapsed {
		return s.commonTo(t)
	}
	a := annotated{typ: t}
	for _, slot := range s.shape(t).slots {
		a.vars = append(a.vars, data.vars[outer.position[s.index.Of(slot.Type)]])
	}
	return a
}

// expose lets op put any value at each slot of a, and use what is there at will.
// It is the paper's τ_run.
func (s *system) expose(a annotated, op *ir.Op) {
	s.crossing = append(s.crossing, a)
	for i, slot := range s.shape(a.typ).slots {
		s.foreign[a.vars[i]] = op
		if key := s.index.Of(slot.Type); s.shape(slot.Type).collapsed && s.contentsOf(slot.Type) != 0 && !s.opened[key] {
			s.opened[key] = true
			for _, t := range components(slot.Type) {
				s.expose(s.commonTo(t), op)
			}
		}
	}
}

// A scheme is ∀α.τ where S, with S reduced to what shows in τ. For each slot by
// which values leave the function it has the slots from which they may have
// entered, and one variable for all their other sources.
type scheme struct {
	annotated
	passed [][]int
	others []effects.Var
}

// generalise returns the scheme of the function f, over the variables from first on.
func (s *system) generalise(f annotated, first effects.Var) *scheme {
	slots := s.shape(f.typ).slots
	sc := &scheme{f, make([][]int, len(slots)), make([]effects.Var, len(slots))}
	entries := map[effects.Var]int{}
	for i, slot := range slots {
		if slot.Variance != effects.Covariant {
			entries[f.vars[i]] = i
		}
	}
	for i, slot := range slots {
		if slot.Variance == effects.Contravariant {
			continue
		}
		sc.others[i] = s.newVar()
		s.flows.Reach(f.vars[i:i+1], func(v effects.Var) bool {
			generic := v >= first && !s.isCommon[v]
			if !generic || s.originators[v] != nil || s.foreign[v] != nil {
				s.flow(v, sc.others[i])
			}
			if entry, ok := entries[v]; ok {
				sc.passed[i] = append(sc.passed[i], entry)
			}
			return generic
		})
	}
	return sc
}

// instantiate returns an instance of sc. What enters the instance also enters the
// function's own variables, which are the paper's tag constraints; but what leaves
// those does not leave the instance. All instances run the same code, so they agree
// on representations.
func (s *system) instantiate(sc *scheme) annotated {
	a := s.fresh(sc.typ)
	for i, slot := range s.shape(sc.typ).slots {
		s.classes.Unify(a.vars[i], sc.vars[i])
		if slot.Variance != effects.Covariant {
			s.flow(a.vars[i], sc.vars[i])
		}
		if slot.Variance != effects.Contravariant {
			s.flow(sc.others[i], a.vars[i])
		}
		for _, entry := range sc.passed[i] {
			s.flow(a.vars[entry], a.vars[i])
		}
	}
	return a
}
