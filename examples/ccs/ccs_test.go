package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/driver"
)

func ccs(t *testing.T, args ...string) (stdout, stderr string, status int) {
	var out, errs strings.Builder
	status = driver.Run(t.Context(), frontEnd, args, driver.Streams{Stdout: &out, Stderr: &errs})
	return out.String(), errs.String(), status
}

// onSource runs a command line on the file t.ccs, in a folder of the test's own.
func onSource(t *testing.T, src string, args ...string) (stdout, stderr string, status int) {
	path := filepath.Join(t.TempDir(), "t.ccs")
	if err := os.WriteFile(path, []byte(src), 0o666); err != nil {
		t.Fatal(err)
	}
	stdout, stderr, status = ccs(t, append(args, path)...)
	return stdout, strings.TrimPrefix(stderr, path+":"), status
}

func TestSamples(t *testing.T) {
	for _, test := range []struct{ verb, name, want string }{
		{"run", "pipeline", "1\n9\n25\n49\n81\n"},
		{"eval", "sieve", "2\n3\n5\n7\n11\n13\n17\n19\n23\n29\n"},
		{"eval", "bank", "ann has 7\nbob has 11\n"},
		{"eval", "mobile", "hello from run 1\ngoodbye from run 2\n"},
	} {
		if out, errs, status := ccs(t, test.verb, "-verify", "samples/"+test.name+".ccs"); out != test.want || errs != "" || status != 0 {
			t.Errorf("%s: status %d, stdout %q, stderr %q; want stdout %q", test.name, status, out, errs, test.want)
		}
	}
}

func TestPrincipalTypes(t *testing.T) {
	for _, test := range []struct{ src, want string }{
		// Sections 3.5 and 3.2 of the paper.
		{`let pipe = fn a => fn b => (a\tmp[tmp/out] | b\tmp[tmp/inp])\tmp`, `pipe : {out: 'a}'A -> {inp: 'a, tmp: 'b}'A -> {tmp: 'c}'A`},
		{`let rec A = (p!1.A)\p`, `A : {p: int}'A`},

		{`let P = stop`, `P : 'A`},
		{`let P = (p!1.stop)\p`, `P : 'A`},
		{`let P = a(x).b!x.stop`, `P : {a: 'a, b: 'a}'A`},
		{`let P = (a!1.stop)[b/a]`, `P : {b: int}'A`},
		{`let P = (a!1.stop)[a/a]`, `P : {a: int}'A`},
		{`let P = (a!1.stop)\a | a!true.stop`, `P : {a: bool}'A`},
		{`let P = a(x).x\a`, `P : {a: 'A}'A`},
		{`let hide p = p\a`, `hide : 'A -> {a: 'a}'A`},
		{`let P = let Q = a(x).stop in (Q | a!1.stop)\a | (Q | a!"s".stop)\a`, `P : 'A`},
		{`let ask k = a#k(x).b#1!x.stop`, `ask : ''a -> {a: ''a # 'b, b: int # 'b}'A`},
		{`let swap p = (snd p, fst p)`, `swap : 'a * 'b -> 'b * 'a`},
	} {
		if out, errs, _ := onSource(t, test.src, "types"); out != test.want+"\n" {
			t.Errorf("%s\n got %s%s\nwant %s", test.src, out, errs, test.want)
		}
	}
}

