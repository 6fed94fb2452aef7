package tagged

import "slices"

// A Scheme is a type with some of its variables generalised.
type Scheme struct {
	Type       Type
	quantified map[Type]bool
}

// Polymorphic reports whether sc generalises any variable.
func (sc Scheme) Polymorphic() bool { return len(sc.quantified) > 0 }

// Enter begins a definition, which [Solver.Leave] ends.
func (s *Solver) Enter() { s.level++ }

// Leave ends the innermost definition.
func (s *Solver) Leave() { s.level-- }

// Generalize returns the scheme of t over the variables that only the definition
// just left can reach. Those must not be unified afterwards.
func (s *Solver) Generalize(t Type) Scheme {
	sc := Scheme{t, map[Type]bool{}}
	s.eachVariable(t, func(v Type) bool {
		if s.levelOf(v) > s.level {
			sc.quantified[v] = true
		}
		return true
	})
	return sc
}

// Instantiate returns the type of sc with a new variable, of the same sort, for each
// that is generalised.
func (s *Solver) Instantiate(sc Scheme) Type {
	if !sc.Polymorphic() {
		return sc.Type
	}
	return s.copy(sc.Type, s.level, func(v Type) bool { return sc.quantified[v] })
}

// Size returns the number of terms made so far. Types can double in size at each
// definition, so a checker should set it a limit.
func (s *Solver) Size() int { return len(s.terms) }

func (s *Solver) copyAll(t Type, level int) Type {
	return s.copy(t, level, func(Type) bool { return true })
}

// copy returns t with new variables, at level, for those that renew accepts. It
// keeps the sharing within t, and shares with t what it does not change.
func (s *Solver) copy(t Type, level int, renew func(Type) bool) Type {
	images := map[Type]Type{}
	var image func(Type) Type
	image = func(t Type) Type {
		t = s.find(t)
		if u, ok := images[t]; ok {
			return u
		}
		x := s.term(t)
		changed := x.isVariable() && renew(t)
		x.parts = slices.Clone(x.parts)
		for i, part := range x.parts {
			x.parts[i] = image(part)
			changed = changed || x.parts[i] != s.find(part)
		}
		if images[t] = t; changed {
			images[t] = s.add(x, level)
		}
		return images[t]
	}
	return image(t)
}
