(* What callcc and throw mean, beside exceptions, state and the top level. *)
val callcc = SMLofNJ.Cont.callcc
val throw = SMLofNJ.Cont.throw
fun say n = print (Int.toString n ^ "\n")

val () = say (callcc (fn k => throw k 1 handle _ => 2))

fun product xs = callcc (fn k => foldl (fn (0, _) => throw k 0 | (x, p) => x * p) 1 xs)
val () = app (say o product) [[1, 2, 3, 4], [5, 0, 6]]

(* A continuation brings its exception handlers back with it. *)
exception Again of int
val () =
  let
    val saved : int SMLofNJ.Cont.cont option ref = ref NONE
    val n = (let val x = callcc (fn k => (saved := SOME k; 0)) in raise Again x end) handle Again x => x + 1
  in
    say n;
    if n < 3 then throw (valOf (!saved)) n handle Again _ => say ~1 else ()
  end

(* Entering map again must leave its earlier results as they were. *)
val () =
  let
    val saved = ref [] : int SMLofNJ.Cont.cont list ref
    val results = ref [] : int list list ref
    val xs = map (fn x => callcc (fn k => (if length (!results) = 0 then saved := k :: !saved else (); x))) [1, 2, 3]
  in
    results := xs :: !results;
    case !saved of
      k :: rest => (saved := rest; throw k (10 * length (!results)))
    | [] => app (fn xs => print (String.concatWith "," (map Int.toString xs) ^ "\n")) (rev (!results))
  end

(* Each run of a declaration has variables of its own. *)
val again : int SMLofNJ.Cont.cont option ref = ref NONE
val closures : (unit -> int) list ref = ref []
val round = callcc (fn k => (again := SOME k; 1))
fun which () = round
val () = closures := which :: !closures
val () = if round < 3 then throw (valOf (!again)) (round + 1) else ()
val () = app (fn f => say (f ())) (!closures)
