(* Structures, signatures and functors. *)
fun say parts = print (String.concatWith " " parts ^ "\n")
val int = Int.toString

signature ORDER = sig type t val compare : t * t -> order end
signature SHOW = sig type t val show : t -> string end
signature KEY = sig include ORDER val show : t -> string end
signature SET = sig
  structure Key : KEY
  type set
  exception Missing of Key.t
  val empty : set
  val add : Key.t * set -> set
  val need : Key.t * set -> unit
  val list : set -> Key.t list
end

functor Set (Key : KEY) :> SET where type Key.t = Key.t = struct
  structure Key = Key
  datatype set = Empty | Node of set * Key.t * set
  exception Missing of Key.t
  val () = say ["applied"]
  val empty = Empty
  fun add (k, Empty) = Node (Empty, k, Empty)
    | add (k, s as Node (l, x, r)) =
        case Key.compare (k, x) of LESS => Node (add (k, l), x, r) | GREATER => Node (l, x, add (k, r)) | EQUAL => s
  fun list Empty = [] | list (Node (l, x, r)) = list l @ x :: list r
  fun need (k, s) = if List.exists (fn x => Key.compare (k, x) = EQUAL) (list s) then () else raise Missing k
end

(* The functor keeps the meaning that its names had. *)
fun say parts = print ("> " ^ String.concatWith " " parts ^ "\n")
signature KEY = sig end

structure IntKey = struct open Int type t = int val show = toString end
structure A = Set (IntKey) and B = Set (IntKey)
structure Words = Set (type t = string val compare = String.compare fun show s = s)
val () = say (map A.Key.show (A.list (foldl A.add A.empty [3, 1, 2, 3])) @ Words.list (foldl Words.add Words.empty ["b", "a"]))
val () = A.need (5, A.empty) handle B.Missing _ => say ["B"] | A.Missing k => say ["A", int k]

functor Largest (structure O : ORDER structure S : SHOW sharing type O.t = S.t) = struct
  fun show (a, b) = S.show (if O.compare (a, b) = LESS then b else a)
end
functor Same (structure X : SET structure Y : SET sharing X = Y) = struct val both = Y.list X.empty end
structure L = Largest (structure O = IntKey structure S = IntKey)
structure S = Same (structure X = A structure Y = A)
val () = say [L.show (4, 9), int (length S.both)]

(* A signature may narrow a type, and hide that a name is a constructor. *)
structure Narrow :> sig
  eqtype 'a pair
  type wrapped
  type action
  datatype shape = Dot | Line of int pair
  val pair : 'a * 'a -> 'a pair
  val first : 'a pair -> 'a
  val id : int -> int
  val Wrap : int * int -> wrapped
  val unwrap : wrapped -> int
  val Oops : exn
  val negate : action
  val run : action -> int
end = struct
  type 'a pair = 'a * 'a
  datatype wrapped = Wrap of int * int
  type action = int -> int
  datatype shape = Dot | Line of int * int
  exception Oops
  fun pair p = p
  fun first (a, _) = a
  fun id x = x
  fun unwrap (Wrap (a, b)) = a + b
  val negate = Int.~
  fun run f = f 1
end
local open Narrow in
  val line = Line (pair (6, 7))
  val () = say [case line of Line p => int (first p) | Dot => "", int (id (unwrap (Wrap (1, 2)))), int (run negate)]
  val () = say [Bool.toString (pair ("a", "b") = pair ("a", "b")), exnName Oops, (fn Oops => Oops) "a variable"]
end

(* Transparent ascription keeps types and drops the rest. *)
val secret = "outer"
structure Seen : sig type t val x : t structure In : sig datatype d = datatype order end end =
  let val hidden = 40 in struct type t = int val secret = "inner" val x = hidden structure In = struct datatype d = datatype order end end end
open Seen
val () = say [int (x + 2), secret, case In.LESS of LESS => "less" | _ => ""]

(* A sealed type is its representation at run time, with or without parameters. *)
structure Stack :> sig type 'a t val empty : 'a t val push : 'a * 'a t -> 'a t val top : 'a t -> 'a end = struct
  type 'a t = 'a list
  val empty = [] and push = op :: and top = hd
end
val () = say [Stack.top (Stack.push ("s", Stack.empty)), int (Stack.top (Stack.push (1, Stack.empty)))]
