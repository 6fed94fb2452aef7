(* Symbolic differentiation, with constructors that simplify as they build. *)
datatype expr = Num of int | Var of string | Add of expr * expr | Mul of expr * expr | Pow of expr * int
fun add (Num a, Num b) = Num (a + b)
  | add (Num 0, e) = e
  | add (e, Num 0) = e
  | add (e, n as Num _) = add (n, e)
  | add (Add (a, b), c) = add (a, add (b, c))
  | add (a, b) = Add (a, b)
fun mul (Num a, Num b) = Num (a * b)
  | mul (Num 0, _) = Num 0
  | mul (Num 1, e) = e
  | mul (e, n as Num _) = mul (n, e)
  | mul (Num a, Mul (Num b, e)) = mul (Num (a * b), e)
  | mul (a, b) = if a = b then Pow (a, 2) else Mul (a, b)
fun pow (_, 0) = Num 1
  | pow (e, 1) = e
  | pow (e, n) = Pow (e, n)
fun derive _ (Num _) = Num 0
  | derive x (Var y) = Num (if x = y then 1 else 0)
  | derive x (Add (a, b)) = add (derive x a, derive x b)
  | derive x (Mul (a, b)) = add (mul (derive x a, b), mul (a, derive x b))
  | derive x (Pow (e, n)) = mul (mul (Num n, pow (e, n - 1)), derive x e)
val prime = 10007
fun value _ (Num n) = n mod prime
  | value env (Var x) = #2 (valOf (List.find (fn (y, _) => x = y) env))
  | value env (Add (a, b)) = (value env a + value env b) mod prime
  | value env (Mul (a, b)) = value env a * value env b mod prime
  | value env (Pow (e, n)) =
      let val v = value env e
          fun power 0 = 1
            | power k = v * power (k - 1) mod prime
      in power n end
fun formula k =
  let val x = Var "x" and y = Var "y"
  in Mul (Pow (Add (Mul (x, y), Num k), 4), Mul (Add (Pow (x, 3), y), Pow (Add (x, Mul (y, y)), 3))) end
fun round i =
  value [("x", i mod 100), ("y", 7)]
    (foldl (fn (x, e) => derive x e) (formula (i mod 5 + 1)) ["x", "y", "x", "y", "x", "y"])
fun batch b = foldl op+ 0 (List.tabulate (500, fn i => round (b + i)))
val batches = 10
val () = app (fn n => print (Int.toString n ^ "\n")) (List.tabulate (batches, batch))
