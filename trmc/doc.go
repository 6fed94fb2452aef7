// Package trmc turns recursion under constructors into tail recursion. It follows
// Leijen and Lorenzen, "Tail Recursion Modulo Context: An Equational Approach":
// the generic algorithm of Figure 2, with the in-place constructor contexts of
// section 5 and the lifting of section 7.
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
// recursive call. Each one that stays under its constructor gets a remark.
//
// The pass takes polymorphic programs, local functions and mutual recursion.
package trmc
