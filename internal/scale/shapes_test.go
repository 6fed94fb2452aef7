package scale

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/ir"
)

const prelude = `
type list['a] = Nil | Cons('a, list['a])
val Found = exn.tag[int]("Found")
val saved = ref.new(ready(0))

fun upto(n) = if n <= 0 then Nil else Cons(n, upto(n - 1))
fun map(f, xs) = match xs with | Nil => Nil | Cons(x, rest) => Cons(f(x), map(f, rest)) end
fun sum(xs, total) = match xs with | Nil => total | Cons(x, rest) => sum(rest, total +% x) end
fun length(xs) = match xs with | Nil => 0 | Cons(_, rest) => 1 + length(rest) end
fun find(xs, key) = match xs with | Nil => 0 | Cons(x, rest) => if x == key then raise exn.make(Found, x) else find(rest, key) end
fun retry(n, k) = if n <= 0 then k(n) else retry(n - 1, fn(r) => k(r + 1))
fun power(n) = if n == 0 then box(fn(x) => 1) else box(fn(x) => x *% unbox(pop(power(n - 1)))(x))
fun opaque(x) = array.get(array.new(1, x), 0)
`

// jobs are expressions that make an int of the int $x, and between them give every
// pass something to do. $i is a number that differs from one use to the next.
var jobs = []string{
	`sum(map(fn(y) => y +% $x, upto($x % 4)), $i)`,
	`try find(upto($x % 5), $i % 7) catch e => if exn.is(Found, e) then exn.payload(Found, e) else raise e end`,
	`let fun copies(n) = if n <= 0 then Nil else Cons(($x, n), copies(n - 1)) in length(copies($x % 3)) +% $i end`,
	`let val t = delay($x / 3) val u = delay($x +% $i) do ref.set(saved, u) in if $x > 2 then force(t) +% force(u) else 1 end`,
	`let val d = if $x > $i then dyn.of[int]($x) else dyn.of[string]("few") in if dyn.is[int](d) then dyn.to[int](d, "int") else $i end`,
	`retry($x % 3, fn(r) => if r > 1 then retry(r - 2, fn(s) => s +% $x) else r +% $i)`,
	`let val f = if $x % 2 == 0 then fn(y) => y +% $x else fn(y) => y *% $i in f(f($x % 9)) end`,
	`join loop(n, xs) = if n <= 0 then sum(xs, $x) else jump loop(n - 1, Cons($i, xs)) in jump loop($x % 4, Nil) end`,
	`unbox(power(2))($x) +% $i`,
	`let val t = if $x > 4 then ready($i) else delay($x *% $x) in force(t) +% opaque($x) end`,
	`let val cell = ref.new($x) do ref.set(cell, ref.get(cell) +% $i) in string.length(int.show(ref.get(cell))) end`,
}

// Control jobs keep their control operators to themselves, while captured jobs also
// capture the frames of the code around them.
var (
	controlJobs = slices.Concat(jobs, []string{
		`callcc(fn(k) => if $x % 3 == 0 then throw(k, $i) else $x +% 1)`,
		`handle(fn() => perform(Ask, $x) +% $i, fn(r) => r, Ask, fn(q, k) => k(q % 8) +% 1)`,
	})
	capturedJobs = slices.Concat([]string{`perform(Ask, $x) +% $i`}, controlJobs, []string{`perform(Ask, $i) -% $x`, `retry(1, fn(r) => r) +% perform(Ask, $x)`})
)

// A writer writes a function of one shape, and names what it declares after that function.
type writer struct {
	strings.Builder
	name string
	jobs []string
}

// line writes format for the number i. $f is the function's name, $i is i, $n is i+1, and
// $job is a job on $x.
func (w *writer) line(i int, x, format string) {
	format = strings.ReplaceAll(format, "$job", "("+w.jobs[i%len(w.jobs)]+")")
	format = strings.ReplaceAll(format, "$x", x)
	strings.NewReplacer("$f", w.name, "$i", fmt.Sprint(i), "$n", fmt.Sprint(i+1)).WriteString(w, format+"\n")
}

// lines writes format for each number below n.
func (w *writer) lines(n int, x, format string) {
	for i := range n {
		w.line(i, x, format)
	}
}

// A shape writes a function from int to int that has n parts.
type shape struct {
	name  string
	write func(w *writer, n int)
}

