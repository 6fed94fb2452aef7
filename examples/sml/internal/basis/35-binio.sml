signature BIN_IO = _FILES where type vector = Word8Vector.vector and type elem = Word8.word

structure BinIO :> BIN_IO = struct
  type vector = Word8Vector.vector and elem = Word8.word
  open _Streams

  fun input s = Byte.stringToBytes (_Streams.input s)
  fun inputAll s = Byte.stringToBytes (_Streams.inputAll s)
  fun inputN (s, n) = Byte.stringToBytes (_Streams.inputN (s, n))
  fun input1 s = Option.map Byte.charToByte (_Streams.input1 s)
  fun lookahead s = Option.map Byte.charToByte (_Streams.lookahead s)
  fun output (s, bytes) = _Streams.output (s, Byte.bytesToString bytes)
  fun output1 (s, byte) = _Streams.output1 (s, Byte.byteToChar byte)
end
