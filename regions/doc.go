// Package regions puts the cells of data types in regions that are freed as a
// whole, after Tofte and Talpin, "Implementation of the Typed Call-by-Value
// λ-calculus using a Stack of Regions" (sections 2.2, 3 and 5).
//
// Before:
//
//	fun upto(a: int, b: int): list = if a > b then Nil else Cons(a, upto(a + 1, b))
//	fun total(n: int): int = sum(upto(1, n))
//
// After:
//
//	fun upto(r: region[list], a: int, b: int): list =
//	  if a > b then Nil else Cons(a, upto(r, a + 1, b)) at r
//	fun total(n: int): int = letregion r: region[list] in sum(upto(r, 1, n)) end
//
// The pass is a row of phases:
//
//   - box.go, if asked, makes a cell of every value, as the paper does.
//   - infer.go and scheme.go annotate every data type with region variables and
//     every arrow with an effect variable, and solve rules 14 to 19. Named functions
//     are polymorphic in both, in their own bodies too.
//   - place.go decides which regions need to exist when the program runs, and
//     gives each local one the smallest scope that rule 20 allows.
//   - storage.go finds where a loop can reset a region.
//   - rewrite.go writes those decisions into the program.
//   - derive.go, in a pipeline that verifies, writes down the annotations for the
//     checker in internal/typing. [Analysis] prints them.
//   - collect.go, rewind.go and multiplicity.go choose how the regions of a
//     monomorphic program are collected and represented.
//
// The outermost region is the garbage-collected heap. It holds the values of
// top-level variables, the payloads of exceptions, and whatever a region could
// hold only by turning an unbounded tail call into a call that needs stack.
// Closures, refs and arrays are always on the heap, but what they hold is
// tracked: a closure's effect keeps alive the regions that it may use.
package regions
