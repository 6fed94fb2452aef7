package effects

import (
	"iter"
	"slices"
)

// Sets finds the least sets of numbers under inclusion constraints, and under
// constraints that hold for each member of a set. It passes on only what is new, so
// a member crosses each inclusion once. That suits an analysis whose constraints
// grow with its solution, where a [Graph] would join whole sets again and again.
// The zero value is ready.
type Sets struct {
	// Widen, if not nil, is asked before a member joins v, which has so many already. It
	// returns the member to add in its place, which it must itself leave alone. An analysis
	// can bound the size of its sets this way, and so take linear time. It may call Add.
	Widen func(v Var, size, member int) int

	sets  []*set
	tasks []func()
	grown []*set // those with members still to pass on
	work  int
}

type set struct {
	members  []int32            // in order of arrival
	index    map[int32]struct{} // the same, once there are many
	passed   int                // how many members have been passed on
	queued   bool
	into     []Var
	watchers []func(member int)
	waiting  []func() // for the first member
}

// Up to these numbers, a search is quicker than a map.
const searchedMembers, searchedInclusions = 64, 16

func (x *set) has(member int) bool {
	if x.index == nil {
		return slices.Contains(x.members, int32(member))
	}
	_, ok := x.index[int32(member)]
	return ok
}

func (x *set) insert(member int) {
	if x.members = append(x.members, int32(member)); x.index != nil {
		x.index[int32(member)] = struct{}{}
	} else if len(x.members) > searchedMembers {
		x.index = make(map[int32]struct{}, 2*searchedMembers)
		for _, m := range x.members {
			x.index[m] = struct{}{}
		}
	}
}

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
	if x.has(member) {
		return
	}
	if s.Widen != nil {
		if wider := s.Widen(v, len(x.members), member); wider != member {
			s.Add(v, wider)
			return
		}
	}
	x.insert(member)
	if !x.queued {
		x.queued, s.grown = true, append(s.grown, x)
	}
}

// Flow makes to include from.
func (s *Sets) Flow(from, to Var) {
	x := s.sets[from]
	if n := len(x.into); from == to || slices.Contains(x.into[max(0, n-searchedInclusions):], to) {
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

// Members yields the members of v in order of arrival.
func (s *Sets) Members(v Var) iter.Seq[int] {
	return func(yield func(int) bool) {
		for _, member := range s.sets[v].members {
			if !yield(int(member)) {
				return
			}
		}
	}
}
