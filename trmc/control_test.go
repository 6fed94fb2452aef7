package trmc_test

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/mono"
	"github.com/tilia-ir/tilia/passes/passtest"
	"github.com/tilia-ir/tilia/trmc"
)

const showLists = `
	fun show_with(show, xs) =
	  match xs with | Nil => "" | Cons(x, rest) => show(x) ^ match rest with | Nil => "" | _ => "," ^ show_with(show, rest) end end
	fun show(xs) = "[" ^ show_with(fn(n) => int.show(n), xs) ^ "]"
`

// comesBack resumes a context after its hole has been filled with the empty list.
const comesBack = `
	type list['a] = Nil | Cons('a, list['a])` + showLists + `
	val Ask = effect.new[(), bool]("Ask")
	fun from(n) = if n > 2 then (if perform(Ask, ()) then Nil else Cons(n, from(n + 1))) else Cons(n, from(n + 1))
	val saved = ref.new(fn(stop: bool) => Nil)
	val first = handle(fn() => from(1), fn(xs) => xs, Ask, fn(arg, k) => let do ref.set(saved, k) in k(true) end)
	val second = ref.get(saved)(false)
	val third = ref.get(saved)(false)
	do io.print(show(first) ^ show(second) ^ show(third))
`

// ownRefs would see it if a ref that is made after a call were made before.
const ownRefs = `
	type chain = End | Link(chain, ref[int])
	val Flip = effect.new[(), bool]("Flip")
	fun make(n) = if n == 0 then (if perform(Flip, ()) then End else End) else Link(make(n - 1), ref.new(0))
	fun bump(c) = match c with | End => "" | Link(rest, r) => let do ref.set(r, ref.get(r) + 1) in int.show(ref.get(r)) end end
	do io.print(handle(fn() => make(2), bump, Flip, fn(arg, k) => k(true) ^ k(false)))
`

func TestNonLinearControl(t *testing.T) {
	knapsack := benchmarkSource(t, "knapsack", "trmc") + showLists + `
		do io.print("[" ^ show_with(show, ways(3)) ^ "]")`
	var built []*ir.Program
	for _, test := range []struct{ name, src, want, remark string }{
		{"knapsack", knapsack, "[[3],[2,1],[1,2],[1,1,1]]", "control may not be linear"},
		{"filled with Nil", comesBack, "[1,2][1,2,3][1,2,3,4]", "control may not be linear"},
		{"refs", ownRefs, "11", "ref.new, whose result has an identity, comes after it"},
	} {
		for _, opts := range []trmc.Options{{}, {ClosureContexts: true}} {
			for _, pipeline := range []passes.Pipeline{{infer.Pass(infer.Options{}), trmc.Pass(opts)}, standardWith(opts)} {
				res := compile(t, test.src, pipeline)
				if got := interpret(t, res.Program, 0); got != test.want {
					t.Errorf("%s, ClosureContexts %v: printed %s, want %s", test.name, opts.ClosureContexts, got, test.want)
				}
				if remarks := remarksOf(res); !strings.Contains(remarks, test.remark) {
					t.Errorf("%s: no remark says %q:\n%s", test.name, test.remark, remarks)
				}
				if len(pipeline) > 2 {
					built = append(built, res.Program)
				}
			}
		}
	}
	passtest.CheckGo(t, built...)
}

func TestGoldenControl(t *testing.T) {
	passtest.Golden(t, "testdata/control/*.txtar", infer.Pass(infer.Options{}), mono.Pass(mono.Options{}), trmc.Pass(trmc.Options{}))
	passtest.Golden(t, "testdata/fallback/*.txtar", infer.Pass(infer.Options{}), mono.Pass(mono.Options{}), trmc.Pass(trmc.Options{ClosureContexts: true}))
}

func TestRandomControl(t *testing.T) {
	for i, opts := range []trmc.Options{{}, {ClosureContexts: true}, {StackSafe: true}} {
		passtest.Random(t, passtest.RandomOptions{Count: 10, Seed: uint64(7000 + 1000*i), Control: true}, mono.Pass(mono.Options{}), trmc.Pass(opts))
	}
}

func TestRandomRecursionResumedTwice(t *testing.T) {
	choosing := grammar{'I': slices.Concat(leaves['I'], []string{"flip(n)", "flip(n)", "flip(2)"}), 'L': leaves['L'], 'P': leaves['P']}
	for seed := range uint64(100) {
		definitions, result := randomRecursion(seed, choosing)
		// Each result is looked at only after all are complete.
		src := `
			val Flip = effect.new[(), int]("Flip")
			val flips = ref.new(0)
			fun flip(n) = let do ref.set(flips, ref.get(flips) + 1) in if ref.get(flips) > 12 then n else n + perform(Flip, ()) end
		` + definitions + `
			val later = handle(fn() => try let val r = f0(5) in fn() => int.show(` + strings.Replace(result, "f0(5)", "r", 1) + `) end
			    catch e => fn() => exn.name(e) end,
			  fn(r) => r, Flip, fn(arg, k) => let val a = k(0) val b = k(1) in fn() => a() ^ " " ^ b() end)
			do io.print(later())`
		t.Run(strconv.FormatUint(seed, 10), func(t *testing.T) {
			sameBehaviour(t, src, []trmc.Options{{}, {ClosureContexts: true}, {StackSafe: true}})
		})
	}
}
