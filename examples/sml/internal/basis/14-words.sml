structure Word8 = _NarrowWord (val bits = 8 val mask = 0wxff val spare = 0w56)
_overload 8 Word8

structure Word16 = _NarrowWord (val bits = 16 val mask = 0wxffff val spare = 0w48)
_overload 16 Word16

structure Word32 = _NarrowWord (val bits = 32 val mask = 0wxffffffff val spare = 0w32)
_overload 32 Word32
