// Package closure turns functions into closed code and the data that it needs. It
// implements the simple, selective and lightweight conversions of Hannan, "Type
// Systems for Closure Conversions", and adds a flow-directed one.
//
// Given
//
//	fun adder(n: int) = fn(x: int) => x + n
//
// the paper's conversions write an [ir.Closure], which keeps the function's type:
//
//	fun adder_fn_code(env: (int,), x: int) = let val n = env.0 in x + n end
//	fun adder(n: int): (int) -> int = closure.1(adder_fn_code, (n,))
//
// The flow-directed one, which is the default, makes a data type of each small set
// of functions that meet at a call. Its cells can live in regions, and its calls are
// known:
//
//	type adder_fn_closure = Fn_adder_fn(int)
//	fun apply_adder_fn(f: adder_fn_closure, x: int) = match f with | Fn_adder_fn(n) => x + n end
//	fun adder(n: int): adder_fn_closure = Fn_adder_fn(n)
//
// All closures are flat and hold only what their code can read, so they are safe
// for space.
package closure
