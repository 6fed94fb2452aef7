structure IEEEReal = struct
  exception Unordered
  datatype rounding_mode = TO_NEAREST | TO_NEGINF | TO_POSINF | TO_ZERO
  datatype real_order = LESS | EQUAL | GREATER | UNORDERED
  datatype float_class = NAN | INF | ZERO | NORMAL | SUBNORMAL
  fun getRoundingMode () = TO_NEAREST
end

structure Real = struct
  type real = real

  val radix = 2
  val precision = 53
  val maxFinite = 1.7976931348623157E308
  val minPos = 4.9406564584124654E~324
  val minNormalPos = 2.2250738585072014E~308

  val op + = _prim "float.add" : real * real -> real
  val op - = _prim "float.sub" : real * real -> real
  val op * = _prim "float.mul" : real * real -> real
  val op / = _prim "float.div" : real * real -> real
  val ~ = _prim "float.neg" : real -> real
  val abs = _prim "float.abs" : real -> real
  val op < = _prim "float.lt" : real * real -> bool
  val op <= = _prim "float.le" : real * real -> bool
  val op > = _prim "float.gt" : real * real -> bool
  val op >= = _prim "float.ge" : real * real -> bool
  fun == (a, b) = a <= b andalso b <= a
  fun != (a, b) = not (== (a, b))
  fun *+ (a, b, c) = a * b + c
  fun *- (a, b, c) = a * b - c

  val posInf = 1.0 / 0.0
  val negInf = ~1.0 / 0.0
  fun isNan x = not (x <= x)
  fun isFinite x = abs x <= maxFinite
  fun isNormal x = isFinite x andalso abs x >= minNormalPos
  fun unordered (a, b) = isNan a orelse isNan b
  fun checkFloat x = if isNan x then raise Div else if isFinite x then x else raise Overflow

  fun signBit x = x < 0.0 orelse 1.0 / x < 0.0
  fun sameSign (a, b) = signBit a = signBit b
  fun copySign (x, from) = if signBit from then ~ (abs x) else abs x
  fun sign x = if isNan x then raise Domain else if x < 0.0 then ~1 else if x > 0.0 then 1 else 0
  fun min (a, b) = if a < b orelse isNan b then a else b
  fun max (a, b) = if a > b orelse isNan b then a else b
  fun compare (a, b) =
    if a < b then LESS else if a > b then GREATER else if a <= b then EQUAL else raise IEEEReal.Unordered
  fun compareReal (a, b) =
    if a < b then IEEEReal.LESS else if a > b then IEEEReal.GREATER else if a <= b then IEEEReal.EQUAL else IEEEReal.UNORDERED
  fun ?= (a, b) = not (a < b orelse a > b)
  fun class x =
    if isNan x then IEEEReal.NAN
    else if not (isFinite x) then IEEEReal.INF
    else if isNormal x then IEEEReal.NORMAL
    else if == (x, 0.0) then IEEEReal.ZERO
    else IEEEReal.SUBNORMAL

  val rem = _import "math.Mod" : real * real -> real
  fun nextAfter (x, toward) =
    if abs x > maxFinite andalso not (isNan toward) then x else (_import "math.Nextafter" : real * real -> real) (x, toward)
  fun toManExp x = let val (man, exp) = (_import "math.Frexp" : real -> real * int) x in {man = man, exp = exp} end
  fun fromManExp {man, exp} = (_import "scaleReal" : real * int -> real) (man, exp)
  val toLarge = _prim "cast" : real -> real
  fun fromLarge (_ : IEEEReal.rounding_mode) x = toLarge x

  val fromInt = _prim "int.to_float" : int -> real
  val fromLargeInt = fromInt
  val realFloor = _prim "float.floor" : real -> real
  val realCeil = _prim "float.ceil" : real -> real
  val realRound = _prim "float.round" : real -> real
  fun realTrunc x = if x < 0.0 then realCeil x else realFloor x
  fun realMod x = copySign (if abs x > maxFinite then 0.0 else x - realTrunc x, x)
  fun split x = {whole = realTrunc x, frac = realMod x}

  val trunc = _prim "float.to_int" : real -> int
  fun floor x = trunc (realFloor x)
  fun ceil x = trunc (realCeil x)
  fun round x = trunc (realRound x)
  fun toInt IEEEReal.TO_NEAREST x = round x
    | toInt IEEEReal.TO_NEGINF x = floor x
    | toInt IEEEReal.TO_POSINF x = ceil x
    | toInt IEEEReal.TO_ZERO x = trunc x
  val toLargeInt = toInt

  local
    open Int
    val format = _prim "float.format" : real * char * int -> string

    (* The digits of x, which is not negative, and the power of ten of the first. *)
    fun decimal (x, fraction) =
      let
        val text = format (x, #"e", fraction)
        fun find i = if String.sub (text, i) = #"e" then i else find (i + 1)
        val e = find 0
        val digits = substring (text, 0, 1) ^ (if e > 1 then substring (text, 2, e - 2) else "")
      in (digits, valOf (fromString (String.extract (text, e + 1, NONE)))) end

    fun trimmed digits =
      if size digits > 1 andalso String.isSuffix "0" digits then trimmed (substring (digits, 0, size digits - 1))
      else digits

    fun scientific (digits, power) =
      substring (digits, 0, 1) ^ (if size digits > 1 then "." ^ String.extract (digits, 1, NONE) else "")
      ^ "E" ^ toString power

    fun general n x =
      let
        val (digits, power) = decimal (x, n - 1)
        val digits = trimmed digits
      in
        if power >= n orelse power < ~6 then scientific (digits, power)
        else if power < 0 then "0." ^ StringCvt.padLeft #"0" (size digits - power - 1) digits
        else if size digits <= power + 1 then StringCvt.padRight #"0" (power + 1) digits ^ ".0"
        else substring (digits, 0, power + 1) ^ "." ^ String.extract (digits, power + 1, NONE)
      end

    fun exact x =
      case decimal (x, ~1) of
        ("0", _) => "0.0"
      | (digits, ~1) => "0." ^ digits
      | (digits, power) => "0." ^ digits ^ "E" ^ toString (power + 1)

    fun signed write x =
      if isNan x then "nan"
      else (if signBit x then "~" else "") ^ (if isFinite x then write (copySign (x, 1.0)) else "inf")

    fun count (n, default, least) =
      let val n = getOpt (n, default) in if n < least orelse n > 1000 then raise Size else n end
  in
    fun fmt (StringCvt.SCI n) = let val n = count (n, 6, 0) in signed (fn x => scientific (decimal (x, n))) end
      | fmt (StringCvt.FIX n) = let val n = count (n, 6, 0) in signed (fn x => format (x, #"f", n)) end
      | fmt (StringCvt.GEN n) = signed (general (count (n, 12, 1)))
      | fmt StringCvt.EXACT = signed exact
    fun toString x = signed (general 12) x
  end

  fun scan read stream =
    let
      val (negative, stream) = _sign read (StringCvt.skipWS read stream)
      fun signed (x, rest) = SOME (if negative then ~ x else x, rest)
      fun exponent stream =
        case Option.map (_sign read) (_after read (["e"], stream)) of
          NONE => ("", stream)
        | SOME (negative, rest) =>
            case StringCvt.splitl Char.isDigit read rest of
              ("", _) => ("", stream)
            | (digits, rest) => ((if negative then "e-" else "e") ^ digits, rest)
    in
      case (_decimal read stream, _after read (["infinity", "inf"], stream), _after read (["nan"], stream)) of
        (SOME (whole, fraction, rest), _, _) =>
          let val (power, rest) = exponent rest
          in signed ((_import "parseReal" : string -> real) (whole ^ "." ^ fraction ^ power), rest) end
      | (_, SOME rest, _) => signed (posInf, rest)
      | (_, _, SOME rest) => signed (posInf - posInf, rest)
      | _ => NONE
    end
  fun fromString s = StringCvt.scanString scan s

  structure Math = struct
    type real = real

    val pi = 3.14159265358979323846
    val e = 2.71828182845904523536
    val sqrt = _prim "float.sqrt" : real -> real
    val sin = _import "sine" : real -> real
    val cos = _import "cosine" : real -> real
    val exp = _prim "float.exp" : real -> real
    val ln = _prim "float.log" : real -> real
    val atan2 = _prim "float.atan2" : real * real -> real
    val pow = _prim "float.pow" : real * real -> real

    fun tan x = sin x / cos x
    fun atan x = atan2 (x, 1.0)
    fun asin x = atan2 (x, sqrt ((1.0 - x) * (1.0 + x)))
    fun acos x = atan2 (sqrt ((1.0 - x) * (1.0 + x)), x)
    fun log10 x =
      let
        val estimate = ln x / 2.30258509299404568402
        val whole = realRound estimate
      in if == (pow (10.0, whole), x) then whole else estimate end

    fun cosh x = (exp x + exp (~ x)) / 2.0
    (* Near zero the two exponentials would cancel, so the series is used. *)
    fun sinh x =
      if abs x < 0.01 then x + x * x * x / 6.0 * (1.0 + x * x / 20.0 * (1.0 + x * x / 42.0))
      else (exp x - exp (~ x)) / 2.0
    fun tanh x = if abs x > 20.0 then copySign (1.0, x) else sinh x / cosh x
  end
end

structure Math = Real.Math and Real64 = Real and LargeReal = Real

val real = Real.fromInt
val floor = Real.floor
val ceil = Real.ceil
val round = Real.round
val trunc = Real.trunc
