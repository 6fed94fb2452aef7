signature GENERAL = sig
  eqtype unit
  type exn
  exception Bind and Match and Chr and Div and Domain and Fail of string and Overflow and Size and Span and Subscript
  datatype order = LESS | EQUAL | GREATER
  val exnName : exn -> string and exnMessage : exn -> string
  val ! : 'a ref -> 'a
  val := : 'a ref * 'a -> unit
  val o : ('b -> 'c) * ('a -> 'b) -> 'a -> 'c
  val before : 'a * unit -> 'a
  val ignore : 'a -> unit
end

signature OPTION = sig
  datatype 'a option = NONE | SOME of 'a
  exception Option
  val getOpt : 'a option * 'a -> 'a
  val isSome : 'a option -> bool
  val valOf : 'a option -> 'a
  val filter : ('a -> bool) -> 'a -> 'a option
  val join : 'a option option -> 'a option
  val app : ('a -> unit) -> 'a option -> unit
  val map : ('a -> 'b) -> 'a option -> 'b option
  val mapPartial : ('a -> 'b option) -> 'a option -> 'b option
  val compose : ('a -> 'b) * ('c -> 'a option) -> 'c -> 'b option
  val composePartial : ('a -> 'b option) * ('c -> 'a option) -> 'c -> 'b option
end

signature BOOL = sig
  datatype bool = datatype bool
  val not : bool -> bool
  val toString : bool -> string
  val scan : (char, 'a) StringCvt.reader -> (bool, 'a) StringCvt.reader
  val fromString : string -> bool option
end

signature LIST = sig
  datatype list = datatype list
  exception Empty
  val null : 'a list -> bool
  val length : 'a list -> int
  val @ : 'a list * 'a list -> 'a list and revAppend : 'a list * 'a list -> 'a list
  val hd : 'a list -> 'a and last : 'a list -> 'a
  val tl : 'a list -> 'a list and rev : 'a list -> 'a list
  val getItem : 'a list -> ('a * 'a list) option
  val nth : 'a list * int -> 'a
  val take : 'a list * int -> 'a list and drop : 'a list * int -> 'a list
  val concat : 'a list list -> 'a list
  val app : ('a -> unit) -> 'a list -> unit
  val map : ('a -> 'b) -> 'a list -> 'b list
  val mapPartial : ('a -> 'b option) -> 'a list -> 'b list
  val find : ('a -> bool) -> 'a list -> 'a option
  val filter : ('a -> bool) -> 'a list -> 'a list
  val partition : ('a -> bool) -> 'a list -> 'a list * 'a list
  val foldl : ('a * 'b -> 'b) -> 'b -> 'a list -> 'b and foldr : ('a * 'b -> 'b) -> 'b -> 'a list -> 'b
  val exists : ('a -> bool) -> 'a list -> bool and all : ('a -> bool) -> 'a list -> bool
  val tabulate : int * (int -> 'a) -> 'a list
  val collate : ('a * 'a -> order) -> 'a list * 'a list -> order
end

signature LIST_PAIR = sig
  exception UnequalLengths
  val zip : 'a list * 'b list -> ('a * 'b) list and zipEq : 'a list * 'b list -> ('a * 'b) list
  val unzip : ('a * 'b) list -> 'a list * 'b list
  val app : ('a * 'b -> unit) -> 'a list * 'b list -> unit and appEq : ('a * 'b -> unit) -> 'a list * 'b list -> unit
  val map : ('a * 'b -> 'c) -> 'a list * 'b list -> 'c list and mapEq : ('a * 'b -> 'c) -> 'a list * 'b list -> 'c list
  val foldl : ('a * 'b * 'c -> 'c) -> 'c -> 'a list * 'b list -> 'c
  val foldr : ('a * 'b * 'c -> 'c) -> 'c -> 'a list * 'b list -> 'c
  val foldlEq : ('a * 'b * 'c -> 'c) -> 'c -> 'a list * 'b list -> 'c
  val foldrEq : ('a * 'b * 'c -> 'c) -> 'c -> 'a list * 'b list -> 'c
  val all : ('a * 'b -> bool) -> 'a list * 'b list -> bool and allEq : ('a * 'b -> bool) -> 'a list * 'b list -> bool
  val exists : ('a * 'b -> bool) -> 'a list * 'b list -> bool
end

signature CHAR = sig
  eqtype char and string
  val minChar : char and maxChar : char and maxOrd : int
  val ord : char -> int and chr : int -> char
  val succ : char -> char and pred : char -> char and toLower : char -> char and toUpper : char -> char
  val < : char * char -> bool and <= : char * char -> bool and > : char * char -> bool and >= : char * char -> bool
  val compare : char * char -> order
  val contains : string -> char -> bool and notContains : string -> char -> bool
  val isAscii : char -> bool and isAlpha : char -> bool and isAlphaNum : char -> bool and isCntrl : char -> bool
  val isDigit : char -> bool and isGraph : char -> bool and isHexDigit : char -> bool and isLower : char -> bool
  val isPrint : char -> bool and isSpace : char -> bool and isPunct : char -> bool and isUpper : char -> bool
  val toString : char -> String.string and toCString : char -> String.string
  val scan : (Char.char, 'a) StringCvt.reader -> (char, 'a) StringCvt.reader
  val fromString : String.string -> char option and fromCString : String.string -> char option
end

signature STRING = sig
  eqtype string and char
  val maxSize : int
  val size : string -> int
  val sub : string * int -> char
  val extract : string * int * int option -> string
  val substring : string * int * int -> string
  val ^ : string * string -> string
  val concat : string list -> string
  val concatWith : string -> string list -> string
  val str : char -> string
  val implode : char list -> string and explode : string -> char list
  val map : (char -> char) -> string -> string
  val translate : (char -> string) -> string -> string
  val tokens : (char -> bool) -> string -> string list and fields : (char -> bool) -> string -> string list
  val isPrefix : string -> string -> bool and isSubstring : string -> string -> bool and isSuffix : string -> string -> bool
  val compare : string * string -> order
  val collate : (char * char -> order) -> string * string -> order
  val < : string * string -> bool and <= : string * string -> bool
  val > : string * string -> bool and >= : string * string -> bool
  val toString : string -> String.string and toCString : string -> String.string
  val scan : (Char.char, 'a) StringCvt.reader -> (string, 'a) StringCvt.reader
  val fromString : String.string -> string option and fromCString : String.string -> string option
end

signature SUBSTRING = sig
  type substring
  eqtype char and string
  val sub : substring * int -> char
  val size : substring -> int
  val base : substring -> string * int * int
  val extract : string * int * int option -> substring
  val substring : string * int * int -> substring
  val full : string -> substring and string : substring -> string
  val isEmpty : substring -> bool
  val getc : substring -> (char * substring) option
  val first : substring -> char option
  val triml : int -> substring -> substring and trimr : int -> substring -> substring
  val slice : substring * int * int option -> substring
  val concat : substring list -> string
  val concatWith : string -> substring list -> string
  val explode : substring -> char list
  val isPrefix : string -> substring -> bool and isSuffix : string -> substring -> bool
  val isSubstring : string -> substring -> bool
  val compare : substring * substring -> order
  val collate : (char * char -> order) -> substring * substring -> order
  val splitl : (char -> bool) -> substring -> substring * substring
  val splitr : (char -> bool) -> substring -> substring * substring
  val splitAt : substring * int -> substring * substring
  val dropl : (char -> bool) -> substring -> substring and dropr : (char -> bool) -> substring -> substring
  val takel : (char -> bool) -> substring -> substring and taker : (char -> bool) -> substring -> substring
  val position : string -> substring -> substring * substring
  val span : substring * substring -> substring
  val translate : (char -> string) -> substring -> string
  val tokens : (char -> bool) -> substring -> substring list and fields : (char -> bool) -> substring -> substring list
  val app : (char -> unit) -> substring -> unit
  val foldl : (char * 'a -> 'a) -> 'a -> substring -> 'a and foldr : (char * 'a -> 'a) -> 'a -> substring -> 'a
end

signature STRING_CVT = sig
  datatype radix = BIN | OCT | DEC | HEX
  datatype realfmt = SCI of int option | FIX of int option | GEN of int option | EXACT
  type ('a, 'b) reader = 'b -> ('a * 'b) option
  type cs
  val padLeft : char -> int -> string -> string and padRight : char -> int -> string -> string
  val splitl : (char -> bool) -> (char, 'a) reader -> 'a -> string * 'a
  val takel : (char -> bool) -> (char, 'a) reader -> 'a -> string
  val dropl : (char -> bool) -> (char, 'a) reader -> 'a -> 'a
  val skipWS : (char, 'a) reader -> 'a -> 'a
  val scanString : ((char, cs) reader -> ('a, cs) reader) -> string -> 'a option
end

signature MATH = sig
  type real
  val pi : real and e : real
  val sqrt : real -> real and exp : real -> real and ln : real -> real and log10 : real -> real
  val sin : real -> real and cos : real -> real and tan : real -> real
  val asin : real -> real and acos : real -> real and atan : real -> real
  val sinh : real -> real and cosh : real -> real and tanh : real -> real
  val atan2 : real * real -> real and pow : real * real -> real
end

signature REAL = sig
  type real
  structure Math : MATH where type real = real
  val radix : int and precision : int
  val maxFinite : real and minPos : real and minNormalPos : real and posInf : real and negInf : real
  val + : real * real -> real and - : real * real -> real and * : real * real -> real and / : real * real -> real
  val rem : real * real -> real and min : real * real -> real and max : real * real -> real
  val copySign : real * real -> real and nextAfter : real * real -> real
  val *+ : real * real * real -> real and *- : real * real * real -> real
  val ~ : real -> real and abs : real -> real and realMod : real -> real and checkFloat : real -> real
  val realFloor : real -> real and realCeil : real -> real and realTrunc : real -> real and realRound : real -> real
  val sign : real -> int and floor : real -> int and ceil : real -> int and trunc : real -> int and round : real -> int
  val signBit : real -> bool and isFinite : real -> bool and isNan : real -> bool and isNormal : real -> bool
  val compare : real * real -> order
  val compareReal : real * real -> IEEEReal.real_order
  val < : real * real -> bool and <= : real * real -> bool and > : real * real -> bool and >= : real * real -> bool
  val == : real * real -> bool and != : real * real -> bool and ?= : real * real -> bool
  val sameSign : real * real -> bool and unordered : real * real -> bool
  val class : real -> IEEEReal.float_class
  val toManExp : real -> {man : real, exp : int} and fromManExp : {man : real, exp : int} -> real
  val split : real -> {whole : real, frac : real}
  val toInt : IEEEReal.rounding_mode -> real -> int and toLargeInt : IEEEReal.rounding_mode -> real -> LargeInt.int
  val fromInt : int -> real and fromLargeInt : LargeInt.int -> real
  val toLarge : real -> LargeReal.real and fromLarge : IEEEReal.rounding_mode -> LargeReal.real -> real
  val fmt : StringCvt.realfmt -> real -> string
  val toString : real -> string
  val scan : (char, 'a) StringCvt.reader -> (real, 'a) StringCvt.reader
  val fromString : string -> real option
end

signature COMMAND_LINE = sig
  val name : unit -> string
  val arguments : unit -> string list
end
