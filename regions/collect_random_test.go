package regions_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/backend"
	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/mono"
	"github.com/tilia-ir/tilia/passes/simplify"
	"github.com/tilia-ir/tilia/passes/unwind"
	"github.com/tilia-ir/tilia/regions"
	"github.com/tilia-ir/tilia/tailcall"
	"github.com/tilia-ir/tilia/trmc"
)

// The general random programs seldom have a loop that carries cells, so these are
// all such loops, nested, with every way to keep a cell from the collector's sight.

const loopLibrary = `
type list = Nil | Cons(int, list)
type tree = Leaf | Tip(int) | Fork(tree, int, tree) | Bag((list, tree)) | Slot(ref[list], tree) | Knot(ref[tree])
val Stop = exn.tag[()]("Stop")
fun sum(xs, k) = match xs with | Nil => 1 | Cons(x, rest) => if k == 0 then 2 else x +% 3 *% sum(rest, k - 1) end
fun rest(xs) = match xs with | Nil => Nil | Cons(_, rest) => rest end
fun splice(xs, k, ys) = match xs with | Nil => ys | Cons(x, rest) => if k == 0 then ys else Cons(x + 1, splice(rest, k - 1, ys)) end
fun insert(t, k) = match t with
  | Fork(l, x, r) => if k < x then Fork(insert(l, k), x, r) else if k > x then Fork(l, x, insert(r, k)) else t
  | _ => Fork(t, k, Tip(k)) end
fun weigh(t, k) = if k == 0 then 0 else match t with
  | Leaf => 1 | Tip(x) => x | Fork(l, x, r) => weigh(l, k - 1) +% x +% 5 *% weigh(r, k - 1)
  | Bag(p) => sum((fn(p: (list, tree)) => p.0)(p), 4) +% weigh((fn(p: (list, tree)) => p.1)(p), k - 1)
  | Slot(r, t) => sum(ref.get(r), 4) +% weigh(t, k - 1) | Knot(r) => 7 +% weigh(ref.get(r), k - 1) end
fun knot(t) = let val r = ref.new(Leaf) val tied = Knot(r) do ref.set(r, Fork(tied, 1, t)) in tied end
fun left(t) = match t with | Fork(l, _, _) => l | Slot(_, t) => t | Knot(r) => ref.get(r) | _ => t end
fun slot(t, other) = match t with | Slot(r, _) => r | _ => other end
fun store(r: ref[list], xs) = ref.set(r, xs)
fun apply(f: () -> list) = f()
fun show(n) = io.print(int.show(n) ^ " ")
`

// loopGrammar has the forms of each sort of expression, and the rare ones, which may
// block a collection. A sort in angle brackets stands for another expression.
var loopGrammar = map[string]struct{ leaves, forms, rare []string }{
	"list": {
		[]string{"a", "b", "a", "Nil", "ref.get(r)"},
		[]string{"Cons(n, <list>)", "rest(<list>)", "splice(<list>, 3, <list>)", "splice(<list>, 2, <list>)", "array.get(v, n % 2)", "<inner>",
			"(if n % 3 == 0 then <list> else <list>)", "(try if n % 2 == 0 then raise exn.make(Stop, ()) else <list> catch _ => <list> end)"},
		[]string{"apply(fn() => <list>)", "ref.get(<ref>)", "ctx.apply(extend ctx.empty() with Cons(n, _), <inner>)"},
	},
	"tree": {
		[]string{"t", "t", "Leaf"},
		[]string{"insert(<tree>, n * 7 % 5)", "insert(<tree>, n % 4)", "Fork(<tree>, n, <tree>)", "left(<tree>)", "Bag((<list>, <tree>))", "Slot(<ref>, <tree>)", "knot(<tree>)"},
		nil,
	},
	"ref":   {[]string{"r"}, []string{"r", "r", "ref.new(<list>)"}, []string{"slot(<tree>, r)"}},
	"array": {[]string{"v"}, []string{"v"}, []string{"array.new(2, <list>)"}},
	"fn":    {[]string{"f"}, []string{"f"}, []string{"let val xs = <list> in fn() => sum(xs, 4) end"}},
	"step": {
		[]string{"()"},
		[]string{"ref.set(r, <list>)", "store(r, <list>)", "array.set(v, n % 2, <list>)", "show(sum(<list>, 4))", "()"},
		[]string{"ref.set(<ref>, <list>)", "(fn(xs) => ref.set(r, xs))(<list>)"},
	},
}

var sortInBrackets = regexp.MustCompile(`<\w+>`)

type nestWriter struct {
	*rand.Rand
	inner string // the loop that may be called
}

