package fronttest

import (
	"strconv"
	"strings"
)

// A trial is one very large program, in each language that can say it.
type trial struct {
	name    string
	size    int
	answer  func(n int) int
	sources map[string]string // by extension; see expand
	refused map[string]string // by extension, part of the message at full size
}

// The frame of a language surrounds a source, which defines f. It prints f of the size,
// which it hides from the passes, and defines a function that hides any other value.
var frames = map[string]string{
	".til": "fun hide(x) = array.get(array.new(1, x), 0)\n$source\n" + `do io.print(int.show(f(hide($N))) ^ "\n")`,
	".sml": "fun hide x = Array.sub (Array.array (1, x), 0)\n$source\n" + `val _ = print (Int.toString (f (hide $N)) ^ "\n")`,
	".scm": "(define (hide x) (vector-ref (make-vector 1 x) 0))\n$source\n(display (f (hide $N))) (newline)",
	".ccs": "let rec after n x = if n == 0 then x else after (n - 1) x let hide x = after 9 x\n$source\nrun print show (f (hide $N)).stop",
}

// expand writes a source at the size n, which is $N. What stands between « and » is
// repeated n times, on a line each: $i counts from 0, $j from 1, and $h is half of $i.
func expand(source string, n int) string {
	var b strings.Builder
	for source = strings.ReplaceAll(source, "$N", strconv.Itoa(n)); source != ""; {
		var once, repeated string
		once, source, _ = strings.Cut(source, "«")
		repeated, source, _ = strings.Cut(source, "»")
		b.WriteString(once)
		for i := 0; i < n && repeated != ""; i++ {
			line := strings.ReplaceAll(repeated, "$i", strconv.Itoa(i))
			line = strings.ReplaceAll(line, "$j", strconv.Itoa(i+1))
			b.WriteString(strings.ReplaceAll(line, "$h", strconv.Itoa(i/2)) + "\n")
		}
	}
	return b.String()
}

// chain is the last of n values, each made of the one before and one halfway back.
func chain(n int) int {
	v := []int{n}
	for i := range n {
		v = append(v, (v[i]*3+v[i/2])%1009)
	}
	return v[n]
}

func same(n int) int     { return n }
func twice(n int) int    { return 2 * n }
func square(n int) int   { return n * n }
func triangle(n int) int { return n * (n + 1) / 2 }

