let seed = ref 1
let random n = seed := (!seed * 75 + 74) mod 65537; !seed mod n
let syllables = [|"ka"; "Lo"; "mi"; "ren"; "Tu"; "sha"; "vi"; "or"; "Ne"; "pli"; "dum"; "e"|]
let concat = String.concat ""
let word _ = concat (List.init (1 + random 3) (fun _ -> syllables.(random (Array.length syllables))))
let sentence _ = String.concat " " (List.init (4 + random 8) word) ^ ".\n"
let hash s = String.fold_left (fun h c -> (h * 31 + Char.code c) mod 1000003) 0 s
let count table w =
  let slot = hash w mod Array.length table in
  let bucket = table.(slot) in
  match List.find_opt (fun (key, _) -> String.equal key w) bucket with
  | Some (_, n) -> incr n
  | None -> table.(slot) <- (w, ref 1) :: bucket
let tokens s =
  let rec scan i stop found =
    match if i < 0 then ' ' else s.[i] with
    | 'a' .. 'z' | 'A' .. 'Z' -> scan (i - 1) stop found
    | _ ->
        let found = if i + 1 < stop then String.sub s (i + 1) (stop - i - 1) :: found else found in
        if i < 0 then found else scan (i - 1) i found
  in
  scan (String.length s - 1) (String.length s) []
let line (w, n) =
  let size = String.length w in
  String.init (Int.max 12 size) (fun i -> if i < size then w.[size - 1 - i] else ' ') ^ string_of_int !n ^ "\n"
let round _ =
  let text = concat (List.init 2000 sentence) in
  let table = Array.make 1024 [] in
  List.iter (fun w -> count table (String.lowercase_ascii w)) (tokens text);
  hash (concat (Array.fold_right (fun bucket lines -> List.map line bucket @ lines) table []))
let batch _ = List.fold_left ( + ) 0 (List.init 15 round)
let () = List.iter (fun n -> print_endline (string_of_int n)) (List.init 10 batch)