func (w *nestWriter) expand(form string, depth int) string {
	return sortInBrackets.ReplaceAllStringFunc(form, func(sort string) string {
		if sort == "<inner>" && w.inner != "" {
			return w.expand(w.inner+"(n % 4, <list>, <list>, <tree>, <ref>, v, f)", depth-1)
		} else if sort == "<inner>" {
			return "b"
		}
		g := loopGrammar[strings.Trim(sort, "<>")]
		from := g.forms
		if depth <= 0 || w.IntN(5) == 0 {
			from = g.leaves
		} else if g.rare != nil && w.IntN(16) == 0 {
			from = g.rare
		}
		return w.expand(from[w.IntN(len(from))], depth-1)
	})
}

const (
	showAll = `do show(sum(a, 6) +% sum(b, 6) +% weigh(t, 3) +% sum(ref.get(r), 6) +% sum(array.get(v, 0), 4) +% sum(array.get(v, 1), 4) +% f())`
	loop    = `fun %s(n: int, a: list, b: list, t: tree, r: ref[list], v: array[list], f: () -> int): list =
  let %s in if n == 0 then <list> else let do <step> do <step> in %[1]s(n - 1, <list>, <list>, <tree>, <ref>, <array>, <fn>) end end
`
	loopCaller = `do let val a = Cons(1, Cons(2, Nil)) val b = Cons(3, a) val t = Fork(Leaf, 2, Bag((b, Leaf)))
  val r = ref.new(b) val v = array.new(2, a) val f = fn() => sum(b, 3) val t = Slot(r, t)
  do show(sum(%s(%d, a, b, t, r, v, f), 6)) %s in () end
`
)

// randomLoops returns three loops, each of which may call the one before, and a call of the last.
func randomLoops(seed uint64, rounds int) (src string) {
	w := &nestWriter{Rand: rand.New(rand.NewPCG(seed, 7))}
	for i := range 3 {
		name := fmt.Sprintf("loop%d_%d", seed, i)
		src, w.inner = src+w.expand(fmt.Sprintf(loop, name, showAll), 3), name
	}
	return src + fmt.Sprintf(loopCaller, w.inner, rounds, showAll)
}

// placeLoops returns src before and after the passes.
func placeLoops(t *testing.T, src string, optimise bool) (before, after *ir.Program) {
	t.Helper()
	before = irtest.Parse(t, src)
	pl := passes.Pipeline{infer.Pass(infer.Options{}), mono.Pass(mono.Options{})}
	if optimise {
		pl = append(pl, simplify.Pass(simplify.Options{}), trmc.Pass(trmc.Options{}))
	}
	pl = append(pl, regions.Pass(regions.Options{}), unwind.Pass(unwind.Options{}), tailcall.Pass(tailcall.Options{}))
	res, err := pl.RunWith(t.Context(), before, passes.Options{Verify: true})
	if err != nil {
		t.Fatalf("%v\n%s", err, src)
	}
	return before, res.Program
}

func TestRandomLoops(t *testing.T) {
	t.Parallel()
	first, n := irtest.Seeds(t, 30)
	var collected uint64
	for seed := first; seed < first+n; seed++ {
		before, after := placeLoops(t, loopLibrary+randomLoops(seed, 9), seed%2 == 0)
		want, _ := irtest.Interpret(t, before, eval.Options{})
		got, stats := irtest.Interpret(t, after, eval.Options{})
		if got != want {
			t.Fatalf("seed %d: got %s, want %s\n%s", seed, got, want, ir.Print(after))
		}
		if stats.CopiedCells > 0 {
			collected++
		}
	}
	if t.Logf("%d of %d programs collect", collected, n); collected < n/3 {
		t.Error("that is too few")
	}
}

// The small budget gives nurseries of a page or so, and some regions outgrow it.
func TestLoopsBuilt(t *testing.T) {
	t.Parallel()
	first, n := irtest.Seeds(t, 3)
	src := loopLibrary
	for seed := first; seed < first+min(n, 100); seed++ {
		src += randomLoops(seed, 400) + randomSearch(seed, 100)
	}
	before, after := placeLoops(t, src, true)
	want, _ := irtest.Interpret(t, before, eval.Options{})
	for _, opts := range []backend.Options{{Poison: true}, {RegionBudget: 1 << 18}} {
		if got, status := runBuilt(t, after, opts); got != want || status != 0 {
			t.Errorf("with %+v: exit status %d, and output that ends %q", opts, status, got[max(0, len(got)-2000):])
		}
	}
}

func runBuilt(t *testing.T, p *ir.Program, opts backend.Options) (output string, status int) {
	t.Helper()
	var out strings.Builder
	src, err := backend.Emit(p, opts)
	if err == nil {
		status, err = backend.Run(t.Context(), src, backend.RunOptions{Stdout: &out, Stderr: &out})
	}
	if err != nil {
		t.Fatal(err)
	}
	return out.String(), status
}
