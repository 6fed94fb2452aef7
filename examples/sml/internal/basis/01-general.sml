infix 7 * / div mod
infix 6 + - ^
infixr 5 :: @
infix 4 = <> > >= < <=
infix 3 := o
infix 0 before

val op <> = _prim "ne" : ''a * ''a -> bool

(* Until the overloaded operators are declared, these are on int. *)
val op + = _prim "int.add" : int * int -> int
val op - = _prim "int.sub" : int * int -> int
val op * = _prim "int.mul" : int * int -> int
val op div = _prim "int.div" : int * int -> int
val op mod = _prim "int.mod" : int * int -> int
val ~ = _prim "int.neg" : int -> int
val op < = _prim "int.lt" : int * int -> bool
val op <= = _prim "int.le" : int * int -> bool
val op > = _prim "int.gt" : int * int -> bool
val op >= = _prim "int.ge" : int * int -> bool

structure General = struct
  type unit = unit
  type exn = exn
  datatype order = LESS | EQUAL | GREATER

  exception Bind = Bind and Match = Match and Div = Div and Domain = Domain
  exception Overflow = Overflow and Size = Size and Subscript = Subscript
  exception Chr and Span and Fail of string

  val ! = _prim "ref.get" : 'a ref -> 'a
  val op := = _prim "ref.set" : 'a ref * 'a -> unit
  val exnName = _prim "exn.name" : exn -> string
  local
    val op ^ = _prim "string.concat" : string * string -> string
  in
    fun exnMessage (Fail why) = "Fail \"" ^ why ^ "\""
      | exnMessage e = exnName e
  end

  fun (f o g) x = f (g x)
  fun x before () = x
  fun ignore _ = ()
end
open General

fun not true = false
  | not false = true

structure Option = struct
  datatype 'a option = NONE | SOME of 'a
  exception Option

  fun getOpt (SOME x, _) = x
    | getOpt (NONE, default) = default
  fun isSome (SOME _) = true
    | isSome NONE = false
  fun valOf (SOME x) = x
    | valOf NONE = raise Option
  fun filter keep x = if keep x then SOME x else NONE
  fun mapPartial f (SOME x) = f x
    | mapPartial _ NONE = NONE
  fun map f (SOME x) = SOME (f x)
    | map _ NONE = NONE
  fun app f (SOME x) = f x
    | app _ NONE = ()
  fun join (SOME x) = x
    | join NONE = NONE
  fun compose (f, g) x = map f (g x)
  fun composePartial (f, g) x = mapPartial f (g x)
end
datatype option = datatype Option.option
exception Option = Option.Option
val getOpt = Option.getOpt
val isSome = Option.isSome
val valOf = Option.valOf

val print = _prim "io.print" : string -> unit
