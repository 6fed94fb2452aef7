(* A tree walk turned inside out by callcc, for five million items. *)
val callcc = SMLofNJ.Cont.callcc
val throw = SMLofNJ.Cont.throw

datatype tree = Leaf | Node of tree * int * tree

fun build (low, high) =
  if low > high then Leaf
  else let val middle = (low + high) div 2 in Node (build (low, middle - 1), middle, build (middle + 1, high)) end

fun walk f Leaf = ()
  | walk f (Node (left, x, right)) = (walk f left; f x; walk f right)

fun generator (produce : (int -> unit) -> unit) : unit -> int option =
  let
    val consumer : int option SMLofNJ.Cont.cont option ref = ref NONE
    val producer : unit SMLofNJ.Cont.cont option ref = ref NONE
    fun yield x = callcc (fn k => (producer := SOME k; throw (valOf (!consumer)) (SOME x)))
  in
    fn () => callcc (fn k =>
      (consumer := SOME k;
       case !producer of
         SOME p => throw p ()
       | NONE => (produce yield; throw (valOf (!consumer)) NONE)))
  end

fun sum (next, total) = case next () of NONE => total | SOME x => sum (next, (total + x) mod 1000003)

val tree = build (1, 10000)
fun rounds (0, total) = total
  | rounds (n, total) = rounds (n - 1, sum (generator (fn yield => walk yield tree), total))

val () = print (Int.toString (rounds (500, 0)) ^ "\n")
