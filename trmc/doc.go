// Package trmc turns recursion under constructors and operators into tail
// recursion. It implements Leijen and Lorenzen, "Tail Recursion Modulo Context: An
// Equational Approach": the generic algorithm of Figure 2, the instances of
// sections 4 to 7, and instances that its users define.
//
// The function
//
//	fun map(f, xs) =
//	  match xs with
//	  | Nil => Nil
//	  | Cons(x, rest) => Cons(f(x), map(f, rest))
//	  end
//
// becomes a wrapper and a worker, which carries the result so far as a context
// with one hole:
//
//	fun map(f, xs) = map_trmc(f, xs, ctx.empty())
//	and map_trmc(f, xs, k) =
//	  match xs with
//	  | Nil => ctx.apply(k, Nil)
//	  | Cons(x, rest) =>
//	    let val field = f(x)
//	    in map_trmc(f, rest, extend k with Cons(field, _)) end
//	  end
//
// The worker's call of itself is a tail call, which the tailcall pass makes a
// loop. Nothing that may print, raise, read state or diverge moves across a
// recursive call. Each recursive call that was no tail call gets a remark.
//
// An [Instance] says which contexts it takes and how it keeps them. The pass
// chooses one for each [Cycle] of functions, which may be local or polymorphic. A
// front end declares laws, and forces or forbids instances, with [ir.Traits].
//
// The pass reads in this order: frame.go takes contexts apart, translate.go is
// Figure 2, plan.go chooses instances, and workers.go makes the new functions. Each
// instance has a file of its own.
package trmc
