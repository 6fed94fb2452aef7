(* The Basis, with its edges. *)
fun say parts = print (String.concatWith " " parts ^ "\n")
val int = Int.toString and bool = Bool.toString and float = Real.toString
fun ints ns = "[" ^ String.concatWith "," (map int ns) ^ "]"
fun opt show (SOME x) = show x | opt _ NONE = "NONE"
fun order LESS = "<" | order EQUAL = "=" | order GREATER = ">"
fun try f = (ignore (f ()); "ok") handle e => exnName e
fun noisy n = (print (int n ^ ";"); n)
fun even n = n mod 2 = 0

val () = say [exnMessage (Fail "x"), exnMessage Div, int (noisy 1 before ignore (noisy 2)), try (fn () => valOf NONE)]
val () = say (map (opt int) [Option.filter even 1, Option.join (SOME (SOME 2)), Option.compose (abs, Int.fromString) "~3"])
val () = say (map (opt bool o Bool.fromString) [" true!", "FALSE", "maybe"])

val () = say (map int [Int.abs ~3, Int.min (1, 2), Int.max (1, 2), Int.sign ~9, Int.quot (~7, 2), Int.rem (~7, 2), ~7 div 2, ~7 mod 2])
val () = say [Int.fmt StringCvt.BIN 10, Int.fmt StringCvt.HEX ~255, Int.fmt StringCvt.OCT 0, order (Int.compare (1, 2))]
val () = say (map (opt int o Int.fromString) ["12", " ~3x", "-4", "+5", "", "~", "x1", "0x1F"])
val () = say (map (opt int o StringCvt.scanString (Int.scan StringCvt.HEX)) ["0x1F", "ff", "0xg", "~0XA"])
val () = say [try (fn () => valOf Int.maxInt + 1), try (fn () => abs (valOf Int.minInt)), try (fn () => Int.fromString "99999999999999999999")]

val () = say (map Word.toString [Word.andb (0w12, 0w10), Word.orb (0w12, 0w10), Word.xorb (0w12, 0w10), Word.<< (0w1, 0w8), Word.>> (0w256, 0w4), Word.<< (0w1, 0w99)])
val () = say [int (Word.toIntX (Word.~>> (Word.fromInt ~8, 0w1))), int (Word.toIntX (Word.notb 0w0)), try (fn () => Word.toInt (0w0 - 0w1)), try (fn () => 0w1 mod 0w0)]
val () = say (map (opt (Word.fmt StringCvt.DEC) o Word.fromString) ["ff", "0wx10", "0x10", "g"])

val () = say (map float [1.0, 0.1, 1E10, 1E11, 1E12, 123456789012.0, 1234567890123.0, 999999999999.9, 1E~4, 1E~6, 1.5E~7, ~0.0, 1.0 / 3.0, 1.5E100, 12.5])
val () = say (map float [Real.posInf, Real.negInf, 0.0 / 0.0, Real.maxFinite, Real.minPos, Real.min (0.0 / 0.0, 1.0), Real.realMod ~2.5])
val () = app (fn format => say (map (Real.fmt format) [0.0, 1.0, 2.5, ~1234.5678, 1E~7, 1E20, 100.0, 0.5]))
  let open StringCvt in [SCI NONE, SCI (SOME 0), FIX (SOME 0), FIX (SOME 2), FIX NONE, GEN (SOME 3), EXACT] end
val () = app (fn f => say (map (int o f) [2.5, 3.5, ~2.5, ~0.2])) [floor, ceil, round, trunc]
val () = say [try (fn () => floor (0.0 / 0.0)), try (fn () => round 1E30), try (fn () => Real.compare (0.0 / 0.0, 1.0)), bool (Real.== (0.0, ~0.0))]
val () = let open Math in say (map float [sqrt 2.0, sin 1.0, cos 1.0, tan 1.0, asin 0.5, acos 0.5, atan 2.0, atan2 (~1.0, ~1.0), exp 1.0, ln 2.0,
  log10 1000.0, log10 2.0, pow (2.0, 0.5), sinh 1.0, sinh 0.001, cosh 1.0, tanh 0.5, pi, e]) end

