(* Recursion under :: is left as it is: the trmc pass makes it a loop. *)
structure List = struct
  datatype list = datatype list
  exception Empty

  fun null [] = true
    | null _ = false
  fun hd (x :: _) = x
    | hd [] = raise Empty
  fun tl (_ :: rest) = rest
    | tl [] = raise Empty
  fun last [x] = x
    | last (_ :: rest) = last rest
    | last [] = raise Empty
  fun getItem (x :: rest) = SOME (x, rest)
    | getItem [] = NONE

  fun length xs =
    let
      (* No list is long enough to overflow. *)
      val op + = _prim "int.add_wrap" : int * int -> int
      fun count ([], n) = n
        | count (_ :: rest, n) = count (rest, n + 1)
    in count (xs, 0) end

  fun drop (xs, 0) = xs
    | drop ([], _) = raise Subscript
    | drop (_ :: rest, n) = if n < 0 then raise Subscript else drop (rest, n - 1)
  fun take (_, 0) = []
    | take ([], _) = raise Subscript
    | take (x :: rest, n) = if n < 0 then raise Subscript else x :: take (rest, n - 1)
  fun nth ([], _) = raise Subscript
    | nth (x :: rest, n) = if n = 0 then x else if n < 0 then raise Subscript else nth (rest, n - 1)

  fun [] @ ys = ys
    | (x :: rest) @ ys = x :: rest @ ys
  fun revAppend ([], ys) = ys
    | revAppend (x :: rest, ys) = revAppend (rest, x :: ys)
  fun rev xs = revAppend (xs, [])
  fun concat lists =
    let
      fun go (x :: rest, lists) = x :: go (rest, lists)
        | go ([], []) = []
        | go ([], xs :: lists) = go (xs, lists)
    in go ([], lists) end

  fun app _ [] = ()
    | app f (x :: rest) = (f x : unit; app f rest)
  fun map _ [] = []
    | map f (x :: rest) = f x :: map f rest
  fun mapPartial _ [] = []
    | mapPartial f (x :: rest) = case f x of SOME y => y :: mapPartial f rest | NONE => mapPartial f rest
  fun filter _ [] = []
    | filter keep (x :: rest) = if keep x then x :: filter keep rest else filter keep rest
  fun find _ [] = NONE
    | find wanted (x :: rest) = if wanted x then SOME x else find wanted rest
  fun partition test xs =
    let
      fun go ([], yes, no) = (rev yes, rev no)
        | go (x :: rest, yes, no) = if test x then go (rest, x :: yes, no) else go (rest, yes, x :: no)
    in go (xs, [], []) end

  fun foldl _ acc [] = acc
    | foldl f acc (x :: rest) = foldl f (f (x, acc)) rest
  fun foldr f acc xs = foldl f acc (rev xs)
  fun exists _ [] = false
    | exists test (x :: rest) = test x orelse exists test rest
  fun all _ [] = true
    | all test (x :: rest) = test x andalso all test rest

  fun tabulate (n, f) =
    let fun from i = if i < n then f i :: from (i + 1) else []
    in if n < 0 then raise Size else from 0 end

  fun collate _ ([], []) = EQUAL
    | collate _ ([], _) = LESS
    | collate _ (_, []) = GREATER
    | collate compare (x :: xs, y :: ys) =
        case compare (x, y) of EQUAL => collate compare (xs, ys) | order => order
end

exception Empty = List.Empty
val op @ = List.@
val app = List.app
val foldl = List.foldl
val foldr = List.foldr
val hd = List.hd
val length = List.length
val map = List.map
val null = List.null
val rev = List.rev
val tl = List.tl

structure ListPair = struct
  exception UnequalLengths

  fun map f (x :: xs, y :: ys) = f (x, y) :: map f (xs, ys)
    | map _ _ = []
  fun mapEq f (x :: xs, y :: ys) = f (x, y) :: mapEq f (xs, ys)
    | mapEq _ ([], []) = []
    | mapEq _ _ = raise UnequalLengths
  fun zip lists = map (fn pair => pair) lists
  fun zipEq lists = mapEq (fn pair => pair) lists
  fun unzip pairs = (List.map (fn (x, _) => x) pairs, List.map (fn (_, y) => y) pairs)

  fun foldl f acc (x :: xs, y :: ys) = foldl f (f (x, y, acc)) (xs, ys)
    | foldl _ acc _ = acc
  fun foldlEq f acc (x :: xs, y :: ys) = foldlEq f (f (x, y, acc)) (xs, ys)
    | foldlEq _ acc ([], []) = acc
    | foldlEq _ _ _ = raise UnequalLengths
  fun foldr f acc lists = List.foldr (fn ((x, y), acc) => f (x, y, acc)) acc (zip lists)
  fun foldrEq f acc lists = List.foldr (fn ((x, y), acc) => f (x, y, acc)) acc (zipEq lists)
  fun app f lists = foldl (fn (x, y, ()) => f (x, y)) () lists
  fun appEq f lists = foldlEq (fn (x, y, ()) => f (x, y)) () lists

  fun exists test (x :: xs, y :: ys) = test (x, y) orelse exists test (xs, ys)
    | exists _ _ = false
  fun all test (x :: xs, y :: ys) = test (x, y) andalso all test (xs, ys)
    | all _ _ = true
  fun allEq test (x :: xs, y :: ys) = test (x, y) andalso allEq test (xs, ys)
    | allEq _ ([], []) = true
    | allEq _ _ = false
end
