let show n = print_endline (string_of_int n)
let rec repeat n work total = if n = 0 then total else repeat (n - 1) work ((total + work n) mod 100000007)
type 'a tree = Tip of 'a | Fork of 'a tree * 'a tree
let rec build lo hi =
  if lo = hi then Tip (lo mod 100) else let mid = (lo + hi) / 2 in Fork (build lo mid, build (mid + 1) hi)
let rec map_tree f = function
  | Tip x -> Tip (f x)
  | Fork (l, r) -> let l = map_tree f l in Fork (l, map_tree f r)
let rec sum t a = match t with Tip x -> a + x | Fork (l, r) -> sum r (sum l a)
let t = build 1 10000
let () = show (repeat 2000 (fun i -> sum (map_tree (fun x -> x + i mod 7) t) 0) 0)
