// Package lazy makes thunks cheaper. It implements Faxén, "Optimizing lazy
// functional programs using flow inference".
//
// A type system with inclusion constraints, polymorphic in each named function,
// finds the expressions that may have originated each value (sections 3 and 4).
// That has three uses (section 5):
//
//   - A thunk that is cheap and safe runs at once, and a force that meets only such
//     thunks tests nothing. Each may be the reason for the other.
//   - Thunks that flow together get one representation: the plain value if none
//     stays, a function if none that stays is shared, or else a thunk.
//   - A thunk that is forced at most once is not updated.
//
// So the paper's Figure 3,
//
//	fun from(n: lazy[int]) = Cons(n, delay(from(delay(force(n) +% 1))))
//
// becomes its Figure 9 if the stream is shared, here with n unboxed too:
//
//	fun from(n: int) = Cons(n, delay(from(n +% 1)))
package lazy
