// Package pattern compiles nested patterns to the flat matches of the IR, and
// finds missing cases and redundant rows. The rows
//
//	Nil,        _          => 0
//	_,          Nil        => 1
//	Cons(x, _), Cons(y, _) => x + y
//
// over the scrutinees xs and ys become
//
//	match xs with
//	| Nil => 0
//	| Cons(x, _) => match ys with | Nil => 1 | Cons(y, _) => x + y end
//	end
//
// The result is a decision tree, which tests no constructor or constant twice,
// chosen by the constructor-prefix heuristic of Maranget's "Compiling Pattern
// Matching to Good Decision Trees". Equal subtrees become one join point, so no
// body is copied. Where the tree would still be much larger than the patterns,
// the result is a backtracking automaton as in Augustsson's "Compiling Pattern
// Matching", which has at most one test for each pattern.
//
// Types may be left out as anywhere in the IR. If the scrutinees, variables and
// bodies have their types, so does the result.
package pattern
