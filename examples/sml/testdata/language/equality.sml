(* Vectors are equal by their elements, wherever they are; arrays and refs by identity. *)
fun say tests = print (concat (map (fn true => "T" | false => "F") tests) ^ "\n")
fun v n = Vector.tabulate (n, fn i => i)

val () = say [v 3 = v 3, v 3 = v 2, v 0 = vector [], v 2 <> vector [0, 2], vector [v 1, v 2] = vector [v 1, v 2]]
val () = say [(1, v 2) = (1, v 2), {a = v 1, b = "x"} = {a = v 1, b = "y"}, [SOME (v 2)] = [SOME (v 2)], [v 1] = []]
val () = let val r = ref (v 1) and a = Array.array (1, 0)
         in say [ref (v 1) = r, vector [r] = vector [r], vector [a] = vector [a], vector [a] = vector [Array.array (1, 0)]] end

datatype 'a rose = Leaf | Node of 'a * 'a forest and 'a forest = Trees of 'a rose vector
fun rose 0 = Leaf
  | rose n = Node (n, Trees (vector [rose (n - 1), Leaf]))
val () = say [rose 3 = rose 3, rose 3 = rose 2, Node (v 1, Trees (vector [])) = Node (v 1, Trees (vector []))]

fun member (_, []) = false
  | member (x, y :: rest) = x = y orelse member (x, rest)
fun twice x = member ([x], [[], [x]])
val same = fn (a, b) => let fun test () = (a, 1) = (b, 1) in test () end
val (differ, _) = (fn (a, b) => a <> b, ())
val () = say [member (v 2, [v 1, v 2]), member (1, [2]), twice (v 2), same (v 1, v 1), same ("a", "b"), differ (v 1, v 1)]

fun wrapped (x : ''a, y) = let fun both a = vector [a, a] in both x = both y end
val () = say [wrapped (1, 1), wrapped (v 1, v 2), wrapped (v 2, v 2)]

structure Set :> sig eqtype 'a set val single : 'a -> 'a set end = struct
  type 'a set = 'a vector
  fun single x = vector [x]
end
functor Finder (eqtype t) = struct fun has (x : t) xs = member (x, xs) end
structure F = Finder (type t = int Set.set)
val () = say [Set.single 1 = Set.single 1, F.has (Set.single 2) [Set.single 1], F.has (Set.single 1) [Set.single 1]]
val () = say [List.tabulate (2000, fn _ => v 1) = List.tabulate (2000, fn _ => v 1)]
