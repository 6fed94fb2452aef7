// Package unwind decides how exceptions travel: as an extra result where a
// handler may catch them, and otherwise as a panic that ends the program.
//
// It infers two effects on the constraint core, both of them sets of the places
// that create tags. One says what a function may raise, and flows from callee to
// caller. The other says what the handlers above it may catch, and flows the
// other way. A function gets [ir.Conv.Raises] if the two meet, and every
// [ir.Try] becomes Direct. The pass follows no one paper.
//
// Where only the latest exception of a top-level tag is ever looked at, its payload
// goes in a top-level ref, so that raising it allocates nothing.
//
// Here square may raise Overflow, but nothing catches that:
//
//	fun square(n) = n * n
//	fun check(n) = if n < 0 then raise exn.make(Negative, ()) else square(n)
//	val x = try check(3) catch e => if exn.is(Negative, e) then 0 else raise e end
//
// So only check pays for exceptions:
//
//	fun square(n) = n * n
//	fun check @raises (n) = if n < 0 then raise exn.make(Negative, ()) else square(n)
//	val x = try @direct check(3) catch e => if exn.is(Negative, e) then 0 else raise e end
//
// A backend must send an exception to the nearest try in the same function, or
// else return it if the function has Raises. Failing both, it may end the
// program at once.
package unwind
