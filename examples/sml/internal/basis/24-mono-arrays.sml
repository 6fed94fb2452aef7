(* The sequences of one type of element are the polymorphic ones. *)
functor _Mono (type elem) = struct
  structure Vector : MONO_VECTOR = struct
    open Vector
    type elem = elem and vector = elem vector
  end
  structure Array : MONO_ARRAY = struct
    open Array
    type elem = elem and array = elem array and vector = elem vector
  end
  structure ArraySlice : MONO_ARRAY_SLICE = struct
    open ArraySlice
    type elem = elem and array = elem array and vector = elem vector
    type slice = elem slice and vector_slice = elem VectorSlice.slice
  end
  structure VectorSlice : MONO_VECTOR_SLICE = struct
    open VectorSlice
    type elem = elem and vector = elem vector and slice = elem slice
  end
end
