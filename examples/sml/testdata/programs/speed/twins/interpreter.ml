type operator = Plus | Minus | Less
type term =
  | Lit of int
  | Var of string
  | Prim of operator * term * term
  | If of term * term * term
  | Fn of string * term
  | App of term * term
  | Rec of string * string * term * term
  | Pair of term * term
  | Split of term * string * string * term
type value =
  | Int of int
  | Bool of bool
  | Both of value * value
  | Closure of string * term * (string * value) list ref
exception Stuck of string
let rec lookup x = function
  | [] -> raise (Stuck ("unbound " ^ x))
  | (y, v) :: rest -> if String.equal x y then v else lookup x rest
let prim p a b = match p, a, b with
  | Plus, Int a, Int b -> Int (a + b)
  | Minus, Int a, Int b -> Int (a - b)
  | Less, Int a, Int b -> Bool (a < b)
  | _ -> raise (Stuck "not a number")
let rec eval env = function
  | Lit n -> Int n
  | Var x -> lookup x env
  | Prim (p, a, b) -> let a = eval env a in prim p a (eval env b)
  | If (c, a, b) ->
      (match eval env c with Bool true -> eval env a | Bool false -> eval env b | _ -> raise (Stuck "not a condition"))
  | Fn (x, body) -> Closure (x, body, ref env)
  | App (f, a) ->
      (match eval env f with
       | Closure (x, body, scope) -> eval ((x, eval env a) :: !scope) body
       | _ -> raise (Stuck "not a function"))
  | Rec (f, x, body, rest) ->
      let scope = ref env in
      scope := (f, Closure (x, body, scope)) :: env;
      eval !scope rest
  | Pair (a, b) -> let a = eval env a in Both (a, eval env b)
  | Split (p, x, y, body) ->
      (match eval env p with Both (a, b) -> eval ((y, b) :: (x, a) :: env) body | _ -> raise (Stuck "not a pair"))
let call f args = List.fold_left (fun g a -> App (g, a)) (Var f) args
let minus x n = Prim (Minus, Var x, Lit n)
let below x n = Prim (Less, Var x, Lit n)
let fib n =
  Rec ("fib", "n", If (below "n" 2, Var "n", Prim (Plus, call "fib" [minus "n" 1], call "fib" [minus "n" 2])),
    call "fib" [Lit n])
let tak n =
  let turn x y z = call "tak" [minus x 1; Var y; Var z] in
  let again = call "tak" [turn "x" "y" "z"; turn "y" "z" "x"; turn "z" "x" "y"] in
  Rec ("tak", "x", Fn ("y", Fn ("z", If (Prim (Less, Var "y", Var "x"), again, Var "z"))),
    call "tak" [Lit (3 * n); Lit (2 * n); Lit n])
let sum_to n =
  Rec ("upto", "n", If (below "n" 1, Lit 0, Pair (Var "n", call "upto" [minus "n" 1])),
    Rec ("sum", "n", Fn ("list", If (below "n" 1, Lit 0,
        Split (Var "list", "head", "tail", Prim (Plus, Var "head", call "sum" [minus "n" 1; Var "tail"])))),
      call "sum" [Lit n; call "upto" [Lit n]]))
let run t = match eval [] t with Int n -> n | _ -> raise (Stuck "not a number")
let round i = run (fib (20 + i mod 2)) + run (tak 5) + run (sum_to (2000 + i))
let batch b = List.fold_left ( + ) 0 (List.init 20 (fun i -> round (b + i)))
let () = List.iter (fun n -> print_endline (string_of_int n)) (List.init 10 batch)
