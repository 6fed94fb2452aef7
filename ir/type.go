package ir

// A Type is a [*Named], [*TupleType], [*RowType], [*FuncType] or [*TypeVar]. Compare
// types with [Identical]. A nil Type, at any depth, is one left for inference.
type Type interface {
	// String returns the type as it is written in the text form.
	String() string
	isType()
}

// A Named type applies a declared or predeclared type to its arguments.
type Named struct {
	Decl *TypeDecl // which is compared by identity
	Args []Type    // one for each of Decl.Params
}

// A TupleType is a tuple or, with one distinct label for each element, a
// record. The labels are in the order of [CompareLabels]; [RecordOf] takes any order.
type TupleType struct {
	Elems  []Type // none for ()
	Labels []string
}

// A FuncType is the type of an n-ary function.
type FuncType struct {
	Params []Type // may be none
	Result Type   // a tuple, for several
	Conv   Conv   // how it is called
}

// A TypeVar is bound by a [Var] or a [TypeDecl]. The functions of one [Funs]
// may bind the same TypeVar. Its Name only helps the reader.
type TypeVar struct{ Name string }

func (*Named) isType()     {}
func (*TupleType) isType() {}
func (*FuncType) isType()  {}
func (*TypeVar) isType()   {}

// A Conv is a calling convention. It never changes what a program computes, but
// it is part of a function's type. The zero Conv is a plain call.
type Conv struct {
	// Raises says that the function hands an exception back to its caller as an
	// extra result. An exception that leaves any other function can be caught
	// only by a [Try] that is not Direct.
	Raises bool
	// Bounce, if positive, names the trampoline that the function runs on: it
	// may return a call to another function of that trampoline in place of a
	// result (see [Call]), and every ordinary call of it runs the trampoline.
	Bounce int
	// Heap says that the function's frames are on the heap, where they can be
	// captured. Only [UseHeap] leads to such a function from one on the stack.
	Heap bool
}

// A TypeDecl declares a data type or an opaque type, or describes a predeclared type.
type TypeDecl struct {
	Origin
	Name   string     // for the reader only
	Params []*TypeVar // in scope in the fields of Cons
	Cons   []*Con
	Go     string // the Go type behind an opaque type, if any, as in "*strings.Builder"
	kind   Kind
}

// A Con is a constructor of a data type. Make one with [TypeDecl.AddCon].
type Con struct {
	Name   string // for the reader only
	Fields []Type // in terms of Decl.Params
	Decl   *TypeDecl
	Index  int // in Decl.Cons
}

// A Kind classifies types by their outermost form. Their order means nothing, and
// there may come to be more.
type Kind uint8

// The kinds of type.
const (
	DataKind      Kind = iota // declared by the program
	IntKind                   // 64-bit two's complement
	WordKind                  // 64-bit unsigned
	FloatKind                 // IEEE 754 double
	StringKind                // immutable bytes
	BoolKind                  // has the constructors False and True
	ExnKind                   // a tag and its payload
	TagKind                   // tag['a]: names exceptions that carry an 'a
	RefKind                   // ref['a]
	ArrayKind                 // array['a]
	ContextKind               // ctx['r, 'h]: an 'r with one hole of type 'h; linear
	RegionKind                // region['a]: a place for cells of the data type 'a
	OpaqueKind                // declared by the program, without constructors
	OperationKind             // operation['a, 'b]: an effect that is performed on an 'a and gives a 'b
	NeverKind                 // has no values
	DynKind                   // holds a value of any other type
	BoxKind                   // box['a]: code that computes an 'a
	LazyKind                  // lazy['a]: a thunk
	TupleKind
	RowKind
	FuncKind
	VarKind
	UnknownKind // of a nil type
)

// KindOf classifies t.
func KindOf(t Type) Kind {
	switch t := t.(type) {
	case *Named:
		return t.Decl.kind
	case *TupleType:
		return TupleKind
	case *RowType:
		return RowKind
	case *FuncType:
		return FuncKind
	case *TypeVar:
		return VarKind
	}
	return UnknownKind
}

