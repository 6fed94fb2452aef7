let show n = print_endline (string_of_int n)
let rec repeat n work total = if n = 0 then total else repeat (n - 1) work ((total + work n) mod 100000007)
type tree = Leaf | Node of tree * int * tree
let rec make d x = if d = 0 then Node (Leaf, x, Leaf) else Node (make (d - 1) (x + 1), x, make (d - 1) (x + 2))
let rec total = function Leaf -> 0 | Node (l, x, r) -> total l + x + total r
let long = make 18 0
let round (depth, times) = show (repeat times (fun i -> total (make depth (i mod 8))) 0)
let () = List.iter round [(4, 262144); (8, 16384); (12, 1024); (16, 64)]
let () = show (total long)
