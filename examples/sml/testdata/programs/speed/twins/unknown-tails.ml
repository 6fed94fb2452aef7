let show n = print_endline (string_of_int n)
let states : (int -> int -> int) array = Array.make 3 (fun _ a -> a)
let state next gain =
  let step n a = if n = 0 then a else states.((next + n) mod 3) (n - 1) ((a + gain) mod 1000003) in
  step
let () = List.iter (fun i -> states.(i) <- state (i + 1) (2 * i + 1)) [0; 1; 2]
let () = show (states.(0) 60000000 0)
