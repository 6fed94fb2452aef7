(* Strings: makes a text, splits it into words, counts them in a hash table and writes a report. *)
val seed = ref 1
fun random n = (seed := (!seed * 75 + 74) mod 65537; !seed mod n)
val syllables = Vector.fromList ["ka", "Lo", "mi", "ren", "Tu", "sha", "vi", "or", "Ne", "pli", "dum", "e"]
fun word _ = concat (List.tabulate (1 + random 3, fn _ => Vector.sub (syllables, random (Vector.length syllables))))
fun sentence _ = String.concatWith " " (List.tabulate (4 + random 8, word)) ^ ".\n"
fun hash s = CharVector.foldl (fn (c, h) => (h * 31 + ord c) mod 1000003) 0 s
fun count table w =
  let val slot = hash w mod Array.length table
      val bucket = Array.sub (table, slot)
  in case List.find (fn (key, _) => key = w) bucket of
       SOME (_, n) => n := !n + 1
     | NONE => Array.update (table, slot, (w, ref 1) :: bucket)
  end
fun line (w, n) = StringCvt.padRight #" " 12 (implode (rev (explode w))) ^ Int.toString (!n) ^ "\n"
fun round _ =
  let val text = concat (List.tabulate (2000, sentence))
      val table = Array.array (1024, [])
  in app (count table o String.map Char.toLower) (String.tokens (not o Char.isAlpha) text);
     hash (concat (Array.foldr (fn (bucket, lines) => map line bucket @ lines) [] table))
  end
fun batch _ = foldl op+ 0 (List.tabulate (15, round))
val batches = 10
val () = app (fn n => print (Int.toString n ^ "\n")) (List.tabulate (batches, batch))
