structure _Word8s = _Mono (type elem = Word8.word)
structure Word8Vector = _Word8s.Vector
structure Word8Array = _Word8s.Array
structure Word8VectorSlice = _Word8s.VectorSlice
structure Word8ArraySlice = _Word8s.ArraySlice

structure Byte = struct
  fun byteToChar b = chr (Word8.toInt b)
  fun charToByte c = Word8.fromInt (ord c)
  fun bytesToString v = CharVector.tabulate (Vector.length v, fn i => byteToChar (Vector.sub (v, i)))
  fun stringToBytes s = Vector.tabulate (size s, fn i => charToByte (String.sub (s, i)))
  fun unpackStringVec s = bytesToString (VectorSlice.vector s)
  fun unpackString s = bytesToString (ArraySlice.vector s)
  fun packString (a, i, s) = Array.copyVec {src = stringToBytes (Substring.string s), dst = a, di = i}
end
