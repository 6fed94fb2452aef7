package regions_test

import (
	"encoding/xml"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/backend"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
	"github.com/tilia-ir/tilia/regions"
)

const searchTrees = lists + `
type tree = Leaf | Fork(tree, int, tree)
fun insert(t, k) = match t with
  | Leaf => Fork(Leaf, k, Leaf)
  | Fork(l, x, r) => if k < x then Fork(insert(l, k), x, r) else if k > x then Fork(l, x, insert(r, k)) else Fork(l, x, r) end
fun size(t) = match t with | Leaf => 0 | Fork(l, _, r) => size(l) + 1 + size(r) end
fun fill(n, t) = if n == 0 then t else fill(n - 1, insert(t, n * 37 % 101))
`

func TestCollectionFreesWhatALoopDrops(t *testing.T) {
	// The caller's own tree is in the region, and outlives the loop.
	const src = searchTrees + "do let val old = fill(3, Leaf) in size(fill(5000, old)) + size(old) end"
	with, _ := run(t, regions.Options{}, src)
	without, _ := run(t, regions.Options{NoCollection: true}, src)
	if with.RegionCells != without.RegionCells || without.MaxCells != without.RegionCells || with.MaxCells > without.MaxCells/2 || with.FinalCells != 0 {
		t.Errorf("with collection:\n%vwithout:\n%v", with, without)
	}
}

func TestWhatBlocksACollection(t *testing.T) {
	const step = "Cons(n, drop(xs))"
	for _, c := range []struct{ loop, start, want string }{
		{"fun loop(n, xs) = if n == 0 then sum(xs, 0) else loop(n - 1, STEP)", "Nil", "collected"},
		{"fun loop(n, xs) = if n == 0 then sum(xs, 0) else loop(n - 1, Cons(n, xs))", "Nil", "not needed"},
		{"fun loop(n, r) = let val xs = ref.get(r) do ref.set(r, STEP) in if n == 0 then 0 else loop(n - 1, r) end", "ref.new(Nil)", "collected"},
		{"fun loop(n, r) = let val xs = ref.get(r) in if n == 0 then 0 else loop(n - 1, ref.new(STEP)) end", "ref.new(Nil)", "collected"},
		{"fun loop(n, r) = let val xs = ref.get(r) do ref.set(r, STEP) in if n == 0 then 0 else loop(n - 1, ref.new(xs)) end",
			"ref.new(Nil)", "a ref or array that is not one variable"},
		{"fun loop(n, p: (list, () -> list)) = let val xs = p.0 in if n == 0 then 0 else loop(n - 1, (Cons(n, p.1()), fn() => drop(xs))) end",
			"(Nil, fn() => Nil)", "in a closure (test.til:"},
		{"fun loop(n, xs) = if n == 0 then sum(xs, 0) else let val f = fn(ys) => Cons(n, ys) in loop(n - 1, Cons(n, drop(pick(f, f)(xs)))) end",
			"Nil", "a cell outside the regions"},
	} {
		stats, res := run(t, regions.Options{}, lists+`
			fun drop(xs) = match xs with | Nil => Nil | Cons(_, rest) => rest end
			fun pick(f, g) = f
			`+strings.ReplaceAll(c.loop, "STEP", step)+" do loop(20, "+c.start+")")
		got := "not needed"
		if stats.Collections > 0 {
			got = "collected"
		}
		for _, r := range res.Remarks {
			if strings.Contains(r.Message, "not collected") {
				got = r.Message
			}
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%s\ngot %q, want %q", c.loop, got, c.want)
		}
	}
}

func TestOnlyLoopsThatCannotResetCollect(t *testing.T) {
	for _, c := range []struct {
		round, rest string
		collects    bool
	}{
		{"loop(n - 1, next(xs))", "0", false},
		{"loop(n - 1, next(xs))", "sum(start, 0)", true}, // it has no permission
		{"if n % 2 == 0 then loop(n - 1, xs) else loop(n - 1, Cons(n, Nil))", "0", false},
		{"join j(k) = loop(n - 1, Cons(k, Nil)) in if n > 5 then jump j(1) else jump j(2) end", "0", false},
		{"loop(n - 1, if n > 1000 then Cons(n, Nil) else share(xs))", "0", true},
	} {
		stats, res := run(t, regions.Options{}, lists+`
			fun next(xs) = match xs with | Nil => xs | Cons(x, _) => if x > 999 then xs else Cons(x + 1, Nil) end
			fun share(xs) = match xs with | Nil => Nil | Cons(x, rest) => Cons(x + 1, rest) end
			fun loop(n, xs) = if n == 0 then sum(xs, 0) else `+c.round+`
			do let val start = upto(1, 2) in loop(500, start) + `+c.rest+` end`)
		if text := ir.Print(res.Program); strings.Contains(text, "region.collect") != c.collects || stats.MaxCells > 150 {
			t.Errorf("want collection: %v, and few cells held, got %d in\n%s", c.collects, stats.MaxCells, text)
		}
	}
}

