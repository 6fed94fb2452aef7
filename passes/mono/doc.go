// Package mono specialises polymorphic variables and data types, so that a
// backend needs no uniform representation of values.
//
// It is whole-program monomorphisation as in Tolmach and Oliva, "From ML to Ada:
// strongly-typed language interoperability via source translation". It turns
//
//	type option['a] = None | Some('a)
//	fun some['a](x: 'a): option['a] = Some['a](x)
//	val p: (option[int], option[bool]) = (some[int](1), some[bool](true))
//
// into a program with the types option_int and option_bool and two functions
// called some. Afterwards no variable and no data type has type parameters.
// Instances of variables and constructors keep the source's names, which the
// printer and the backend tell apart; a remark lists each variable's instances.
//
// # Rules
//
//   - A polymorphic val or function, at the top or local, is copied once for each
//     list of type arguments at which live code uses it. An unused one is dropped.
//   - Each open record type becomes a plain one, and each [ir.With] a plain record.
//   - Only the data types that the program can reach are kept.
//   - A data type may be non-regular, as in t['a] = N | C(t[('a, 'a)]). In an
//     instance where the program neither builds nor matches C, its fields are
//     replaced by one (), which ends the chain of instances.
//   - Polymorphic recursion is allowed if it needs finitely many instances. If it
//     makes a type argument grow, the error shows the cycle, and nothing is copied.
//   - It is an error to use [ir.Eq] or [ir.Ne] at a type without equality.
//
// # Limits
//
// Finitely many instances can still be exponentially many, or exponentially
// large. A program is refused past [MaxInstances], [MaxTypeSize] or [MaxGrowth].
package mono