val chars = List.tabulate (256, chr)
val () = let open Char in say (map (fn test => int (length (List.filter test chars)))
  [isAlpha, isAlphaNum, isAscii, isCntrl, isDigit, isGraph, isHexDigit, isLower, isPrint, isPunct, isSpace, isUpper, contains "abca"]) end
val () = say [String.toString (implode chars), try (fn () => chr 256), try (fn () => Char.pred Char.minChar), str (Char.succ #"a")]

val () = say [String.map Char.toUpper "aB1", substring ("hello", 1, 3), String.extract ("hello", 3, NONE), try (fn () => substring ("hi", 1, 2)), try (fn () => String.sub ("", 0))]
val () = say (String.tokens Char.isSpace " a  b " @ [String.concatWith "|" (String.fields (fn c => c = #",") ",a,,b,"), String.translate (fn c => str c ^ "-") "ab"])
val () = say (map bool [String.isPrefix "he" "hello", String.isSuffix "hello!" "hello", String.isSubstring "ll" "hello", String.isSubstring "" ""])
val () = say [order (String.compare ("ab", "b")), order (String.collate Char.compare ("ab", "a")), StringCvt.padLeft #"0" 3 "7", StringCvt.padRight #"." 1 "ab"]
val () = say [CharVector.tabulate (3, fn i => chr (97 + i)), CharVector.update ("abc", 1, #"X"), int (CharVector.foldl (fn (c, n) => n + ord c) 0 "ab")]

val ss = Substring.extract ("__key = value  ", 2, NONE)
val (key, rest) = Substring.position " =" ss
val () = say (map Substring.string (key :: Substring.dropr Char.isSpace (Substring.triml 3 rest) :: Substring.span (key, key) :: Substring.tokens Char.isSpace ss))
val () = say [try (fn () => Substring.sub (key, 3)), opt str (Substring.first rest), order (Substring.compare (key, ss)), bool (Substring.isSuffix "ey" key)]

val xs = [1, 2, 3, 4]
val () = say (map ints [List.take (xs, 2), List.drop (xs, 4), List.concat [[], xs, [], [5]], List.revAppend (xs, [0]), #2 (List.partition even xs),
  List.mapPartial (Option.filter even) xs, map noisy xs, List.tabulate (2, noisy), foldr (fn (x, acc) => noisy x :: acc) [] xs])
val () = say [int (List.nth (xs, 3)), int (List.last xs), opt int (List.find even xs), bool (List.all even xs), order (List.collate Int.compare (xs, [1, 3]))]
val () = say [try (fn () => hd []), try (fn () => List.nth (xs, ~1)), try (fn () => List.take (xs, 5)), try (fn () => List.drop (xs, ~1)), try (fn () => List.tabulate (~1, noisy))]
val () = say [ints (ListPair.map op + (xs, [10, 20])), ints (#2 (ListPair.unzip (ListPair.zip (xs, tl xs)))), try (fn () => ListPair.zipEq (xs, [1])),
  int (ListPair.foldr (fn (a, b, n) => n * 10 + a * b) 0 (xs, [1, 1])), bool (ListPair.allEq op = (xs, [1]))]

val a = Array.tabulate (4, noisy)
val before' = Array.vector a
val () = (Array.modifyi (fn (i, x) => i * x) a; Array.copyVec {src = vector [7, 8], dst = a, di = 1})
val list = Vector.foldr op :: []
val () = say [ints (Array.foldr op :: [] a), ints (list before'), bool (a = a), bool (Array.fromList [1] = Array.fromList [1]), opt (int o #1) (Array.findi (fn (_, x) => x = 8) a)]
val () = say [try (fn () => Array.sub (a, 4)), try (fn () => Array.array (~1, 0)), try (fn () => Array.copy {src = a, dst = a, di = 1}), int (Array.length (Array.fromList []))]
val () = say (map (ints o list) [Vector.concat [before', vector [], vector [9]], Vector.mapi op + before', Vector.update (before', 0, 5)])

val () = (TextIO.output (TextIO.stdOut, "out"); TextIO.output1 (TextIO.stdOut, #"\n"); TextIO.flushOut TextIO.stdOut)
