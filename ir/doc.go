// Package ir defines Tilia's typed intermediate language: its types and terms,
// constructors, traversals, text form and checker.
//
// A [Program] is a list of data types and a list of bindings that run in
// order. Expressions are direct-style trees, strict and evaluated left to
// right:
//
//	node        text                                      introduced by
//	Lit         1  0w1  1.5  "a"
//	Ident       x  map[int, bool]
//	Lambda      fn(x: int) => e
//	Call        f(a, b)
//	Op          a + b  ref.get(r)
//	            import[(int) -> int] "f"  export F = f
//	            {r with x = a}
//	Tuple       ()  (a, b)  {x = a, y = b}
//	Select      t.0  r.x
//	Construct   Cons(x, xs)
//	Match       match e with | Nil => a | _ => b end
//	Block       let val x = a fun f() = b in e end
//	Join        join k(x: int): int = a in e end
//	Jump        jump k(a)
//	Raise       raise[int] e
//	Try         try e catch x => h end
//	Extend      extend k with Cons(x, _)                  trmc
//	LetRegion   letregion r: region[list] in e end        regions
//
// A variable is the identity of its [Var], which is bound exactly once in a
// program; names only help the reader. The same holds of type variables, data
// types, constructors and labels.
//
// Continuations and effect handlers are primitives that take functions: see
// [Callcc] and [Handle].
//
// A program may also declare opaque types ([NewOpaque]) and primitives ([Prim]),
// and trade functions with Go ([Import], [Export]).
//
// Trees are immutable by convention: fields are exported so that a front end
// can fill them in, but nothing may change once a tree is part of a Program.
// A pass returns a new program and shares what it left alone. The package's variables,
// such as [Int] and [IntAdd], are constants in all but name.
//
// A front end may leave any type nil, and any list of type arguments empty, and
// run the infer pass. [CheckUntyped] accepts such a program and [Check] does not.
package ir
