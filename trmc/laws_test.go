package trmc_test

import (
	"testing"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/trmc"
	"github.com/tilia-ir/tilia/trmc/trmctest"
)

const lawsPrelude = `
	type list = Nil | Cons(int, list)
	type option = None | Some(tree)
	type tree = Leaf | Node(tree, int, tree) | Link(int, option) | Pair({key: int, rest: (tree, int)})
	fun append @associative @unit(Nil) (xs, ys) = match xs with | Nil => ys | Cons(x, rest) => Cons(x, append(rest, ys)) end
	fun glue @associative (xs: list, ys: list) = append(xs, ys)
	fun first @associative (a: int, b: int) = if a == 0 then b else a
	fun min @associative @commutative @unit(1000000) @adds(tropical) (a, b) = if a < b then a else b
	fun plus @associative @commutative @unit(0) @multiplies(tropical) (a, b) = if a == 1000000 then a else if b == 1000000 then b else a + b
	fun log(n) = let do io.print(int.show(n) ^ " ") in n end
	fun collatz(step, n) = if log(n) % 2 == 0 then n / 2 else step * n + 1
`

func TestLaws(t *testing.T) {
	var (
		ints, lists = []string{"n", "log(n)"}, []string{"Nil", "Cons(n, Nil)"}
		trees       = []string{"Leaf", "Node(Leaf, log(n), Leaf)"}
		cells       = []string{
			"Node(□, n +% 1, Leaf)", "Node(Leaf, log(n), □)", "Link(n, Some(□))", "Pair({key = log(n), rest = (□, n)})",
			"Node(Leaf, log(1), Node(Leaf, log(2), □))",
		}
		general = []string{
			"□ - log(n)", "log(n) + □", "100 / □", "let val r = □ in if r > n then log(r) else n end", "string.length(int.show(□))",
			"(□, log(n)).0", "join j(x) = log(x) + n in if n > 0 then jump j(□) else jump j(0) end",
			"try 1 / (n % 2) catch e => log(□) end", "try log(n) / (□ % 2) catch e => 1 / log(n % 3) end", "match □ % 3 with | 0 => n | _ => log(0) end",
		}
	)
	for _, test := range []struct {
		instance         trmc.Instance
		contexts, values []string
	}{
		{trmc.Constructors(), append(cells, "Link(n, if n > 0 then Some(□) else None)"), trees},
		{trmc.Hybrid(), cells, trees},
		{trmc.Hybrid(), []string{"Cons(log(n), □)"}, lists},
		{trmc.Closures(), general, ints},
		{trmc.Defunctionalized(), general, ints},
		{trmc.Left(), []string{"log(n) +% □", "□ +% n", "n +% (□ +% 1)"}, ints},
		{trmc.Left(), []string{"n + □", "try 1 / (n % 2) catch e => n + □ end"}, ints},
		{trmc.Left(), []string{"first(n % 2 * n, □)"}, ints},
		{trmc.Left(), []string{"append(Cons(n, Nil), □)"}, lists},
		{trmc.Right(), []string{"append(□, Cons(n, Nil))"}, lists},
		{trmc.Right(), []string{"n *% □", "□ *% 3"}, ints},
		{trmc.Monoid(), []string{`int.show(n) ^ □`, `□ ^ int.show(n)`, `"(" ^ □ ^ ")"`}, []string{`""`, "int.show(n)"}},
		{trmc.Monoid(), []string{"glue(Cons(n, Nil), □)", "glue(□, Cons(n, Nil))"}, lists},
		{trmc.Semiring(), []string{"n +% □", "□ +% n", "n *% □", "□ *% n", "log(n) +% 31 *% □"}, ints},
		{trmc.Semiring(), []string{"min(n, □)", "plus(□, n)"}, ints},
		{trmc.Semiring(), []string{"word.xor(int.to_word(n), □)", "word.and(□, int.to_word(n))"}, []string{"int.to_word(n)"}},
		{trmc.Exponents(), []string{"collatz(3, □)", "collatz(3, collatz(3, □))"}, ints},
		{trmc.Products(), []string{
			"let val p = □ in if n > 0 then (Cons(n, p.0), p.1) else (p.0, Cons(n, p.1)) end",
			"let val m = log(n) val p = □ val a = p.0 val b = Cons(m, p.1) in (Cons(1, Cons(m +% 1, a)), b) end",
		}, []string{"(Nil, Nil)", "(Cons(n, Nil), Nil)"}},
	} {
		t.Run(test.instance.Name, func(t *testing.T) {
			trmctest.Laws(t, test.instance, trmctest.Domain{
				Prelude: lawsPrelude, Contexts: test.contexts, Values: test.values, Count: 100,
				Options: trmc.Options{Reassociate: []*ir.Prim{ir.IntAdd}},
			})
		})
	}
}
