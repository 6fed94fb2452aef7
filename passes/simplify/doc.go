// Package simplify is the optimiser that makes the naive output of a front end
// fast. Given
//
//	fun foldl(f) = fn(total) => fn(xs) =>
//	  match xs with
//	  | Nil => total
//	  | Cons(x, rest) => foldl(f)(f((x, total)))(rest)
//	  end
//	fun sum(xs) = foldl(fn(p) => p.0 + p.1)(0)(xs)
//
// it leaves
//
//	fun sum(xs) =
//	  join foldl(total, xs) =
//	    match xs with
//	    | Nil => total
//	    | Cons(x, rest) => jump foldl(x + total, rest)
//	    end
//	  in jump foldl(0, xs) end
//
// It runs a bounded number of rounds, each linear in the size of the program:
//
//	tidy.go     counts uses, drops dead code, splits groups, nests expressions
//	uncurry.go  gives curried functions a worker
//	reshape.go  flattens tuple parameters and drops unused ones
//	reduce.go   propagates, folds, inlines and specialises
//	contify.go  turns functions into join points and loops
//
// Then lift.go moves local functions to the top level, peel.go splits the base cases
// from recursive functions, and sink.go moves each allocation that is used once to its use.
//
// The ideas are those of Appel and Jim, "Shrinking Lambda Expressions in Linear
// Time"; Peyton Jones and Marlow, "Secrets of the Glasgow Haskell Compiler
// Inliner"; Maurer, Downen, Ariola and Peyton Jones, "Compiling without
// Continuations"; and Fluet and Weeks, "Contification Using Dominators".
//
// The pass keeps the order of effects, of which checked arithmetic is one. It
// never makes a stack deeper, moves work into a function or loop, or moves a
// value to the top level, where it would live for ever. Polymorphic functions are
// simplified inside and inlined if they are small, but keep their signature and
// their place.
package simplify
