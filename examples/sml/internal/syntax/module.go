package syntax

type (
	// A Str is a structure expression.
	Str interface{ isStr() }
	// A Sig is a signature expression.
	Sig interface{ isSig() }
	// A Spec is a specification in a signature.
	Spec interface{ isSpec() }
)

// Declarations of the module language.
type (
	// A StructureDec declares structures.
	StructureDec struct{ Binds []StrBind }
	// A SignatureDec declares signatures.
	SignatureDec struct {
		Binds    []SigBind
		Mentions []string // every unqualified name and outermost qualifier in it
	}
	// A FunctorDec declares functors.
	FunctorDec struct {
		Binds    []FunctorBind
		Mentions []string // as in a SignatureDec
	}
)

// A StrBind is name = str.
type StrBind struct {
	Name Name
	Str  Str
}

// A SigBind is name = sig, or name : sig in a specification.
type SigBind struct {
	Name Name
	Sig  Sig
	Size int // in tokens
}

// A FunctorBind is name (param : sig) = body. Without a Param, the argument is
// opened in the body.
type FunctorBind struct {
	Name  Name
	Param *Name
	Sig   Sig
	Body  Str
	Size  int // in tokens
}

// Structure expressions.
type (
	// A BodyStr is struct decs end.
	BodyStr struct{ Decs []Dec }
	// A NameStr names a structure.
	NameStr struct{ Name }
	// An AscribedStr is str : sig, or str :> sig.
	AscribedStr struct {
		Node
		Str    Str
		Sig    Sig
		Opaque bool
	}
	// An AppStr applies a functor.
	AppStr struct {
		Name
		Arg Str
	}
	// A LetStr is let decs in body end.
	LetStr struct {
		Decs []Dec
		Body Str
	}
)

// Signature expressions.
type (
	// A BodySig is sig specs end.
	BodySig struct{ Specs []Spec }
	// A NameSig names a signature.
	NameSig struct{ Name }
	// A WhereSig is sig where type bind.
	WhereSig struct {
		Sig  Sig
		Bind TypeBind
	}
)

// Specifications. Datatypes and exceptions are specified as they are declared,
// by a [DatatypeDec], [ReplicateDec] or [ExceptionDec].
type (
	// A ValSpec is val name : ty.
	ValSpec struct {
		Name Name
		Ty   Ty
	}
	// A TypeSpec is a type or eqtype specification.
	TypeSpec struct {
		Binds    []TypeBind
		Equality bool
	}
	// A StructureSpec specifies structures.
	StructureSpec struct{ Binds []SigBind }
	// An IncludeSpec is include sig.
	IncludeSpec struct {
		Node
		Sig Sig
	}
	// A SharingSpec equates types, or the types that structures have in common.
	SharingSpec struct {
		Names []Name
		Types bool
	}
)

func (*StructureDec) isDec() {}
func (*SignatureDec) isDec() {}
func (*FunctorDec) isDec()   {}

func (*BodyStr) isStr()     {}
func (*NameStr) isStr()     {}
func (*AscribedStr) isStr() {}
func (*AppStr) isStr()      {}
func (*LetStr) isStr()      {}

func (*BodySig) isSig()  {}
func (*NameSig) isSig()  {}
func (*WhereSig) isSig() {}

func (*ValSpec) isSpec()       {}
func (*TypeSpec) isSpec()      {}
func (*DatatypeDec) isSpec()   {}
func (*ReplicateDec) isSpec()  {}
func (*ExceptionDec) isSpec()  {}
func (*StructureSpec) isSpec() {}
func (*IncludeSpec) isSpec()   {}
func (*SharingSpec) isSpec()   {}
