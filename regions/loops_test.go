package regions_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
)

// The programs of passtest seldom carry data round a loop. These do little else, and
// hide it in closures, refs, tuples and type variables, so that a reset made too
// soon frees a cell that is read later.
const loopPrelude = `
type list = Nil | Cons(int, list)
type two = Two(list, list)
val Stop = exn.tag[int]("Stop")
fun sum(xs, n) = match xs with | Nil => n | Cons(x, rest) => sum(rest, (n * 3 + x) % 1009) end
fun upto(n) = if n <= 0 then Nil else Cons(n, upto(n - 1))
fun short(xs) = match xs with | Nil => Nil | Cons(x, _) => Cons(x + 1, Nil) end
fun swap(t) = match t with | Two(a, b) => Two(b, a) end
fun pick(n, a, b) = if n % 2 == 0 then a else b
fun constant(x) = fn() => x
fun same(a, b) = fn() => if a == b then 1 else 0
fun apply(f) = f()
fun check(n) = if n % 5 == 0 then raise exn.make(Stop, n) else n
`

// The sorts of value are an int, a list, a two, a ref of a list, and functions that
// give an int and a list. In a template, a sort after $ is any expression of that
// sort, and one after # binds a new variable for the rest of the template.
const sorts = "iltrfg"

var templates = map[byte][]string{
	'i': {"1", "sum($l, $i)", "sum($l, 0)", "($i + $i) % 97", "($f)()", "apply($f)", "(if $l == $l then 1 else 2)", "try check($i) catch _ => $i end"},
	'l': {"Nil", "Cons($i, Nil)", "Cons($i, Nil)", "Cons($i, $l)", "upto($i % 3)", "short($l)", "short($l)", "ref.get($r)", "($g)()", "($l, $i).0", "apply($g)"},
	't': {"Two(Nil, Nil)", "Two($l, $l)", "swap($t)"},
	'r': {"ref.new(Nil)", "ref.new($l)"},
	'f': {"(fn() => 0)", "(fn() => $i)", "same($l, $l)"},
	'g': {"(fn() => Nil)", "(fn() => $l)", "constant($l)"},
}

// The sort ? stands for that of the whole.
var anyTemplates = []string{
	"pick($i, $?, $?)",
	"(if $i % 2 == 0 then $? else $?)",
	"match $l with | Nil => $? | Cons(#i, #l) => $? end",
	"match $t with | Two(#l, #l) => $? end",
	"let do ref.set($r, $l) in $? end",
	"try let do check($i) in $? end catch _ => $? end",
}

type loopWriter struct {
	*rand.Rand
	names     int
	functions []loopFunction
}

type loopFunction struct {
	name, params string
	result       byte
}

// A loopScope has the variables of each sort. Their names start with it.
type loopScope []string

func (w *loopWriter) sort() byte { return (sorts + "llli")[w.IntN(len(sorts)+4)] }

func (w *loopWriter) bind(scope loopScope, sorts string) (_ loopScope, names string) {
	for _, sort := range sorts {
		w.names++
		scope = append(scope[:len(scope):len(scope)], fmt.Sprintf("%c%d", sort, w.names))
	}
	return scope, strings.Join(scope[len(scope)-len(sorts):], ", ")
}

var placeholder = regexp.MustCompile(`[$#].`)

func (w *loopWriter) fill(template string, sort byte, scope loopScope, depth int) string {
	return placeholder.ReplaceAllStringFunc(strings.ReplaceAll(template, "?", string(sort)), func(p string) (text string) {
		if p[0] == '$' {
			return w.expr(p[1], scope, depth-1)
		}
		scope, text = w.bind(scope, p[1:])
		return text
	})
}

func arguments(sorts string) string { return "$" + strings.Join(strings.Split(sorts, ""), ", $") }

func (w *loopWriter) expr(sort byte, scope loopScope, depth int) string {
	if depth <= 0 || w.IntN(4) == 0 {
		for _, i := range w.Perm(len(scope)) {
			if scope[i][0] == sort {
				return scope[i]
			}
		}
		return templates[sort][0]
	}
	switch w.IntN(10) {
	case 0:
		return w.fill(anyTemplates[w.IntN(len(anyTemplates))], sort, scope, depth)
	case 1:
		other := w.sort()
		inner, name := w.bind(scope, string(other))
		return fmt.Sprintf("let val %s = %s in %s end", name, w.expr(other, scope, depth-1), w.expr(sort, inner, depth-1))
	case 2, 3, 4:
		for _, i := range w.Perm(len(w.functions)) {
			if f := w.functions[i]; f.result == sort {
				return w.fill(f.name+"("+arguments(f.params)+")", sort, scope, depth)
			}
		}
	case 5:
		if depth > 1 {
			params := w.params()
			inner, names := w.bind(scope, params)
			w.names++
			jump := fmt.Sprint("jump j", w.names)
			return fmt.Sprintf("join %s(n, %s) = %s in %s(2, %s) end",
				jump[5:], names, w.loop(jump, params, sort, inner), jump, w.fill(arguments(params), sort, scope, depth))
		}
	}
	return w.fill(templates[sort][w.IntN(len(templates[sort]))], sort, scope, depth)
}

func (w *loopWriter) params() (sorts string) {
	for range 1 + w.IntN(3) {
		sorts += string(w.sort())
	}
	return sorts
}

func (w *loopWriter) loop(again, params string, result byte, scope loopScope) string {
	return fmt.Sprintf("if n == 0 then %s else %s(n - 1, %s)", w.expr(result, scope, 1), again, w.fill(arguments(params), result, scope, 3-w.IntN(2)))
}

// function writes a plain function or a loop, which may use the variables of scope.
func (w *loopWriter) function(scope loopScope) string {
	w.names++
	f := loopFunction{fmt.Sprint("fun", w.names), w.params(), "llli"[w.IntN(4)]}
	inner, names := w.bind(scope, f.params)
	defer func() { w.functions = append(w.functions, f) }()
	if w.IntN(2) == 0 {
		return fmt.Sprintf("fun %s(%s) = %s\n", f.name, names, w.expr(f.result, inner, 2))
	}
	loop := w.loop(f.name+"_loop", f.params, f.result, inner)
	return fmt.Sprintf("fun %[1]s_loop(n, %[2]s) = %[3]s\nfun %[1]s(%[2]s) = %[1]s_loop(2, %[2]s)\n", f.name, names, loop)
}

// loopProgram returns an untyped program for a seed.
func loopProgram(t *testing.T, seed uint64) *ir.Program {
	t.Helper()
	w := &loopWriter{Rand: rand.New(rand.NewPCG(seed, 0))}
	src := loopPrelude
	for range 4 {
		src += w.function(nil)
	}
	for range 3 {
		scope, names := w.bind(nil, "llr")
		v := strings.Split(names, ", ")
		src += fmt.Sprintf("do let val %s = upto(2) val %s = upto(3) val %s = ref.new(upto(1))\n%s", v[0], v[1], v[2], w.function(scope))
		src += w.fill("in io.print(int.show(sum($l, $i)) ^ \"\\n\") end\n", 'i', scope, 4)
		w.functions = w.functions[:4]
	}
	p := irtest.Parse(t, src)
	return p
}
