package ir

// Dyn is the type of dynamically typed values. One holds a value of any other
// type, which is its kind. Two kinds are the same if they are [Identical]. Dyn has
// no equality.
var Dyn = predeclare("dyn", DynKind).Of()

// The primitives on [Dyn]. The type argument of each is a kind. It is always
// written in full, and has no type variables.
//
// DynOf(x) holds x. DynIs(d) tests the kind of d, and DynAs(d) gives the value in
// d, but is defined only where DynIs(d) holds.
//
// The other two are the checks. DynTo(d, message) is DynAs(d) if d is of the kind,
// and otherwise raises an exception with a new tag, whose name is the message.
// DynFits is DynIs for a check that takes several kinds: all but the last are
// tried with it, and the last with DynTo.
var (
	DynOf   = prim("dyn.of", Dyn, alpha)
	DynIs   = prim("dyn.is", Bool, Dyn).over(alpha)
	DynAs   = prim("dyn.as", alpha, Dyn).does(Guarded).over(alpha)
	DynFits = prim("dyn.fits", Bool, Dyn).over(alpha)
	DynTo   = prim("dyn.to", alpha, Dyn, String).raises(failedCheck).over(alpha)
)

// failedCheck stands in [Prim.Raises] for the tags that DynTo makes. No program can
// name it.
var failedCheck = prim("exn.Check", TagOf(Unit))

// IsDyn reports whether p is one of the primitives on [Dyn].
func (p *Prim) IsDyn() bool { return p == DynOf || p == DynIs || p == DynAs || p.IsCheck() }

// IsCheck reports whether p is [DynTo] or [DynFits].
func (p *Prim) IsCheck() bool { return p == DynTo || p == DynFits }

// At applies p, which has one type parameter, at the type t.
func (p *Prim) At(t Type, args ...Expr) *Op { return &Op{Prim: p, TypeArgs: []Type{t}, Args: args} }

// dynKind checks the type argument of a primitive on Dyn.
func (c *shapeChecker) dynKind(e *Op) {
	if len(e.TypeArgs) != 1 {
		c.errorf("%s needs its kind, as in %s[int]", e.Prim.Name, e.Prim.Name)
		return
	}
	switch complete, closed := c.typ(e.TypeArgs[0]); {
	case c.broken:
	case !complete || !closed:
		c.errorf("the kind of %s must be written in full and without type variables, unlike %v", e.Prim.Name, e.TypeArgs[0])
	case KindOf(e.TypeArgs[0]) == DynKind:
		c.errorf("dyn cannot be the kind of %s; use the value as it is", e.Prim.Name)
	case writesBox(e.TypeArgs[0], map[Type]bool{}):
		c.errorf("the kind of %s cannot be %v, since code becomes a function; put the box in a data type", e.Prim.Name, e.TypeArgs[0])
	}
}
