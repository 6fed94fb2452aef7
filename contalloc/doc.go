// Package contalloc compiles first-class continuations and effect handlers, and
// charges only the functions whose frames may be captured.
//
// It follows Zhong Shao and Valery Trifonov, "Type-Directed Continuation
// Allocation". The resource S is Go's stack, which cannot be captured, and H is
// frames on the heap. [Analysis] infers control effects as in section 5, and
// [Pass] gives each function a resource and switches between the two:
//
//	fun twice(f) = f(f(0))
//	fun ask(n) = perform(Ask, succ(n))
//	val a = twice(succ)
//	val b = handle(fn() => twice(ask), fn(x) => x, Ask, fn(n, k) => k(n) + k(n))
//
//	fun twice(f) = f(f(0))
//	fun twice_heap @heap (f) = f(f(0))
//	fun ask @heap (n) = perform(Ask, use.stack(fn() => succ(n)))
//	val a = twice(succ)
//	val b = use.heap(fn @heap () => handle(fn @heap () => twice_heap(ask), ...))
//
// [Check] is the type system of section 4.1. [Frames] then turns the functions on
// the heap, and no others, into continuation-passing style:
//
//	fun twice_heap(f, k) = let val frame = fn(t) => f(t, k) in f(0, frame) end
//
// It makes a data type and a switch of the frames that meet at a call, and counts the
// references to their cells, so that a program in a steady state allocates none.
// [Recycle] does the same for continuations that the source passes as functions.
//
// Beyond the paper, a continuation that only escapes and a clause that never
// resumes take the path of exceptions, and a clause that resumes in tail position
// is a plain call. None of these needs the heap.
package contalloc
