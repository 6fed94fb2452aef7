val ord = _prim "cast" : char -> int
val size = _prim "string.length" : string -> int
val str = _prim "string.of_byte" : char -> string
val op ^ = _prim "string.concat" : string * string -> string

fun chr n = if n < 0 orelse n > 255 then raise Chr else (_prim "cast" : int -> char) n

structure CharVector = struct
  type vector = string
  type elem = char

  val maxLen = Array.maxLen
  val length = size
  val sub = _prim "string.get" : string * int -> char

  local
    structure T = _Traversals (type 'a sequence = string type 'a element = char val length = length val sub = sub)
    val join = _prim "string.join" : string array -> string
    val pack = _prim "string.of_bytes" : char array -> string
  in
    open T
    fun concat [] = ""
      | concat [a] = a
      | concat [a, b] = a ^ b
      | concat [a, b, c] = a ^ b ^ c
      | concat strings = join (Array.fromList strings)
    fun tabulate (n, f) = pack (Array.tabulate (n, f))
    fun fromList chars = pack (Array.fromList chars)
  end

  fun mapi f s = tabulate (length s, fn i => f (i, sub (s, i)))
  fun map f s = tabulate (length s, fn i => f (sub (s, i)))
  fun update (s, at, c) = (sub (s, at); mapi (fn (i, old) => if i = at then c else old) s)
end

val concat = CharVector.concat
val implode = CharVector.fromList
fun explode s = CharVector.foldr op :: [] s
fun substring (s, start, n) =
  if start < 0 orelse n < 0 orelse n > size s - start then raise Subscript
  else (_prim "string.slice" : string * int * int -> string) (s, start, start + n)

