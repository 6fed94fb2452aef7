signature OS_PROCESS = sig
  type status
  val success : status and failure : status
  val isSuccess : status -> bool
  val atExit : (unit -> unit) -> unit
  val exit : status -> 'a and terminate : status -> 'a
  val getEnv : string -> string option
  val sleep : Time.time -> unit
end

structure OS = struct
  type syserror = string
  exception SysErr = _Host.SysErr
  fun errorMsg (e : syserror) = e

  structure Process :> OS_PROCESS = struct
    type status = int
    val success = 0 and failure = 1
    fun isSuccess status = status = 0

    fun atExit f = (ignore _finish; _Host.atExit := f :: !_Host.atExit)
    fun terminate status =
      ((_import "exitProcess" : _system * int -> unit) (_Host.system, status); raise Fail "the process has not ended")
    fun exit status = (_finish (); terminate status)
    fun getEnv name =
      case (_import "environment" : _system * string -> string * bool) (_Host.system, name) of
        (value, true) => SOME value
      | _ => NONE
    fun sleep t = (_import "sleepFor" : _system * int -> unit) (_Host.system, Time.toNanoseconds t)
  end

  structure FileSys = struct
    datatype access_mode = A_READ | A_WRITE | A_EXEC

    local
      open _Host
      val describe = _import "describeFile" : _system * string -> bool * int * word * string
      fun described name = let val (isDir, size, _, why) = describe (system, name) in checked ((isDir, size), why) end
      fun bits A_READ = 0wx124
        | bits A_WRITE = 0wx92
        | bits A_EXEC = 0wx49
    in
      fun getDir () = checked ((_import "workingDir" : _system -> string * string) system)
      fun chDir dir = check ((_import "changeDir" : _system * string -> string) (system, dir))
      fun mkDir dir = check ((_import "makeDir" : _system * string -> string) (system, dir))
      fun isDir name = #1 (described name)
      fun fileSize name = #2 (described name)
      fun remove name = check ((_import "removeFile" : _system * string -> string) (system, name))
      fun rmDir dir = if isDir dir then remove dir else check "not a directory"
      fun rename {old, new} = check ((_import "renameFile" : _system * string * string -> string) (system, old, new))
      fun tmpName () = checked ((_import "temporaryFile" : _system -> string * string) system)
      fun access (name, modes) =
        let val (_, _, permissions, why) = describe (system, name)
        in why = "" andalso List.all (fn mode => Word.andb (permissions, bits mode) <> 0w0) modes end
    end
  end
end
