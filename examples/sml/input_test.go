package main

import (
	"errors"
	"go/token"
	"testing"

	"github.com/tilia-ir/tilia/examples/sml/internal/parser"
	"github.com/tilia-ir/tilia/examples/sml/internal/syntax"
	"github.com/tilia-ir/tilia/internal/fronttest"
)

func TestOrdinaryFiles(t *testing.T) {
	fronttest.Ordinary(t, frontEnd, fronttest.Language{Comment: "(* TEXT *)", Print: `val _ = print "TEXT\n"`, Undefined: "val x = nowhere"})
}

var seeds = []string{
	`(* a (* b *) *) val x = (0w1, 0wx1F, ~0x2, 1.5e~3, #"a", "\t\065\u0041\^A\ \") val _ = print (#6 x)`,
	`datatype 'a t = L | N of 'a t * 'a withtype u = int fun n L = 0 | n (N (l, _)) = 1 + n l val _ = print (Int.toString (n (N (L, ()))))`,
	`infixr 5 ++ fun [] ++ ys = ys | (x :: xs) ++ ys = x :: xs ++ ys val _ = app print (["a"] ++ map str [#"b"])`,
	`exception E of string val r = ref 2 val _ = (while !r > 0 do r := !r - 1; raise E "e") handle E s => print s | Div => ()`,
	`fun f {a, b = c as (d, _), ...} : int = a + d val _ = case f {a = 1, b = (2, 3), e = ()} of 3 => print "y" | _ => ()`,
	`signature S = sig eqtype t val x : t end functor F (A : S) :> S where type t = A.t = struct open A end
		structure B = F (type t = bool val x = true andalso false) val _ = B.x orelse B.x = B.x`,
	`local val rec f = fn 0 => 1 | n => n * f (n - 1) in abstype a = A with val y = let val op+ = f in op+ 3 end end end`,
}

func FuzzSML(f *testing.F) { fronttest.Fuzz(f, frontEnd, seeds...) }

// Without the Basis to elaborate, this target tries far more texts than FuzzSML.
func FuzzParse(f *testing.F) {
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, src []byte) {
		fset := token.NewFileSet()
		tokens, err := syntax.Lex(fset, "t.sml", src, syntax.Standard)
		if err == nil {
			_, err = new(parser.Parser).File(tokens)
		}
		if fault, ok := errors.AsType[*syntax.Error](err); err != nil && (!ok || fset.File(fault.Pos) == nil) {
			t.Errorf("an error without a place: %v", err)
		}
	})
}
