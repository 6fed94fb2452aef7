structure Substring = struct
  abstype substring = Slice of string * int * int with
    fun base (Slice parts) = parts
    fun slice (Slice (s, start, n), i, NONE) =
          if i < 0 orelse i > n then raise Subscript else Slice (s, start + i, n - i)
      | slice (Slice (s, start, n), i, SOME m) =
          if i < 0 orelse m < 0 orelse m > n - i then raise Subscript else Slice (s, start + i, m)
    fun full s = Slice (s, 0, size s)
  end
  type char = char
  type string = string

  fun extract (s, start, n) = slice (full s, start, n)
  fun substring (s, start, n) = extract (s, start, SOME n)
  fun string ss = String.substring (base ss)
  fun size ss = #3 (base ss)
  fun isEmpty ss = size ss = 0
  fun sub (ss, i) =
    let val (s, start, n) = base ss
    in if i < 0 orelse i >= n then raise Subscript else String.sub (s, start + i) end

  local
    structure T = _Traversals (type 'a sequence = substring type 'a element = char val length = size val sub = sub)
  in
    val app = T.app and foldl = T.foldl and foldr = T.foldr and collate = T.collate
  end

  fun triml k = if k < 0 then raise Subscript else fn ss => slice (ss, Int.min (k, size ss), NONE)
  fun trimr k = if k < 0 then raise Subscript else fn ss => slice (ss, 0, SOME (Int.max (size ss - k, 0)))
  fun first ss = if isEmpty ss then NONE else SOME (sub (ss, 0))
  fun getc ss = if isEmpty ss then NONE else SOME (sub (ss, 0), slice (ss, 1, NONE))
  fun explode ss = foldr op :: [] ss
  fun concat parts = String.concat (map string parts)
  fun concatWith separator parts = String.concatWith separator (map string parts)
  fun translate f ss = String.translate f (string ss)
  fun compare pair = collate Char.compare pair

  fun isPrefix s ss = String.size s <= size ss andalso string (slice (ss, 0, SOME (String.size s))) = s
  fun isSuffix s ss = String.size s <= size ss andalso string (slice (ss, size ss - String.size s, NONE)) = s
  fun isSubstring s ss = String.isSubstring s (string ss)

  fun splitAt (ss, i) = (slice (ss, 0, SOME i), slice (ss, i, NONE))
  fun splitl test ss =
    let fun from i = if i < size ss andalso test (sub (ss, i)) then from (i + 1) else i
    in splitAt (ss, from 0) end
  fun splitr test ss =
    let fun from i = if i > 0 andalso test (sub (ss, i - 1)) then from (i - 1) else i
    in splitAt (ss, from (size ss)) end
  fun takel test ss = #1 (splitl test ss)
  fun dropl test ss = #2 (splitl test ss)
  fun dropr test ss = #1 (splitr test ss)
  fun taker test ss = #2 (splitr test ss)
  fun position s ss =
    let fun from i = if i = size ss orelse isPrefix s (slice (ss, i, NONE)) then i else from (i + 1)
    in splitAt (ss, from 0) end

  fun span (left, right) =
    let val (s, start, _) = base left and (t, i, n) = base right
    in if s <> t orelse i + n < start then raise Span else substring (s, start, i + n - start) end

  fun fields isDelimiter ss =
    let val (field, rest) = splitl (not o isDelimiter) ss
    in if isEmpty rest then [field] else field :: fields isDelimiter (triml 1 rest) end
  fun tokens isDelimiter ss = List.filter (not o isEmpty) (fields isDelimiter ss)
end

type substring = Substring.substring
