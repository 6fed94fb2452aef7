(* Queues of a thousand items, held in refs, through which millions pass. *)
fun show n = print (Int.toString n ^ "\n")

fun push (queue, x : int) = let val (front, back) = !queue in queue := (front, x :: back) end
fun pop queue =
  case !queue of
    (x :: front, back) => (queue := (front, back); x)
  | ([], []) => 0
  | ([], back) => (queue := (rev back, []); pop queue)
fun twoLists rounds =
  let
    val queue = ref ([], [])
    fun run (n, sum) =
      if n > rounds then sum
      else (push (queue, n); run (n + 1, if n > 1000 then (sum + pop queue) mod 100000007 else sum))
  in run (1, 0) end
val () = show (twoLists 10000000)

datatype link = End | Link of int * link ref
fun linked rounds =
  let
    val first = ref (ref End)
    val last = ref (!first)
    fun put x = let val next = ref End in !last := Link (x, next); last := next end
    fun take () = case !(!first) of End => 0 | Link (x, next) => (first := next; x)
    fun run (n, sum) =
      if n > rounds then sum
      else (put n; run (n + 1, if n > 1000 then (sum + take ()) mod 100000007 else sum))
  in run (1, 0) end
val () = show (linked 4000000)
