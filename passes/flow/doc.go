// Package flow finds which values may reach each variable and expression of a
// program, and so which functions each call may run. It follows Jagannathan and
// Wright, "Effective Flow Analysis for Avoiding Run-Time Checks".
//
// The analysis runs the program on abstract values, each of which stands for a
// constant or for all that one place makes. Code is analysed only once control can
// reach it, and a test of a variable narrows that variable in each branch. A
// [Policy] says how many times the body of a function is analysed. In
//
//	val f = fn(x) => x
//	val g = fn(a, b) => a(b)
//	val one = g(f, 1)
//	val yes = g(f, true)
//
// [Splitting] finds {1} for one and {true} for yes, where [OneCFA] and [ZeroCFA] find
// {1, true} for both.
//
// The program must be well-formed. It may be polymorphic, or have no types.
package flow
