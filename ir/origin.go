package ir

import "go/token"

// An Origin says where a node came from. Passes keep it on the nodes that they
// copy and give it to the nodes that they derive.
type Origin struct {
	Pos token.Pos // in Program.Fset, or token.NoPos
	Tag int       // the front end's own, such as an index into its tables
}

// Source returns o. It makes the Origin of any node available through [Node].
func (o Origin) Source() Origin { return o }

// A Node is an [Expr], a [Binding] or a [*Var].
type Node interface {
	// Source returns where the node came from.
	Source() Origin
	copyAt(Origin) Node
}

// At returns a copy of the node n that has the origin o. A copy of a variable is
// another variable.
func At[N Node](o Origin, n N) N {
	if isNil(Node(n)) {
		return n
	}
	return n.copyAt(o).(N)
}

func originOf(e Expr) Origin {
	if isNil(e) {
		return Origin{}
	}
	return e.Source()
}

func (n *Lit) copyAt(o Origin) Node       { c := *n; c.Origin = o; return &c }
func (n *Ident) copyAt(o Origin) Node     { c := *n; c.Origin = o; return &c }
func (n *Lambda) copyAt(o Origin) Node    { c := *n; c.Origin = o; return &c }
func (n *Call) copyAt(o Origin) Node      { c := *n; c.Origin = o; return &c }
func (n *Op) copyAt(o Origin) Node        { c := *n; c.Origin = o; return &c }
func (n *Tuple) copyAt(o Origin) Node     { c := *n; c.Origin = o; return &c }
func (n *Select) copyAt(o Origin) Node    { c := *n; c.Origin = o; return &c }
func (n *Construct) copyAt(o Origin) Node { c := *n; c.Origin = o; return &c }
func (n *Match) copyAt(o Origin) Node     { c := *n; c.Origin = o; return &c }
func (n *Block) copyAt(o Origin) Node     { c := *n; c.Origin = o; return &c }
func (n *Join) copyAt(o Origin) Node      { c := *n; c.Origin = o; return &c }
func (n *Jump) copyAt(o Origin) Node      { c := *n; c.Origin = o; return &c }
func (n *Raise) copyAt(o Origin) Node     { c := *n; c.Origin = o; return &c }
func (n *Try) copyAt(o Origin) Node       { c := *n; c.Origin = o; return &c }
func (n *Extend) copyAt(o Origin) Node    { c := *n; c.Origin = o; return &c }
func (n *LetRegion) copyAt(o Origin) Node { c := *n; c.Origin = o; return &c }
func (n *Val) copyAt(o Origin) Node       { c := *n; c.Origin = o; return &c }
func (n *Funs) copyAt(o Origin) Node      { c := *n; c.Origin = o; return &c }
func (n *Var) copyAt(o Origin) Node       { c := *n; c.Origin = o; return &c }
