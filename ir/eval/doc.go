// Package eval is the reference interpreter for Tilia's IR. What it computes is
// what a program means, so it is the oracle for the tests of every pass.
//
// [Run] takes a program at any stage: with or without types, polymorphic or
// not. It keeps its frames on the heap and makes every tail call in constant
// space, so only [Options] limit how deep or how long a program may run.
//
// # Promises
//
// Passes write promises into the IR that the checker cannot verify and that
// built code relies on. The interpreter stops with an [*ir.Error] at the first
// that is broken:
//
//   - No cell of a freed region is read, filled in or allocated.
//   - A context that holds a cell is used at most once. Since only ctx.apply
//     gives up a context's cells, it follows that no unfilled hole is read.
//   - A function on the stack calls none that is marked Heap but through
//     use.heap, and no continuation that such a function takes is resumed if it
//     holds a frame on the stack.
//   - exn.payload is given an exception that has its tag.
//   - If an exception has left a function whose convention lacks Raises, the
//     handler of a Direct try does nothing but raise it again. Built code passes
//     such a handler by. A function that ended in a tail call counts as left.
//
// An ill-typed operation in a program without types is reported in the same way.
//
// # Counters
//
// [Stats] include the five measures of memory from section 5 of Tofte and
// Talpin, "Implementation of the Typed Call-by-Value λ-calculus using a Stack of
// Regions", and the heap frames and switches of the machine in Shao and Trifonov,
// "Type-Directed Continuation Allocation".
package eval
