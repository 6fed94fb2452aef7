package regions_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
	"github.com/tilia-ir/tilia/regions"
)

func TestRewindingFreesWhatASearchAdds(t *testing.T) {
	for _, c := range []struct {
		src  string
		most int64
	}{
		{`fun count(n, xs) = if n == 0 then sum(xs, 0) else count(n - 1, Cons(1, xs)) + count(n - 1, Cons(2, xs))
		  do count(10, Nil)`, 20},
		{`fun each(n, xs, total) = if n == 0 then total else each(n - 1, xs, total + sum(Cons(n, xs), 0))
		  do each(2000, Cons(1, Nil), 0)`, 2},
	} {
		with, _ := run(t, regions.Options{}, lists+c.src)
		without, _ := run(t, regions.Options{NoCollection: true}, lists+c.src)
		if with.MaxCells > c.most || with.FinalCells != 0 || with.RegionCells != without.RegionCells || without.MaxCells < 2000 {
			t.Errorf("%s\nwith rewinding:\n%vwithout:\n%v", c.src, with, without)
		}
	}
}

// A search has one kind of result, and each is made, used and combined by these forms.
var searchResults = []struct{ typ, made, used string }{
	{"int", "sum(<list>, 4)", "x"},
	{"int", "weigh(<tree>, 3) +% <fn>()", "x"},
	{"(int, bool)", "(sum(<list>, 4), n == 0)", "x.0"},
	{"list", "<list>", "sum(x, 6)"},
	{"tree", "<tree>", "weigh(x, 3)"},
	{"ref[list]", "ref.new(<list>)", "sum(ref.get(x), 6)"},
	{"() -> int", "let val xs = <list> in fn() => sum(xs, 6) end", "x()"},
}

const (
	searchParams = "(n: int, a: list, b: list, t: tree, r: ref[list], v: array[list], f: () -> int)"
	search       = `fun NAME` + searchParams + `: TYPE = if n <= 0 then MADE else
  let do STEP val x: TYPE = NAME(n - 1, <list>, <list>, <tree>, <ref>, v, <fn>) val y: TYPE = NAME(n - 2, <list>, b, t, r, v, f)
    do show(USED) ` + showAll + ` in if n % 2 == 0 then y else MADE end
fun NAME_each` + searchParams + `: list = if n == 0 then a else
  let val x: TYPE = NAME(n % 5, <list>, <list>, <tree>, r, v, f) do show(USED) do STEP ` + showAll + ` in NAME_each(n - 1, a, b, t, r, v, <fn>) end
`
)

// randomSearch returns a recursion that extends its arguments, in a loop that keeps
// its own. Either may leave cells where they must not be freed.
func randomSearch(seed uint64, rounds int) string {
	w := &nestWriter{Rand: rand.New(rand.NewPCG(seed, 11))}
	name, result, step := fmt.Sprintf("search%d", seed), searchResults[w.IntN(len(searchResults))], "()"
	if w.IntN(3) == 0 {
		step = "<step>"
	}
	form := strings.NewReplacer("NAME", name, "TYPE", result.typ, "MADE", result.made, "USED", result.used, "STEP", step).Replace(search)
	return w.expand(form, 3) + fmt.Sprintf(loopCaller, name+"_each", rounds, showAll)
}

func TestRandomSearches(t *testing.T) {
	t.Parallel()
	first, n := irtest.Seeds(t, 30)
	var rewound uint64
	for seed := first; seed < first+n; seed++ {
		before, after := placeLoops(t, loopLibrary+randomSearch(seed, 5), seed%2 == 0)
		want, _ := irtest.Interpret(t, before, eval.Options{})
		if got, _ := irtest.Interpret(t, after, eval.Options{}); got != want {
			t.Fatalf("seed %d: got %s, want %s\n%s", seed, got, want, ir.Print(after))
		}
		if strings.Contains(ir.Print(after), ir.RegionRewind.Name) {
			rewound++
		}
	}
	if t.Logf("%d of %d programs rewind", rewound, n); rewound < n/3 {
		t.Error("that is too few")
	}
}
