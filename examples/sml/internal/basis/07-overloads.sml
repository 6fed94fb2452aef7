_overload + : 'a * 'a -> 'a as Int.+ and Word.+ and Real.+
_overload - : 'a * 'a -> 'a as Int.- and Word.- and Real.-
_overload * : 'a * 'a -> 'a as Int.* and Word.* and Real.*
_overload div : 'a * 'a -> 'a as Int.div and Word.div
_overload mod : 'a * 'a -> 'a as Int.mod and Word.mod
_overload ~ : 'a -> 'a as Int.~ and Word.~ and Real.~
_overload abs : 'a -> 'a as Int.abs and Real.abs
_overload < : 'a * 'a -> bool as Int.< and Word.< and Real.< and Char.< and String.<
_overload <= : 'a * 'a -> bool as Int.<= and Word.<= and Real.<= and Char.<= and String.<=
_overload > : 'a * 'a -> bool as Int.> and Word.> and Real.> and Char.> and String.>
_overload >= : 'a * 'a -> bool as Int.>= and Word.>= and Real.>= and Char.>= and String.>=

val op / = Real./
