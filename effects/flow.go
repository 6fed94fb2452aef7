package effects

import (
	"go/token"

	"github.com/tilia-ir/tilia/ir"
)

// A Flow annotates the types in a monomorphic program, and says
// between which annotations values flow. An analysis turns its Edges into
// constraints, and adds its own for what functions do and for calls.
//
// Annotations are shared wherever a value is only passed along: that of a
// variable is that of its value. The caller must not change them. A node that
// stands at several places in the tree has one annotation.
type Flow struct {
	Edges []Edge

	store       *Store
	layout      layout
	sizes       map[int]int     // by layout.key
	sharedParts map[int][][]Var // of large types, by layout.key

	vars     map[*ir.Var][]Var
	exprs    map[ir.Expr]annotated
	labels   map[*ir.Label][]Var
	typeArgs map[*ir.Op][][]Var
	fields   map[*ir.Con][][]Var
	known    map[*ir.Var]bool
}

// An Edge says that what From annotates may arrive where To annotates. It is
// the subtyping constraint From ≤ To, with variance already taken into account.
type Edge struct {
	From, To Var
	Pos      token.Pos // where the value is passed on
	// Escape marks the edge from the arrow of a known function to the arrow of
	// one use of it as a value. A function is known if a Funs binds it, or a Val
	// whose value is a Lambda.
	Escape bool
}

// TraceOptions adjust [Trace].
type TraceOptions struct {
	// DataSlots, if positive, gives a data type one [Slot] for each distinct boxed
	// data type and function type that its values can reach, itself first. A type
	// that would need more has none, as all have by default. The fields of such a type
	// are annotated once for the whole program.
	DataSlots int

	_ [0]func() // leaves room for more fields, of any type
}

// Trace annotates p, which must be well-formed and monomorphic, with new
// variables of store at level 0.
func Trace(p *ir.Program, store *Store, opts TraceOptions) *Flow {
	f := &Flow{
		store:       store,
		layout:      layout{dataSlots: opts.DataSlots},
		sizes:       map[int]int{},
		sharedParts: map[int][][]Var{},
		vars:        map[*ir.Var][]Var{},
		exprs:       map[ir.Expr]annotated{},
		labels:      map[*ir.Label][]Var{},
		typeArgs:    map[*ir.Op][][]Var{},
		fields:      map[*ir.Con][][]Var{},
		known:       map[*ir.Var]bool{},
	}
	t := tracer{Flow: f, params: map[*ir.Label][]*ir.Var{}, crossed: map[crossing]bool{}, held: map[int]annotated{}}
	t.declare(p.Types)
	t.expr(p.Body())
	return f
}

// Lambda returns the variable on the arrow of l. No edge leads to it.
func (f *Flow) Lambda(l *ir.Lambda) Var { return f.exprs[l].vars[0] }

// Callee returns the variable on the arrow of the function that c calls. That
// of every Lambda that c may run is this variable, or has a path to it.
func (f *Flow) Callee(c *ir.Call) Var {
	if id, ok := c.Fn.(*ir.Ident); ok {
		return f.vars[id.Var][0]
	}
	return f.exprs[c.Fn].vars[0]
}

// Var returns the annotation of the type of v.
func (f *Flow) Var(v *ir.Var) []Var { return f.vars[v] }

// Expr returns the annotation of the type of e. For the variable that a Call
// calls, use [Flow.Callee] or [Flow.Var].
func (f *Flow) Expr(e ir.Expr) []Var {
	if id, ok := e.(*ir.Ident); ok && !f.known[id.Var] {
		return f.vars[id.Var]
	}
	return f.exprs[e].vars
}

// Label returns the annotation of the type of l.
func (f *Flow) Label(l *ir.Label) []Var { return f.labels[l] }

// TypeArg returns the annotation of op's type argument number i.
func (f *Flow) TypeArg(op *ir.Op, i int) []Var { return f.typeArgs[op][i] }

// Field returns the annotation that field number i of c has throughout the
// program, if its data type has no slots.
func (f *Flow) Field(c *ir.Con, i int) []Var { return f.fields[c][i] }
