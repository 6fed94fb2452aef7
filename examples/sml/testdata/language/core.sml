(* The core language, (* with a nested comment, *) one feature after another. *)
fun say parts = print (String.concatWith " " parts ^ "\n")
val int = Int.toString and bool = Bool.toString
fun noisy n = (print (int n ^ ";"); n)

(* Constants. *)
val () = say [int 0x1F, int ~0x10, int 007, Word.toString 0w255, Word.toString 0wxAb, Real.toString ~1.5e~2, Real.toString 2E3]
val () = say [String.toString "\a\b\t\n\v\f\r\"\\\^A\065\u0042\255 gap\
              \ped", str #"x", int (ord #"\n")]

(* Records are evaluated as written and stored by label. *)
val r = {z = noisy 1, a = noisy 2, 10 = noisy 3, 9 = noisy 4}
val () = say [int (#z r), int (#a r), int (#10 r), int (#9 r), bool ({2 = "b", 1 = "a"} = ("a", "b")), bool ({} = ())]
fun norm {x, y = why : int, z as (_, w)} = x + why + w + #1 z
val () = say [int (norm {z = (1, 2), y = 3, x = 4})]
val () = let fun age {age, ...} = age in say [int (age {name = "n", age = 7})] end
val () = say (map #name [{name = "a", n = 1}, {name = "b", n = 2}])
val {1 = only} = {1 = "only"}
val () = say [only]

(* Overloading, and its default. *)
fun double x = x + x;
val half = fn x => x / 2.0
fun bigger (a, b) = a > b andalso a <> "";
val () = say [int (double 4), Real.toString (half (~ (abs ~3.0))), bool (bigger ("b", "a")), Word.toString (0w7 div 0w2 * 0w5)]
val () = say [bool (real (noisy 1) > real (noisy 2)), bool (int (noisy 3) >= int (noisy 4)), bool (#"a" < #"b")]

(* Fixity. *)
infixr 5 ++
infix 6 --
fun xs ++ ys = xs @ ys
fun (a -- b) c = a - b - c
val () = say (["a"] ++ ["b"] ++ op ++ (["c"], ["d"]) @ [int ((10 -- 1) 2)])
val () = let nonfix + infix 9 - in say [int (+ (1, 2)), int (2 * 5 - 1)] end
local infix 1 hidden fun a hidden b = a + b in infix 1 shown fun a shown b = a hidden b end
val hidden = 1 shown 2
val () = say [int hidden, int (2 * 5 - 1)]

(* Constructors as functions, and their arguments as wholes. *)
datatype 'a tree = Leaf | Node of 'a tree * 'a * 'a tree | Named of {name : string, tree : 'a tree} | Unit of unit
fun items Leaf = []
  | items (Node (parts as (_, x, _))) = items (#1 parts) @ x :: items (#3 parts)
  | items (Named fields) = items (#tree fields)
  | items (Unit ()) = []
val triple = (Unit (), "t", Leaf)
val () = say (items (Named {tree = Node (Node triple, "u", hd (map Node [triple])), name = "n"}))
val () = say [int (length (foldr op :: [] (map SOME [1, 2]))), int (! (hd (map ref [5])))]

(* Equality. *)
fun member (x : ''a) = List.exists (fn y => x = y)
val cell = ref (fn x : int => x)
val () = say (map bool [member (Node triple) [Leaf, Node triple], member cell [ref (!cell)], member cell [cell], [1] <> [1, 2]])

(* Polymorphism through patterns. *)
val (id, nothing, count) = (fn x => x, [], 3)
val SOME twice = SOME (fn f => f o f)
val again = (twice, 0)
val counter = ref 1
val (ref early, same) = (counter, fn x => x)
val () = counter := 2
val () = say (id "p" :: nothing @ map int (id count :: twice double 1 :: same early :: nothing) @ [#1 again (fn s => s ^ s) "q"])
val () = (let val (SOME _, f) = (NONE, fn x => x) in say [f "matched"] end) handle Bind => say ["Bind"]
val rec fact = fn 0 => 1 | n => n * fact (n - 1)
val x = 1
val x = 2 and y = x
val () = say [int (fact 5), int x, int y]

(* Explicit type variables. *)
fun 'a box (x : 'a) = let exception Box of 'a val y : 'a = x in (raise Box y) handle Box z => z end
val () = say [box "boxed", int (box 8)]

(* Exceptions are generative, and may have aliases. *)
fun make () = let exception E in (E, fn E => "mine" | _ => "other") end
val (e1, is1) = make () and (e2, _) = make ()
exception Old of int * string
exception New = Old
val () = say [is1 e1, is1 e2, (raise New (1, "alias")) handle Old (0, _) => "zero" | Old (_, s) => s, exnName (Old (2, ""))]
val () = say [((raise Old (1, "")) handle Old (0, _) => "inner") handle New _ => "outer", (fn 1 => "one") 2 handle Match => "Match"]
val () = say [(fn Fail why => why | _ => "") (hd (map Fail ["why"]))]

(* Types. *)
datatype exp = Num of int | Sum of terms withtype terms = exp list
fun value (Num n) = n | value (Sum (ts : terms)) = foldl op + 0 (map value ts)
datatype copy = datatype exp
abstype set = Set of int list with
  val empty = Set []
  fun add (n, Set ns) = Set (n :: ns)
  fun total (Set ns) = value (Sum (map Num ns) : copy)
end
val () = say [int (total (add (1, add (2, empty))))]

(* Control. *)
val i = ref 0
val () = while !i < 3 do (noisy (!i); i := !i + 1)
fun curried 0 0 = "both" | curried _ 0 = "second" | curried _ _ = "neither"
val () = say [curried 0 0, curried 1 0, curried 0 1, bool (false andalso raise Div), bool (true orelse false andalso false)]
val () = say [case (noisy 1, "s", #"c", 0w1) of (0, _, _, _) => "" | (_, "s", #"c", 0w1) => "all" | _ => ""];
6 * 7;
val () = say [int it];
