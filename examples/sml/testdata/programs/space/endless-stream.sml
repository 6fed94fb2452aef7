(* Streams that are consumed as they are made: one of closures, and one that remembers. *)
fun show n = print (Int.toString n ^ "\n")
datatype stream = Next of int * (unit -> stream)
fun from n = Next (n, fn () => from (n + 1))
fun mapStream f (Next (x, rest)) = Next (f x, fn () => mapStream f (rest ()))
fun total (0, _, sum) = sum
  | total (n, Next (x, rest), sum) = total (n - 1, rest (), (sum + x) mod 100000007)
val () = show (total (5000000, mapStream (fn x => 3 * x) (from 1), 0))

datatype memo = Memo of int * state ref
and state = Later of unit -> memo | Done of memo
fun force cell = case !cell of Done m => m | Later f => let val m = f () in cell := Done m; m end
fun count n = Memo (n, ref (Later (fn () => count (n + 1))))
fun add (0, _, sum) = sum
  | add (n, Memo (x, rest), sum) = add (n - 1, force rest, (sum + x) mod 100000007)
val () = show (add (3000000, count 1, 0))
