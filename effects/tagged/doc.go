// Package tagged implements the types of Berthomieu and le Moniés de Sagazan,
// "A Calculus of Tagged Types, with applications to process languages".
//
// A tagged type maps every label to a type. It is some fields in front of an
// extension, which gives the types at all other labels:
//
//	{p: int, q: 'a}'A      'A is a tagged variable
//	{p: int}all(bool)      a tagged constant, which is bool at every label
//
// A field hides any field of its label behind it, so every such term is
// well-formed and no variable needs a constraint that it lacks a label. The sort
// of a tagged variable is a pattern, of which the type at each of its labels must
// be an instance. To expand a variable is to make some of those types explicit.
//
// A [Solver] makes types, unifies them, generalises and instantiates them, and
// prints them in a canonical form. It is all that a type checker for a small
// language needs; examples/ccs is one.
package tagged
