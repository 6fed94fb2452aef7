(* Arrays: shortest paths across a grid, with a binary heap from a functor. *)
functor Heap (type item val less : item * item -> bool) :> sig
  type t
  val new : int * item -> t
  val push : t * item -> unit
  val pop : t -> item option
end = struct
  type t = {items : item array, count : int ref}
  fun new (capacity, filler) = {items = Array.array (capacity, filler), count = ref 0}
  fun push ({items, count} : t, x) =
    let fun up i =
          let val parent = (i - 1) div 2
          in if i > 0 andalso less (x, Array.sub (items, parent))
             then (Array.update (items, i, Array.sub (items, parent)); up parent)
             else Array.update (items, i, x)
          end
    in up (!count); count := !count + 1 end
  fun pop ({count = ref 0, ...} : t) = NONE
    | pop {items, count} =
        let val n = !count - 1
            val first = Array.sub (items, 0) and x = Array.sub (items, n)
            fun down i =
              let val l = 2 * i + 1
                  val child = if l + 1 < n andalso less (Array.sub (items, l + 1), Array.sub (items, l)) then l + 1 else l
              in if child < n andalso less (Array.sub (items, child), x)
                 then (Array.update (items, i, Array.sub (items, child)); down child)
                 else Array.update (items, i, x)
              end
        in count := n; down 0; SOME first end
end
structure Frontier = Heap (type item = int * int fun less ((a, _) : item, (b, _) : item) = a < b)
val side = 300
val seed = ref 1
val cost = Array.tabulate (side * side, fn _ => (seed := (!seed * 75 + 74) mod 65537; 1 + !seed mod 9))
fun farthest source =
  let val best = Array.array (side * side, 1000000)
      val frontier = Frontier.new (side * side, (0, 0))
      fun reach (d, cell) =
        if d < Array.sub (best, cell) then (Array.update (best, cell, d); Frontier.push (frontier, (d, cell))) else ()
      fun visit (d, cell) (dx, dy) =
        let val x = cell mod side + dx and y = cell div side + dy
        in if x < 0 orelse x >= side orelse y < 0 orelse y >= side then ()
           else reach (d + Array.sub (cost, y * side + x), y * side + x)
        end
      fun loop () =
        case Frontier.pop frontier of
          NONE => ()
        | SOME here => (app (visit here) [(1, 0), (0, 1), (~1, 0), (0, ~1)]; loop ())
  in reach (0, source); loop (); Array.foldl Int.max 0 best end
fun batch b = foldl op+ 0 (List.tabulate (4, fn i => farthest (8000 * b + 2003 * i)))
val batches = 10
val () = app (fn n => print (Int.toString n ^ "\n")) (List.tabulate (batches, batch))
