let show n = print_endline (string_of_int n)
let rec repeat n work total = if n = 0 then total else repeat (n - 1) work ((total + work n) mod 100000007)
type colour = R | B
type tree = E | T of colour * tree * int * tree
let balance l k r = match l, k, r with
  | T (R, T (R, a, x, b), y, c), z, d
  | T (R, a, x, T (R, b, y, c)), z, d
  | a, x, T (R, T (R, b, y, c), z, d)
  | a, x, T (R, b, y, T (R, c, z, d)) -> T (R, T (B, a, x, b), y, T (B, c, z, d))
  | _ -> T (B, l, k, r)
let rec descend t k = match t with
  | E -> T (R, E, k, E)
  | T (R, l, x, r) -> if k < x then T (R, descend l k, x, r) else if k > x then T (R, l, x, descend r k) else t
  | T (B, l, x, r) -> if k < x then balance (descend l k) x r else if k > x then balance l x (descend r k) else t
let insert t k = match descend t k with T (_, l, x, r) -> T (B, l, x, r) | E -> E
let rec fill k t = if k = 0 then t else fill (k - 1) (insert t k)
let rec blacks = function E -> 0 | T (c, l, _, r) -> blacks l + (if c = B then 1 else 0) + blacks r
let () = show (repeat 2 (fun i -> blacks (fill (1000000 + i mod 2) E)) 0)
