package ir

import "go/token"

// A Program is a whole program. Running it runs its bindings in order.
type Program struct {
	Fset     *token.FileSet // of every Pos in the program; may be nil
	Types    []*TypeDecl    // all in scope everywhere, and in one another
	Prims    []*Prim        // those that it declares
	Bindings []Binding
	// Resumable says that some functions stand for the rest of a computation, and
	// hold its variables. [Check] then lets any function or value hold a context.
	Resumable bool
	// FieldOrders has the order in which Go sees the fields of records. It may be nil.
	FieldOrders FieldOrders
}

// WithBindings returns a copy of p that has other bindings.
func (p *Program) WithBindings(bindings []Binding) *Program {
	q := *p
	q.Bindings = bindings
	return &q
}

// Body returns p's bindings as one expression, whose result is ().
func (p *Program) Body() *Block { return &Block{Bindings: p.Bindings, Body: &Tuple{}} }

// WithBody returns a copy of p that runs body, which is usually a rewriting of
// [Program.Body].
func (p *Program) WithBody(body Expr) *Program {
	var bindings []Binding
	if block, ok := body.(*Block); ok {
		bindings, body = block.Bindings, block.Body
	}
	if result, ok := body.(*Tuple); !ok || len(result.Elems) > 0 {
		bindings = append(bindings[:len(bindings):len(bindings)], Do(body))
	}
	return p.WithBindings(bindings)
}

// A Var is a variable. Only a Var bound by a [Val] or [Funs] can have type
// parameters, which are in scope in its type and its definition.
type Var struct {
	Origin
	Name       string     // for the reader only
	TypeParams []*TypeVar // none if it is monomorphic
	Type       Type
}

// An Expr is one of the node types listed in the package comment.
type Expr interface {
	Node
	isExpr()
}

// A Lit is a number or a string.
type Lit struct {
	Origin
	Value Const // never the zero Const
}

// An Ident uses a variable, with one type argument for each of its parameters.
// That holds of recursive uses too.
type Ident struct {
	Origin
	Var      *Var   // the binder itself, not a copy
	TypeArgs []Type // for Var.TypeParams
}

// A Lambda is a function.
type Lambda struct {
	Origin
	Params []*Var // in scope in Body
	Body   Expr
	Conv   Conv    // how it is called
	Traits *Traits // nil if none are declared
}

// A Call evaluates Fn, then Args, and calls the one with the others.
type Call struct {
	Origin
	Fn   Expr
	Args []Expr
	// Bounce says that the call is returned to the trampoline. It must be a tail
	// call, from and to functions with the same positive Conv.Bounce.
	Bounce bool
	// MustTail demands that the call be a tail call, and stay one until a pass has
	// bounded the stack that it takes and cleared the mark.
	MustTail bool
}

// An Op applies a primitive.
type Op struct {
	Origin
	Prim     *Prim  // built in, or among Program.Prims
	TypeArgs []Type // one for each of Prim.TypeParams
	Args     []Expr // one for each of Prim.Params
}

// A Tuple makes a tuple or, with Labels in the order of [CompareLabels], a record.
// [Record] takes them in any order.
type Tuple struct {
	Origin
	Elems  []Expr // evaluated in this order
	Labels []string
}

// A Select takes one element of a tuple or record: the one called Label or, if
// that is empty, the one at Index. [Select.ElemIndex] covers both cases.
type Select struct {
	Origin
	X     Expr // the tuple or record
	Index int
	Label string
}

// A Construct makes a value of a data type.
type Construct struct {
	Origin
	Con      *Con   // of the new value
	TypeArgs []Type // one for each parameter of Con.Decl
	Args     []Expr // one for each field
	At       Expr   // the region of the new cell, evaluated last; nil for the heap
}

// A Match selects the arm for X's constructor or value. Arms are distinct, and
// there is a Default unless they cover every constructor.
type Match struct {
	Origin
	X       Expr
	Arms    []Arm
	Default Expr
}

// An Arm matches the constructor Con and binds one variable to each field or,
// if Con is nil, matches an int, word or string equal to Value.
type Arm struct {
	Con   *Con
	Vars  []*Var // one for each field of Con
	Value Const
	Body  Expr // in the scope of Vars
}

// A Block runs its bindings in order and then its Body.
type Block struct {
	Origin
	Bindings []Binding
	Body     Expr
}

// A Binding is a [*Val] or a [*Funs].
type Binding interface {
	Node
	isBinding()
}

// A Val evaluates Value and binds it to Var, or drops it if Var is nil. If Var
// has type parameters, Value must satisfy [IsValue].
type Val struct {
	Origin
	Var   *Var
	Value Expr
}

// A Funs binds functions that are in scope in one another.
type Funs struct {
	Origin
	Defs []Fun // in no significant order
}

// A Fun is one function of a [Funs].
type Fun struct {
	Var    *Var    // names it throughout the Funs and after
	Lambda *Lambda // its definition
}

// A Join evaluates Body with join points in scope there and in one another. A
// point that jumps to itself is a loop.
type Join struct {
	Origin
	Points []Point
	Body   Expr
}

// A Point is one join point of a [Join].
type Point struct {
	Label  *Label // what a Jump names it by
	Params []*Var // in scope in Body
	Body   Expr
}

// A Label names a join point.
type Label struct {
	Name string // for the reader only
	Type Type   // of the whole Join, and so of every Jump to the label
}

// A Jump continues at a join point. It must stand at an exit of its [Join] (see
// [MapExits]), so it leaves no function and no body of a [Try]. It may leave a
// [LetRegion], which ends after Args are evaluated.
type Jump struct {
	Origin
	Label *Label // of a Point of an enclosing Join
	Args  []Expr
}

// A Raise raises the exception X. Having no value, it can claim any Type.
type Raise struct {
	Origin
	X    Expr
	Type Type
}

// A Try evaluates Body and, if that raises, Handler with Var bound to the
// exception.
type Try struct {
	Origin
	Body    Expr
	Var     *Var
	Handler Expr
	// Direct promises that any exception which Handler does more with than raise
	// again leaves, on its way here, only functions whose Conv has Raises.
	Direct bool
}

// An Extend fills the hole of the context Ctx with a new cell, whose own field
// number Hole is the hole of the result. Args are the other fields. With a Path
// the hole is inside the tuples of that field, and their other elements stand
// among Args in its place; see [SplitFields]. Ctx is used up: nothing may extend
// or apply it again.
type Extend struct {
	Origin
	Ctx      Expr
	Con      *Con   // of the new cell
	TypeArgs []Type // as in Construct
	Args     []Expr
	Hole     int
	Path     []PathStep
	At       Expr // as in Construct
}

// A LetRegion binds variables to new regions, and frees these with all their
// cells however control leaves Body. A call in Body is no tail call. Regions are
// otherwise ordinary values: a region parameter is a parameter of region type.
type LetRegion struct {
	Origin
	Regions []*Var
	Body    Expr
}

func (*Lit) isExpr()       {}
func (*Ident) isExpr()     {}
func (*Lambda) isExpr()    {}
func (*Call) isExpr()      {}
func (*Op) isExpr()        {}
func (*Tuple) isExpr()     {}
func (*Select) isExpr()    {}
func (*Construct) isExpr() {}
func (*Match) isExpr()     {}
func (*Block) isExpr()     {}
func (*Join) isExpr()      {}
func (*Jump) isExpr()      {}
func (*Raise) isExpr()     {}
func (*Try) isExpr()       {}
func (*Extend) isExpr()    {}
func (*LetRegion) isExpr() {}

func (*Val) isBinding()  {}
func (*Funs) isBinding() {}
