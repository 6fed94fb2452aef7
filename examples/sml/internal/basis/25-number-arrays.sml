structure _Ints = _Mono (type elem = int)
structure IntVector = _Ints.Vector
structure IntArray = _Ints.Array
structure IntVectorSlice = _Ints.VectorSlice
structure IntArraySlice = _Ints.ArraySlice

structure _Reals = _Mono (type elem = real)
structure RealVector = _Reals.Vector
structure RealArray = _Reals.Array
structure RealVectorSlice = _Reals.VectorSlice
structure RealArraySlice = _Reals.ArraySlice
structure Real64Array = RealArray
