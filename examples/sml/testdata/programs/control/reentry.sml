(* A second return from the function given to tabulate or map leaves the first result alone. *)
open SMLofNJ.Cont

fun twice (name, build, show, spoil) =
  let
    val saved = ref NONE and first = ref NONE
    fun element 1 = callcc (fn k => (saved := SOME k; 1))
      | element i = if isSome (!first) then i + 5 else i
    val result = build element
  in
    case !first of
      NONE => (first := SOME result; spoil result; throw (valOf (!saved)) 9)
    | SOME earlier => print (name ^ " " ^ show earlier ^ " " ^ show result ^ "\n")
  end

fun digits fold s = fold (fn (n, text) => text ^ Int.toString n) "" s
fun digit n = chr (48 + n)
fun vectors (name, build) = twice (name, build, digits Vector.foldl, ignore)
fun strings (name, build) = twice (name, fn f => build (digit o f), fn s => s, ignore)
fun number c = ord c - 48
val indices = vector [0, 1, 2]

val () = vectors ("Vector.tabulate", fn f => Vector.tabulate (3, f))
val () = vectors ("Vector.map", fn f => Vector.map f indices)
val () = vectors ("VectorSlice.mapi", fn f => VectorSlice.mapi (f o #1) (VectorSlice.full indices))
val () = strings ("CharVector.tabulate", fn f => CharVector.tabulate (3, f))
val () = strings ("String.map", fn f => String.map (f o number) "012")
val () = strings ("String.translate", fn f => String.translate (str o f o number) "012")
val () = twice ("List.tabulate", fn f => List.tabulate (3, f), digits foldl, ignore)
val () = twice ("Array.tabulate", fn f => Array.tabulate (3, f), digits Array.foldl, fn a => Array.update (a, 0, 4))
val () = twice ("Array2.tabulate", fn f => Array2.tabulate Array2.ColMajor (3, 1, f o #1), digits (Array2.fold Array2.RowMajor), ignore)
