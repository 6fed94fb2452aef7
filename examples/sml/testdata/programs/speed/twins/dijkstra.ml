module Heap (Item : sig type t val less : t -> t -> bool end) = struct
  type t = {items : Item.t array; mutable count : int}
  let create capacity filler = {items = Array.make capacity filler; count = 0}
  let push h x =
    let rec up i =
      let parent = (i - 1) / 2 in
      if i > 0 && Item.less x h.items.(parent) then (h.items.(i) <- h.items.(parent); up parent)
      else h.items.(i) <- x
    in
    up h.count;
    h.count <- h.count + 1
  let pop ({items; count} as h) =
    if count = 0 then None
    else
      let n = count - 1 in
      let first = items.(0) and x = items.(n) in
      let rec down i =
        let l = 2 * i + 1 in
        let child = if l + 1 < n && Item.less items.(l + 1) items.(l) then l + 1 else l in
        if child < n && Item.less items.(child) x then (items.(i) <- items.(child); down child)
        else items.(i) <- x
      in
      h.count <- n;
      down 0;
      Some first
end
module Frontier = Heap (struct type t = int * int let less ((a, _) : t) ((b, _) : t) = a < b end)
let side = 300
let seed = ref 1
let cost = Array.init (side * side) (fun _ -> seed := (!seed * 75 + 74) mod 65537; 1 + !seed mod 9)
let farthest source =
  let best = Array.make (side * side) 1000000 in
  let frontier = Frontier.create (side * side) (0, 0) in
  let reach d cell = if d < best.(cell) then (best.(cell) <- d; Frontier.push frontier (d, cell)) in
  let visit (d, cell) (dx, dy) =
    let x = cell mod side + dx and y = cell / side + dy in
    if x >= 0 && x < side && y >= 0 && y < side then reach (d + cost.(y * side + x)) (y * side + x)
  in
  let rec loop () = match Frontier.pop frontier with
    | None -> ()
    | Some here -> List.iter (visit here) [(1, 0); (0, 1); (-1, 0); (0, -1)]; loop ()
  in
  reach 0 source;
  loop ();
  Array.fold_left Int.max 0 best
let batch b = List.fold_left ( + ) 0 (List.init 4 (fun i -> farthest (8000 * b + 2003 * i)))
let () = List.iter (fun n -> print_endline (string_of_int n)) (List.init 10 batch)