// The predeclared types without parameters.
var (
	Int    = predeclare("int", IntKind).Of()
	Word   = predeclare("word", WordKind).Of()
	Float  = predeclare("float", FloatKind).Of()
	String = predeclare("string", StringKind).Of()
	Bool   = predeclare("bool", BoolKind).Of()
	Exn    = predeclare("exn", ExnKind).Of()
	Never  = predeclare("never", NeverKind).Of()
	Unit   = &TupleType{}
)

// The constructors of [Bool].
var (
	False = Bool.Decl.AddCon("false")
	True  = Bool.Decl.AddCon("true")
)

var (
	tagDecl       = predeclare("tag", TagKind, "a")
	refDecl       = predeclare("ref", RefKind, "a")
	arrayDecl     = predeclare("array", ArrayKind, "a")
	contextDecl   = predeclare("ctx", ContextKind, "r", "h")
	regionDecl    = predeclare("region", RegionKind, "a")
	operationDecl = predeclare("operation", OperationKind, "a", "b")

	predeclared = []*TypeDecl{
		Int.Decl, Word.Decl, Float.Decl, String.Decl, Bool.Decl, Exn.Decl,
		tagDecl, refDecl, arrayDecl, contextDecl, regionDecl, operationDecl, Never.Decl,
		lazyDecl, boxDecl, Dyn.Decl,
	}
)

func predeclare(name string, kind Kind, params ...string) *TypeDecl {
	d := &TypeDecl{Name: name, kind: kind}
	for _, p := range params {
		d.Params = append(d.Params, &TypeVar{Name: p})
	}
	return d
}

// TagOf returns tag[payload].
func TagOf(payload Type) *Named { return tagDecl.Of(payload) }

// RefOf returns ref[elem].
func RefOf(elem Type) *Named { return refDecl.Of(elem) }

// ArrayOf returns array[elem].
func ArrayOf(elem Type) *Named { return arrayDecl.Of(elem) }

// ContextOf returns ctx[root, hole].
func ContextOf(root, hole Type) *Named { return contextDecl.Of(root, hole) }

// RegionOf returns region[cell].
func RegionOf(cell Type) *Named { return regionDecl.Of(cell) }

// OperationOf returns operation[arg, result].
func OperationOf(arg, result Type) *Named { return operationDecl.Of(arg, result) }

// ContOf returns cont[t], the type of the continuations that take a t. They are
// functions that never return.
func ContOf(t Type) *FuncType { return FuncOf([]Type{t}, Never) }

// TupleOf returns the type of tuples of elems.
func TupleOf(elems ...Type) *TupleType { return &TupleType{Elems: elems} }

// FuncOf returns the type of plain functions from params to result.
func FuncOf(params []Type, result Type) *FuncType {
	return &FuncType{Params: params, Result: result}
}

// NewData starts a data type, which has no constructors yet.
func NewData(name string, params ...*TypeVar) *TypeDecl {
	return &TypeDecl{Name: name, Params: params}
}

// AddCon adds a constructor to a data type that is still being built.
func (d *TypeDecl) AddCon(name string, fields ...Type) *Con {
	c := &Con{Name: name, Fields: fields, Decl: d, Index: len(d.Cons)}
	d.Cons = append(d.Cons, c)
	return c
}

// Of applies d to type arguments.
func (d *TypeDecl) Of(args ...Type) *Named { return &Named{Decl: d, Args: args} }

// IsBoxed reports whether values of d occupy cells, which is so when some
// constructor has fields. Only boxed types have regions.
func (d *TypeDecl) IsBoxed() bool {
	for _, c := range d.Cons {
		if len(c.Fields) > 0 {
			return true
		}
	}
	return false
}

// FieldsAt returns the types of c's fields in c.Decl.Of(args...).
func (c *Con) FieldsAt(args []Type) []Type {
	return instantiateAll(c.Fields, c.Decl.Params, args)
}