var trials = []trial{
	{name: "block/local", size: 100_000, answer: chain, sources: map[string]string{
		".til": `fun f(v0) = let «val v$j = (v$i * 3 + v$h) % 1009» in v$N end`,
		".sml": `fun f v0 = let «val v$j = (v$i * 3 + v$h) mod 1009» in v$N end`,
		".scm": `(define (f v0) «(define v$j (modulo (+ (* v$i 3) v$h) 1009))» v$N)`,
	}},
	{name: "block/top", size: 100_000, answer: chain, sources: map[string]string{
		".til": `val v0 = hide($N) «val v$j = (v$i * 3 + v$h) % 1009» fun f(_) = v$N`,
		".sml": `val v0 = hide $N «val v$j = (v$i * 3 + v$h) mod 1009» fun f _ = v$N`,
		".scm": `(define v0 (hide $N)) «(define v$j (modulo (+ (* v$i 3) v$h) 1009))» (define (f x) v$N)`,
		".ccs": `let v0 = hide $N «let v$j = (v$i * 3 + v$h) % 1009» let f x = v$N`,
	}},

	{name: "nest/operands", size: 10_000, answer: square, sources: map[string]string{
		".til": `fun f(x) = «x + (» 0 «)»`,
		".sml": `fun f x = «x + (» 0 «)»`,
		".scm": `(define (f x) «(+ x» 0 «)»)`,
		".ccs": `let f x = «x + (» 0 «)»`,
	}},
	{name: "nest/lets", size: 10_000, answer: chain, sources: map[string]string{
		".til": `fun f(v0) = «let val v$j = (v$i * 3 + v$h) % 1009 in» v$N «end»`,
		".sml": `fun f v0 = «let val v$j = (v$i * 3 + v$h) mod 1009 in» v$N «end»`,
		".scm": `(define (f v0) «(let ((v$j (modulo (+ (* v$i 3) v$h) 1009)))» v$N «)»)`,
		".ccs": `let f v0 = «let v$j = (v$i * 3 + v$h) % 1009 in» v$N`,
	}},
	{name: "nest/elses", size: 10_000, answer: twice, sources: map[string]string{
		".til": `fun f(x) = «if x <= $j then x + $j else» 0`,
		".sml": `fun f x = «if x <= $j then x + $j else» 0`,
		".scm": `(define (f x) «(if (<= x $j) (+ x $j)» 0 «)»)`,
		".ccs": `let f x = «if x <= $j then x + $j else» 0`,
	}},
	{name: "nest/thens", size: 10_000, answer: twice, sources: map[string]string{
		".til": `fun f(x) = «if x > $i then» x + x «else $i»`,
		".sml": `fun f x = «if x > $i then» x + x «else $i»`,
		".scm": `(define (f x) «(if (> x $i)» (+ x x) «$i)»)`,
		".ccs": `let f x = «if x > $i then» x + x «else $i»`,
	}},
	{name: "nest/lambdas", size: 10_000, answer: twice, sources: map[string]string{
		".til": `fun on(x, k) = hide(k)(x + 1) fun f(v0) = «on(v$i, fn(v$j) =>» v$N - v0 + $N «)»`,
		".sml": `fun on x k = hide k (x + 1) fun f v0 = «on v$i (fn v$j =>» v$N - v0 + $N «)»`,
		".scm": `(define (on x k) ((hide k) (+ x 1))) (define (f v0) «(on v$i (lambda (v$j)» (+ (- v$N v0) $N) «))»)`,
		".ccs": `let on x k = hide k (x + 1) let f v0 = «on v$i (fn v$j =>» v$N - v0 + $N «)»`,
	}},
	{name: "nest/curried", size: 10_000, answer: twice, sources: map[string]string{
		".til": `fun f(x) = hide(«fn(v$j) =>» v1 + v$N) «(x)»`,
		".sml": `fun f x = hide («fn v$j =>» v1 + v$N) «x»`,
		".scm": `(define (f x) «(» (hide «(lambda (v$j)» (+ v1 v$N) «)») «x)»)`,
		".ccs": `let f x = hide («fn v$j =>» v1 + v$N) «x»`,
	}},

	{name: "match/integers", size: 5_000, answer: twice, sources: map[string]string{
		".til": `fun f(x) = match x with «| $j => hide(x) + $j» | _ => 0 end`,
		".sml": `fun f x = case x of «$j => hide x + $j |» _ => 0`,
		".scm": `(define (f x) (case x «(($j) (+ (hide x) $j))» (else 0)))`,
	}},
	{name: "match/strings", size: 5_000, answer: twice, sources: map[string]string{
		".til": `fun f(x) = match int.show(x) with «| "$j" => x + $j» | _ => 0 end`,
		".sml": `fun f x = case Int.toString x of «"$j" => x + $j |» _ => 0`,
		".scm": `(define (f x) (define s (number->string x)) (cond «((string=? s "$j") (+ x $j))» (else 0)))`,
	}},
	{name: "match/constructors", size: 5_000, answer: twice, sources: map[string]string{
		".til": `type t = End «| C$j(int, t)» fun g(t) = match t with | End => 0 «| C$j(x, rest) => x + $j + g(rest)» end
			fun f(x) = g(match x with «| $j => C$j(x, End)» | _ => End end)`,
		".sml": `datatype t = End «| C$j of int * t» fun g End = 0 «| g (C$j (x, rest)) = x + $j + g rest»
			fun f x = g (case x of «$j => C$j (x, End) |» _ => End)`,
		".scm": `(define (f x) (case (hide 'c$N) «((c$j) (+ x $j))» (else 0)))`,
	}},

	{name: "list/constants", size: 50_000, answer: triangle, sources: map[string]string{
		".til": tilList + `fun f(x) = sum(«Cons($j,» Nil «)», 0)`,
		".sml": `fun f x = foldl op+ 0 [«$j,» 0]`,
		".scm": `(define (f x) (apply + '(«$j»)))`,
	}},
	{name: "list/computed", size: 50_000, answer: triangle, sources: map[string]string{
		".til": tilList + `fun f(x) = sum(«Cons(x - $i,» Nil «)», 0)`,
		".sml": `fun f x = foldl op+ 0 [«x - $i,» 0]`,
		".scm": `(define (f x) (apply + (list «(- x $i)»)))`,
	}},

	{name: "types/pairs", size: 40, answer: same, refused: tooLarge, sources: map[string]string{
		".til": `fun f(p0) = let «val p$j = hide((p$i, p$i))» in p$N «.1» end`,
		".sml": `fun f (p0 : int) = let «val p$j = hide (p$i, p$i)» in «#2 (» p$N «)» end`,
		".scm": `(define (f p0) «(define p$j (hide (cons p$i p$i)))» «(cdr» p$N «)»)`,
		".ccs": `let f p0 = «let p$j = hide (p$i, p$i) in» «snd (» p$N «)»`,
	}},
	{name: "types/polymorphic", size: 40, answer: same, refused: map[string]string{
		".til": "infer.MaxTypeSize", ".sml": "the limit of 100000 parts", ".ccs": "exceed the limit",
	}, sources: map[string]string{
		".til": `val p0 = fn(x) => x «val p$j = (p$i, p$i)» fun f(x) = hide(p$N) «.1» (x)`,
		".sml": `val p0 = fn x => x «val p$j = (p$i, p$i)» fun f x = «#2 (» hide p$N «)» x`,
		".scm": `(define (p0 x) x) «(define p$j (cons p$i p$i))» (define (f x) («(cdr» (hide p$N) «)» x))`,
		".ccs": `let p0 = fn x => x «let p$j = (p$i, p$i)» let f x = «snd (» hide p$N «)» x`,
	}},
	{name: "types/functions", size: 40, answer: same, refused: tooLarge, sources: map[string]string{
		".til": `fun p0(x) = x «fun p$j(x) = p$i(hide((x, x)))» fun f(x) = p$N(x) «.1»`,
		".sml": `fun p0 x = x «fun p$j x = p$i (hide (x, x))» fun f x = «#2 (» p$N x «)»`,
		".scm": `(define (p0 x) x) «(define (p$j x) (p$i (hide (cons x x))))» (define (f x) «(cdr» (p$N x) «)»)`,
		".ccs": `let p0 x = x «let p$j x = p$i (hide (x, x))» let f x = «snd (» p$N x «)»`,
	}},
}

var tooLarge = map[string]string{".til": "infer.MaxTypeSize", ".sml": "mono.MaxTypeSize", ".ccs": "infer.MaxTypeSize"}

const tilList = `type list = Nil | Cons(int, list)
fun sum(xs, total) = match xs with | Nil => total | Cons(x, rest) => sum(rest, total + x) end
`
