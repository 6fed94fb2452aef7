structure SMLofNJ = struct
  structure Cont = struct
    type 'a cont = 'a cont
    val callcc = _prim "callcc" : ('a cont -> 'a) -> 'a
    fun throw k x = (_prim "throw" : 'a cont * 'a -> 'b) (k, x)
  end
end