func TestErrors(t *testing.T) {
	for _, test := range []struct{ src, want string }{
		{`run a(x).x`, `1:5: the action does not agree with what follows it: at label a, 'a would be {a: 'a}'A, which contains it`},
		{`run p!2.4`, `1:9: expected a process, found a value of type int`},
		{`run a!1.stop | a!true.stop`, `1:14: the two processes do not agree: at label a, int is not bool`},
		{`run (a!1.b!"s".stop)[a/b]`, `1:21: labels a and b cannot be made one: at label b, string is not int`},
		{`run a#1!0.stop ++ a#"s"(x).stop`, `1:16: the two processes do not agree: at label a, int is not string`},
		{`run a#stop!0.stop`, `1:7: this cannot be an index: values of type 'A cannot be compared`},
		{`run print 1.stop`, `1:11: print needs a string: int is not string`},
		{`run 1`, `1:5: expected a process`},
		{`run a(x).stop | b!x.stop`, `1:19: undefined: x`},
		{`let f x = 1 and f = 2`, `1:17: f is defined twice`},
		{`run a!1`, `1:8: expected ".", found the end of the file`},
		{`run "a`, `1:7: literal not terminated`},
		{`stop`, `1:1: expected "let" or "run", found "stop"`},
		{`run ` + strings.Repeat("(", 25_001), `1:25005: the expression is nested deeper than the limit of 25000`},
		{`let x = ((1` + strings.Repeat(strings.Repeat(" + 1", 10_000)+")", 3), `nested deeper than the limit of 25000`},
		{`let f x = (x, x) ` + strings.Repeat(`let f x = f (f x) `, 40), `the types of the program are too large`},
	} {
		if _, errs, status := onSource(t, test.src, "eval"); status != 1 || !strings.Contains(errs, test.want) {
			t.Errorf("%.80s\n got status %d, %s\nwant %s", test.src, status, errs, test.want)
		}
	}
}

func TestBehaviour(t *testing.T) {
	for _, test := range []struct{ name, src, want string }{
		{"restriction", `run (a!"in".stop)\a | a(x).print x.stop`, ""},
		{"relabelling", `run (a!"m".stop)[b/a] | a(x).print "a".stop | b(x).print "b".stop`, "b"},
		{"both labels meet outside only", `run (a!"m".stop | b(x).print x.stop)\a[a/b]`, ""},
		{"one side of a choice", `run (a().print "a".stop ++ b().print "b".stop) | b!().a!().print "twice".stop`, "b"},
		{"sides do not meet", `run a!().print "x".stop ++ a().print "y".stop`, ""},
		{"a side may meet itself", `run (a!().stop | a().print "met".stop) ++ b().stop`, "met"},
		{"a side goes on as a whole", `run (a().stop | b().print "b".stop) ++ c().stop | a!().b!().stop`, "b"},
		{"a lost side ends as a whole", `run (a().stop | b().print "b".stop) ++ c().stop | c!().b!().stop`, ""},
		{"choice through a variable", `let or p q = p ++ q run or (print "p".stop) (print "q".stop)`, "p"},
		{"index", `run a#1(x).print x.stop | a#2!"two".stop | a#1!"one".stop`, "one"},
		{"messages keep their order", `run a!"1".stop | a!"2".stop | a(x).a(y).print x ^ y.stop`, "12"},
		{"threads take turns", `run print "a".print "c".stop | print "b".print "d".stop`, "a b c d"},
		{"runs follow each other", `run tau.print "a".stop run print "b".stop`, "a b"},
		{"mutual recursion", `let rec ping n = if n == 0 then stop else print "i".pong n and pong n = print "o".ping (n - 1) run ping 2`, "i o i o"},
		{"an application is polymorphic", `let id x = x let f = id id run print f (show (f 1)).stop`, "1"},
		{
			"a local process is polymorphic at what it restricts",
			`let f p = let g = p\a in (g | a!1.stop, g | a!"s".stop) run snd (f stop) | a(x).print x.stop`, "s",
		},
		{
			"a local function is polymorphic at what it restricts",
			`let f k = let g q = k (q\a) in g (a!1.stop | a(x).print show x.stop) | g (a!"s".stop | a(x).print x.stop) run f (fn p => p)`, "1 s",
		},
		{"the least integer", `run print show (-9223372036854775808).print show (-2 * 3 - -1).stop`, "-9223372036854775808 -5"},
		{"a name of the runtime", `let send = "s" let show = send run print show.stop`, "s"},
	} {
		out, errs, _ := onSource(t, test.src, "eval", "-verify", "-passes=infer")
		if got := strings.Join(strings.Fields(out), " "); got != test.want || errs != "" {
			t.Errorf("%s: got %q, want %q\n%s", test.name, got, test.want, errs)
		}
	}
}
