// Package stage checks staged programs, and runs their generators at compile time.
//
// It follows Davies and Pfenning, "A Modal Analysis of Staged Computation". A
// box[t] is code that computes a t, so a function from int to box[t] has done all
// that depends on its argument by the time it returns. Given
//
//	fun power(n) =
//	  if n == 0 then box(fn(x) => 1)
//	  else box(fn(x) => x * unbox(pop(power(n - 1)))(x))
//	val cube = unbox(power(3))
//
// the pass runs power(3) and puts its result in place of the call:
//
//	val cube = unbox(box(fn(x) => x * (x * (x * 1))))
//
// It works in three steps:
//
//	check.go       the rules about which stage may use a variable (section 2.2),
//	               and in lift.go about which values may become code
//	specialize.go  finds the calls of generators; run.go and prim.go run them, and
//	               residual.go writes out the code that they give
//	stage.go       makes a closure of every box (section 2.5)
//
// A generator is left for run time, with a remark, if it looks at a value that is
// not known yet, has an effect that could be seen, or runs out of fuel. So the pass
// never changes what a program does, or when.
//
// [Embed] translates the two-level language of section 4, and [Residuals] gives
// the generated code.
package stage
