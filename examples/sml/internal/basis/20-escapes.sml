(* What Char and String have for reading escapes. *)
structure _Escapes = struct
  (* A code of at least least digits and at most most. *)
  fun code (base, least, most) read stream =
    let
      fun value c = if Char.isDigit c then ord c - 48 else if Char.isHexDigit c then ord (Char.toLower c) - 87 else base
      fun stop (n, count, stream) = if count >= least andalso n <= 255 then SOME (chr n, stream) else NONE
      fun go (n, count, stream) =
        case if count < most andalso n <= 255 then read stream else NONE of
          SOME (c, rest) => if value c < base then go (n * base + value c, count + 1, rest) else stop (n, count, stream)
        | NONE => stop (n, count, stream)
    in go (0, 0, stream) end

  fun letter (c, rest) =
    Option.map (fn (i, _) => (String.sub ("\a\b\t\n\v\f\r\\\"", i), rest))
      (CharVector.findi (fn (_, d) => d = c) "abtnvfr\\\"")

  fun control read stream =
    case read stream of
      SOME (c, rest) => if 64 <= ord c andalso ord c < 96 then SOME (chr (ord c - 64), rest) else NONE
    | NONE => NONE

  fun inML read stream =
    case read stream of
      SOME (#"^", rest) => control read rest
    | SOME (#"u", rest) => code (16, 4, 4) read rest
    | SOME (c, rest) => if Char.isDigit c then code (10, 3, 3) read stream else letter (c, rest)
    | NONE => NONE

  fun inC read stream =
    case read stream of
      SOME (#"^", rest) => control read rest
    | SOME (#"x", rest) => code (16, 1, String.maxSize) read rest
    | SOME (c, rest) =>
        if Char.isDigit c then code (8, 1, 3) read stream
        else if c = #"?" orelse c = #"'" then SOME (c, rest)
        else letter (c, rest)
    | NONE => NONE

  fun character escape read stream =
    case read stream of
      SOME (#"\\", rest) => escape read rest
    | SOME (c, rest) => if Char.isPrint c andalso c <> #"\"" then SOME (c, rest) else NONE
    | NONE => NONE

  (* The stream after one gap, such as \ \, if it starts with one. *)
  fun gap read stream =
    case read stream of
      SOME (#"\\", rest) =>
        (case (read rest, read (StringCvt.skipWS read rest)) of
          (SOME (first, _), SOME (#"\\", after)) => if Char.isSpace first then SOME after else NONE
        | _ => NONE)
    | _ => NONE
  fun skipGaps read stream = case gap read stream of SOME rest => skipGaps read rest | NONE => stream

  fun all next stream =
    let
      fun go (taken, stream) =
        case next stream of SOME (c, rest) => go (c :: taken, rest) | NONE => (implode (rev taken), stream)
    in go ([], stream) end
end

structure Char = struct
  open Char
  fun scan read stream =
    Option.map (fn (c, rest) => (c, _Escapes.skipGaps read rest))
      (_Escapes.character _Escapes.inML read (_Escapes.skipGaps read stream))
  fun fromString s = StringCvt.scanString scan s
  fun fromCString s = StringCvt.scanString (_Escapes.character _Escapes.inC) s
end

structure String = struct
  open String
  fun scan read stream =
    case (_Escapes.all (Char.scan read) (_Escapes.skipGaps read stream), _Escapes.gap read stream) of
      (found as ("", rest), NONE) => if isSome (read rest) then NONE else SOME found
    | (found, _) => SOME found
  fun fromString s = StringCvt.scanString scan s
  fun fromCString "" = SOME ""
    | fromCString s =
        Option.mapPartial (Option.filter (fn found => found <> ""))
          (StringCvt.scanString (fn read => SOME o _Escapes.all (_Escapes.character _Escapes.inC read)) s)
end
