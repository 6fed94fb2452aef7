(* Floating point: traces rays among mirrored spheres, with vectors as records. *)
structure Vec = struct
  type t = {x : real, y : real, z : real}
  fun make (x, y, z) : t = {x = x, y = y, z = z}
  fun add (a : t, b : t) = make (#x a + #x b, #y a + #y b, #z a + #z b)
  fun sub (a : t, b : t) = make (#x a - #x b, #y a - #y b, #z a - #z b)
  fun scale (k, {x, y, z} : t) = make (k * x, k * y, k * z)
  fun dot (a : t, b : t) = #x a * #x b + #y a * #y b + #z a * #z b
  fun normal v = scale (1.0 / Math.sqrt (dot (v, v)), v)
end
type sphere = {centre : Vec.t, radius : real, shine : real}
val scene : sphere list =
  List.tabulate (16, fn i =>
    {centre = Vec.make (real (i mod 4) * 2.0 - 3.0, real (i div 4) * 2.0 - 3.0, 8.0 + real (i mod 3)),
     radius = 0.75 + real (i mod 2) * 0.25, shine = 0.25 * real (i mod 3)})
val light = Vec.normal (Vec.make (1.0, 2.0, ~2.0))
fun distance (origin, direction) ({centre, radius, ...} : sphere) =
  let val v = Vec.sub (centre, origin)
      val b = Vec.dot (v, direction)
      val square = b * b - Vec.dot (v, v) + radius * radius
  in if square < 0.0 then NONE
     else let val t = b - Math.sqrt square in if t > 1E~6 then SOME t else NONE end
  end
fun nearest ray =
  foldl (fn (s, best) =>
    case (distance ray s, best) of
      (NONE, _) => best
    | (SOME t, NONE) => SOME (t, s)
    | (SOME t, SOME (u, _)) => if t < u then SOME (t, s) else best) NONE scene
fun trace (0, _) = 0.0
  | trace (depth, ray as (origin, direction)) =
      case nearest ray of
        NONE => 0.125
      | SOME (t, {centre, shine, ...}) =>
          let val point = Vec.add (origin, Vec.scale (t, direction))
              val n = Vec.normal (Vec.sub (point, centre))
              val shaded = List.exists (isSome o distance (point, light)) scene
              val diffuse = if shaded then 0.0 else Real.max (0.0, Vec.dot (n, light))
              val mirrored = Vec.sub (direction, Vec.scale (2.0 * Vec.dot (direction, n), n))
          in (1.0 - shine) * diffuse + shine * trace (depth - 1, (point, mirrored)) end
val side = 1000
fun pixel (i, j) =
  let fun across k = real k / real side - 0.5
  in floor (255.0 * trace (4, (Vec.make (0.0, 0.0, 0.0), Vec.normal (Vec.make (across i, across j, 1.0))))) end
fun row i = foldl op+ 0 (List.tabulate (side, fn j => pixel (i, j)))
fun batch b = foldl op+ 0 (List.tabulate (side div 10, fn i => row (10 * i + b)))
val batches = 10
val () = app (fn n => print (Int.toString n ^ "\n")) (List.tabulate (batches, batch))
