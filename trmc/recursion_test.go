package trmc_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/mono"
	"github.com/tilia-ir/tilia/trmc"
)

// The programs of passtest.Random seldom put a recursive call under an operator
// or a product. These do little else.

const recursionPrelude = `
	type list = Nil | Cons(int, list) | Snoc((list, int))
	fun append @associative @unit(Nil) (xs, ys) =
	  match xs with | Nil => ys | Cons(x, r) => Cons(x, append(r, ys)) | Snoc(p) => Snoc((append(p.0, ys), p.1)) end
	fun hash @no_trmc(all) (xs) = match xs with | Nil => 1 | Cons(x, r) => x +% 3 *% hash(r) | Snoc(p) => p.1 -% 5 *% hash(p.0) end
	fun log(n) = let do io.print(int.show(n) ^ " ") in n end
	fun risky(n) = 60 / (log(n) % 7)
	val counter = ref.new(0)
	fun tick() = let do ref.set(counter, ref.get(counter) + 1) in ref.get(counter) end
`

// A grammar gives the forms of each sort of expression. In a form, $ and a letter
// stands for another: I is an int, L a list, P a pair of lists, and T the sort
// that is being made. With a small letter it is one without a recursive call.
type grammar map[byte][]string

var (
	leaves = grammar{
		'I': {"n", "3", "log(n)", "tick()", "risky(n)", "n *% n"},
		'L': {"Nil", "Cons($i, Nil)"},
		'P': {"($l, $l)"},
	}
	contexts = grammar{
		'I': {"($i +% $I)", "($I +% $I)", "($I *% $i)", "($i +% 3 *% $I)", "risky($I)", "log(log($I))", "($I % 100 - $i)", "hash($L)", "let val r = $I in n +% r end"},
		'L': {
			"Cons($i, $L)", "Cons($I, $L)", "Snoc(($L, $i))", "append($L, $l)", "append($l, $L)", "$P.0",
			"let val r = $L in if n % 2 == 0 then Cons(n, r) else r end",
		},
		'P': {
			"let val x = $i val p = $P in if x % 2 == 0 then (Cons(x, p.0), p.1) else (p.0, Snoc((p.1, x))) end",
			"let val p = $P val a = Cons(n, p.0) in if n > 2 then p else (Cons(1, a), p.1) end",
			"let val p = $P in (p.1, p.0) end", "($L, $L)",
		},
	}
	anySort = []string{
		"(if $i % 2 == 0 then $T else $T)", "(if $I % 2 == 0 then $T else $t)", "let do $I in $T end", "try $T catch e => $T end",
		"join j(v: int) = if v % 2 == 0 then $T else $t in if n % 2 == 0 then jump j($I) else $T end",
		"let fun g() = $T in g() end",
	}
	placeholder = regexp.MustCompile(`\$.`)
	shows       = map[byte]string{'I': "%s", 'L': "hash(%s)", 'P': "let val p = %s in hash(p.0) +%% 7 *%% hash(p.1) end"}
	typeNames   = map[byte]string{'I': "int", 'L': "list", 'P': "(list, list)"}
)

type recursions struct {
	*rand.Rand
	leaves grammar
	sorts  []byte // of each function's result
}

func (g recursions) expr(sort byte, depth int) string {
	forms := contexts[sort]
	switch f := g.IntN(len(g.sorts)); {
	case depth >= 0 && g.sorts[f] == sort && g.IntN(depth+1) == 0:
		return fmt.Sprintf("f%d(n - %d)", f, 1+g.IntN(2))
	case depth <= 0:
		forms = g.leaves[sort]
	case g.IntN(4) == 0:
		forms = anySort
	}
	return placeholder.ReplaceAllStringFunc(forms[g.IntN(len(forms))], func(s string) string {
		s = strings.NewReplacer("T", string(sort), "t", strings.ToLower(string(sort))).Replace(s)
		if upper := strings.ToUpper(s); upper != s {
			return g.expr(upper[1], -1)
		}
		return g.expr(s[1], depth-1)
	})
}

// randomRecursion returns some functions, and an int that shows the result of the first.
func randomRecursion(seed uint64, leaves grammar) (definitions, result string) {
	g := recursions{Rand: rand.New(rand.NewPCG(seed, 0)), leaves: leaves}
	for range 1 + g.IntN(4)/2*g.IntN(3) {
		g.sorts = append(g.sorts, "ILLP"[g.IntN(4)])
	}
	var functions []string
	for i, sort := range g.sorts {
		functions = append(functions, fmt.Sprintf("f%d(n: int): %s = if n <= 0 then %s else if n %% 2 == 0 then %s else %s\n",
			i, typeNames[sort], g.expr(sort, -1), g.expr(sort, 1+g.IntN(3)), g.expr(sort, 1)))
	}
	return recursionPrelude + "fun " + strings.Join(functions, "and "), fmt.Sprintf(shows[g.sorts[0]], "f0(5)")
}

// sameBehaviour checks that trmc keeps what the program prints, under each of opts.
func sameBehaviour(t *testing.T, src string, opts []trmc.Options) (remarks string) {
	t.Helper()
	want := interpret(t, compile(t, src, passes.Pipeline{infer.Pass(infer.Options{})}).Program, 0)
	for i, opts := range opts {
		res := compile(t, src, passes.Pipeline{infer.Pass(infer.Options{}), mono.Pass(mono.Options{}), trmc.Pass(opts)})
		if got := interpret(t, res.Program, 0); got != want {
			t.Fatalf("options %d: printed %q, want %q, for\n%s\nwhich became\n%s", i, got, want, src, ir.Print(res.Program))
		}
		for _, remark := range res.Remarks {
			if !strings.HasPrefix(remark.Message, "the call of f") {
				continue
			}
			remarks += remark.Message + "\n"
			_, why, kept := strings.Cut(remark.Message, "keeps its frame: ")
			if opts.StackSafe && kept && (why != "it is under a handler" || !strings.Contains(src, "perform")) && why != "it is in an inner function" {
				t.Errorf("with StackSafe, %s, in\n%s", remark.Message, src)
			}
		}
	}
	return remarks
}

func TestRandomRecursion(t *testing.T) {
	opts := []trmc.Options{{}, {StackSafe: true}, {Instances: []trmc.Instance{trmc.Hybrid(), trmc.Closures()}}}
	var remarks string
	for seed := range uint64(120) {
		definitions, result := randomRecursion(seed, leaves)
		src := definitions + "do io.print(try int.show(" + result + ") catch e => exn.name(e) end)"
		t.Run(strconv.FormatUint(seed, 10), func(t *testing.T) { remarks += sameBehaviour(t, src, opts) })
	}
	for _, name := range strings.Fields("left right constructors semiring products exponents hybrid closures defunctionalized") {
		if !strings.Contains(remarks, "by the instance "+name) {
			t.Errorf("no program uses the instance %s", name)
		}
	}
}
