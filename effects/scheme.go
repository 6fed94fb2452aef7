package effects

import "slices"

// A Scheme is the polymorphic annotation of a binding. Those of its variables
// that are still at its Level are generic; the rest belong to the scopes around.
//
// Which are generic can change as constraints arrive, recursive uses among them.
// So a scheme is not copied once, but brought up to date by [Store.Generalize]
// and imposed on each use by [Store.Instantiate], until [Store.Version] stays
// the same. Starting from the most general scheme and only ever adding
// constraints, that finds the least solution with polymorphic recursion.
type Scheme struct {
	Level int
	// Vars starts as the annotation of the binding's type. Generalize appends the
	// hidden atoms: generic ones that show only as members of others.
	Vars []Var

	hidden  map[int]Var // by kind
	members [][]Var     // by position in Vars, looking through hidden sets
}

// Generalize brings sc up to date. A variable is either a set, which has members,
// or an atom of some kind. Hidden sets are replaced by their members, and hidden
// atoms of one kind are unified, which bounds the size of the scheme and so makes
// the search for a fixed point end.
func (s *Store) Generalize(sc *Scheme, atom func(Var) (kind int, ok bool)) {
	listed := map[Var]bool{}
	for _, v := range sc.Vars {
		listed[s.Find(v)] = true
	}
	sc.members = make([][]Var, len(sc.Vars))
	var found []Var
	for i, v := range sc.Vars {
		if s.Level(v) != sc.Level {
			continue
		}
		s.Reach(s.Members(v), func(m Var) bool {
			if !listed[m] && s.Level(m) == sc.Level {
				if _, ok := atom(m); !ok {
					return true
				}
				found = append(found, m)
			}
			sc.members[i] = append(sc.members[i], m)
			return false
		})
	}
	for _, v := range found {
		kind, _ := atom(v)
		if earlier, ok := sc.hidden[kind]; ok {
			s.Unify(earlier, v)
			continue
		}
		if sc.hidden == nil {
			sc.hidden = map[int]Var{}
		}
		sc.hidden[kind], sc.Vars = v, append(slices.Clip(sc.Vars), v)
		s.version++
	}
}

// Instantiate constrains instance to be an instance of sc as last generalised.
// It returns instance extended by fresh to one variable for each of sc.Vars.
func (s *Store) Instantiate(sc *Scheme, instance []Var, fresh func(like Var) Var) []Var {
	for _, v := range sc.Vars[len(instance):] {
		instance = append(slices.Clip(instance), fresh(v))
	}
	// In a recursive use, unifying instances can unify the scheme's own
	// variables, so their images are all fixed first.
	image := map[Var]Var{}
	var equal, included [][2]Var
	for i, v := range sc.Vars {
		if v = s.Find(v); s.Level(v) != sc.Level {
			equal = append(equal, [2]Var{instance[i], v})
		} else if earlier, ok := image[v]; ok {
			equal = append(equal, [2]Var{instance[i], earlier})
		} else {
			image[v] = instance[i]
		}
	}
	for i, members := range sc.members {
		for _, m := range members {
			if w, ok := image[s.Find(m)]; ok {
				m = w
			}
			included = append(included, [2]Var{instance[i], m})
		}
	}
	for _, pair := range equal {
		s.Unify(pair[0], pair[1])
	}
	for _, pair := range included {
		s.Include(pair[0], pair[1])
	}
	return instance
}
