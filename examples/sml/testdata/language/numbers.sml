fun say words = print (String.concatWith " " words ^ "\n")
fun try f = f () handle e => exnName e
fun opt show = fn NONE => "NONE" | SOME x => show x

val byte : Word8.word = 0wxf0
val () = say (map Word8.toString [byte + 0w17, byte * 0w3, 0w1 - byte, Word8.notb byte, Word8.~>> (byte, 0w2), Word8.<< (byte, 0w1)])
val () = say (map Int.toString [Word8.toInt byte, Word8.toIntX byte, Word32.toIntX 0wxfffffffe, Word8.wordSize])
val () = say [Word32.toString (0wxffffffff * 0wxffffffff), Word32.toString (Word32.fromInt ~1), try (fn () => opt Word8.toString (Word8.fromString "100"))]
val () = say [case byte of 0w0 => "zero" | 0wxf0 => "high" | _ => "other", Bool.toString (byte > 0w7), opt Word.toString (StringCvt.scanString (Word.scan StringCvt.DEC) "0w12")]

val most : Int32.int = 2147483647
val () = say (map (fn f => try (Int32.toString o f))
  [fn () => most + 1, fn () => ~most - 1, fn () => abs (~most - 1), fn () => (~most - 1) div ~1, fn () => 65536 * 32768, fn () => most mod 10])

val () = say (map (opt Real.toString o Real.fromString) ["1.5", " ~2e3x", ".25", "3.", "4e", "-1E~2", "e5"])
val () = say (map Real.toString [Real.rem (7.5, 2.0), #man (Real.toManExp 12.0), Real.fromManExp {man = 0.75, exp = 4}])
val () = say (map (Real.fmt (StringCvt.SCI (SOME 16))) [Math.sin Math.pi, Math.cos (Math.pi / 2.0), Math.sin 100.0, Math.cos ~0.7, Math.sin 0.3])

val () = say (map (opt Char.toString o Char.fromString) ["\\n", "\\065", "\\^A", "\\u0041", "\\ \\x", "\\q", "\\256", ""])
val () = say (map (opt String.toString o String.fromString) ["a\\tb", "a\\ \\b", "a\\q", "\\q"])
val () = say [String.toCString "?\001\n\"", opt String.toString (String.fromCString "\\x41\\101\\?")]

val t = Time.fromMilliseconds 1506
val () = say [Time.toString t, Time.fmt 2 t, opt Time.toString (Time.fromString " 2.5s"), Time.toString (Time.- (Time.zeroTime, t))]