structure Char = struct
  type char = char
  type string = string

  val minChar = #"\000"
  val maxChar = #"\255"
  val maxOrd = 255
  val ord = ord
  val chr = chr
  fun succ c = chr (ord c + 1)
  fun pred c = chr (ord c - 1)
  fun contains s c = CharVector.exists (fn d => d = c) s
  fun notContains s c = not (contains s c)

  local
    fun within (low, high) c = ord low <= ord c andalso ord c <= ord high
    fun decimal n = str (chr (48 + n div 100)) ^ str (chr (48 + n div 10 mod 10)) ^ str (chr (48 + n mod 10))
  in
    fun isAscii c = ord c < 128
    fun isUpper c = within (#"A", #"Z") c
    fun isLower c = within (#"a", #"z") c
    fun isDigit c = within (#"0", #"9") c
    fun isAlpha c = isUpper c orelse isLower c
    fun isAlphaNum c = isAlpha c orelse isDigit c
    fun isHexDigit c = isDigit c orelse within (#"a", #"f") c orelse within (#"A", #"F") c
    fun isSpace c = c = #" " orelse within (#"\t", #"\r") c
    fun isPrint c = within (#" ", #"~") c
    fun isGraph c = within (#"!", #"~") c
    fun isPunct c = isGraph c andalso not (isAlphaNum c)
    fun isCntrl c = isAscii c andalso not (isPrint c)
    fun toLower c = if isUpper c then chr (ord c + 32) else c
    fun toUpper c = if isLower c then chr (ord c - 32) else c

    fun toString #"\\" = "\\\\"
      | toString #"\"" = "\\\""
      | toString c =
          if isPrint c then str c
          else if within (#"\a", #"\r") c then "\\" ^ substring ("abtnvfr", ord c - 7, 1)
          else if ord c < 32 then "\\^" ^ str (chr (ord c + 64))
          else "\\" ^ decimal (ord c)
  end

  fun toCString c =
    let fun digit weight = str (chr (48 + ord c div weight mod 8))
    in
      if c = #"?" orelse c = #"'" then "\\" ^ str c
      else if isPrint c orelse 7 <= ord c andalso ord c <= 13 then toString c
      else "\\" ^ digit 64 ^ digit 8 ^ digit 1
    end

  val op < = _prim "int.lt" : char * char -> bool
  val op <= = _prim "int.le" : char * char -> bool
  val op > = _prim "int.gt" : char * char -> bool
  val op >= = _prim "int.ge" : char * char -> bool
  fun compare (a, b) = if a < b then LESS else if a = b then EQUAL else GREATER
end

structure String = struct
  type string = string
  type char = char

  val maxSize = CharVector.maxLen
  val size = size
  val sub = CharVector.sub
  val str = str
  val op ^ = op ^
  val concat = concat
  val implode = implode
  val explode = explode
  val substring = substring
  val map = CharVector.map
  val collate = CharVector.collate

  fun extract (s, start, SOME n) = substring (s, start, n)
    | extract (s, start, NONE) = if start < 0 then raise Subscript else substring (s, start, size s - start)
  fun concatWith _ [] = ""
    | concatWith separator (first :: rest) = concat (first :: foldr (fn (s, acc) => separator :: s :: acc) [] rest)
  fun translate f s = concat (List.map f (explode s))
  fun toString s = translate Char.toString s
  fun toCString s = translate Char.toCString s

  fun fields isDelimiter s =
    let
      fun from (start, i) =
        if i = size s then [substring (s, start, i - start)]
        else if isDelimiter (sub (s, i)) then substring (s, start, i - start) :: from (i + 1, i + 1)
        else from (start, i + 1)
    in from (0, 0) end
  fun tokens isDelimiter s =
    let
      fun from (start, i) =
        if i = size s then (if i = start then [] else [substring (s, start, i - start)])
        else if not (isDelimiter (sub (s, i))) then from (start, i + 1)
        else if i = start then from (i + 1, i + 1)
        else substring (s, start, i - start) :: from (i + 1, i + 1)
    in from (0, 0) end

  local
    fun occursAt (part, s, i) = i >= 0 andalso i + size part <= size s andalso substring (s, i, size part) = part
  in
    fun isPrefix part s = occursAt (part, s, 0)
    fun isSuffix part s = occursAt (part, s, size s - size part)
    fun isSubstring part s =
      let fun from i = i <= size s andalso (occursAt (part, s, i) orelse from (i + 1))
      in from 0 end
  end

  val op < = _prim "string.lt" : string * string -> bool
  val op <= = _prim "string.le" : string * string -> bool
  val op > = _prim "string.gt" : string * string -> bool
  val op >= = _prim "string.ge" : string * string -> bool
  fun compare (a, b) = if a < b then LESS else if a = b then EQUAL else GREATER
end

structure StringCvt = struct
  datatype radix = BIN | OCT | DEC | HEX
  datatype realfmt = SCI of int option | FIX of int option | GEN of int option | EXACT
  type ('a, 'stream) reader = 'stream -> ('a * 'stream) option
  type cs = int

  local
    fun padding (c, width, s) = if width <= size s then "" else CharVector.tabulate (width - size s, fn _ => c)
  in
    fun padLeft c width s = padding (c, width, s) ^ s
    fun padRight c width s = s ^ padding (c, width, s)
  end

  fun splitl test read stream =
    let
      fun go (taken, stream) =
        case read stream of
          SOME (c, rest) => if test c then go (c :: taken, rest) else (implode (rev taken), stream)
        | NONE => (implode (rev taken), stream)
    in go ([], stream) end
  fun takel test read stream = #1 (splitl test read stream)
  fun dropl test (read : (char, 's) reader) stream =
    case read stream of
      SOME (c, rest) => if test c then dropl test read rest else stream
    | NONE => stream
  fun skipWS read stream = dropl Char.isSpace read stream

  fun scanString (scan : (char, cs) reader -> ('a, cs) reader) s =
    case scan (fn i => if i < size s then SOME (String.sub (s, i), i + 1) else NONE) 0 of
      SOME (x, _) => SOME x
    | NONE => NONE
end
