package effects

import (
	"math"
	"slices"
	"testing"
)

func TestSetsGrowWithTheirConstraints(t *testing.T) {
	var s Sets
	a, b, evens, never := s.New(), s.New(), s.New(), s.New()
	s.Flow(a, b)
	s.Flow(b, a)
	s.Add(a, 0)
	var seen []int
	s.Each(b, func(n int) {
		if n < 39 {
			s.Add(b, n+1)
		}
		if n%2 == 0 {
			s.Add(evens, n)
		}
		if n == 20 { // a late constraint sees the early members too
			s.Each(a, func(n int) { seen = append(seen, n) })
		}
	})
	s.WhenAny(never, func() { t.Error("a condition on an empty set ran") })
	if s.Solve(10) {
		t.Error("Solve went past its limit")
	}
	if !s.Solve(math.MaxInt) {
		t.Fatal("Solve did not finish")
	}
	slices.Sort(seen)
	if len(seen) != 40 || len(slices.Compact(seen)) != 40 || len(slices.Collect(s.Members(evens))) != 20 {
		t.Errorf("saw %v, and the even members are %v", seen, slices.Collect(s.Members(evens)))
	}
}
