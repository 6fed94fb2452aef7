package main

import (
	"go/token"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/driver"
	"github.com/tilia-ir/tilia/ir/eval"
)

func scheme(t *testing.T, args ...string) (stdout, stderr string, status int) {
	var out, errs strings.Builder
	status = driver.Run(t.Context(), frontEnd, args, driver.Streams{Stdout: &out, Stderr: &errs})
	return out.String(), errs.String(), status
}

// expected returns what Chez Scheme prints for a program.
func expected(t testing.TB, path string) string {
	text, err := os.ReadFile(strings.TrimSuffix(path, ".scm") + ".out")
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

func TestLanguage(t *testing.T) {
	for _, args := range [][]string{
		{"eval", "-passes=", "testdata/language.scm"},
		{"run", "-verify", "testdata/language.scm"},
		{"eval", "-passes=checks", "testdata/identity.scm"},
		{"eval", "-passes=checks", "testdata/library.scm"},
	} {
		if out, errs, status := scheme(t, args...); out != expected(t, args[2]) || errs != "" || status != 0 {
			t.Errorf("%v: status %d, stderr %q, stdout:\n%s", args, status, errs, out)
		}
	}
}

// Only a large program runs out of copies of the primitives, so this one is allowed none.
func TestSharedPrimitives(t *testing.T) {
	const src = `(define (f a b) (quotient (+ a 1) b)) (display (list (f 8 2) (< 1.5 2) (eqv? 'a 'a))) (f 1 0)`
	fset := token.NewFileSet()
	rt, err := newRuntime(fset, identities{Pairs: true})
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	_, err = eval.Run(t.Context(), lower(fset, rt, expand(fset, rt, read(fset, "t.scm", []byte(src))), 0), eval.Options{Stdout: &out})
	if out.String() != "(4 #t #t)" || err == nil || !strings.Contains(err.Error(), "t.scm:1:17: quotient: division by zero") {
		t.Errorf("got %q and %v", &out, err)
	}
}

func TestLongListsAndHeldPrimitives(t *testing.T) {
	t.Chdir(t.TempDir())
	items := strings.Repeat("(next) ", shortList) + "car (lambda () n)"
	src := `(define n 0) (define (next) (set! n (+ n 1)) n) (define (all . l) l)
		(define (show l) (display (list (car l) (eq? car (list-ref l 100)) ((list-ref l 101)))))
		(show (list ` + items + `)) (show (all ` + items + `)) (display (let ((f car)) (eq? f car)))`
	if err := os.WriteFile("t.scm", []byte(src), 0o666); err != nil {
		t.Fatal(err)
	}
	if out, errs, _ := scheme(t, "eval", "-passes=", "t.scm"); out != "(1 #t 100)(101 #t 200)#t" {
		t.Errorf("stdout %q, stderr %q", out, errs)
	}
}

// Thirty million frames would pass Go's limit on the stack.
func TestTailCallsTakeNoStack(t *testing.T) {
	path := filepath.Join(t.TempDir(), "t.scm")
	const src = `
		(define table (vector #f))
		(define (down n) (cond ((= n 0) 'done) ((even? n) (apply (vector-ref table 0) (list (- n 1)))) (else (and #t (down (- n 1))))))
		(vector-set! table 0 (lambda (n . unused) (or #f (down n))))
		(display (down (string->number "30000000")))`
	if err := os.WriteFile(path, []byte(src), 0o666); err != nil {
		t.Fatal(err)
	}
	if out, errs, status := scheme(t, "run", path); out != "done" || status != 0 {
		t.Errorf("status %d, stdout %q, stderr %.200q", status, out, errs)
	}
}

func TestFaults(t *testing.T) {
	t.Chdir(t.TempDir())
	const hide = "(define (hide x) (if (< 1 (string-length \"ab\")) x (cons 1 car)))\n"
	const fails = "warning: this check fails whenever it is reached: "
	for _, test := range []struct{ src, stderr string }{
		{"", ""},
		{hide + "(car (hide 5))", "uncaught exception t.scm:2:1: car: expected a pair"},
		{"(car 5)", "t.scm:1:1: " + fails + "car: expected a pair\nuncaught exception t.scm:1:1: car: expected a pair"},
		{"\n(+ 1 'a)", "t.scm:2:1: " + fails + "+: expected a number"},
		{"(define (f x) x)\n(f 1 2)", "t.scm:2:1: " + fails + "expected a procedure of 2 arguments"},
		{"(5 1)", "t.scm:1:1: " + fails + "expected a procedure of 1 argument\n"},
		{"(cons 1)", "t.scm:1:1: " + fails + "expected a procedure of 1 argument\n"},
		{"((lambda (a . b) a))", "t.scm:1:2: " + fails + "this procedure is given too few arguments"},
		{"\n (length '(1 . 2))", "uncaught exception t.scm:2:2: length: wrong argument"},
		{"(vector-ref (vector 1) 1)", "uncaught exception t.scm:1:1: vector-ref: index out of range"},
		{"(modulo 1 0)", "uncaught exception t.scm:1:1: modulo: division by zero"},
		{`(error "no good:" "x" '(1))`, `uncaught exception t.scm:1:1: no good: "x" (1)`},
		{"(* 4611686018427387904 2)", "uncaught exception Overflow"},

		{"(display\u00a0x)", `t.scm:1:9: unexpected character '\u00a0'`},
		{`"\xD800;"`, `t.scm:1:2: \xD800; is not a Unicode character`},
		{`"\x41"`, "t.scm:1:2: unknown escape"},
		{"#b12", "t.scm:1:1: the syntax #b12 is not supported"},
		{"(%print 1)", "t.scm:1:2: undefined: %print"},
		{"(set! car 1)", "t.scm:1:7: cannot assign to car"},
		{"(lambda (x x) x)", "t.scm:1:12: x is bound twice"},
		{"(let ((x)) x)", "t.scm:1:1: bad let: expected (let [name]"},
		{"(if 1 (define x 1))", "t.scm:1:7: bad define"},
		{"(lambda () (define x 1))", "t.scm:1:1: a body must end in an expression"},
		{"(map if '())", "t.scm:1:6: if is syntax"},
		{"(define-syntax a b)", "t.scm:1:2: define-syntax is not supported"},
		{"(a (b)", "t.scm:1:1: this list has no closing )"},
		{"1)", "t.scm:1:2: unexpected )"},
		{`"abc`, "t.scm:1:1: string not terminated"},
		{"#| a", "t.scm:1:1: comment not terminated"},
		{"'(1 . 2 3)", "t.scm:1:9: expected ) after"},
		{"1/2", "t.scm:1:1: the syntax 1/2 is not supported"},
		{"9223372036854775808", "t.scm:1:1: 9223372036854775808 does not fit"},
		{strings.Repeat("(", 25_001), "t.scm:1:25001: the expression is nested deeper than the limit of 25000"},
	} {
		if err := os.WriteFile("t.scm", []byte(test.src), 0o666); err != nil {
			t.Fatal(err)
		}
		_, errs, status := scheme(t, "eval", "-verify", "-passes=checks", "t.scm")
		if !strings.HasPrefix(errs, test.stderr) || (status == 0) != (test.stderr == "") {
			t.Errorf("%.40q: status %d, stderr %q; want %q", test.src, status, errs, test.stderr)
		}
	}
}
