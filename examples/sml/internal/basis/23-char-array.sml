structure CharArray : MONO_ARRAY = struct
  open Array
  type elem = char and array = char array and vector = string

  fun vector a = CharVector.tabulate (length a, fn i => sub (a, i))
  fun copyVec {src, dst, di} =
    if di < 0 orelse di > length dst - size src then raise Subscript
    else CharVector.appi (fn (i, c) => update (dst, di + i, c)) src
end

structure CharArraySlice : MONO_ARRAY_SLICE = struct
  open ArraySlice
  type elem = char and array = char array and vector = string and slice = char slice and vector_slice = substring

  fun vector s = CharVector.tabulate (length s, fn i => sub (s, i))
  fun copyVec {src, dst, di} = CharArray.copyVec {src = Substring.string src, dst = dst, di = di}
end
