fun say words = print (String.concatWith " " words ^ "\n")
fun try f = f () handle e => exnName e
fun digits fold s = fold (fn (n, text) => text ^ Int.toString n) "" s

val a = Array.tabulate (6, fn i => i)
val () = ArraySlice.copy {src = ArraySlice.slice (a, 0, SOME 4), dst = a, di = 2}
val () = ArraySlice.modify (fn n => n + 5) (ArraySlice.slice (a, 4, NONE))
val () = say [digits Array.foldl a, digits VectorSlice.foldr (VectorSlice.slice (Array.vector a, 1, SOME 3)),
              try (fn () => Int.toString (ArraySlice.sub (ArraySlice.slice (a, 1, SOME 2), 2)))]

val grid = Array2.tabulate Array2.ColMajor (2, 3, fn (i, j) => (print (Int.toString (3 * i + j)); 3 * i + j))
val () = Array2.copy {src = {base = grid, row = 0, col = 0, nrows = NONE, ncols = SOME 2}, dst = grid, dst_row = 0, dst_col = 1}
val () = say ["", digits (Array2.fold Array2.RowMajor) grid, digits Vector.foldl (Array2.column (grid, 2)),
              try (fn () => Int.toString (Array2.sub (grid, 0, 3))), try (fn () => Int.toString (Array2.nRows (Array2.fromList [[1], []])))]

val text = CharArray.array (5, #"-")
val () = CharArray.copyVec {src = "abc", dst = text, di = 1}
val () = say [CharArray.vector text, CharVectorSlice.vector (CharVectorSlice.slice ("hello", 1, SOME 3)),
              Byte.bytesToString (Word8Vector.map (fn b => b + 0w1) (Byte.stringToBytes "HAL"))]

val input = TextIO.openString "12 one\ntwo"
val number = valOf (TextIO.scanStream (Int.scan StringCvt.DEC) input)
val () = say (Int.toString number :: map (fn _ => String.toString (getOpt (TextIO.inputLine input, "NONE"))) [1, 2, 3])
