package effects_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/tilia-ir/tilia/effects"
)

func bitGraph() *effects.Graph[uint] {
	return effects.NewGraph(effects.Lattice[uint]{
		Join:   func(a, b uint) uint { return a | b },
		Covers: func(a, b uint) bool { return b&^a == 0 },
	})
}

const infinite = math.MaxInt

func depthGraph() *effects.Graph[int] {
	return effects.NewGraph(effects.Lattice[int]{
		Join:   func(a, b int) int { return max(a, b) },
		Covers: func(a, b int) bool { return a >= b },
		Cycle:  func(int) int { return infinite },
	})
}

func deeper(n int) int { return min(n, infinite-1) + 1 }

func because(text string) effects.Reason { return effects.Reason{Text: text} }

func texts(chain []effects.Constraint) (ts []string) {
	for _, c := range chain {
		ts = append(ts, c.Text)
	}
	return ts
}

func TestGraphAgreesWithIteration(t *testing.T) {
	type rule struct {
		from, to, guard   effects.Var
		add, keep, needed uint // to ⊇ (from ∩ keep) ∪ add, if guard ⊇ needed
	}
	const n = 12
	random := rand.New(rand.NewPCG(1, 2))
	pick := func() effects.Var { return effects.Var(random.IntN(n)) }
	for round := range 2000 {
		g := bitGraph()
		rules := make([]rule, random.IntN(30))
		for i := range rules {
			r := rule{from: pick(), to: pick(), guard: pick(), keep: math.MaxUint}
			add := func() { g.Flow(r.from, r.to, effects.Reason{}) }
			switch random.IntN(4) {
			case 0:
				r.add, r.keep = 1<<random.IntN(4), 0
				add = func() { g.AtLeast(r.to, r.add, effects.Reason{}) }
			case 1:
				r.keep = random.UintN(16)
				add = func() { g.Transfer(r.from, r.to, func(s uint) uint { return s & r.keep }, effects.Reason{}) }
			}
			if random.IntN(3) == 0 {
				r.needed = 1 << random.IntN(4)
				g.When(r.guard, func(s uint) bool { return s&r.needed != 0 }, add)
			} else {
				add()
			}
			if rules[i] = r; random.IntN(10) == 0 {
				g.Solve()
			}
		}
		g.Solve()

		var want [n]uint
		for changed := true; changed; {
			before := want
			for _, r := range rules {
				if want[r.guard]&r.needed == r.needed {
					want[r.to] |= want[r.from]&r.keep | r.add
				}
			}
			changed = want != before
		}
		for v, value := range want {
			if got := g.Value(effects.Var(v)); got != value {
				t.Fatalf("round %d: variable %d is %04b, want %04b; rules %v", round, v, got, value, rules)
			}
			chain := g.Why(effects.Var(v), func(s uint) bool { return s&1 != 0 })
			if (chain != nil) != (value&1 != 0) || chain != nil && (chain[0].From != effects.NoVar || chain[len(chain)-1].To != effects.Var(v)) {
				t.Fatalf("round %d: variable %d is %04b because of %v", round, v, value, chain)
			}
		}
	}
}

func TestCycleThroughTransfer(t *testing.T) {
	g := depthGraph()
	g.AtLeast(0, 1, because("start"))
	g.Flow(0, 1, because("0-1"))
	g.Flow(1, 0, because("1-0"))
	g.Transfer(1, 2, deeper, because("1<2"))
	g.Flow(2, 3, because("2-3"))
	g.Transfer(3, 4, deeper, because("3<4"))
	g.Flow(4, 3, because("4-3"))
	g.Flow(4, 5, because("4-5"))
	g.Solve()
	for v, want := range []int{1, 1, 2, infinite, infinite, infinite, 0} {
		if got := g.Value(effects.Var(v)); got != want {
			t.Errorf("variable %d is %d, want %d", v, got, want)
		}
	}
	atLeast := func(n int) func(int) bool { return func(m int) bool { return m >= n } }
	for _, test := range []struct{ got, want []string }{
		{texts(g.Why(2, atLeast(1))), []string{"start", "0-1", "1<2"}},
		{texts(g.Why(2, atLeast(2))), []string{"1<2"}},
		{texts(g.Why(2, atLeast(3))), nil},
		{texts(g.Why(5, atLeast(infinite))), []string{"4-3", "3<4", "4-5"}},
		{texts(g.Path(4, 3)), []string{"4-3"}},
		{texts(g.Path(0, 2)), nil},
	} {
		if diff := cmp.Diff(test.want, test.got); diff != "" {
			t.Errorf("chain (-want +got):\n%s", diff)
		}
	}
	if g.Component(0) != g.Component(1) || g.Component(1) == g.Component(2) || g.Component(8) == g.Component(9) {
		t.Error("wrong components")
	}
}

func TestConditionClosesCycle(t *testing.T) {
	g := depthGraph()
	g.Transfer(0, 1, deeper, effects.Reason{})
	fired := 0
	g.When(1, func(n int) bool { return n > 0 }, func() {
		fired++
		g.Flow(1, 0, effects.Reason{})
	})
	g.Solve()
	if fired != 1 || g.Value(0) != infinite {
		t.Errorf("fired %d times and gave %d", fired, g.Value(0))
	}
}

func TestLongChainOfConditions(t *testing.T) {
	const n = 200_000
	g := bitGraph()
	g.AtLeast(0, 1, effects.Reason{})
	for v := effects.Var(n - 1); v >= 0; v-- {
		g.When(v, func(s uint) bool { return s != 0 }, func() { g.Flow(v, v+1, effects.Reason{}) })
	}
	g.Solve()
	if got := len(g.Why(n, func(s uint) bool { return s != 0 })); got != n+1 {
		t.Errorf("the chain has %d constraints, want %d", got, n+1)
	}
}

func TestIterationTakesFewSweeps(t *testing.T) {
	const n = 2000
	for _, steps := range [][]int{{1}, {n - 1}, {1, n - 1}} {
		g := effects.NewGraph(effects.Lattice[int]{
			Join:   func(a, b int) int { return max(a, b) },
			Covers: func(a, b int) bool { return a >= b },
		})
		transfers := 0
		for v := range n {
			g.AtLeast(effects.Var(v), v, effects.Reason{})
			for _, step := range steps {
				g.Transfer(effects.Var(v), effects.Var((v+step)%n), func(x int) int { transfers++; return x }, effects.Reason{})
			}
		}
		g.Solve()
		if g.Value(n/2) != n-1 || transfers > 10*n {
			t.Errorf("ring with steps %v: value %d after %d transfers", steps, g.Value(n/2), transfers)
		}
	}
}

func TestComponents(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	const n = 10
	for range 1000 {
		var successors [n][]int
		var reaches [n][n]bool
		for range random.IntN(20) {
			a, b := random.IntN(n), random.IntN(n)
			successors[a], reaches[a][b] = append(successors[a], b), true
		}
		for k := range n {
			reaches[k][k] = true
			for i := range n * n {
				a, b := i/n, i%n
				reaches[a][b] = reaches[a][b] || reaches[a][k] && reaches[k][b]
			}
		}
		components := effects.Components(n, func(v int) []int { return successors[v] })
		position := func(v int) int {
			return slices.IndexFunc(components, func(c []int) bool { return slices.Contains(c, v) })
		}
		for i := range n * n {
			a, b := i/n, i%n
			if (position(a) == position(b)) != (reaches[a][b] && reaches[b][a]) || reaches[a][b] && position(a) < position(b) {
				t.Fatalf("graph %v has components %v", successors, components)
			}
		}
	}
}
