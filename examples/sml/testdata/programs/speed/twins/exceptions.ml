let show n = print_endline (string_of_int n)
let rec repeat n work total = if n = 0 then total else repeat (n - 1) work ((total + work n) mod 100000007)
exception Found of int
let rec search d x = if d = 0 then raise (Found (x mod 11)) else 1 + search (d - 1) (x + d)
let () = show (repeat 20000000 (fun i -> try search (i mod 8) i with Found x -> x) 0)
