let show n = print_endline (string_of_int n)
let rec repeat n work total = if n = 0 then total else repeat (n - 1) work ((total + work n) mod 100000007)
let rec merge xs ys = match xs, ys with
  | [], _ -> ys
  | _, [] -> xs
  | x :: xr, y :: yr -> if x <= (y : int) then x :: merge xr ys else y :: merge xs yr
let rec split xs l r = match xs with
  | x :: y :: rest -> split rest (x :: l) (y :: r)
  | [x] -> (x :: l, r)
  | [] -> (l, r)
let rec sort = function
  | ([] | [_]) as xs -> xs
  | xs -> let l, r = split xs [] [] in merge (sort l) (sort r)
let rec randoms n seed = if n = 0 then [] else seed :: randoms (n - 1) ((seed * 75 + 74) mod 65537)
let digest xs = List.fold_left (fun h x -> (h * 31 + x) mod 1000003) 0 xs
let () = show (repeat 12 (fun i -> digest (sort (randoms 100000 i))) 0)
