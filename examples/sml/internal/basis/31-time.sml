signature TIME = sig
  eqtype time
  exception Time
  val zeroTime : time
  val now : unit -> time
  val fromReal : real -> time and toReal : time -> real
  val toSeconds : time -> int and toMilliseconds : time -> int
  val toMicroseconds : time -> int and toNanoseconds : time -> int
  val fromSeconds : int -> time and fromMilliseconds : int -> time
  val fromMicroseconds : int -> time and fromNanoseconds : int -> time
  val + : time * time -> time and - : time * time -> time
  val < : time * time -> bool and <= : time * time -> bool and > : time * time -> bool and >= : time * time -> bool
  val compare : time * time -> order
  val fmt : int -> time -> string
  val toString : time -> string
  val scan : (char, 'a) StringCvt.reader -> (time, 'a) StringCvt.reader
  val fromString : string -> time option
end

structure Time :> TIME = struct
  type time = int (* nanoseconds *)
  exception Time

  val zeroTime = 0
  fun now () = (_import "clockTime" : _system -> int) _Host.system
  fun fromReal x = round (x * 1E9) handle Overflow => raise Time | Domain => raise Time
  fun toReal t = real t / 1E9

  fun from unit n : time = n * unit handle Overflow => raise Time
  fun toSeconds t = Int.quot (t, 1000000000) and fromSeconds n = from 1000000000 n
  fun toMilliseconds t = Int.quot (t, 1000000) and fromMilliseconds n = from 1000000 n
  fun toMicroseconds t = Int.quot (t, 1000) and fromMicroseconds n = from 1000 n
  fun toNanoseconds t = t and fromNanoseconds n = n

  fun fmt places t =
    let
      fun power n = if n = 0 then 1 else 10 * power (n - 1)
      val kept = if places < 0 then raise Size else Int.min (places, 9)
      val unit = power (9 - kept)
      val count = abs (Int.quot (t, unit)) + (if 2 * abs (Int.rem (t, unit)) >= unit then 1 else 0)
      val fraction = StringCvt.padLeft #"0" kept (Int.toString (count mod power kept))
    in
      concat [
        if t < 0 then "~" else "", Int.toString (count div power kept),
        if places = 0 then "" else "." ^ StringCvt.padRight #"0" places fraction]
    end
  fun toString t = fmt 3 t

  fun scan read stream =
    let
      val (negative, stream) = _sign read (StringCvt.skipWS read stream)
      fun convert (whole, fraction, rest) =
        let
          val digits = StringCvt.padRight #"0" 10 fraction
          val n = valOf (Int.fromString (whole ^ substring (digits, 0, 9))) + (if String.sub (digits, 9) < #"5" then 0 else 1)
        in (if negative then ~ n else n, rest) end
    in Option.map convert (_decimal read stream) handle Overflow => raise Time end
  fun fromString s = StringCvt.scanString scan s

  fun a + b = Int.+ (a, b) handle Overflow => raise Time
  fun a - b = Int.- (a, b) handle Overflow => raise Time
  val op < = Int.< and op <= = Int.<= and op > = Int.> and op >= = Int.>= and compare = Int.compare
end

signature TIMER = sig
  type cpu_timer and real_timer
  val startCPUTimer : unit -> cpu_timer and totalCPUTimer : unit -> cpu_timer
  val checkCPUTimer : cpu_timer -> {usr : Time.time, sys : Time.time}
  val checkCPUTimes : cpu_timer -> {nongc : {usr : Time.time, sys : Time.time}, gc : {usr : Time.time, sys : Time.time}}
  val checkGCTime : cpu_timer -> Time.time
  val startRealTimer : unit -> real_timer and totalRealTimer : unit -> real_timer
  val checkRealTimer : real_timer -> Time.time
end

structure Timer :> TIMER = struct
  type cpu_timer = int * int and real_timer = int

  fun startCPUTimer () = (_import "cpuTime" : _system -> int * int) _Host.system
  fun totalCPUTimer () = (0, 0)
  fun checkCPUTimer (usr, sys) =
    let val (usr', sys') = startCPUTimer ()
    in {usr = Time.fromNanoseconds (usr' - usr), sys = Time.fromNanoseconds (sys' - sys)} end
  (* The collector's time is not told apart. *)
  fun checkGCTime _ = Time.zeroTime
  fun checkCPUTimes timer = {nongc = checkCPUTimer timer, gc = {usr = Time.zeroTime, sys = Time.zeroTime}}

  fun startRealTimer () = (_import "elapsedTime" : _system -> int) _Host.system
  fun totalRealTimer () = 0
  fun checkRealTimer start = Time.fromNanoseconds (startRealTimer () - start)
end
