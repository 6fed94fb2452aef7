package eval_test

import (
	"strings"
	"testing"
)

func TestCounts(t *testing.T) {
	const start = `fun drop(x) = if refcount.release(x) then refcount.free(x) else ()
		val xs = Cons(1, Nil)
		`
	stats, err := runOnLists(t, start+`do drop(refcount.retain(xs)) do xs == xs do drop(xs) do drop(Nil) do letregion r in drop(Cons(1, Nil) at r) end`)
	if err != nil || stats.RecycledCells != 1 || stats.FinalCells != 0 {
		t.Errorf("got %v and\n%v", err, stats)
	}
	for src, want := range map[string]string{
		`do drop(xs) do xs == xs`:               "cannot read a cell of type list, which has been freed",
		`do drop(xs) do drop(xs)`:               "cannot release a cell of type list, which has been freed",
		`do drop(xs) do refcount.retain(xs)`:    "cannot retain a cell of type list, which has been freed",
		`do refcount.free(refcount.retain(xs))`: "without its last reference",
		`do refcount.free(Nil)`:                 "without its last reference",
	} {
		if _, err := runOnLists(t, start+src); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", src, err, want)
		}
	}
}
