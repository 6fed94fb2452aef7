(* The traversals that arrays, vectors and strings have in common. *)
functor _Traversals (
  type 'a sequence
  type 'a element
  val length : 'a sequence -> int
  val sub : 'a sequence * int -> 'a element
) = struct
  fun foldli f acc s =
    let fun from (i, acc) = if i < length s then from (i + 1, f (i, sub (s, i), acc)) else acc
    in from (0, acc) end
  fun foldri f acc s =
    let fun from (i, acc) = if i >= 0 then from (i - 1, f (i, sub (s, i), acc)) else acc
    in from (length s - 1, acc) end
  fun foldl f acc s = foldli (fn (_, x, acc) => f (x, acc)) acc s
  fun foldr f acc s = foldri (fn (_, x, acc) => f (x, acc)) acc s
  fun appi f s = foldli (fn (i, x, ()) => f (i, x)) () s
  fun app f s = foldli (fn (_, x, ()) => f x) () s

  fun findi wanted s =
    let
      fun from i =
        if i = length s then NONE
        else let val entry = (i, sub (s, i)) in if wanted entry then SOME entry else from (i + 1) end
    in from 0 end
  fun find wanted s = case findi (fn (_, x) => wanted x) s of SOME (_, x) => SOME x | NONE => NONE
  fun exists test s =
    let fun from i = i < length s andalso (test (sub (s, i)) orelse from (i + 1))
    in from 0 end
  fun all test s = not (exists (fn x => not (test x)) s)

  fun collate compare (s, t) =
    let
      fun from i =
        if i = length s then (if i = length t then EQUAL else LESS)
        else if i = length t then GREATER
        else case compare (sub (s, i), sub (t, i)) of EQUAL => from (i + 1) | order => order
    in from 0 end
end

local
  (* A vector is an array that nobody writes to. *)
  val freeze = _prim "cast" : 'a array -> 'a vector
  val thaw = _prim "cast" : 'a vector -> 'a array
  val empty = _prim "array.empty" : unit -> 'a array
in
  structure Array = struct
    type 'a array = 'a array
    type 'a vector = 'a vector

    val maxLen = 0x7fffffff
    val array = _prim "array.new" : int * 'a -> 'a array
    val length = _prim "array.length" : 'a array -> int
    val sub = _prim "array.get" : 'a array * int -> 'a
    val update = _prim "array.set" : 'a array * int * 'a -> unit

    local
      structure T = _Traversals (type 'a sequence = 'a array type 'a element = 'a val length = length val sub = sub)
    in open T end

    local
      fun fill (n, f) =
        let
          val a = array (n, f 0)
          fun from i = if i < n then (update (a, i, f i); from (i + 1)) else a
        in from 1 end
      fun prefix (a, known, n) = fill (n, fn i => sub (a, if i < known then i else 0))

      (* Where f can return twice, each element is written once: a second return
         goes on in a copy of the elements before it. *)
      fun fillOnce (n, f) =
        let
          fun from (a, filled, i) = if i < n then store (a, filled, i, f i) else prefix (a, n, n)
          and store (a, filled, i, x) =
            if !filled = i then (update (a, i, x); filled := i + 1; from (a, filled, i + 1))
            else store (prefix (a, i, n), ref i, i, x)
          val a = array (n, f 0)
        in from (a, ref 1, 1) end
    in
      fun tabulate (n, f) =
        if n < 0 orelse n > maxLen then raise Size
        else if n = 0 then empty ()
        else if (_prim "resumable" : unit -> bool) () then fillOnce (n, f)
        else fill (n, f)
    end

    fun fromList [] = empty ()
      | fromList (first :: rest) =
          let
            val a = array (1 + List.length rest, first)
            fun from (_, []) = a
              | from (i, x :: rest) = (update (a, i, x); from (i + 1, rest))
          in from (1, rest) end

    fun vector a = freeze (tabulate (length a, fn i => sub (a, i)))
    fun modifyi f a = appi (fn (i, x) => update (a, i, f (i, x))) a
    fun modify f a = modifyi (fn (_, x) => f x) a

    fun copy {src, dst, di} =
      if di < 0 orelse di > length dst - length src then raise Subscript
      else appi (fn (i, x) => update (dst, di + i, x)) src
    fun copyVec {src, dst, di} = copy {src = thaw src, dst = dst, di = di}
  end

  structure Vector = struct
    type 'a vector = 'a vector

    val maxLen = Array.maxLen
    val length = _prim "array.length" : 'a vector -> int
    val sub = _prim "array.get" : 'a vector * int -> 'a

    local
      structure T = _Traversals (type 'a sequence = 'a vector type 'a element = 'a val length = length val sub = sub)
    in open T end

    fun tabulate (n, f) = freeze (Array.tabulate (n, f))
    fun fromList xs = freeze (Array.fromList xs)
    fun mapi f v = tabulate (length v, fn i => f (i, sub (v, i)))
    fun map f v = tabulate (length v, fn i => f (sub (v, i)))
    fun update (v, at, x) = (sub (v, at); mapi (fn (i, old) => if i = at then x else old) v)
    fun concat vs = fromList (List.foldr (fn (v, rest) => foldr op :: rest v) [] vs)
  end
end

val vector = Vector.fromList
