package regions_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/regions"
)

func TestOnlyChainsThatCanGrowStayOnTheHeap(t *testing.T) {
	const nodes = `type node = End | Link(int, ref[node])
		fun label(x) = match x with | End => 0 | Link(n, _) => n end
		val last = ref.new(End)
		`
	for _, c := range []struct {
		body  string
		grows bool
	}{
		{"Link(n, r)", false},
		{"let val x = Link(n, r) do ref.set(r, x) in x end", false},
		{"let do ref.set(last, Link(n, last)) in Link(n, r) end", false},
		{"let do (fn(x) => ref.set(r, x))(End) in Link(n, r) end", true},
		{"let val x = Link(n, r) do match x with | End => () | Link(_, next) => ref.set(next, x) end in x end", true},
		{"join grow(k: int, tail: ref[node]): node = let val next = ref.new(End) do ref.set(tail, Link(k, next)) in " +
			"if k == 0 then ref.get(r) else jump grow(k - 1, next) end in jump grow(n, r) end", true},
	} {
		stats, res := run(t, regions.Options{}, nodes+"fun make(n) = let val r = ref.new(End) in "+c.body+" end do label(make(3))")
		remarked := slices.ContainsFunc(res.Remarks, func(r passes.Diagnostic) bool { return strings.Contains(r.Message, "chain of refs") })
		if remarked != c.grows || c.grows && stats.RegionCells > 0 {
			t.Errorf("%s: the remarks are %v, and %d cells are in regions", c.body, res.Remarks, stats.RegionCells)
		}
	}
}
