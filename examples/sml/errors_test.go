package main

import (
	"errors"
	"go/token"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/tilia-ir/tilia/examples/sml/internal/syntax"
	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
)

// Each paragraph of the file is a program of one line, and then its messages.
func TestMessages(t *testing.T) {
	for paragraph := range strings.SplitSeq(strings.TrimSpace(irtest.ReadFile(t, "testdata/messages.txt")), "\n\n") {
		lines := strings.Split(paragraph, "\n")
		_, got, err := translate(t, lines[0])
		if err != nil {
			got = []string{err.Error()}
		}
		if diff := cmp.Diff(lines[1:], got); diff != "" {
			t.Errorf("%s (-want +got):\n%s", lines[0], diff)
		}
	}
}

func TestErrorInLaterFile(t *testing.T) {
	_, _, err := translate(t, "val x = 1", "(* one\n   two *)\nval y = z")
	if want := "b.sml:3:9: variable or constructor z is not declared"; err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestDeepNesting(t *testing.T) {
	for _, source := range [][2]string{
		{"val x = ", "("}, {"val x = ", "1 :: "}, {"val x = 1", " + 1"}, {"val x = f", " 1"}, {"val ", "["}, {"type t = ", "int -> "},
		{"type t = int", " list"}, {"", "local "}, {"", "structure S = struct "}, {"signature S = ", "sig include "},
	} {
		_, _, err := translate(t, source[0]+strings.Repeat(source[1], 30_000))
		if err == nil || !strings.HasSuffix(err.Error(), "the program is nested deeper than the limit of 25000") {
			t.Errorf("%s%s...: got %v", source[0], source[1], err)
		}
	}
}

// Phrases that nest to the left are as deep as their first part, whose parser has long returned.
func TestDeepChains(t *testing.T) {
	for _, chain := range [][3]string{
		{"val x = ", "f", " 1"}, {"val x = ", "1", " + 1"}, {"val x = ", "1", " : int"},
		{"val ", "x", " : int"}, {"type t = ", "int", " list"},
	} {
		_, _, err := translate(t, chain[0]+"(("+chain[1]+strings.Repeat(strings.Repeat(chain[2], 10_000)+")", 3))
		if err == nil || !strings.HasSuffix(err.Error(), "the program is nested deeper than the limit of 25000") {
			t.Errorf("%v: got %v", chain, err)
		}
	}
	if _, _, err := translate(t, "fun on x k = k x val x = "+strings.Repeat("on 1 (fn x => ", 10_000)+"x"+strings.Repeat(")", 10_000)); err != nil {
		t.Errorf("a last argument is one level down, but got %v", err)
	}
}

func TestDoublingTypes(t *testing.T) {
	_, _, err := translate(t, "fun f x = (x, x)"+strings.Repeat("\nval f = fn x => f (f x)", 40))
	if want := ":5: type too large: it has more than the limit of 100000 parts"; err == nil || !strings.HasSuffix(err.Error(), want) {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestDoublingModules(t *testing.T) {
	padding := strings.Repeat(";", 10_000) // reaches the limit with little work
	for name, source := range map[string]string{
		"F": "functor F () = struct " + padding + " end" + strings.Repeat("\nfunctor F () = struct structure A = F () and B = F () end", 40),
		"S": "signature S = sig " + padding + " end" + strings.Repeat("\nsignature S = sig structure A : S and B : S end", 40),
	} {
		_, _, err := translate(t, source)
		want := name + " is too large: the uses of functors and signatures come to more than the limit of 10000000 tokens"
		if err == nil || !strings.HasPrefix(err.Error(), "a.sml:10:") || !strings.HasSuffix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// A damaged program gives an error with a position, or else well-formed IR.
func TestDamagedPrograms(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, name := range []string{"testdata/language/core.sml", "testdata/language/modules.sml"} {
		tokens, err := syntax.Lex(token.NewFileSet(), name, []byte(irtest.ReadFile(t, name)), syntax.Standard)
		if err != nil {
			t.Fatal(err)
		}
		for range 100 {
			damaged, i := slices.Clone(tokens), r.IntN(len(tokens))
			for try := 0; try == 0 || try < 50 && damaged[i].Kind != tokens[i].Kind; try++ {
				damaged[i] = tokens[r.IntN(len(tokens))]
			}
			var source strings.Builder
			for _, token := range damaged {
				source.WriteString(token.Text + " ")
			}
			if _, _, err := translate(t, source.String()); err != nil {
				if fault, ok := errors.AsType[*ir.Error](err); !ok || fault.Pos.Filename != "a.sml" {
					t.Errorf("%s with %s for token %d: %v", name, damaged[i], i, err)
				}
			}
		}
	}
}
