structure IO = struct
  exception Io of {name : string, function : string, cause : exn}
  exception BlockingNotSupported and NonblockingNotSupported and RandomAccessNotSupported and ClosedStream
  datatype buffer_mode = NO_BUF | LINE_BUF | BLOCK_BUF
end

(* Streams of bytes, as strings. *)
structure _Streams = struct
  fun check (_, _) "" = ()
    | check (name, function) why = raise IO.Io {name = name, function = function, cause = _Host.SysErr (why, SOME why)}

  (* A functional stream is a place in a chain of chunks, which grows as it is read.
     An empty chunk is an end of the file, after which there may be more. *)
  structure StreamIO = struct
    type source = {read : unit -> string, close : unit -> unit, closed : bool ref}
    datatype chain = Unread | Chunk of string * chain ref
    type instream = source * chain ref * int

    fun chunk ({read, closed, ...} : source, link) =
      case !link of
        Chunk found => found
      | Unread =>
          if !closed then ("", link)
          else let val found = (read (), ref Unread) in link := Chunk found; found end

    (* At most n bytes of one chunk. *)
    fun some ((source, link, at) : instream, n) =
      let val (text, next) = chunk (source, link)
      in
        if n < size text - at then (substring (text, at, n), (source, link, at + n))
        else (String.extract (text, at, NONE), (source, next, 0))
      end

    fun input s = some (s, String.maxSize)
    fun input1 ((source, link, at) : instream) =
      case chunk (source, link) of
        ("", _) => NONE
      | (text, next) => SOME (String.sub (text, at), if at + 1 < size text then (source, link, at + 1) else (source, next, 0))
    fun endOfStream s = not (isSome (input1 s))
    fun inputN (s, n) =
      let
        fun go (taken, s, 0) = (concat (rev taken), s)
          | go (taken, s, n) =
              case some (s, n) of
                ("", rest) => go (taken, if null taken then rest else s, 0)
              | (text, rest) => go (text :: taken, rest, n - size text)
      in if n < 0 then raise Size else go ([], s, n) end
    fun inputAll s =
      let fun go (taken, s) = case input s of ("", rest) => (concat (rev taken), rest) | (text, rest) => go (text :: taken, rest)
      in go ([], s) end
    fun inputLine s =
      let
        fun go (taken, s as (source, link, at)) =
          let
            val (text, _) = chunk (source, link)
            fun newline i = if i < size text andalso String.sub (text, i) <> #"\n" then newline (i + 1) else i
            val stop = newline at
            val (part, rest) = some (s, stop + 1 - at)
          in
            if stop < size text then SOME (concat (rev (part :: taken)), rest)
            else if text <> "" then go (part :: taken, rest)
            else if null taken then NONE
            else SOME (concat (rev ("\n" :: taken)), s)
          end
      in go ([], s) end
    fun canInput ((source, link, at) : instream, n) =
      if n < 0 then raise Size else SOME (Int.min (n, size (#1 (chunk (source, link))) - at))
    fun closeIn (({close, closed, ...}, _, _) : instream) = if !closed then () else (closed := true; close ())
  end

  type instream = StreamIO.instream ref
  val mkInstream = ref and getInstream = ! and setInstream = op :=

  val close = _import "closeFile" : _system * int -> string
  fun reading (name, file) =
    let
      fun read () =
        let
          val () = if file = 0 then _Host.flush () else () (* a prompt *)
          val (text, why) = (_import "readFile" : _system * int -> string * string) (_Host.system, file)
        in check (name, "input") why; text end
      fun finish () = check (name, "closeIn") (close (_Host.system, file))
    in ref ({read = read, close = finish, closed = ref false}, ref StreamIO.Unread, 0) end

  val stdIn = reading ("<stdin>", 0)
  fun openIn name =
    let val (file, why) = (_import "openToRead" : _system * string -> int * string) (_Host.system, name)
    in check (name, "openIn") why; reading (name, file) end
  fun openString text : instream =
    let val unread = ref StreamIO.Unread
    in ref ({read = fn () => "", close = ignore, closed = ref false}, ref (StreamIO.Chunk (text, unread)), 0) end
  fun closeIn (s : instream) = (StreamIO.closeIn (!s); s := (#1 (!s), ref StreamIO.Unread, 0))

  fun advance s (x, rest) = (s := rest; x)
  fun input s = advance s (StreamIO.input (!s))
  fun inputN (s, n) = advance s (StreamIO.inputN (!s, n))
  fun inputAll s = advance s (StreamIO.inputAll (!s))
  fun input1 s = case StreamIO.input1 (!s) of SOME found => SOME (advance s found) | NONE => (input s; NONE)
  fun inputLine s = case StreamIO.inputLine (!s) of SOME found => SOME (advance s found) | NONE => (input s; NONE)
  fun lookahead s = Option.map #1 (StreamIO.input1 (!s))
  fun endOfStream s = StreamIO.endOfStream (!s)
  fun canInput (s, n) = StreamIO.canInput (!s, n)
  fun scanStream scan (s : instream) = Option.map (advance s) (scan StreamIO.input1 (!s))

  (* A file's operations are closures, so that a program which only prints needs no Go. *)
  datatype outstream = stdOut | stdErr | File of {write : string -> unit, flush : unit -> unit, close : unit -> unit}

  fun writing (function, appending) name =
    let
      val (file, why) = (_import "openToWrite" : _system * string * bool -> int * string) (_Host.system, name, appending)
      val closed = ref false
      fun write text =
        if !closed then raise IO.Io {name = name, function = "output", cause = IO.ClosedStream}
        else check (name, "output") ((_import "writeFile" : _system * int * string -> string) (_Host.system, file, text))
      fun flush () =
        if !closed then () else check (name, "flushOut") ((_import "flushFile" : _system * int -> string) (_Host.system, file))
      fun finish () = if !closed then () else (closed := true; check (name, "closeOut") (close (_Host.system, file)))
    in
      check (name, function) why;
      ignore _finish;
      _Host.closeFiles := (fn () => (_import "closeFiles" : _system -> unit) _Host.system);
      File {write = write, flush = flush, close = finish}
    end
  fun openOut name = writing ("openOut", false) name
  fun openAppend name = writing ("openAppend", true) name

  val print = _Host.printLine
  fun output (stdOut, text) = (ignore _finish; _Host.write text)
    | output (stdErr, text) = (_prim "io.eprint" : string -> unit) text
    | output (File {write, ...}, text) = write text
  fun output1 (s, c) = output (s, str c)
  fun outputSubstr (s, text) = output (s, Substring.string text)
  fun flushOut (File {flush, ...}) = flush ()
    | flushOut stdOut = _Host.flush ()
    | flushOut stdErr = ()
  fun closeOut (File {close, ...}) = close ()
    | closeOut standard = flushOut standard
end

val print = _Streams.print

signature _FILES = sig
  type vector and elem
  type instream and outstream
  val openIn : string -> instream
  val input : instream -> vector and inputAll : instream -> vector
  val input1 : instream -> elem option and lookahead : instream -> elem option
  val inputN : instream * int -> vector
  val canInput : instream * int -> int option
  val endOfStream : instream -> bool
  val closeIn : instream -> unit
  val openOut : string -> outstream and openAppend : string -> outstream
  val output : outstream * vector -> unit
  val output1 : outstream * elem -> unit
  val flushOut : outstream -> unit and closeOut : outstream -> unit
end
