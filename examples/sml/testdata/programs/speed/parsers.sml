(* Backtracking parser combinators that read and evaluate arithmetic. *)
type 'a parser = string * int -> ('a * int) option
infix 1 >>=
infixr 0 ||
fun return x : 'a parser = fn (_, i) => SOME (x, i)
fun (p : 'a parser) >>= (f : 'a -> 'b parser) : 'b parser =
  fn (s, i) => case p (s, i) of NONE => NONE | SOME (x, j) => f x (s, j)
fun (p : 'a parser) || (q : 'a parser) : 'a parser =
  fn input => case p input of NONE => q input | found => found
fun satisfy ok : char parser =
  fn (s, i) => if i < size s andalso ok (String.sub (s, i)) then SOME (String.sub (s, i), i + 1) else NONE
fun many p = some p || return []
and some p = p >>= (fn x => many p >>= (fn xs => return (x :: xs)))
val spaces = many (satisfy Char.isSpace)
fun token p = p >>= (fn x => spaces >>= (fn _ => return x))
fun symbol c = token (satisfy (fn d => d = c))
fun chain (operand, operator) =
  let fun rest x = operator >>= (fn f => operand >>= (fn y => rest (f (x, y)))) || return x
  in operand >>= rest end
val prime = 10007
fun operator (c, f) = symbol c >>= (fn _ => return (fn (x, y) => f (x, y) mod prime))
val number = token (some (satisfy Char.isDigit)) >>= (return o foldl (fn (c, n) => 10 * n + ord c - ord #"0") 0)
fun sum input = chain (product, operator (#"+", op+) || operator (#"-", op-)) input
and product input = chain (atom, operator (#"*", op* )) input
and atom input = (number || symbol #"(" >>= (fn _ => sum >>= (fn x => symbol #")" >>= (fn _ => return x)))) input
fun text (0, seed) = Int.toString (seed mod 1000)
  | text (depth, seed) =
      let fun part k = text (depth - 1, (seed * 75 + k) mod 65537)
      in concat ["(", part 1, " + ", part 2, ") * ", part 3, " - ", part 4] end
val texts = Vector.tabulate (8, fn i => text (5, i))
fun round i = case sum (Vector.sub (texts, i mod 8), 0) of SOME (n, _) => n | NONE => raise Fail "no parse"
fun batch b = foldl op+ 0 (List.tabulate (250, fn i => round (b + i)))
val batches = 10
val () = app (fn n => print (Int.toString n ^ "\n")) (List.tabulate (batches, batch))
