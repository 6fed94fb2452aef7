package main

import (
	"context"
	"fmt"
	"go/token"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/tilia-ir/tilia/driver"
	"github.com/tilia-ir/tilia/examples/sml/internal/basis"
	"github.com/tilia-ir/tilia/examples/sml/internal/elab"
	"github.com/tilia-ir/tilia/examples/sml/internal/host"
	"github.com/tilia-ir/tilia/examples/sml/internal/lower"
	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/mono"
)

// translate loads sources as the files a.sml, b.sml and so on, and checks the IR.
func translate(t *testing.T, sources ...string) (p *ir.Program, warnings []string, err error) {
	t.Helper()
	fset := token.NewFileSet()
	var files []driver.File
	for i, src := range sources {
		files = append(files, driver.File{Name: fmt.Sprintf("%c.sml", 'a'+i), Text: []byte(src)})
	}
	p, diagnostics, err := load(driver.Input{Context: context.Background(), Fset: fset, Files: files})
	if err != nil {
		return nil, nil, err
	}
	if err := ir.Check(p); err != nil {
		t.Fatalf("ill-formed IR: %v", err)
	}
	for _, d := range diagnostics {
		warnings = append(warnings, fmt.Sprintf("%s: %s", fset.Position(d.Pos), d.Message))
	}
	return p, warnings, nil
}

// interpret returns what sources print, and the uncaught exception if any.
func interpret(t *testing.T, sources ...string) string {
	t.Helper()
	p, _, err := translate(t, sources...)
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	if _, err := eval.Run(t.Context(), p, eval.Options{Stdout: &out, Stderr: &out, Funcs: host.Funcs(driver.Process{})}); err != nil {
		out.WriteString(err.Error())
	}
	return out.String()
}

func sourcesIn(t *testing.T, dirs ...string) (names []string) {
	t.Helper()
	for _, dir := range dirs {
		found, err := filepath.Glob(filepath.Join("testdata", dir, "*.sml"))
		if len(found) == 0 {
			t.Fatalf("no programs in %s: %v", dir, err)
		}
		names = append(names, found...)
	}
	return names
}

// Each .out file is what the program prints under Poly/ML.
func TestInterpreted(t *testing.T) {
	for _, name := range sourcesIn(t, "language", "programs/meaning") {
		t.Run(filepath.Base(name), func(t *testing.T) {
			want := irtest.ReadFile(t, strings.TrimSuffix(name, ".sml")+".out")
			if diff := cmp.Diff(want, interpret(t, irtest.ReadFile(t, name))); diff != "" {
				t.Errorf("(-want +got):\n%s", diff)
			}
		})
	}
}

