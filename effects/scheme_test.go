package effects_test

import (
	"testing"

	"github.com/tilia-ir/tilia/effects"
)

func TestScheme(t *testing.T) {
	var s effects.Store
	isAtom := map[effects.Var]bool{}
	atom := func(level int) effects.Var { v := s.New(level); isAtom[v] = true; return v }
	kind := func(v effects.Var) (int, bool) { return 0, isAtom[v] }
	includes := func(set, member effects.Var) (found bool) {
		s.Reach([]effects.Var{set}, func(v effects.Var) bool { found = found || v == s.Find(member); return true })
		return found
	}

	// The scheme's set includes an outer atom, one of its own, and two hidden ones by way of a hidden set.
	outer, set, a, b, hiddenSet := atom(0), s.New(1), atom(1), atom(1), s.New(2)
	for _, pair := range [][2]effects.Var{{set, outer}, {set, a}, {hiddenSet, atom(2)}, {hiddenSet, atom(2)}, {set, hiddenSet}} {
		s.Include(pair[0], pair[1])
	}
	scheme := &effects.Scheme{Level: 1, Vars: []effects.Var{set, a, b}}
	use := []effects.Var{s.New(2), atom(2), atom(2)}
	settle := func() {
		for version := -1; version != s.Version(); {
			version = s.Version()
			s.Generalize(scheme, kind)
			use = s.Instantiate(scheme, use, func(effects.Var) effects.Var { return atom(2) })
		}
	}

	if settle(); len(use) != 4 {
		t.Fatalf("the hidden atoms became %d", len(use)-3)
	}
	if !includes(use[0], outer) || !includes(use[0], use[1]) || !includes(use[0], use[3]) || includes(use[0], use[2]) || includes(use[0], a) {
		t.Error("the instance of the set has the wrong members")
	}
	s.Unify(a, b)
	if settle(); s.Find(use[1]) != s.Find(use[2]) || s.Find(use[1]) == s.Find(a) {
		t.Error("unifying generic variables must unify their instances, and no more")
	}
	s.Lower(a, 0)
	if settle(); s.Find(use[1]) != s.Find(a) {
		t.Error("a variable that is no longer generic must be its own instance")
	}
}
