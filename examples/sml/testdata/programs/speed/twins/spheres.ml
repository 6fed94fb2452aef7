type vec = {x : float; y : float; z : float}
let make x y z = {x; y; z}
let add a b = make (a.x +. b.x) (a.y +. b.y) (a.z +. b.z)
let sub a b = make (a.x -. b.x) (a.y -. b.y) (a.z -. b.z)
let scale k {x; y; z} = make (k *. x) (k *. y) (k *. z)
let dot a b = a.x *. b.x +. a.y *. b.y +. a.z *. b.z
let normal v = scale (1.0 /. sqrt (dot v v)) v
type sphere = {centre : vec; radius : float; shine : float}
let scene =
  List.init 16 (fun i ->
    {centre = make (float (i mod 4) *. 2.0 -. 3.0) (float (i / 4) *. 2.0 -. 3.0) (8.0 +. float (i mod 3));
     radius = 0.75 +. float (i mod 2) *. 0.25; shine = 0.25 *. float (i mod 3)})
let light = normal (make 1.0 2.0 (-2.0))
let distance origin direction {centre; radius; _} =
  let v = sub centre origin in
  let b = dot v direction in
  let square = b *. b -. dot v v +. radius *. radius in
  if square < 0.0 then None else let t = b -. sqrt square in if t > 1e-6 then Some t else None
let nearest origin direction =
  List.fold_left (fun best s ->
    match distance origin direction s, best with
    | None, _ -> best
    | Some t, None -> Some (t, s)
    | Some t, Some (u, _) -> if t < u then Some (t, s) else best) None scene
let rec trace depth origin direction =
  if depth = 0 then 0.0
  else match nearest origin direction with
    | None -> 0.125
    | Some (t, {centre; shine; _}) ->
        let point = add origin (scale t direction) in
        let n = normal (sub point centre) in
        let shaded = List.exists (fun s -> Option.is_some (distance point light s)) scene in
        let diffuse = if shaded then 0.0 else Float.max 0.0 (dot n light) in
        let mirrored = sub direction (scale (2.0 *. dot direction n) n) in
        (1.0 -. shine) *. diffuse +. shine *. trace (depth - 1) point mirrored
let side = 1000
let pixel i j =
  let across k = float k /. float side -. 0.5 in
  int_of_float (255.0 *. trace 4 (make 0.0 0.0 0.0) (normal (make (across i) (across j) 1.0)))
let row i = List.fold_left ( + ) 0 (List.init side (pixel i))
let batch b = List.fold_left ( + ) 0 (List.init (side / 10) (fun i -> row (10 * i + b)))
let () = List.iter (fun n -> print_endline (string_of_int n)) (List.init 10 batch)
