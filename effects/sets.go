package effects

import (
	"slices"

	"golang.org/x/tools/container/intsets"
)

// Sets finds the least sets of numbers under inclusion constraints, and under
// constraints that hold for each member of a set. It passes on only what is new, so
// a member crosses each inclusion once. That suits an analysis whose constraints
// grow with its solution, where a [Graph] would join whole sets again and again.
// The zero value is ready.
type Sets struct {
	sets  []*set
	tasks []func()
	grown []*set // those with members still to pass on
	work  int
}

type set struct {
	members  []int32         // in order of arrival
	index    *intsets.Sparse // the same, once there are many
	passed   int             // how many members have been passed on
	queued   bool
	into     []Var
	watchers []func(member int)
	waiting  []func() // for the first member
}

const searchedMembers = 16

// New returns the variable of an empty set.
func (s *Sets) New() Var {
	s.sets = append(s.sets, &set{})
	s.work++
	return Var(len(s.sets) - 1)
}

// Add puts a member in v.
func (s *Sets) Add(v Var, member int) {
	s.work++
	x := s.sets[v]
	if x.index == nil && len(x.members) == searchedMembers {
		x.index = new(intsets.Sparse)
		for _, m := range x.members {
			x.index.Insert(int(m))
		}
	}
	if x.index != nil && !x.index.Insert(member) || x.index == nil && slices.Contains(x.members, int32(member)) {
		return
	}
	x.members = append(x.members, int32(member))
	if !x.queued {
		x.queued, s.grown = true, append(s.grown, x)
	}
}

// Flow makes to include from.
func (s *Sets) Flow(from, to Var) {
	x := s.sets[from]
	if n := len(x.into); from == to || slices.Contains(x.into[max(0, n-searchedMembers):], to) {
		return
	}
	s.work++
	x.into = append(x.into, to)
	for _, m := range x.members[:x.passed] {
		s.Add(to, int(m))
	}
}

// Each has [Sets.Solve] call then once for each member of v. The calls may add
// constraints.
func (s *Sets) Each(v Var, then func(member int)) {
	x := s.sets[v]
	x.watchers = append(x.watchers, then)
	if old := x.members[:x.passed]; len(old) > 0 {
		s.tasks = append(s.tasks, func() {
			s.work += len(old)
			for _, m := range old {
				then(int(m))
			}
		})
	}
}

// WhenAny has [Sets.Solve] call then, once, if v comes to have a member.
func (s *Sets) WhenAny(v Var, then func()) {
	if x := s.sets[v]; len(x.members) == 0 {
		x.waiting = append(x.waiting, then)
	} else {
		s.tasks = append(s.tasks, then)
	}
}

// Solve satisfies the constraints, and reports true. It stops early and reports
// false once [Sets.Work] has passed limit; another call then goes on.
func (s *Sets) Solve(limit int) bool {
	for s.work <= limit {
		s.work++
		switch {
		case len(s.tasks) > 0:
			task := s.tasks[0]
			s.tasks = s.tasks[1:]
			task()
		case len(s.grown) > 0:
			x := s.grown[0]
			s.grown = s.grown[1:]
			s.passOn(x)
		default:
			return true
		}
	}
	return false
}

// passOn gives the new members of x to what depends on it. A constraint that is
// added meanwhile counts them as passed, and fetches them itself.
func (s *Sets) passOn(x *set) {
	fresh, watchers := x.members[x.passed:], x.watchers
	s.tasks = append(s.tasks, x.waiting...)
	x.passed, x.queued, x.waiting = len(x.members), false, nil
	for _, to := range x.into {
		for _, m := range fresh {
			s.Add(to, int(m))
		}
	}
	s.work += len(watchers) * len(fresh)
	for _, then := range watchers {
		for _, m := range fresh {
			then(int(m))
		}
	}
}

// Work counts the steps taken so far. Time and memory are about proportional to it.
func (s *Sets) Work() int { return s.work }

// Members returns the members of v in order of arrival. The caller must not change
// the slice.
func (s *Sets) Members(v Var) []int32 { return s.sets[v].members }
