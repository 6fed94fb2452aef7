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

func TestTrials(t *testing.T) { fronttest.Trials(t, frontEnd) }

var seeds = []string{
	`(* a (* b *) *) val x = (0w1, 0wx1F, ~0x2, 1.5e~3, #"a", "\t\065\u0041\^A\ \") val _ = print (#6 x)`,
	`datatype 'a t = L | N of 'a t * 'a withtype u = int fun n L = 0 | n (N (l, _)) = 1 + n l val _ = print (Int.toString (n (N (L, ()))))`,
	`infixr 5 ++ fun [] ++ ys = ys | (x :: xs) ++ ys = x :: xs ++ ys val _ = app print (["a"] ++ map str [#"b"])`,
	`exception E of string val r = ref 2 val _ = (while !r > 0 do r := !r - 1; raise E "e") handle E s => print s | Div => ()`,
	`fun f {a, b = c as (d, _), ...} : int = a + d val _ = case f {a = 1, b = (2, 3), e = ()} of 3 => print "y" | _ => ()`,
	`signature S = sig eqtype t val x : t end functor F (A : S) :> S where type t = A.t = struct open A end
		structure B = F (type t = bool val x = true andalso false) val _ = B.x orelse B.x = B.x`,
	`local val rec f = fn 0 => 1 | n => n * f (n - 1) in abstype a = A with val y = let val op+ = f in op+ 3 end end end`,
	`structure A = struct datatype t = T of int | U type 'a p = 'a * t exception X of t structure B = struct val b = T 1 end end
		signature S = sig type 'a p datatype t = T of int | U exception X of t structure B : sig val b : t end end
		structure C : S = A datatype u = datatype C.t exception Y = C.X val _ = (raise Y C.B.b) handle A.X (T n) => print (Int.toString n)`,
	`signature P = sig type t type u val f : t -> u end signature Q = sig include P structure R : P sharing type t = R.t end
		functor G (structure X : Q val n : int) = let open X in struct fun g x = (f x, R.f x, n) end end
		structure I = struct type t = int type u = real fun f _ = 1.0 + 2.0 end structure H = G (structure X = struct open I structure R = I end val n = 1)`,
	`fun ''a has (x : ''a, []) = false | has (x, y :: ys) = x = y orelse has (x, ys) val (a, [b], {c = ref d}) = (1, ["b"], {c = ref #"d"})
		fun 'b mk (x : 'b) = let exception L of 'b datatype v = V of 'b in (raise L x) handle L y => (case V y of V z => z) end
		val _ = if has ((a, b), [(1, mk "b")]) then print (str d) else ()`,
}

// smallBasis stands in for the Basis, which would take nearly all of the fuzzer's time.
const smallBasis = `infix 7 * infix 6 + - ^ infixr 5 :: infix 4 = > infix 3 :=
structure Int = struct val op + = _prim "int.add" : int * int -> int val toString = _prim "int.show" : int -> string end
structure Real = struct val op + = _prim "float.add" : real * real -> real end
_overload + : 'a * 'a -> 'a as Int.+ and Real.+
val op - = _prim "int.sub" : int * int -> int
val op * = _prim "int.mul" : int * int -> int
val op > = _prim "int.gt" : int * int -> bool
val op ^ = _prim "string.concat" : string * string -> string
val ! = _prim "ref.get" : 'a ref -> 'a
val op := = _prim "ref.set" : 'a ref * 'a -> unit
val print = _prim "io.print" : string -> unit
val str = _prim "string.of_byte" : char -> string
fun map f [] = [] | map f (x :: xs) = f x :: map f xs
fun app f [] = () | app f (x :: xs) = (f x : unit; app f xs)`

func FuzzSML(f *testing.F) {
	small := frontEnd
	small.Load = prelude(func(fset *token.FileSet, _ [][]syntax.Token) ([][]syntax.Token, error) {
		tokens, err := syntax.Lex(fset, "basis.sml", []byte(smallBasis), syntax.Basis)
		return [][]syntax.Token{tokens}, err
	}).load
	fronttest.Fuzz(f, small, seeds...)
}

// With nothing to elaborate, this target tries far more texts than FuzzSML.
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
