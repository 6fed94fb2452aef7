(* What slices have in common, given how to take one apart and make another. *)
functor _Slices (
  type 'a sequence
  type 'a element
  type 'a slice
  val base : 'a slice -> 'a sequence * int * int
  val full : 'a sequence -> 'a slice
  val subslice : 'a slice * int * int option -> 'a slice
  val sub : 'a sequence * int -> 'a element
) = struct
  val base = base and full = full and subslice = subslice
  fun slice (s, start, n) = subslice (full s, start, n)
  fun length s = #3 (base s)
  fun isEmpty s = length s = 0
  val sub = fn (s, i) =>
    let val (whole, start, n) = base s in if i < 0 orelse i >= n then raise Subscript else sub (whole, start + i) end
  fun getItem s = if isEmpty s then NONE else SOME (sub (s, 0), subslice (s, 1, NONE))

  local
    structure T = _Traversals (type 'a sequence = 'a slice type 'a element = 'a element val length = length val sub = sub)
  in open T end
end

functor _SlicesOf (type 'a sequence val length : 'a sequence -> int val sub : 'a sequence * int -> 'a) = struct
  local
    structure Parts = struct
      type 'a sequence = 'a sequence and 'a element = 'a
      abstype 'a slice = Slice of 'a sequence * int * int with
        fun base (Slice parts) = parts
        fun full s = Slice (s, 0, length s)
        fun subslice (Slice (s, start, n), i, NONE) =
              if i < 0 orelse i > n then raise Subscript else Slice (s, start + i, n - i)
          | subslice (Slice (s, start, n), i, SOME m) =
              if i < 0 orelse m < 0 orelse m > n - i then raise Subscript else Slice (s, start + i, m)
      end
      val sub = sub
    end
    structure S = _Slices (Parts)
  in
    open S
    type 'a slice = 'a Parts.slice
    fun vector s = Vector.tabulate (length s, fn i => sub (s, i))
  end
end

structure VectorSlice = struct
  local structure S = _SlicesOf (type 'a sequence = 'a vector val length = Vector.length val sub = Vector.sub)
  in open S end

  fun concat slices = Vector.concat (List.map vector slices)
  fun mapi f s = Vector.tabulate (length s, fn i => f (i, sub (s, i)))
  fun map f s = mapi (fn (_, x) => f x) s
end

structure ArraySlice = struct
  local structure S = _SlicesOf (type 'a sequence = 'a array val length = Array.length val sub = Array.sub)
  in open S end

  fun update (s, i, x) =
    let val (a, start, n) = base s in if i < 0 orelse i >= n then raise Subscript else Array.update (a, start + i, x) end
  fun modifyi f s = appi (fn (i, x) => update (s, i, f (i, x))) s
  fun modify f s = modifyi (fn (_, x) => f x) s

  (* The two may overlap, so the copy starts at the end that it moves towards. *)
  fun copy {src, dst, di} =
    let fun move (i, x, ()) = Array.update (dst, di + i, x)
    in
      if di < 0 orelse di > Array.length dst - length src then raise Subscript
      else if di <= #2 (base src) then foldli move () src
      else foldri move () src
    end
  fun copyVec {src, dst, di} = Array.copyVec {src = VectorSlice.vector src, dst = dst, di = di}
end

structure CharVectorSlice = struct
  type elem = char and vector = string and slice = substring

  local
    structure S = _Slices (
      type 'a sequence = string and 'a element = char and 'a slice = substring
      val base = Substring.base and full = Substring.full and subslice = Substring.slice and sub = String.sub)
  in open S end

  val vector = Substring.string and concat = Substring.concat
  fun mapi f s = CharVector.mapi f (vector s)
  fun map f s = CharVector.map f (vector s)
end
