let show n = print_endline (string_of_int n)
let rec repeat n work total = if n = 0 then total else repeat (n - 1) work ((total + work n) mod 100000007)
let rec map_list f = function [] -> [] | x :: rest -> let y = f x in y :: map_list f rest
let rec sum xs a = match xs with [] -> a | x :: rest -> sum rest (a + x)
let xs = List.init 100000 (fun i -> i mod 100)
let () = show (repeat 500 (fun i -> sum (map_list (fun x -> x + i mod 7) xs) 0) 0)
