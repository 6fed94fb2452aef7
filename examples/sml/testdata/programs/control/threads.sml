(* Ten cooperative threads that switch ten million times in all. *)
val callcc = SMLofNJ.Cont.callcc
val throw = SMLofNJ.Cont.throw

val front : unit SMLofNJ.Cont.cont list ref = ref []
val back : unit SMLofNJ.Cont.cont list ref = ref []
fun enqueue k = back := k :: !back
fun dispatch () : unit =
  case !front of
    k :: rest => (front := rest; throw k ())
  | [] => (front := rev (!back); back := []; dispatch ())

fun yield () = callcc (fn k => (enqueue k; dispatch ()))
fun fork thread = callcc (fn k => (enqueue k; thread (); dispatch ()))

val total = ref 0
val running = ref 0
fun work (id, 0) = running := !running - 1
  | work (id, n) = (total := (!total * 3 + id) mod 1000003; yield (); work (id, n - 1))
fun start 0 = ()
  | start id = (running := !running + 1; fork (fn () => work (id, 1000000)); start (id - 1))
fun wait () = if !running = 0 then () else (yield (); wait ())

val () = (start 10; wait (); print (Int.toString (!total) ^ "\n"))
