structure TextIO :> sig
  type vector = string
  type elem = char
  type outstream
  val stdOut : outstream
  val stdErr : outstream
  val output : outstream * string -> unit
  val output1 : outstream * char -> unit
  val flushOut : outstream -> unit
  val print : string -> unit
end = struct
  type vector = string
  type elem = char
  datatype outstream = stdOut | stdErr

  val print = _prim "io.print" : string -> unit
  fun output (stdOut, s) = print s
    | output (stdErr, s) = (_prim "io.eprint" : string -> unit) s
  fun output1 (stream, c) = output (stream, str c)
  (* When output is written is for the backend to say. *)
  fun flushOut _ = ()
end

val print = TextIO.print
