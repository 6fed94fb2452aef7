(* A narrow number is a 64-bit one that stays within its range. *)
functor _NarrowInt (val bits : int val least : int val most : int) :> INTEGER = struct
  open Int

  val precision = SOME bits and minInt = SOME least and maxInt = SOME most
  fun fromInt n = if n < least orelse n > most then raise Overflow else n
  val fromLarge = fromInt

  fun a + b = fromInt (Int.+ (a, b))
  fun a - b = fromInt (Int.- (a, b))
  fun a * b = fromInt (Int.* (a, b))
  fun a div b = fromInt (Int.div (a, b))
  fun quot (a, b) = fromInt (Int.quot (a, b))
  fun ~ n = fromInt (Int.~ n)
  fun abs n = fromInt (Int.abs n)

  fun scan radix read stream = Option.map (fn (n, rest) => (fromInt n, rest)) (Int.scan radix read stream)
  fun fromString s = Option.map fromInt (Int.fromString s)
end

functor _NarrowWord (val bits : int val mask : word val spare : word) :> WORD = struct
  open Word

  val wordSize = bits
  fun fromLarge w = andb (w, mask)
  fun toLargeX w = ~>> (<< (w, spare), spare)
  fun fromInt n = fromLarge (Word.fromInt n)
  val toInt = toIntX
  fun toIntX w = Word.toIntX (toLargeX w)
  val fromLargeWord = fromLarge and toLargeWordX = toLargeX
  val fromLargeInt = fromInt and toLargeInt = toInt and toLargeIntX = toIntX

  fun a + b = fromLarge (Word.+ (a, b))
  fun a - b = fromLarge (Word.- (a, b))
  fun a * b = fromLarge (Word.* (a, b))
  fun ~ w = fromLarge (Word.~ w)
  fun notb w = xorb (w, mask)
  fun << (w, by) = fromLarge (Word.<< (w, by))
  fun ~>> (w, by) = fromLarge (Word.~>> (toLargeX w, by))

  fun checked w = if w > mask then raise Overflow else w
  fun scan radix read stream = Option.map (fn (w, rest) => (checked w, rest)) (Word.scan radix read stream)
  fun fromString s = Option.map checked (Word.fromString s)
end
