(* The stream after the first of some texts that it starts with, in either case. *)
fun _after read (texts, stream) =
  let
    fun skip ([], stream) = SOME stream
      | skip (c :: rest, stream) =
          case read stream of
            SOME (d, stream) => if Char.toLower d = c then skip (rest, stream) else NONE
          | NONE => NONE
    fun try (text, NONE) = skip (explode text, stream)
      | try (_, found) = found
  in foldl try NONE texts end

(* Whether a number is negative, and the stream after its sign. *)
fun _sign read stream =
  case _after read (["~", "-"], stream) of
    SOME rest => (true, rest)
  | NONE => (false, getOpt (_after read (["+"], stream), stream))

(* The digits before and after the point of a number such as 1, 1.5 or .5. *)
fun _decimal read stream =
  let
    val digits = StringCvt.splitl Char.isDigit read
    val (whole, rest) = digits stream
  in
    case Option.map digits (_after read (["."], rest)) of
      SOME (fraction, after) =>
        if fraction <> "" then SOME (whole, fraction, after) else if whole = "" then NONE else SOME (whole, "", rest)
    | NONE => if whole = "" then NONE else SOME (whole, "", rest)
  end

local
  fun base StringCvt.BIN = 2
    | base StringCvt.OCT = 8
    | base StringCvt.DEC = 10
    | base StringCvt.HEX = 16

  (* Folds over one or more digits, which may follow one of the prefixes. *)
  fun digits (radix, prefixes, add, zero) read stream =
    let
      fun digit stream =
        case read stream of
          NONE => NONE
        | SOME (c, rest) =>
            let val d = if Char.isDigit c then ord c - 48 else ord (Char.toLower c) - 87
            in if Char.isHexDigit c andalso d < base radix then SOME (d, rest) else NONE end
      fun more (n, stream) = case digit stream of SOME (d, rest) => more (add (n, d), rest) | NONE => (n, stream)
      fun from stream = if isSome (digit stream) then SOME (more (zero, stream)) else NONE
    in
      case Option.mapPartial from (_after read (prefixes, stream)) of NONE => from stream | found => found
    end
in
  structure Bool = struct
    datatype bool = datatype bool
    val not = not
    fun toString true = "true"
      | toString false = "false"
    fun scan read stream =
      let
        val stream = StringCvt.skipWS read stream
        fun try b = Option.map (fn rest => (b, rest)) (_after read ([toString b], stream))
      in case try true of NONE => try false | found => found end
    fun fromString s = StringCvt.scanString scan s
  end

  structure Word = struct
    type word = word

    val wordSize = 64
    val fromInt = _prim "int.to_word" : int -> word
    val toIntX = _prim "word.to_int" : word -> int
    fun toInt w = if toIntX w < 0 then raise Overflow else toIntX w
    val toLarge = _prim "cast" : word -> word
    val toLargeX = toLarge and fromLarge = toLarge and toLargeWord = toLarge and toLargeWordX = toLarge and fromLargeWord = toLarge
    val fromLargeInt = fromInt and toLargeInt = toInt and toLargeIntX = toIntX

    val op + = _prim "word.add" : word * word -> word
    val op - = _prim "word.sub" : word * word -> word
    val op * = _prim "word.mul" : word * word -> word
    val op div = _prim "word.div" : word * word -> word
    val op mod = _prim "word.mod" : word * word -> word
    val op < = _prim "word.lt" : word * word -> bool
    val op <= = _prim "word.le" : word * word -> bool
    val op > = _prim "word.gt" : word * word -> bool
    val op >= = _prim "word.ge" : word * word -> bool
    val andb = _prim "word.and" : word * word -> word
    val orb = _prim "word.or" : word * word -> word
    val xorb = _prim "word.xor" : word * word -> word
    val << = _prim "word.shl" : word * word -> word
    val >> = _prim "word.shr" : word * word -> word
    val ~>> = _prim "word.sar" : word * word -> word

    fun notb w = xorb (w, 0wxffffffffffffffff)
    fun ~ w = 0w0 - w
    fun min (a, b) = if a < b then a else b
    fun max (a, b) = if a < b then b else a
    fun compare (a, b) = if a < b then LESS else if a = b then EQUAL else GREATER

    fun fmt radix w =
      let
        val b = fromInt (base radix)
        val last = substring ("0123456789ABCDEF", toIntX (w mod b), 1)
      in if w < b then last else fmt radix (w div b) ^ last end
    fun toString w = fmt StringCvt.HEX w

    fun scan radix read stream =
      let
        val b = fromInt (base radix)
        fun add (w, d) = if w > notb (fromInt d) div b then raise Overflow else w * b + fromInt d
        val prefixes = if radix = StringCvt.HEX then ["0wx", "0x"] else ["0w"]
        (* The x of a prefix may be a capital, but not the w. *)
        fun read' stream = Option.mapPartial (Option.filter (fn (c, _) => c <> #"W")) (read stream)
      in digits (radix, prefixes, add, 0w0) read' (StringCvt.skipWS read stream) end
    fun fromString s = StringCvt.scanString (scan StringCvt.HEX) s
  end

  structure Int = struct
    type int = int

    val precision = SOME 64
    val minInt = SOME ~9223372036854775808
    val maxInt = SOME 9223372036854775807
    val toInt = _prim "cast" : int -> int
    val fromInt = toInt and toLarge = toInt and fromLarge = toInt

    val op + = op + and op - = op - and op * = op * and op div = op div and op mod = op mod and ~ = ~
    val op < = op < and op <= = op <= and op > = op > and op >= = op >=
    val quot = _prim "int.quot" : int * int -> int
    val rem = _prim "int.rem" : int * int -> int

    fun abs n = if n < 0 then ~ n else n
    fun min (a, b) = if a < b then a else b
    fun max (a, b) = if a < b then b else a
    fun sign n = if n < 0 then ~1 else if n = 0 then 0 else 1
    fun sameSign (a, b) = sign a = sign b
    fun compare (a, b) = if a < b then LESS else if a = b then EQUAL else GREATER

    fun toString n =
      let
        val text = (_prim "int.show" : int -> string) n
        val slice = _prim "string.slice" : string * int * int -> string
      in if n < 0 then "~" ^ slice (text, 1, size text) else text end
    fun fmt radix n =
      if n < 0 then "~" ^ Word.fmt radix (Word.~ (Word.fromInt n)) else Word.fmt radix (Word.fromInt n)

    fun scan radix read stream =
      let
        val (negative, stream) = _sign read (StringCvt.skipWS read stream)
        val prefixes = if radix = StringCvt.HEX then ["0x"] else []
        fun add (n, d) = n * base radix + (if negative then ~ d else d)
      in digits (radix, prefixes, add, 0) read stream end
    fun fromString s = StringCvt.scanString (scan StringCvt.DEC) s
  end
end

structure Int64 = Int and LargeInt = Int and FixedInt = Int and Position = Int and Word64 = Word and LargeWord = Word
