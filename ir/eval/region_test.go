package eval_test

import (
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
)

func runOnLists(t *testing.T, src string) (eval.Stats, error) {
	t.Helper()
	p, err := ir.Parse(nil, "t.til", []byte("type list = Nil | Cons(int, list)\n"+src))
	if err != nil {
		t.Fatal(err)
	}
	return eval.Run(t.Context(), p, eval.Options{})
}

func TestReset(t *testing.T) {
	stats, err := runOnLists(t, `
		fun round(r) = let do region.reset(r) val xs = Cons(1, Cons(2, Nil) at r) at r in xs == xs end
		do letregion r in (round(r), round(r), round(r)) end
		do let val xs = Cons(1, Nil) do region.reset(region.heap()) in xs == xs end`)
	if err != nil || stats.RegionCells != 6 || stats.MaxCells != 2 || stats.FinalCells != 1 || stats.Regions != 1 {
		t.Errorf("got %v and\n%v", err, stats)
	}
	for src, want := range map[string]string{
		`do letregion r in let val xs = Cons(1, Nil) at r do region.reset(r) in xs == xs end end`: "which has been reset",
		`do region.reset(letregion r in r end)`:                                                   "cannot reset region r, which has been freed",
	} {
		if _, err := runOnLists(t, src); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", src, err, want)
		}
	}
}

func TestRewind(t *testing.T) {
	const start = `do letregion r in let val old = Cons(0, Nil) at r val outer = region.level(r) val a = Cons(1, old) at r
		val inner = region.level(r) val b = Cons(2, a) at r do region.rewind(r, inner) val c = Cons(3, a) at r do c == c
		do region.rewind(r, outer) do region.rewind(region.heap[list](), 0) in `
	stats, err := runOnLists(t, start+"old == old end end")
	if err != nil || stats.RegionCells != 4 || stats.MaxCells != 3 || stats.FinalCells != 0 {
		t.Errorf("got %v and\n%v", err, stats)
	}
	for _, freed := range []string{"a", "b", "c"} {
		if _, err := runOnLists(t, start+freed+" == old end end"); err == nil {
			t.Errorf("%s was read after it was freed", freed)
		}
	}
}

func TestCollectAfterReset(t *testing.T) {
	stats, err := runOnLists(t, `do letregion r in let val old = Cons(0, Nil) at r val mark = region.mark(r) do region.reset(r)
		val a = Cons(1, Nil) at r val dead = Cons(2, a) at r
		val live: list = region.collect(((r, mark),), a) in live == live end end`)
	if err != nil || stats.Collections != 1 || stats.CopiedCells != 1 {
		t.Errorf("got %v and\n%v", err, stats)
	}
}

func TestCollect(t *testing.T) {
	const start = `do letregion r in let val old = Cons(0, Nil) at r val mark = region.mark(r)
		val a = Cons(1, old) at r val dead = Cons(2, a) at r val cell = ref.new(Cons(3, a) at r)
		val live: (list, ref[list]) = region.collect(((r, mark),), (a, cell)) in `
	stats, err := runOnLists(t, start+`if live.1 == cell then (ref.get(cell) == Cons(3, live.0), old == old) else raise exn.make(exn.Div(), ()) end end`)
	if err != nil || stats.Collections != 1 || stats.CopiedCells != 2 || stats.RegionCells != 4 || stats.FinalCells != 1 {
		t.Errorf("got %v and\n%v", err, stats)
	}
	for src, want := range map[string]string{
		start + `a == a end end`: "which has been reset or collected",
		`do letregion r in Cons(1, Cons(2, Nil) at region.only(r)) at r end`: "region r was to have only one cell",
		`do region.collect((1, 2), ())`:                                      "a tuple of pairs of a region and its mark",
		`do region.collect[(int, int), ()]((1, 2), ())`:                      "region.collect is given (int, int)",
	} {
		if _, err := runOnLists(t, src); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", src, err, want)
		}
	}
}
