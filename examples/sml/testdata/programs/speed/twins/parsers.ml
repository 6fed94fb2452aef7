let return x = fun _ i -> Some (x, i)
let ( >>= ) p f = fun s i -> match p s i with None -> None | Some (x, j) -> f x s j
let ( <|> ) p q = fun s i -> match p s i with None -> q s i | found -> found
let satisfy ok = fun s i -> if i < String.length s && ok s.[i] then Some (s.[i], i + 1) else None
let rec many p = some p <|> return []
and some p = p >>= fun x -> many p >>= fun xs -> return (x :: xs)
let spaces = many (satisfy (function ' ' | '\t' .. '\r' -> true | _ -> false))
let token p = p >>= fun x -> spaces >>= fun _ -> return x
let symbol (c : char) = token (satisfy (fun d -> d = c))
let chain operand operator =
  let rec rest x = (operator >>= fun f -> operand >>= fun y -> rest (f x y)) <|> return x in
  operand >>= rest
let prime = 10007
let modulo n = let r = n mod prime in if r < 0 then r + prime else r
let operator c f = symbol c >>= fun _ -> return (fun x y -> modulo (f x y))
let number =
  token (some (satisfy (function '0' .. '9' -> true | _ -> false))) >>= fun digits ->
  return (List.fold_left (fun n c -> 10 * n + Char.code c - Char.code '0') 0 digits)
let rec sum s i = chain product (operator '+' ( + ) <|> operator '-' ( - )) s i
and product s i = chain atom (operator '*' ( * )) s i
and atom s i = (number <|> (symbol '(' >>= fun _ -> sum >>= fun x -> symbol ')' >>= fun _ -> return x)) s i
let rec text depth seed =
  if depth = 0 then string_of_int (seed mod 1000)
  else
    let part k = text (depth - 1) ((seed * 75 + k) mod 65537) in
    String.concat "" ["("; part 1; " + "; part 2; ") * "; part 3; " - "; part 4]
let texts = Array.init 8 (text 5)
let round i = match sum texts.(i mod 8) 0 with Some (n, _) -> n | None -> failwith "no parse"
let batch b = List.fold_left ( + ) 0 (List.init 250 (fun i -> round (b + i)))
let () = List.iter (fun n -> print_endline (string_of_int n)) (List.init 10 batch)
