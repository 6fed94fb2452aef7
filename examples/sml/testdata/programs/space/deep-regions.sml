(* Recursion a million deep, with a short list in each frame that lives across the call. *)
fun show n = print (Int.toString n ^ "\n")
fun upto (a, b) = if a > b then [] else a :: upto (a + 1, b)
fun sum ([], total) = total
  | sum (x :: xs, total) = sum (xs, (total + x) mod 100000007)
fun nest (0, _) = 0
  | nest (n, width) = let val xs = upto (n, n + width - 1) in sum (xs, nest (n - 1, width)) end
val () = show (nest (1000000, 1))
val () = show (nest (1000000, 3))
val () = show (nest (100000, 12))
