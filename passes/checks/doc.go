// Package checks removes the run-time checks on dyn that cannot fail, as in section 4
// of Jagannathan and Wright, "Effective Flow Analysis for Avoiding Run-Time Checks".
// The kind of a function includes its arity, so the paper's arity, application and
// primitive checks are all uses of dyn.to and dyn.fits.
//
// With the sets of package flow, the pass first prunes checks, tests and arms, and
// then unboxes the variables and results that hold one kind only. It turns
//
//	fun twice(x: dyn): dyn = dyn.of(dyn.to[int](x, "not a number") * 2)
//	do io.print(int.show(dyn.to[int](twice(dyn.of(21)), "not a number")))
//
// into
//
//	fun twice(x: int): int = x * 2
//	do io.print(int.show(twice(21)))
package checks