var shapes = []shape{
	{"functions", func(w *writer, n int) {
		// Each is called from two places, so that few are inlined.
		w.line(0, "", "fun $f0(x) = x")
		for i := range n {
			w.line(i, "x", fmt.Sprintf("fun $f$n(x) = if x %% 2 == 0 then $f$i($job) else 1 +%% $f%d(x / 2)", i/2))
		}
		w.line(n, "", "fun $f(x) = $f$i(x)")
	}},
	{"block", func(w *writer, n int) {
		w.line(0, "", "fun $f(v0) = let")
		w.lines(n, "v$i", "val v$n = $job +% v0")
		w.line(n, "", "in v$i end")
	}},
	{"group", func(w *writer, n int) {
		w.line(0, "", "fun $f(x) = $f0(x, 50)")
		for i := range n {
			w.line(i, "x", fmt.Sprintf("and $f$i(x, fuel) = if fuel > 0 then $f$n($job, fuel - 1) else if x == $i then 1 +%% $f%d(x + 1, 0) else x", i/2))
		}
		w.line(n, "", "and $f$i(x, fuel) = $f0(x, fuel)")
	}},
	{"nesting", func(w *writer, n int) {
		levels := [][2]string{
			{"let val v$n = $job +% v0 in", "end"},
			{"let val v$n = $job in if v$n == -1 then v0 else", "end"},
			{"let val v$n = $job in v$n +% (", ") end"},
			{"match upto(opaque(1) + $job % 2) with | Nil => 0 | Cons(v$n, _) =>", "end"},
			{"let val v$n = $job in try", "catch e => v$n end end"},
			{"let val v$i' = $job fun inner(v$n) =", "in if v$i' == -1 then inner(0) +% inner(1) else inner(v$i') end"},
			{"let val v$n = $job in opaque(", ") end"},
		}
		w.line(0, "", "fun $f(v0) =")
		for i := range n {
			w.line(i, "v$i", levels[i%len(levels)][0])
		}
		w.line(n, "", "v$i")
		for i := n - 1; i >= 0; i-- {
			w.line(i, "", levels[i%len(levels)][1])
		}
	}},
	{"match", func(w *writer, n int) {
		w.line(0, "", "fun $f_arm(key, x) = match key with")
		w.lines(n, "x", "| $i => $job")
		w.line(0, "", "| _ => x end")
		w.line(0, "", "fun $f(x) = sum(map(fn(key) => $f_arm(key, x), upto(30)), $f_arm(x, x))")
	}},
	{"data", func(w *writer, n int) {
		w.line(0, "", "type $f_t = $f_End")
		w.lines(n, "", "| $f_A$i(int, $f_t) | $f_B$i(list[int]) | $f_C$i")
		w.line(0, "", "fun $f_make(key) = match key with")
		w.lines(n, "", "| $i => if opaque(key) > 0 then $f_A$i(key, $f_make(key - 1)) else $f_B$i(upto(3))")
		w.line(0, "", "| _ => $f_End end")
		w.lines(n, "x", "fun $f_use$i(x, t) = match t with | $f_C$i => x | $f_A$i(_, rest) => $f_use$i(x, rest) | _ => $job end")
		w.line(0, "", "fun $f_fold(t) = match t with | $f_End => 0")
		w.lines(n, "", "| $f_A$i(x, rest) => $f_use$i(x, rest) +% $f_fold(rest) | $f_B$i(xs) => length(xs) | $f_C$i => $i")
		w.line(0, "", "end fun $f(x) = if $f_make(x) == $f_make(x + 1) then 0 else $f_fold($f_make(x + 9))")
	}},
}

// A family is the programs of one shape, with or without control operators. Both are
// needed: contalloc and frames have work only with them, and closure only without.
type family struct {
	shape
	control bool
}

// source returns the program with so many parts. With control, a quarter of them are in a
// second function, which runs under a handler that keeps its frames.
func (f family) source(parts int) []byte {
	const main = `do io.print(int.show(direct(opaque(3))) ^ " " ^ int.show(direct(opaque(4))))`
	function := func(name string, jobs []string, parts int) string {
		w := &writer{name: name, jobs: jobs}
		f.write(w, parts)
		return w.String()
	}
	if !f.control {
		return []byte(prelude + function("direct", jobs, parts) + main)
	}
	return []byte(prelude + `val Ask = effect.new[int, int]("Ask")` + "\n" +
		function("direct", controlJobs, parts-parts/4) + function("captured", capturedJobs, parts/4) + main + `
do io.print(int.show(handle(fn() => captured(opaque(3)), fn(r) => r, Ask, fn(q, k) => k(q % 8) +% 1)))`)
}

// sized returns the program that has about so many nodes.
func (f family) sized(t testing.TB, nodes int) []byte {
	size := func(parts int) int {
		p, err := ir.Parse(nil, f.name+".til", f.source(parts))
		if err != nil {
			t.Fatal(err)
		}
		return p.Size()
	}
	const sample = 100
	one, two := size(sample), size(2*sample)
	return f.source(sample + (nodes-one)*sample/(two-one))
}
