package infer_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/mono"
	"github.com/tilia-ir/tilia/passes/passtest"
)

var polymorphic = infer.Pass(infer.Options{PolymorphicRecursion: true})

// functionsOf infers src, and returns its top-level functions.
func functionsOf(t *testing.T, pass passes.Pass, src string) (vars []*ir.Var, _ []passes.Diagnostic, _ error) {
	t.Helper()
	p := irtest.Parse(t, src)
	res, err := passes.Pipeline{pass}.Run(t.Context(), p)
	if err != nil {
		return nil, nil, err
	}
	for _, b := range res.Program.Bindings {
		for _, d := range ir.Functions(b) {
			vars = append(vars, d.Var)
		}
	}
	return vars, res.Remarks, nil
}

func TestPolymorphicRecursion(t *testing.T) {
	const types = "type list['a] = Nil | Cons('a, list['a]) type nest['a] = Leaf | Node('a, nest[('a, 'a)])\n"
	for _, tc := range []struct{ src, want string }{
		{`fun f(x) = x and g(y) = f(3) and h(z) = f(true)`, `('a) -> 'a; ('a) -> int; ('a) -> bool`},
		{`fun f(x) = let do g(1) do h("") in x end and g(y) = f(3) and h(z) = f(true)`, `('a) -> 'a; ('a) -> int; ('a) -> bool`},
		{`fun f(x) = let do f(7) do f(true) in x end`, `('a) -> 'a`},
		{`fun f(x) = let do f(7) in x end`, `('a) -> 'a`},
		{`fun f(x) = let do f(f)(x) in x end`, `('a) -> 'a`},
		{`fun f(x, y) = f(y, x)`, `('a, 'b) -> 'c`},
		{`fun f(x) = let val n = f(1).0 + 1 in (x, x) end`, `('a) -> ('a, 'a)`},
		{`fun f(p) = let do f((p.0, p.1)) in p.0 end`, `(('a, 'b)) -> 'a`},
		{`fun f['a](x: 'a, y) = let do f[int](1, "") do f(true, 2) in x end`, `('a, 'b) -> 'a`},
		{`fun depth(t) = match t with | Leaf => 0 | Node(_, rest) => 1 + depth(rest) end`, `(nest['a]) -> int`},
		{`fun map(f, xs) = match xs with | Nil => Nil | Cons(x, r) => let do squares(Nil) do nots(Nil) in Cons(f(x), map(f, r)) end end
			and squares(xs) = map(fn(n) => n * n, xs) and nots(xs) = map(fn(b) => b == false, xs)`,
			`(('a) -> 'b, list['a]) -> list['b]; (list[int]) -> list[int]; (list[bool]) -> list[bool]`},
		{`fun outer(r) = let fun f(x) = let do ref.set(r, x) do f(1) in x end in f end`, `(ref[int]) -> (int) -> int`},
		{`fun f(x) = let fun g(y) = let do f(y) do g(y) in y end do g(1) do f("") in x end`, `('a) -> 'a`},

		{`fun f(g) = g(f)`, `test.til:2:14: cannot use f (type`},
		{`fun f(g) = g(f)`, `in its own recursion: 'self would contain itself`},
		{`fun f(x) = let do f(true) in x + 1 end`, `test.til:2:19: cannot use f (type (int) -> int) as (bool) -> _ in its own recursion`},
		{`fun f(x) = Cons(f(x), Nil)`, `would contain itself`},
		{`fun f(x) = f(1, 2)`, `test.til:2:12: too many arguments in call to f`},
		{`fun outer(r) = let fun f(x) = let do ref.set(r, x) do f(1) do f(true) in x end in f end`, `test.til:2:65: cannot use true`},
		{`fun f(g) = g(f` + strings.Repeat(", f", 40) + `)`, `test.til:2:`},
	} {
		vars, remarks, err := functionsOf(t, polymorphic, types+tc.src)
		var got []string
		for _, v := range vars {
			got = append(got, v.Type.String())
		}
		if err == nil && (strings.Join(got, "; ") != tc.want || len(remarks) > 0) || err != nil && !strings.Contains(err.Error(), tc.want) {
			t.Errorf("%s:\ngot  %s, %v, %v\nwant %s", tc.src, strings.Join(got, "; "), remarks, err, tc.want)
		}
	}
}

func TestPlainInferenceIsTheLastResort(t *testing.T) {
	vars, remarks, err := functionsOf(t, polymorphic, `fun f(x) = let do f((1, 2)) in x end fun g(y) = f(y).0`)
	if err != nil || len(remarks) != 1 || vars[1].Type.String() != "((int, int)) -> int" {
		t.Errorf("got %v, %v", remarks, err)
	}
}

