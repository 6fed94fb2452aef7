package effects_test

import (
	"slices"
	"testing"

	"github.com/tilia-ir/tilia/effects"
)

func TestUnifyKeepsMembersAndLowerLevel(t *testing.T) {
	var s effects.Store
	outer, inner, member, other := s.New(1), s.New(3), s.New(3), s.New(3)
	s.Include(inner, member)
	s.Unify(outer, inner)
	if s.Find(outer) != s.Find(inner) || s.Find(outer) == s.Find(member) {
		t.Error("wrong representatives")
	}
	if got := []int{s.Level(inner), s.Level(member), s.Level(other)}; !slices.Equal(got, []int{1, 1, 3}) {
		t.Errorf("levels are %v, want [1 1 3]", got)
	}
	if got := s.Members(outer); !slices.Equal(got, []effects.Var{member}) {
		t.Errorf("members are %v, want [%d]", got, member)
	}
}

func TestVersionGrowsOnlyOnChange(t *testing.T) {
	var s effects.Store
	v := s.Fresh(3, 2)
	for name, change := range []func(){
		func() { s.Include(v[0], v[1]) },
		func() { s.Lower(v[2], 1) },
		func() { s.UnifyAll(v[1:2], v[2:]) },
	} {
		before := s.Version()
		change()
		after := s.Version()
		change()
		if after <= before || s.Version() != after {
			t.Errorf("change %d: versions %d, %d, %d", name, before, after, s.Version())
		}
	}
}

func TestReachStopsWhereTold(t *testing.T) {
	var s effects.Store
	v := s.Fresh(4, 0)
	s.Include(v[0], v[1])
	s.Include(v[1], v[0])
	s.Include(v[1], v[2])
	s.Include(v[2], v[3])
	var got []effects.Var
	s.Reach(v[:1], func(w effects.Var) bool {
		got = append(got, w)
		return w != v[2]
	})
	if !slices.Equal(got, v[:3]) {
		t.Errorf("reached %v, want %v", got, v[:3])
	}
}
