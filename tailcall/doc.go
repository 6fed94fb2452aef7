// Package tailcall gives programs proper tail calls on a target that has none,
// and charges only the calls that could otherwise exhaust the stack.
//
// It follows Yasuhiko Minamide, "Selective Tail Call Elimination". [Analysis] is
// the inference of section 5 for the effects ω·i+j of section 4: it finds the
// tail calls that lie on a cycle, through function values as well as names. Any
// other run of tail calls has a bounded length, and plain calls will do for it.
//
// [Pass] first turns the cycles among known functions into join points, as
// section 6 suggests:
//
//	fun sum(n, step, total) = if n == 0 then total else sum(n - 1, step, total + step)
//
//	fun sum(n0, step, total0) =
//	  join sum(n, total) = if n == 0 then total else jump sum(n - 1, total + step)
//	  in jump sum(n0, total0) end
//
// The tail calls that are still on a cycle then go through a trampoline:
//
//	fun apply(f, x) = f(x)
//	fun count(n) = if n == 0 then 0 else apply(count, n - 1)
//
//	fun apply @bounce(1) (f, x) = bounce f(x)
//	fun count @bounce(1) (n) = if n == 0 then 0 else bounce apply(count, n - 1)
//
// The paper's effects are monovariant. Here a let-bound function such as apply is
// copied for each convention that it is used at, so that one use on a cycle does
// not slow the others. [Options.MaxStackFactor] is the cap of section 9, and
// [Explain] gives the columns of Table 1 and the cycle behind each bounce.
//
// The pass clears [ir.Call.MustTail], or says why it cannot meet that demand.
//
// A backend must make a call marked Bounce return its function and arguments,
// and make every other call of a function with [ir.Conv.Bounce] run such
// returned calls until there is a result. The functions of one trampoline may
// differ in their parameters, and in whether they return exceptions.
//
// A call in a handler is a tail call if the try is in tail position. A call in
// the body of a try or of a letregion is not.
package tailcall
