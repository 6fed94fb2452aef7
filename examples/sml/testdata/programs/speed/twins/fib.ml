let show n = print_endline (string_of_int n)
let rec fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)
let () = show (fib 40)
