(* Short lists whose dead cells would each hold a large string or array. *)
fun show n = print (Int.toString n ^ "\n")
val text = CharVector.tabulate (1000000, fn _ => #"a")
fun strings (0, xs, total) = total + length xs
  | strings (n, xs, total) = strings (n - 1, (text ^ Int.toString n) :: tl xs, total + size (hd xs) mod 1000)
fun cells NONE = 0
  | cells (SOME a) = Array.length a
fun arrays (0, xs, total) = total + length xs
  | arrays (n, xs, total) = arrays (n - 1, SOME (Array.array (100000, n)) :: tl xs, total + cells (hd xs))
val () = show (strings (1000, ["", ""], 0))
val () = show (arrays (1000, [NONE, NONE], 0))