func TestLongRecursiveChain(t *testing.T) {
	const n = 1500
	src := fmt.Sprintf("fun f0(x) = let do f%d(1) do f%[1]d(true) in (x, 1) end", n)
	for i := 1; i <= n; i++ {
		src += fmt.Sprintf("\nand f%d(x) = f%d(x)", i, i-1)
	}
	vars, _, err := functionsOf(t, polymorphic, src)
	if err != nil || vars[n].Type.String() != "('a) -> ('a, int)" {
		t.Fatal(err)
	}
}

func TestPolymorphicRecursionRuns(t *testing.T) {
	passtest.Golden(t, "testdata/polyrec/*.txtar", polymorphic, mono.Pass(mono.Options{}))
	passtest.Random(t, passtest.RandomOptions{Count: 10, Untyped: true}, polymorphic, mono.Pass(mono.Options{}))
}

// TestAtLeastAsGeneral compares the two options on small groups of functions, many of
// which neither accepts. The pass checks whatever it accepts with ir.Check.
func TestAtLeastAsGeneral(t *testing.T) {
	var both, moreGeneral, onlyPolymorphic int
	for seed := range uint64(2000) {
		src := randomGroup(rand.New(rand.NewPCG(seed, 0)), false)
		plain, _, plainErr := functionsOf(t, infer.Pass(infer.Options{}), src)
		general, remarks, err := functionsOf(t, polymorphic, src)
		switch _, unsound := errors.AsType[ir.Errors](err); {
		case unsound, err != nil && (plainErr == nil || !strings.HasPrefix(err.Error(), "test.til:")), len(remarks) > 0:
			t.Fatalf("%s\n%v %v", src, err, remarks)
		case plainErr == nil:
			both++
		case err == nil:
			onlyPolymorphic++
		}
		for i, v := range plain {
			if !matches(general[i].Type, v.Type, ir.TypeSubst{}) {
				t.Fatalf("%s\n%s: %v is no instance of %v", src, v.Name, v.Type, general[i].Type)
			}
			if !matches(v.Type, general[i].Type, ir.TypeSubst{}) {
				moreGeneral++
			}
		}
	}
	t.Logf("both accept %d, with %d more general functions; only one accepts %d", both, moreGeneral, onlyPolymorphic)
	if min(both, moreGeneral, onlyPolymorphic) < 100 {
		t.Error("too few of some sort to tell")
	}
}

func TestPolymorphicRecursionWithRecords(t *testing.T) {
	for seed := range uint64(1000) {
		src := randomGroup(rand.New(rand.NewPCG(seed, 1)), true)
		_, remarks, err := functionsOf(t, polymorphic, src)
		if _, unsound := errors.AsType[ir.Errors](err); unsound || len(remarks) > 0 || err != nil && strings.Contains(err.Error(), "too large") {
			t.Errorf("%s\n%v %v", src, err, remarks)
		}
	}
}

// matches extends s so that it takes general to t.
func matches(general, t ir.Type, s ir.TypeSubst) bool {
	if a, ok := general.(*ir.TypeVar); ok {
		if s[a] == nil {
			s[a] = t
		}
		return ir.Identical(s[a], t)
	}
	return ir.KindOf(general) == ir.KindOf(t) &&
		slices.EqualFunc(ir.TypeParts(general), ir.TypeParts(t), func(g, t ir.Type) bool { return matches(g, t, s) })
}

func randomGroup(r *rand.Rand, records bool) string {
	names := []string{"f", "g", "h"}[:1+r.IntN(3)]
	var expr func(vars []string, depth int) string
	expr = func(vars []string, depth int) string {
		v := fmt.Sprintf("v%d", len(vars))
		next := func() string { return expr(vars, depth-1) }
		under := func() string { return expr(append(slices.Clip(vars), v), depth-1) }
		switch n := r.IntN(14); {
		case depth == 0 || n < 2:
			leaves := slices.Concat(vars, vars, []string{"1", "true", names[r.IntN(len(names))]})
			return leaves[r.IntN(len(leaves))]
		case records && r.IntN(3) == 0:
			label, x := []string{"a", "b"}[r.IntN(2)], vars[r.IntN(len(vars))]
			return []string{x + "." + label, "{" + x + " with " + label + " = " + next() + "}", "{" + label + " = " + next() + "}"}[r.IntN(3)]
		case n < 6:
			return names[r.IntN(len(names))] + "(" + next() + ")"
		case n < 9:
			return "let val " + v + " = " + next() + " in " + under() + " end"
		case n < 10:
			return "let fun " + v + "(w) = " + expr(append(slices.Clip(vars), v, "w"), depth-1) + " in " + under() + " end"
		case n < 11:
			return "(fn(" + v + ") => " + under() + ")"
		case n < 12:
			return "(" + next() + ", " + next() + ")"
		case n < 13:
			return "(if true then " + next() + " else " + next() + ")"
		}
		return vars[r.IntN(len(vars))] + "(" + next() + ")"
	}
	var defs []string
	for _, name := range names {
		defs = append(defs, name+"(x) = "+expr([]string{"x"}, 2+r.IntN(2)))
	}
	return "fun " + strings.Join(defs, "\nand ")
}
