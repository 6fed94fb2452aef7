(* Copies its input to a file in the folder that is its first argument, reads it back,
   and ends as its second argument says, with a file still open. *)
val (folder, ending) = case CommandLine.arguments () of [a, b] => (a, b) | _ => raise Fail "usage"
fun path name = folder ^ "/" ^ name
val timer = Timer.startRealTimer () and cpu = Timer.startCPUTimer ()

val out = TextIO.openOut (path "copy")
val () = (TextIO.output (out, TextIO.inputAll TextIO.stdIn); TextIO.closeOut out)
val () = TextIO.output (out, "late") handle IO.Io {cause = IO.ClosedStream, ...} => print "closed\n"
val more = TextIO.openAppend (path "copy")
val () = (TextIO.output (more, CharVector.tabulate (20000, fn _ => #"x")); TextIO.closeOut more)

val back = TextIO.openIn (path "copy")
val () = print (TextIO.inputN (back, 2) ^ "|" ^ valOf (TextIO.inputLine back))
val () = print (Int.toString (size (valOf (TextIO.inputLine back))) ^ " " ^ Bool.toString (TextIO.endOfStream back) ^ "\n")
val () = (TextIO.closeIn back; OS.FileSys.remove (path "copy"))
val () = ignore (TextIO.openIn (path "copy")) handle IO.Io {function, cause = OS.SysErr _, ...} => print (function ^ "\n")

val () = OS.Process.sleep (Time.fromMilliseconds 1)
val () = print (Bool.toString (Time.> (Timer.checkRealTimer timer, Time.zeroTime) andalso Time.toSeconds (Time.now ()) > 1000000000
  andalso Time.>= (#usr (Timer.checkCPUTimer cpu), Time.zeroTime) andalso OS.FileSys.isDir (OS.FileSys.getDir ())) ^ "\n")

val log = TextIO.openOut (path "log")
val () = TextIO.output (log, "first ")
val () = OS.Process.atExit (fn () => TextIO.output (log, "last"))
val () = case ending of "exit" => (OS.Process.exit OS.Process.failure handle _ => ()) | "raise" => raise Empty | _ => print "end\n"
