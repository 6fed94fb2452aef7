package ir

// This file has what a program takes from outside and gives to it: opaque types,
// declared primitives, imports and exports. All but the first are a [Prim], so a
// pass that goes by signatures and effects need not know of them.

// A primForm says where a Prim comes from.
type primForm uint8

const (
	declaredPrim primForm = iota // listed in Program.Prims
	builtInPrim
	importPrim
	exportPrim
	controlPrim
	recordPrim
	thunkPrim
	closurePrim
	modalPrim
)

// NewOpaque returns a type whose values only declared primitives and imported
// functions can make or look into. It has no equality. Passes keep the
// declaration itself, with its parameters.
func NewOpaque(name string, params ...*TypeVar) *TypeDecl {
	return &TypeDecl{Name: name, Params: params, kind: OpaqueKind}
}

// IsOpaque reports whether d was made by [NewOpaque].
func (d *TypeDecl) IsOpaque() bool { return d.kind == OpaqueKind }

// Import returns the Go function called name, as a value of the function type t.
// The name is as in "strings.ToUpper", "path/filepath.Base" or
// "(*strings.Builder).Len", or has no package if it is in the emitted one.
func Import(name string, t Type) *Op {
	p := &Prim{Name: "import", TypeParams: []*TypeVar{alpha}, Result: alpha, Go: name, form: importPrim}
	return &Op{Prim: p, TypeArgs: []Type{t}}
}

// ImportRaising is [Import] for a function with one more result, an error. If that
// is not nil, the call raises its text with tag, a tag[string].
func ImportRaising(name string, t Type, tag Expr) *Op {
	op := Import(name, t)
	op.Prim.Params, op.Args = []Type{TagOf(String)}, []Expr{tag}
	return op
}

// Export returns the operation that offers value to Go under a name. It must
// stand outside every function, and its own value is ().
func Export(name string, value Expr) *Op {
	p := &Prim{Name: "export", TypeParams: []*TypeVar{alpha}, Params: []Type{alpha}, Result: Unit, Effects: Writes, Go: name, form: exportPrim}
	return p.Of(value)
}

// IsBuiltIn reports whether p is one of [Prims]. One that is not need not be
// declared by the program: it may be [Force] or [Callcc], or an [Import].
func (p *Prim) IsBuiltIn() bool { return p.form == builtInPrim }

// IsImport reports whether p is the primitive of an [Import], whose one type
// argument is the type that crosses.
func (p *Prim) IsImport() bool { return p.form == importPrim }

// IsExport reports whether p is the primitive of an [Export], whose one type
// argument is the type that crosses.
func (p *Prim) IsExport() bool { return p.form == exportPrim }

// IsTag reports whether p is a predefined tag, such as [ExnOverflow].
func (p *Prim) IsTag() bool {
	return p.IsBuiltIn() && len(p.Params) == 0 && KindOf(p.Result) == TagKind
}

// LocalRefContent returns the first content of the ref that the top-level binding b
// makes for each call from Go, or nil. It must be ref.local of a value that has no
// variables.
func LocalRefContent(b Binding) Expr {
	if val, ok := b.(*Val); ok && val.Var != nil {
		if op, ok := val.Value.(*Op); ok && op.Prim == RefLocal && IsValue(op.Args[0]) && len(FreeVars(op)) == 0 {
			return op.Args[0]
		}
	}
	return nil
}

// The words for effects and laws in the text form, in the order of their bits.
var (
	effectWords = []string{"reads", "writes", "creates", "guarded"}
	lawWords    = []string{"associative", "commutative"}
)