func TestContinuationsInterpreted(t *testing.T) {
	name := filepath.Join("testdata", "programs", "control", "continuations")
	if diff := cmp.Diff(irtest.ReadFile(t, name+".out"), interpret(t, irtest.ReadFile(t, name+".sml"))); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestLongRunningProgramsTranslate(t *testing.T) {
	for _, name := range sourcesIn(t, "programs/space", "programs/speed") {
		if _, _, err := translate(t, irtest.ReadFile(t, name)); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestOutput(t *testing.T) {
	for _, test := range []struct {
		name    string
		sources []string
		want    string
	}{
		{"empty", []string{""}, ""},
		{"files share bindings and fixities", []string{`infix & fun a & b = a ^ b`, `val () = print ("a" & "b")`}, "ab"},
		{"uncaught", []string{`exception Boom of int val () = print "a" val _ = raise Boom 1`}, "auncaught exception Boom"},
		{"predefined", []string{`val _ = 1 div 0`}, "uncaught exception Div"},
		{"standard error", []string{`TextIO.output (TextIO.stdErr, "e")`}, "e"},
		{"output waits for the end of its line or of the program", []string{`
			fun out s = TextIO.output (TextIO.stdOut, s) and err s = TextIO.output (TextIO.stdErr, s)
			val () = (out "b"; err "a"; print "c"; out "d\n"; err "e"; out "f"; raise Div)`}, "abcd\nefuncaught exception Div"},
		{"bytes", []string{`print (Int.toString (size "é") ^ "é")`}, "2é"},
		{"64 bits", []string{`print (Int.toString ~9223372036854775808 ^ Int.fmt StringCvt.HEX (valOf Int.minInt) ^ Word.toString (0w0 - 0w1))`},
			"~9223372036854775808~8000000000000000FFFFFFFFFFFFFFFF"},
		{"datatype with a free type variable", []string{`
			fun box (x : 'a) = let
				datatype t = Box of 'a
				datatype 'b u = Two of t * 'b
				fun get (Two (Box y, _)) = y
			in get (Two (Box x, 1)) end
			val () = print (box "a" ^ Int.toString (box 1))`}, "a1"},
		{"type variable shared by two bindings", []string{`
			val f = fn x : 'a => x and n = fn () => length ([] : 'a list)
			val () = print (f "a" ^ Int.toString (f (n ())))`}, "a0"},
		{"function on a flexible record at two types", []string{`
			val first = #1
			val () = print (first ("a", 1) ^ Int.toString (first (2, ())))`}, "a2"},
		{"equality declared in an abstype", []string{`
			abstype t = T of int with val one = T 1 fun same (a, b) = a = b end
			val () = print (Bool.toString (same (one, one)))`}, "true"},
		{"wide records", []string{`
			fun make x = (x, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, vector [17])
			datatype t = T of string * int * int * int * int * int * int * int * int * int * int * int * int * int * int * int * int vector
			fun whole (T all) = all
			val {1 = a, 16 = n, ...} = whole (T (make "a"))
			val () = print (a ^ Int.toString (n + #2 (make ())) ^ Bool.toString (make 1 = make 1))`}, "a18true"},
		{"recursive call through an alias", []string{`
			fun last xs = let val again = last in case xs of [x] => x | _ => again (tl xs) end
			val () = print (last ["a", "b"] ^ Int.toString (last [1, 2]))`}, "b2"},
	} {
		t.Run(test.name, func(t *testing.T) {
			if got := interpret(t, test.sources...); got != test.want {
				t.Errorf("got %q, want %q", got, test.want)
			}
		})
	}
}

// Programs compile only what they use of the Basis, so this checks all the rest.
func TestWholeBasis(t *testing.T) {
	fset := token.NewFileSet()
	files, err := basis.All(fset)
	if err != nil {
		t.Fatal(err)
	}
	decs, err := (&reader{elaborator: elab.New(nil)}).read(files)
	if err != nil {
		t.Fatal(err)
	}
	p, warnings, err := lower.Program(fset, lower.Library{}, decs)
	if err != nil {
		t.Fatal(err)
	}
	for _, w := range warnings {
		t.Errorf("%s: %s", fset.Position(w.Pos), w.Message)
	}
	if _, err := eval.Run(t.Context(), p, eval.Options{Funcs: host.Funcs(driver.Process{})}); err != nil {
		t.Error(err)
	}
}

func TestShapeOfIR(t *testing.T) {
	p, _, err := translate(t, `
		datatype t = Pair of int * real | Named of {b : char, a : word} | One of string
		val plus = op +
		fun f x = [Pair (plus (x, 1), 2.0 * 3.0)] handle Div => []`)
	if err != nil {
		t.Fatal(err)
	}
	const want = `type list['a] = Nil | Cons('a, list['a])
		type t = Pair(int, float) | Named(word, int) | One(string)
		fun f(x: int): list[t] =
			try Cons[t](Pair(x + 1, 2.0 *. 3.0), Nil[t])
			catch e => if exn.is[()](exn.Div(), e) then Nil[t] else raise[list[t]] e
			end`
	q, err := ir.Parse(token.NewFileSet(), "want.til", []byte(want))
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(ir.Print(q), ir.Print(p)); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestLargePrograms(t *testing.T) {
	repeat := func(n int, format string) string {
		var b strings.Builder
		for i := range n {
			b.WriteString(strings.NewReplacer("THIS", fmt.Sprint(i), "NEXT", fmt.Sprint(i+1)).Replace(format))
		}
		return b.String()
	}
	for name, source := range map[string]string{
		"declarations":  "val x0 = 0\n" + repeat(5000, "val SOME xNEXT = SOME (xTHIS + 1)\n") + "val n = x5000",
		"list":          "val n = length [" + repeat(149_999, "1,") + "1] div 30",
		"sequence":      "val r = ref 0 val n = (" + repeat(5000, "r := !r + 1;") + "!r)",
		"operators":     "val n = 0" + repeat(5000, " + 1"),
		"nested lets":   "val x = 0 val n = " + repeat(5000, "let val x = x + 1 in ") + "x" + repeat(5000, " end"),
		"arms":          "fun f " + repeat(5000, "THIS = NEXT | f ") + "_ = 0 val n = f 4999",
		"constructors":  "datatype t = C" + repeat(5000, " | CTHIS of int") + " val n = case C7 4993 of C => 0" + repeat(5000, " | CTHIS x => x + THIS"),
		"handlers":      repeat(5000, "exception ETHIS ") + "val n = (raise E4999) handle Div => 0" + repeat(5000, " | ETHIS => NEXT"),
		"group":         "fun " + repeat(5000, "fTHIS x = fNEXT (x + 1) and ") + "f5000 x = x val n = f0 0",
		"shared types":  "val x0 = 5000 " + repeat(60, "val xNEXT = (xTHIS, xTHIS) ") + "fun id x = x val n = " + repeat(60, "#1 (") + "id x60" + repeat(60, ")"),
		"many functors": "structure S0 = struct val n = 0 end " + repeat(1000, "functor FTHIS (val n : int) = struct val n = n + 5 end structure SNEXT = FTHIS (STHIS) ") + "open S1000",
	} {
		t.Run(name, func(t *testing.T) {
			if got := interpret(t, source, "print (Int.toString n)"); got != "5000" {
				t.Errorf("got %q, want 5000", got)
			}
		})
	}
}

func TestExponentialTypes(t *testing.T) {
	p, _, err := translate(t, "fun id x = x val () = print ("+strings.Repeat("id ", 40)+`"a")`)
	if err == nil {
		_, err = passes.Pipeline{mono.Pass(mono.Options{})}.Run(t.Context(), p)
	}
	if err != nil {
		t.Error(err)
	}
}

func BenchmarkBasis(b *testing.B) {
	for b.Loop() {
		if _, _, err := load(driver.Input{Context: b.Context(), Fset: token.NewFileSet()}); err != nil {
			b.Fatal(err)
		}
	}
}
