signature ARRAY2 = sig
  eqtype 'a array
  type 'a region = {base : 'a array, row : int, col : int, nrows : int option, ncols : int option}
  datatype traversal = RowMajor | ColMajor
  val array : int * int * 'a -> 'a array
  val fromList : 'a list list -> 'a array
  val tabulate : traversal -> int * int * (int * int -> 'a) -> 'a array
  val sub : 'a array * int * int -> 'a
  val update : 'a array * int * int * 'a -> unit
  val dimensions : 'a array -> int * int
  val nRows : 'a array -> int and nCols : 'a array -> int
  val row : 'a array * int -> 'a vector and column : 'a array * int -> 'a vector
  val copy : {src : 'a region, dst : 'a array, dst_row : int, dst_col : int} -> unit
  val appi : traversal -> (int * int * 'a -> unit) -> 'a region -> unit
  val app : traversal -> ('a -> unit) -> 'a array -> unit
  val foldi : traversal -> (int * int * 'a * 'b -> 'b) -> 'b -> 'a region -> 'b
  val fold : traversal -> ('a * 'b -> 'b) -> 'b -> 'a array -> 'b
  val modifyi : traversal -> (int * int * 'a -> 'a) -> 'a region -> unit
  val modify : traversal -> ('a -> 'a) -> 'a array -> unit
end

structure Array2 :> ARRAY2 = struct
  type 'a array = {rows : int, cols : int, cells : 'a array}
  type 'a region = {base : 'a array, row : int, col : int, nrows : int option, ncols : int option}
  datatype traversal = RowMajor | ColMajor

  fun area (rows, cols) =
    if rows < 0 orelse cols < 0 orelse cols > 0 andalso rows > Array.maxLen div cols then raise Size else rows * cols
  fun array (rows, cols, x) = {rows = rows, cols = cols, cells = Array.array (area (rows, cols), x)}
  fun fromList lists =
    let val cols = case lists of [] => 0 | first :: _ => length first
    in
      if List.exists (fn row => length row <> cols) lists then raise Size
      else {rows = length lists, cols = cols, cells = Array.fromList (List.concat lists)}
    end
  fun tabulate RowMajor (rows, cols, f) =
        {rows = rows, cols = cols, cells = Array.tabulate (area (rows, cols), fn k => f (k div cols, k mod cols))}
    | tabulate ColMajor (rows, cols, f) =
        let val byColumn = Array.tabulate (area (rows, cols), fn k => f (k mod rows, k div rows))
        in tabulate RowMajor (rows, cols, fn (i, j) => Array.sub (byColumn, j * rows + i)) end

  fun dimensions ({rows, cols, ...} : 'a array) = (rows, cols)
  fun nRows a = #1 (dimensions a)
  fun nCols a = #2 (dimensions a)
  (* As a word, a negative index is too large. *)
  fun within (i, n) = if Word.< (Word.fromInt i, Word.fromInt n) then i else raise Subscript
  fun index (rows, cols, i, j) = Word.toIntX (Word.fromInt (within (i, rows)) * Word.fromInt cols + Word.fromInt (within (j, cols)))
  fun sub ({rows, cols, cells}, i, j) = Array.sub (cells, index (rows, cols, i, j))
  fun update ({rows, cols, cells}, i, j, x) = Array.update (cells, index (rows, cols, i, j), x)
  fun row (a, i) = (within (i, nRows a); Vector.tabulate (nCols a, fn j => sub (a, i, j)))
  fun column (a, j) = (within (j, nCols a); Vector.tabulate (nRows a, fn i => sub (a, i, j)))

  (* The index after the last of a part of a row or column. *)
  fun stop (start, NONE, n) = if start < 0 orelse start > n then raise Subscript else n
    | stop (start, SOME m, n) = if start < 0 orelse m < 0 orelse m > n - start then raise Subscript else start + m
  fun over (from, to) f acc = if from < to then over (from + 1, to) f (f (from, acc)) else acc
  fun whole a = {base = a, row = 0, col = 0, nrows = NONE, ncols = NONE}

  fun foldi order f acc {base, row, col, nrows, ncols} =
    let
      val rows = (row, stop (row, nrows, nRows base)) and cols = (col, stop (col, ncols, nCols base))
      fun visit (i, j, acc) = f (i, j, sub (base, i, j), acc)
    in
      case order of
        RowMajor => over rows (fn (i, acc) => over cols (fn (j, acc) => visit (i, j, acc)) acc) acc
      | ColMajor => over cols (fn (j, acc) => over rows (fn (i, acc) => visit (i, j, acc)) acc) acc
    end
  fun fold order f acc a = foldi order (fn (_, _, x, acc) => f (x, acc)) acc (whole a)
  fun appi order f region = foldi order (fn (i, j, x, ()) => f (i, j, x)) () region
  fun app order f a = fold order (fn (x, ()) => f x) () a
  fun modifyi order f (region : 'a region) = appi order (fn (i, j, x) => update (#base region, i, j, f (i, j, x))) region
  fun modify order f a = modifyi order (fn (_, _, x) => f x) (whole a)

  (* The two may overlap, so all is read before anything is written. *)
  fun copy {src = {base, row, col, nrows, ncols}, dst, dst_row, dst_col} =
    let
      val rows = stop (row, nrows, nRows base) - row and cols = stop (col, ncols, nCols base) - col
      val saved = tabulate RowMajor (rows, cols, fn (i, j) => sub (base, row + i, col + j))
    in
      modifyi RowMajor (fn (i, j, _) => sub (saved, i - dst_row, j - dst_col))
        {base = dst, row = dst_row, col = dst_col, nrows = SOME rows, ncols = SOME cols}
    end
end
