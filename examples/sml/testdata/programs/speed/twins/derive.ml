type expr = Num of int | Var of string | Add of expr * expr | Mul of expr * expr | Pow of expr * int
let rec equal a b = match a, b with
  | Num m, Num n -> m = n
  | Var x, Var y -> String.equal x y
  | Add (a, b), Add (c, d) | Mul (a, b), Mul (c, d) -> equal a c && equal b d
  | Pow (a, m), Pow (b, n) -> equal a b && m = n
  | _ -> false
let rec add a b = match a, b with
  | Num m, Num n -> Num (m + n)
  | Num 0, e | e, Num 0 -> e
  | _, Num _ -> add b a
  | Add (x, y), _ -> add x (add y b)
  | _ -> Add (a, b)
let rec mul a b = match a, b with
  | Num m, Num n -> Num (m * n)
  | Num 0, _ -> Num 0
  | Num 1, _ -> b
  | _, Num _ -> mul b a
  | Num m, Mul (Num n, e) -> mul (Num (m * n)) e
  | _ -> if equal a b then Pow (a, 2) else Mul (a, b)
let pow e = function 0 -> Num 1 | 1 -> e | n -> Pow (e, n)
let rec derive x = function
  | Num _ -> Num 0
  | Var y -> Num (if String.equal x y then 1 else 0)
  | Add (a, b) -> add (derive x a) (derive x b)
  | Mul (a, b) -> add (mul (derive x a) b) (mul a (derive x b))
  | Pow (e, n) -> mul (mul (Num n) (pow e (n - 1))) (derive x e)
let prime = 10007
let rec value env = function
  | Num n -> n mod prime
  | Var x -> snd (List.find (fun (y, _) -> String.equal x y) env)
  | Add (a, b) -> (value env a + value env b) mod prime
  | Mul (a, b) -> value env a * value env b mod prime
  | Pow (e, n) ->
      let v = value env e in
      let rec power k = if k = 0 then 1 else v * power (k - 1) mod prime in
      power n
let formula k =
  let x = Var "x" and y = Var "y" in
  Mul (Pow (Add (Mul (x, y), Num k), 4), Mul (Add (Pow (x, 3), y), Pow (Add (x, Mul (y, y)), 3)))
let round i =
  value [("x", i mod 100); ("y", 7)]
    (List.fold_left (fun e x -> derive x e) (formula (i mod 5 + 1)) ["x"; "y"; "x"; "y"; "x"; "y"])
let batch b = List.fold_left ( + ) 0 (List.init 500 (fun i -> round (b + i)))
let () = List.iter (fun n -> print_endline (string_of_int n)) (List.init 10 batch)
