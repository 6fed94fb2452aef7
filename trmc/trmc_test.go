package trmc_test

import (
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/mono"
	"github.com/tilia-ir/tilia/passes/passtest"
	"github.com/tilia-ir/tilia/passes/simplify"
	"github.com/tilia-ir/tilia/passes/standard"
	"github.com/tilia-ir/tilia/regions"
	"github.com/tilia-ir/tilia/trmc"
)

func TestGolden(t *testing.T) {
	passtest.Golden(t, "testdata/*.txtar", infer.Pass(infer.Options{}), trmc.Pass(trmc.Options{}))
}

func TestGoldenMonomorphic(t *testing.T) {
	passtest.Golden(t, "testdata/mono/*.txtar", infer.Pass(infer.Options{}), mono.Pass(mono.Options{}), trmc.Pass(trmc.Options{}))
}

func TestGoldenWithoutUnrolling(t *testing.T) {
	passtest.Golden(t, "testdata/nounroll/*.txtar", infer.Pass(infer.Options{}), trmc.Pass(trmc.Options{UnrollSize: -1}))
}

func TestGoldenPaper(t *testing.T) {
	passtest.Golden(t, "testdata/paper/*.txtar", infer.Pass(infer.Options{}), trmc.Pass(trmc.Options{}))
}

func TestGoldenSimplified(t *testing.T) {
	passtest.Golden(t, "testdata/simplified/*.txtar", infer.Pass(infer.Options{}), mono.Pass(mono.Options{}), simplify.Pass(simplify.Options{}), trmc.Pass(trmc.Options{}))
}

// Later passes change the parameters and types of a function that has laws.
func TestGoldenLawsThroughAllPasses(t *testing.T) {
	passtest.Golden(t, "testdata/standard/*.txtar", standard.Pipeline()...)
}

func TestGoldenStackSafe(t *testing.T) {
	passtest.Golden(t, "testdata/stacksafe/*.txtar", infer.Pass(infer.Options{}), trmc.Pass(trmc.Options{StackSafe: true}))
}

func TestDeclaredPrimitiveQualifiesByItsLaws(t *testing.T) {
	got := ir.Print(compile(t, `
		prim gcd(int, int): int @associative @commutative @unit(0) = import "gcd"
		fun common(n) = if n == 0 then 0 else gcd(common(n - 1), n)`, passes.Pipeline{infer.Pass(infer.Options{}), trmc.Pass(trmc.Options{})}).Program)
	for _, want := range []string{"@commutative @unit(0)", "common_trmc(n, 0)", "common_trmc(n - 1, gcd(k, n))"} {
		if !strings.Contains(got, want) {
			t.Errorf("no %s in\n%s", want, got)
		}
	}
}

func TestRandomWithOtherInstances(t *testing.T) {
	for i, instance := range []trmc.Instance{trmc.Closures(), trmc.Defunctionalized(), trmc.Hybrid()} {
		t.Run(instance.Name, func(t *testing.T) {
			opts := passtest.RandomOptions{Count: 30, Seed: uint64(2000 + 1000*i), Subsets: true}
			passtest.Random(t, opts, infer.Pass(infer.Options{}), mono.Pass(mono.Options{}), simplify.Pass(simplify.Options{}),
				trmc.Pass(trmc.Options{Instances: []trmc.Instance{instance}}), regions.Pass(regions.Options{}))
		})
	}
}

func TestRandom(t *testing.T) {
	pass := trmc.Pass(trmc.Options{})
	t.Run("polymorphic", func(t *testing.T) { passtest.Random(t, passtest.RandomOptions{Count: 40}, pass) })
	t.Run("monomorphic", func(t *testing.T) {
		passtest.Random(t, passtest.RandomOptions{Count: 40, Seed: 1000}, mono.Pass(mono.Options{}), pass)
	})
}

func TestStackStaysSmall(t *testing.T) {
	const prelude = `
		type list['a] = Nil | Cons('a, list['a])
		fun length(xs, n) = match xs with | Nil => n | Cons(x, rest) => length(rest, n + 1) end
		fun down(n) = if n == 0 then Nil else Cons(n, down(n - 1))
	`
	tests := []struct{ name, src, want string }{
		{"filter", `
			fun filter(p, xs) = match xs with
			  | Nil => Nil
			  | Cons(x, rest) => if p(x) then Cons(x, filter(p, rest)) else filter(p, rest) end
			val result = filter(fn(x) => x % 2 == 0, down(10000))`, "5000"},
		{"mutual", `
			fun take(n) = if n == 0 then Nil else Cons(n, skip(n - 1))
			and skip(n) = take(n - 1)
			val result = take(10000)`, "5000"},
		{"cycle of tail calls through an unknown function", `
			val next = ref.new(fn(n: int) => Nil)
			fun step(n) = if n == 0 then Nil else if n % 5000 == 0 then Cons(n, step(n - 1)) else ref.get(next)(n - 1)
			do ref.set(next, step)
			val result = step(10000)`, "2"},
		{"long constructor", `
			fun chunks(n) = if n == 0 then Nil else ` + strings.Repeat("Cons(n, ", 5000) + "chunks(n - 1)" + strings.Repeat(")", 5000) + `
			val result = chunks(20)`, "100000"},
	}
	pass := trmc.Pass(trmc.Options{})
	for _, test := range tests {
		for _, pipeline := range []passes.Pipeline{{infer.Pass(infer.Options{}), pass}, {infer.Pass(infer.Options{}), mono.Pass(mono.Options{}), pass}} {
			t.Run(test.name, func(t *testing.T) {
				src := prelude + test.src + "\ndo io.print(int.show(length(result, 0)))"
				if got := interpret(t, compile(t, src, pipeline).Program, 8); got != test.want {
					t.Errorf("printed %q, want %q", got, test.want)
				}
			})
		}
	}
}

// interpret returns what p prints, in a stack of so many frames or, for 0, of any.
func interpret(t testing.TB, p *ir.Program, frames int) string {
	t.Helper()
	out, _ := irtest.Interpret(t, p, eval.Options{MaxFrames: frames})
	return out
}
