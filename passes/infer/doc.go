// Package infer fills in the types that a program leaves out.
//
// It is Hindley-Milner inference (Damas and Milner, "Principal type-schemes for
// functional programs") with levels in place of scans of the environment. It
// turns
//
//	fun twice(f, x) = f(f(x))
//	val n = twice(fn(k) => k + 1, 0)
//
// into
//
//	fun twice['a](f: ('a) -> 'a, x: 'a): 'a = f(f(x))
//	val n: int = twice[int](fn(k: int) => k + 1, 0)
//
// and changes nothing but types. A program that is already typed is returned as
// it is. Inference stops at the first fault.
//
// # Rules
//
//   - Any type, part of a type or list of type arguments may be left out.
//     Whatever is given is kept, so a variable with a complete type and no type
//     parameters stays monomorphic.
//   - Declared type parameters are rigid: the definition must work for every
//     choice of them. Inferred parameters are added after them.
//   - A val is generalised only if it binds a value ([ir.IsValue]).
//   - The functions of one group are generalised in order of dependency, a
//     strongly connected component at a time. Within its component a function
//     has one instance, unless its type is given in full or
//     [Options].PolymorphicRecursion is set. That is Talpin and Tang, "Syntactic
//     Type Polymorphism for Recursive Function Definitions"; see recursion.go.
//   - A selection p.x takes any record with that field, and {p with x = e} any
//     record at all: record types are those of package tagged.
//   - A selection p.0 waits until something else, perhaps a later use of
//     the enclosing function, fixes the type of p. Until then neither that type
//     nor the element's is generalised. If nothing does, that is an error.
//   - A call of a function whose type is still unknown makes it a plain
//     function, so a parameter with another [ir.Conv] needs its type given.
//   - A type that nothing constrains is ().
//
// # Limits
//
// Types can double in size at each let. Inference shares their parts, and
// refuses a program in which one type, written out, has more than [MaxTypeSize]
// parts, or whose types together outgrow a budget linear in its size.
package infer
