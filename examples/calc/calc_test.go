package main

import (
	"os"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/driver"
)

func calc(t *testing.T, args ...string) (stdout, stderr string, status int) {
	var out, errs strings.Builder
	status = driver.Run(t.Context(), frontEnd, args, driver.Streams{Stdout: &out, Stderr: &errs})
	return out.String(), errs.String(), status
}

func TestSample(t *testing.T) {
	const want = "75025\n21\n1\n338350\n"
	for _, verb := range []string{"eval", "run"} {
		if out, errs, status := calc(t, verb, "-verify", "sample.calc"); out != want || errs != "" || status != 0 {
			t.Errorf("%s: status %d, stdout %q, stderr %q; want stdout %q", verb, status, out, errs, want)
		}
	}
}

func TestPrograms(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, test := range []struct{ name, src, stdout, stderr string }{
		{"empty", "", "", ""},
		{"precedence", "print 1 + 2 * 3 print (1 + 2) * 3 print 10 - 3 - 2", "7\n9\n5\n", ""},
		{"division rounds down", "print -7 / 2 print -7 % 2", "-4\n1\n", ""},
		{"comparisons", "def b(c) = if c then 1 else 0 print b(1 <= 1) + b(1 >= 2) * 2 + b(1 != 2) * 4 + b(2 > 1) * 8", "13\n", ""},
		{"shadowing", "def x() = 1 def f(x) = (let x = x + 1 in x) * x print f(x() + 2)", "12\n", ""},
		{"use before definition", "print f() def f() = 7", "7\n", ""},
		{"polymorphism", "def id(x) = x print if id(1 < 2) then id(3) else 0", "3\n", ""},
		{"division by zero", "print 1 print 1 / 0", "1\n", "uncaught exception Div"},
		{"overflow", "print 9223372036854775807 + 1", "", "uncaught exception Overflow"},

		{"undefined", "def f(x) = x\nprint x", "", "t.calc:2:7: undefined: x"},
		{"defined twice", "def f() = 1\ndef f() = 2", "", "t.calc:2:5: f is defined twice"},
		{"no else", "print if 1 < 2 then 3", "", `t.calc:1:22: expected "else"`},
		{"keyword as name", "def if() = 1", "", "t.calc:1:5: expected a name"},
		{"stray character", "print 1 $", "", `t.calc:1:9: expected "def" or "print"`},
		{"open comment", "print 1 /*", "", "t.calc:1:11: comment not terminated"},
		{"large literal", "print 9223372036854775808", "", "t.calc:1:7: 9223372036854775808 is not"},
		{"deep nesting", "print " + strings.Repeat("-", 200_000), "", "t.calc:1:100007: the expression is nested deeper than the limit of 100000"},
		{"wrong type", "print 1 + (2 < 3)", "", "t.calc:1:14: "},
		{"wrong arity", "def f(x) = x\nprint f(1, 2)", "", "t.calc:2:7: "},
	} {
		t.Run(test.name, func(t *testing.T) {
			if err := os.WriteFile("t.calc", []byte(test.src), 0o666); err != nil {
				t.Fatal(err)
			}
			out, errs, status := calc(t, "eval", "-verify", "t.calc")
			if out != test.stdout || !strings.HasPrefix(errs, test.stderr) || (status == 0) != (test.stderr == "") {
				t.Errorf("status %d, stdout %q, stderr %q; want stdout %q, stderr %q", status, out, errs, test.stdout, test.stderr)
			}
		})
	}
}