// Each closure hands on a list without reading it, from a place that is no root.
func TestClosuresThatOnlyWrite(t *testing.T) {
	for _, c := range []struct{ keep, fetch string }{
		{"let do ref.set(later, fn() => ref.set(r, xs)) in e end", "ref.get(later)"},
		{"let do ref.set(later, fn() => array.set(a, 0, xs)) in e end", "ref.get(later)"},
		{"let val f = fn() => sum(xs, 0) do ref.set(later, fn() => ref.set(g, f)) in e end", "ref.get(later)"},
		{"exn.make(Later, fn() => ref.set(r, xs))", "exn.payload(Later, e)"},
	} {
		_, res := run(t, regions.Options{}, lists+`
			val later = ref.new(fn() => ())
			val Later = exn.tag[() -> ()]("Later")
			fun drop(xs) = match xs with | Nil => Nil | Cons(_, rest) => rest end
			fun main(r, a, g) = let
				fun loop(n, old, e) = if n == 0 then e else
					let val xs = Cons(n, drop(old)) in loop(n - 1, xs, if n == 91 then `+c.keep+` else e) end
				val e = loop(100, Nil, exn.make(Later, fn() => ()))
				do `+c.fetch+`()
			in sum(ref.get(r), sum(array.get(a, 0), ref.get(g)())) end
			do io.print(int.show(main(ref.new(Nil), array.new(1, Nil), ref.new(fn() => 0))))`)
		var out strings.Builder
		if _, err := eval.Run(t.Context(), res.Program, eval.Options{Stdout: &out}); err != nil || out.String() != "91" {
			t.Errorf("%s: got %q, %v", c.keep, &out, err)
		}
	}
}

func TestMultiplicity(t *testing.T) {
	for body, single := range map[string]bool{
		"sum(Cons(n, Nil), 0)":                                       true,
		"sum(if n > 0 then Cons(1, Nil) else Cons(2, Nil), 0)":       true,
		"sum(Cons(n, Cons(n, Nil)), 0)":                              false,
		"sum(Cons(n, upto(1, n)), 0)":                                false,
		"let val f = fn(xs) => Cons(n, xs) in sum(f(f(Nil)), 0) end": false,
		"sum(join l(i, xs) = if i == 0 then xs else jump l(i - 1, Cons(i, xs)) in jump l(n, Nil) end, 0)": false,
		"join l(i) = if i == 0 then 0 else jump l(i - sum(Cons(1, Nil), 0)) in jump l(n) end":             true,
	} {
		_, res := run(t, regions.Options{}, lists+"fun f(n) = "+body+" do f(3)")
		if text := ir.Print(res.Program); strings.Contains(text, "region.only") != single {
			t.Errorf("want a region of one cell: %v, got\n%s", single, text)
		}
	}
}

// Without sharing the first loop's tree would have 2^60 cells. The second's list is
// deeper than a recursive copy would like, and the third's refs are compared.
const awkwardToCopy = searchTrees + `
type slots = End | Slot(ref[list], slots)
fun depth(t) = match t with | Leaf => 0 | Fork(l, _, _) => 1 + depth(l) end
fun double(k, t) = if k == 0 then t else let val u = double(k - 1, t) in Fork(u, k, u) end
fun shared(n, t) = if n == 0 then depth(t) else shared(n - 1, double(60, if depth(t) > 100 then Leaf else t))
fun drop(xs) = match xs with | Nil => Nil | Cons(_, rest) => rest end
fun long(n, xs) = if n == 0 then sum(xs, 0) else long(n - 1, Cons(1, Cons(1, drop(xs))))
fun refs(n, s) = match s with
  | Slot(a, t) => match t with
    | Slot(b, _) => if a != b then -1 else if n == 0 then sum(ref.get(b), 0) else
      let val r = ref.new(Cons(n, drop(ref.get(a)))) in refs(n - 1, Slot(r, Slot(r, End))) end
    | End => -2 end
  | End => -3 end
fun show(n) = io.print(int.show(n) ^ " ")
do show(shared(20000, Leaf))
do show(long(1000000, Nil))
do show(let val r = ref.new(Nil) in refs(200000, Slot(r, Slot(r, End))) end)
do show(size(fill(100000, Leaf)))
`

func TestBuiltCollectionAndProfile(t *testing.T) {
	t.Parallel()
	_, p := placeLoops(t, awkwardToCopy, false)
	if n := strings.Count(ir.Print(p), "region.collect"); n != 4 {
		t.Errorf("%d loops collect, want 4", n)
	}
	path := filepath.Join(t.TempDir(), "profile.svg")
	if got, _ := runBuilt(t, p, backend.Options{Profile: path}); got != "120 1000001 1 101 " {
		t.Errorf("got %q", got)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var picture struct {
		Text []string `xml:"text"`
	}
	if err := xml.Unmarshal(data, &picture); err != nil {
		t.Fatal(err)
	}
	// The last loop allocates some 20 MB, and holds one nursery of it at a time.
	i := slices.IndexFunc(picture.Text, func(s string) bool { return strings.HasPrefix(s, "test.til:30:") })
	if i < 0 || !strings.HasSuffix(picture.Text[i], ": cells of tree") || picture.Text[i-1] != "1.31 MB" {
		t.Errorf("the profile says %q", picture.Text)
	}
}
