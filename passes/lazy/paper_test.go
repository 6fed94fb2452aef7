package lazy_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/internal/uses"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/lazy"
	"github.com/tilia-ir/tilia/passes/mono"
	"github.com/tilia-ir/tilia/passes/passtest"
)

func typed(t testing.TB, src string, then ...passes.Pass) *ir.Program {
	t.Helper()
	return irtest.Compile(t, src, append([]passes.Pass{infer.Pass(infer.Options{}), mono.Pass(mono.Options{})}, then...)...)
}

// tags returns the tag set of the variable called name. An originator's label is in
// the comment on its line.
func tags(t *testing.T, src, name string) []string {
	t.Helper()
	return tagsIn(t, typed(t, src), src, name)
}

func tagsIn(t *testing.T, p *ir.Program, src, name string) (labels []string) {
	t.Helper()
	info, err := lazy.Analysis.Of(passes.NewUnit(t.Context(), p))
	if err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(src, "\n")
	ir.Inspect(p.Body(), func(e ir.Expr) bool {
		for v := range ir.Binders(e) {
			if v.Name == name {
				for _, tag := range info.Tags(v) {
					_, label, _ := strings.Cut(lines[p.Position(tag.Source().Pos).Line-1], "// ")
					labels = append(labels, label)
				}
			}
		}
		return true
	})
	return labels
}

const figure3 = `
	type list = Cons(lazy[int], lazy[list])
	fun from(n) =                        // @1
	  let val rest = delay(              // @2
	    let val inc_n = delay(           // @3
	      force(n) +% 1)                 // @4
	    in from(inc_n) end)
	  in Cons(n, rest) end               // @5
	val zero = ready(0)                  // @6
	val naturals = from(zero)`

const figure9 = `
	type list = Cons(int, () -> list)
	fun from(n) =
	  let val rest = fn() =>
	    let val inc_n = n +% 1
	    in from(inc_n) end
	  in Cons(n, rest) end
	val zero = 0
	val naturals = from(zero)`

func TestFigure3(t *testing.T) {
	for name, want := range map[string][]string{
		"n": {"@3", "@4", "@6"}, "inc_n": {"@3", "@4"}, "rest": {"@2", "@5"}, "zero": {"@6"}, "from": {"@1"},
	} {
		if got := tags(t, figure3, name); !slices.Equal(got, want) {
			t.Errorf("%s has the tags %v, want %v", name, got, want)
		}
	}
	// Nothing forces @2 twice, so it is a plain function.
	if diff := cmp.Diff(typed(t, figure9), typed(t, figure3, lazy.Pass(lazy.Options{})), passtest.EquateIR()); diff != "" {
		t.Errorf("Figure 3 does not become Figure 9 (-want +got):\n%s", diff)
	}
}

func TestTagsArePolymorphic(t *testing.T) {
	const src = `
		fun pass(t: lazy[int]) = t
		val a = pass(ready(1)) // @1
		val b = pass(ready(2)) // @2`
	for name, want := range map[string][]string{"a": {"@1"}, "b": {"@2"}, "t": {"@1", "@2"}} {
		if got := tags(t, src, name); !slices.Equal(got, want) {
			t.Errorf("%s has the tags %v, want %v", name, got, want)
		}
	}
}

// A value keeps its tags on its way through code, and gains the modal primitives.
func TestTagsThroughBoxes(t *testing.T) {
	const src = `
		val code = box(            // @0
		  let val inner = ready(1) // @1
		  in inner end)
		val outer = unbox(code)    // @2`
	p := irtest.Compile(t, src, infer.Pass(infer.Options{}))
	if !uses.Type(p, ir.BoxKind) {
		t.Fatal("the program has lost its boxes")
	}
	for name, want := range map[string][]string{"inner": {"@1"}, "outer": {"@0", "@1", "@2"}} {
		if got := tagsIn(t, p, src, name); !slices.Equal(got, want) {
			t.Errorf("%s has the tags %v, want %v", name, got, want)
		}
	}
}

// Each of a long chain of functions passes on a cheap thunk, in a type that doubles
// in size with each of the last few.
func TestLargePrograms(t *testing.T) {
	var src strings.Builder
	src.WriteString("fun f0(x) = force(x) +% 0\n")
	const functions, doublings = 1000, 8
	for i := range functions {
		fmt.Fprintf(&src, "fun f%d(x) = f%d(delay(force(x) +%% 1)) +%% force(x)\n", i+1, i)
	}
	src.WriteString("val p0 = delay(1)\n")
	for i := range doublings {
		fmt.Fprintf(&src, "val p%d = (p%d, p%[2]d)\n", i+1, i)
	}
	fmt.Fprintf(&src, "do io.print(int.show(f%d(p%d%s)))", functions, doublings, strings.Repeat(".1", doublings))
	out, stats := irtest.Interpret(t, typed(t, src.String(), lazy.Pass(lazy.Options{})), eval.Options{})
	if want := fmt.Sprint((functions + 1) * (functions + 2) / 2); out != want || stats.Thunks+stats.Forces > 0 {
		t.Errorf("prints %s with %d thunks and %d forces, want %s with none", out, stats.Thunks, stats.Forces, want)
	}
}

// One node may stand at two places. Here only the second is in a function that is
// called twice.
func TestNodeAtTwoPlaces(t *testing.T) {
	p := typed(t, `
		fun twice(f: () -> int) = f() + f()
		fun test(once: bool, t: lazy[int]) = if once then (fn() => force(t))() else twice(fn() => (fn() => force(t))())
		do test(false, delay(let do io.print("x") in 1 end))`)
	var first ir.Expr
	p = p.WithBody(ir.Rewrite(p.Body(), func(e ir.Expr) ir.Expr {
		if l, ok := e.(*ir.Lambda); ok {
			if op, ok := l.Body.(*ir.Op); ok && op.Prim == ir.Force {
				if first == nil {
					first = l
				}
				return first
			}
		}
		return e
	}))
	res, err := passes.Pipeline{lazy.Pass(lazy.Options{})}.RunWith(t.Context(), p, passes.Options{Verify: true})
	if err != nil {
		t.Fatal(err)
	}
	if out, _ := irtest.Interpret(t, res.Program, eval.Options{}); out != "x" {
		t.Errorf("prints %q, want x", out)
	}
}
