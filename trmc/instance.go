package trmc

import "github.com/tilia-ir/tilia/ir"

// An Instance is a kind of context: what the algorithm of Figure 2 is
// parameterised by.
type Instance struct {
	// Name is what remarks call the instance, and what [ir.Traits] force or forbid
	// it by.
	Name string
	// General says that the instance takes any evaluation context. It is offered
	// frames that have effects and further recursive calls after their hole, and
	// must put each through [Cycle.Translate].
	General bool
	// New returns contexts for the functions of c. The pass calls it many times
	// on a cycle, to try frames out, and calls only Accepts of what it does not use.
	New func(c *Cycle) Contexts

	polymorphic bool // it can serve a cycle that is not regular
}

// Contexts generates the code for the contexts of one [Cycle]. The pass takes the
// context of a recursive call apart into frames, and hands them over from the
// outside in. The paper's ctx F is Extend(Empty, F), and its k • ctx F is
// Extend(k, F), so that its two laws (section 3.1) come to
//
//	Apply(Empty, x)        = x
//	Apply(Extend(k, F), x) = Apply(k, F[x])
//
// Package trmctest tests them.
//
// Every expression that the methods are given is an atom: a variable, a literal or
// a constructor without fields, which the result may use any number of times.
// Nodes in the result that have no origin are given one.
type Contexts interface {
	// Accepts is the paper's condition (★). If f is of the right sort but does not
	// qualify, whyNot may say why, to complete "the call keeps its frame: ...".
	// Accepts sees every frame before another method is called, so it may settle
	// on a representation as it goes, and so come to refuse frames that it would
	// have taken first. Asked again, it must answer the same.
	Accepts(f Frame) (ok bool, whyNot string)
	// Types returns the types of the values that make up a context with a hole of
	// the one type, which when filled gives a result of the other.
	Types(result, hole ir.Type) []ir.Type
	// Empty returns the context that is all hole.
	Empty(result ir.Type) Context
	// Extend returns k with an accepted frame in its hole, in the scope of some
	// bindings. The bindings run at once. The Context may be evaluated later, after
	// the arguments of the call, or never.
	Extend(k Context, f Frame) ([]ir.Binding, Context)
	// Apply returns k with x in its hole.
	Apply(k Context, x ir.Expr) ir.Expr
}

// A Context is the code for a context. It may be several values, each of which
// becomes a parameter of the worker.
type Context []ir.Expr

// A Frame is one layer of the context around a recursive call.
//
// Expr is an operation whose operands are atoms, one of them Hole; or
// constructors and tuples nested around Hole, with atoms in the other places; or
// a block or match that begins with Hole and has no effect. Whatever the source
// computed in the other places has been lifted out (section 7). None of this binds
// the frames of a General instance.
type Frame struct {
	Hole *ir.Var
	Expr ir.Expr
}

// IsHole reports whether e is the hole of f.
func (f Frame) IsHole(e ir.Expr) bool {
	id, ok := e.(*ir.Ident)
	return ok && id.Var == f.Hole
}

// Defaults returns the instances that pay, the cheapest first.
func Defaults() []Instance {
	return []Instance{Left(), Right(), Constructors(), Monoid(), Semiring(), Products(), Exponents()}
}

// onDemand returns the instances that are used only if asked for.
func onDemand() []Instance { return []Instance{Hybrid(), Closures(), Defunctionalized()} }
