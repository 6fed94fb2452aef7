// Package effects is the constraint core on which Tilia's analyses are written,
// and on which a user can write more.
//
// An analysis annotates types with variables, relates the variables by
// constraints, solves those and reads the answers off the program:
//
//	[Store]       makes each [Var]; equality by union-find, with levels
//	[Scheme]      generalises and instantiates, to a fixed point
//	[Trace]       annotates a whole program, and finds where values flow
//	[Graph]       solves inclusions over any [Lattice], conditional ones too
//	[Graph.Why]   gives the chain of constraints behind a value
//	[Sets]        solves inclusions between sets, with constraints for each member
//	[Components]  finds the strongly connected components of any graph
//
// The usual recipe takes a few lines. Trace the program, and give the Graph one
// constraint for each [Edge] of the [Flow]. Then walk the program and say what
// each function does, on [Flow.Lambda], and what each call passes to its caller,
// from [Flow.Callee]. The example finds the functions that may print in this way.
// Packages tailcall and unwind are larger instances.
//
// A Graph is solved one component at a time, in the order of the constraints, so
// each of these is looked at only a few times unless it lies on a cycle with a
// transfer function and the lattice asks for iteration.
package effects
