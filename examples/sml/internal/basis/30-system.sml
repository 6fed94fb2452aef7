structure _Host = struct
  val system = (_import "newSystem" : unit -> _system) ()
  val atExit : (unit -> unit) list ref = ref []
  val closeFiles = ref (fn () => ())

  (* The pieces of an unfinished line of the standard output, backwards. *)
  val line : string list ref = ref [] and waiting = ref 0
  fun printLine text = case !line of [] => print text | pieces => (line := []; waiting := 0; print (concat (rev (text :: pieces))))
  fun flush () = if null (!line) then () else printLine ""
  fun write text =
    if !waiting + size text > 4096 orelse Char.contains text #"\n" then printLine text
    else if text = "" then ()
    else (line := text :: !line; waiting := !waiting + size text)

  exception SysErr of string * string option

  (* Takes the last result of a Go function, which says why it failed. *)
  fun check "" = ()
    | check why = raise SysErr (why, SOME why)
  fun checked (x, why) = (check why; x)
end

(* A program that uses this also calls it at its end, so `ignore _finish` asks for that. *)
fun _finish () =
  case !_Host.atExit of
    [] => (_Host.flush (); !_Host.closeFiles ())
  | last :: rest => (_Host.atExit := []; last () handle _ => (); _Host.atExit := rest; _finish ())

structure CommandLine = struct
  local
    fun all () = (_import "commandLine" : _system -> string array) _Host.system
  in
    fun name () = Array.sub (all (), 0)
    fun arguments () = tl (Array.foldr op :: [] (all ()))
  end
end
