structure Int8 = _NarrowInt (val bits = 8 val least = ~128 val most = 127)
_overload 8 Int8

structure Int16 = _NarrowInt (val bits = 16 val least = ~32768 val most = 32767)
_overload 16 Int16

structure Int32 = _NarrowInt (val bits = 32 val least = ~2147483648 val most = 2147483647)
_overload 32 Int32
