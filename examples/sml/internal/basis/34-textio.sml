signature TEXT_IO = sig
  include _FILES where type vector = string and type elem = char
  structure StreamIO : sig
    type instream
    val input : instream -> string * instream and inputAll : instream -> string * instream
    val input1 : instream -> (char * instream) option
    val inputN : instream * int -> string * instream
    val inputLine : instream -> (string * instream) option
    val canInput : instream * int -> int option
    val endOfStream : instream -> bool
    val closeIn : instream -> unit
  end
  val mkInstream : StreamIO.instream -> instream
  val getInstream : instream -> StreamIO.instream
  val setInstream : instream * StreamIO.instream -> unit
  val scanStream : ((char, StreamIO.instream) StringCvt.reader -> ('a, StreamIO.instream) StringCvt.reader) -> instream -> 'a option
  val stdIn : instream and stdOut : outstream and stdErr : outstream
  val openString : string -> instream
  val inputLine : instream -> string option
  val outputSubstr : outstream * substring -> unit
  val print : string -> unit
end

structure TextIO :> TEXT_IO = struct
  type vector = string and elem = char
  open _Streams
end
