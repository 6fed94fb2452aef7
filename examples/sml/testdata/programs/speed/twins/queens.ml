let show n = print_endline (string_of_int n)
let rec safe (q : int) d = function
  | [] -> true
  | c :: rest -> q <> c && q <> c + d && q <> c - d && safe q (d + 1) rest
let solutions n =
  let columns = List.init n (fun i -> i + 1) in
  let extend board = List.map (fun q -> q :: board) (List.filter (fun q -> safe q 1 board) columns) in
  let rec place row = if row = 0 then [[]] else List.concat_map extend (place (row - 1)) in
  place n
let () = show (List.length (solutions 12))
