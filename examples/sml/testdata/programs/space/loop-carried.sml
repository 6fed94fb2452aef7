(* Persistent structures that loops carry: a heap, a tree that nested loops update, and a list that only grows. *)
fun show n = print (Int.toString n ^ "\n")
fun random seed = (seed * 1103515245 + 12345) mod 2147483648

datatype heap = Empty | Node of int * heap * heap
fun merge (Empty, h) = h
  | merge (h, Empty) = h
  | merge (a as Node (x, l, r), b as Node (y, m, s)) =
      if x <= y then Node (x, merge (r, b), l) else Node (y, merge (s, a), m)
fun events (0, _, _, now) = now
  | events (n, seed, h, now) =
      case merge (Node (now + seed mod 1000, Empty, Empty), h) of
        Node (x, l, r) => if n mod 500 = 0 then events (n - 1, random seed, Node (x, l, r), now)
                          else events (n - 1, random seed, merge (l, r), x)
      | Empty => now
val () = show (events (1000000, 1, Empty, 0))

datatype tree = Leaf | Fork of tree * int * int * tree
fun bump (Leaf, k) = Fork (Leaf, k, 1, Leaf)
  | bump (Fork (l, x, n, r), k) =
      if k < x then Fork (bump (l, k), x, n, r)
      else if k > x then Fork (l, x, n, bump (r, k))
      else Fork (l, x, n + 1, r)
fun weigh Leaf = 0
  | weigh (Fork (l, x, n, r)) = (weigh l + x * n + weigh r) mod 100000007
fun batch (0, _, t) = t
  | batch (n, seed, t) = batch (n - 1, random seed, bump (t, seed div 7 mod 5000))
fun batches (0, t) = t
  | batches (n, t) = batches (n - 1, batch (if n mod 2 = 0 then 10000 else 100, n, t))
val () = show (weigh (batches (200, Leaf)))

fun grow (0, xs) = length xs
  | grow (n, xs) = grow (n - 1, if n mod 100 = 1 then tl xs else n :: xs)
val () = show (grow (5000000, []))
