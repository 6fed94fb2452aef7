(* A tree-walking interpreter for a small functional language, with environments as association lists. *)
datatype operator = Plus | Minus | Less
datatype term =
    Lit of int
  | Var of string
  | Prim of operator * term * term
  | If of term * term * term
  | Fn of string * term
  | App of term * term
  | Rec of string * string * term * term
  | Pair of term * term
  | Split of term * string * string * term
datatype value =
    Int of int
  | Bool of bool
  | Both of value * value
  | Closure of string * term * (string * value) list ref
exception Stuck of string
fun lookup (x, []) = raise Stuck ("unbound " ^ x)
  | lookup (x, (y, v) :: rest) = if x = y then v else lookup (x, rest)
fun prim (Plus, Int a, Int b) = Int (a + b)
  | prim (Minus, Int a, Int b) = Int (a - b)
  | prim (Less, Int a, Int b) = Bool (a < b)
  | prim _ = raise Stuck "not a number"
fun eval _ (Lit n) = Int n
  | eval env (Var x) = lookup (x, env)
  | eval env (Prim (p, a, b)) = prim (p, eval env a, eval env b)
  | eval env (If (c, a, b)) =
      (case eval env c of Bool true => eval env a | Bool false => eval env b | _ => raise Stuck "not a condition")
  | eval env (Fn (x, body)) = Closure (x, body, ref env)
  | eval env (App (f, a)) =
      (case eval env f of
         Closure (x, body, scope) => eval ((x, eval env a) :: !scope) body
       | _ => raise Stuck "not a function")
  | eval env (Rec (f, x, body, rest)) =
      let val scope = ref env
      in scope := (f, Closure (x, body, scope)) :: env; eval (!scope) rest end
  | eval env (Pair (a, b)) = Both (eval env a, eval env b)
  | eval env (Split (p, x, y, body)) =
      (case eval env p of Both (a, b) => eval ((y, b) :: (x, a) :: env) body | _ => raise Stuck "not a pair")
fun call (f, args) = foldl (fn (a, g) => App (g, a)) (Var f) args
fun minus (x, n) = Prim (Minus, Var x, Lit n)
fun below (x, n) = Prim (Less, Var x, Lit n)
fun fib n =
  Rec ("fib", "n", If (below ("n", 2), Var "n", Prim (Plus, call ("fib", [minus ("n", 1)]), call ("fib", [minus ("n", 2)]))),
    call ("fib", [Lit n]))
fun tak n =
  let fun turn (x, y, z) = call ("tak", [minus (x, 1), Var y, Var z])
      val again = call ("tak", [turn ("x", "y", "z"), turn ("y", "z", "x"), turn ("z", "x", "y")])
  in Rec ("tak", "x", Fn ("y", Fn ("z", If (Prim (Less, Var "y", Var "x"), again, Var "z"))),
       call ("tak", [Lit (3 * n), Lit (2 * n), Lit n]))
  end
fun sumTo n =
  Rec ("upto", "n", If (below ("n", 1), Lit 0, Pair (Var "n", call ("upto", [minus ("n", 1)]))),
    Rec ("sum", "n", Fn ("list", If (below ("n", 1), Lit 0,
        Split (Var "list", "head", "tail", Prim (Plus, Var "head", call ("sum", [minus ("n", 1), Var "tail"]))))),
      call ("sum", [Lit n, call ("upto", [Lit n])])))
fun run t = case eval [] t of Int n => n | _ => raise Stuck "not a number"
fun round i = run (fib (20 + i mod 2)) + run (tak 5) + run (sumTo (2000 + i))
fun batch b = foldl op+ 0 (List.tabulate (20, fn i => round (b + i)))
val batches = 10
val () = app (fn n => print (Int.toString n ^ "\n")) (List.tabulate (batches, batch))
