package syntax

import "go/token"

// A Node gives a tree its position. Each of the interfaces below is implemented
// by the pointers to the types whose names end in its own.
type Node struct{ Pos token.Pos }

// At returns the position.
func (n Node) At() token.Pos { return n.Pos }

type (
	// An Exp is an expression.
	Exp interface {
		At() token.Pos
		isExp()
	}
	// A Pat is a pattern.
	Pat interface {
		At() token.Pos
		isPat()
	}
	// A Ty is a type.
	Ty interface {
		At() token.Pos
		isTy()
	}
	// A Dec is a declaration.
	Dec interface{ isDec() }
)

// A Name is an identifier as it is written, such as x, 'a or List.map.
type Name struct {
	Node
	Text string
}

// A Field is a field of a record expression, pattern or type. A tuple is a
// record with the labels 1, 2, and so on.
type Field[T any] struct {
	Label string
	Value T
}

// A Rule is an arm of a match, which has one pattern, or a clause of a function.
type Rule struct {
	Pats []Pat
	Body Exp
}

// Expressions.
type (
	// A ConstExp is a constant.
	ConstExp struct {
		Node
		Token Token
	}
	// A NameExp is a variable or constructor.
	NameExp struct{ Name }
	// A RecordExp is {a = x, b = y} or (x, y).
	RecordExp struct {
		Node
		Fields []Field[Exp]
	}
	// A SelectorExp is #label.
	SelectorExp struct {
		Node
		Label string
	}
	// A ListExp is [x, y].
	ListExp struct {
		Node
		Elems []Exp
	}
	// A SeqExp is (x; y).
	SeqExp struct {
		Node
		Steps []Exp
	}
	// A LetExp is let decs in body end.
	LetExp struct {
		Node
		Decs []Dec
		Body Exp
	}
	// An AppExp is f x, or x f y with the pair as Arg.
	AppExp struct {
		Node
		Fn, Arg Exp
	}
	// A TypedExp is x : ty.
	TypedExp struct {
		Node
		X  Exp
		Ty Ty
	}
	// A LogicExp is x andalso y, or x orelse y.
	LogicExp struct {
		Node
		Op   string
		X, Y Exp
	}
	// An IfExp is if cond then x else y.
	IfExp struct {
		Node
		Cond, Then, Else Exp
	}
	// A WhileExp is while cond do body.
	WhileExp struct {
		Node
		Cond, Body Exp
	}
	// A CaseExp is case x of rules.
	CaseExp struct {
		Node
		X     Exp
		Rules []Rule
	}
	// An FnExp is fn rules, or the clauses of a fun.
	FnExp struct {
		Node
		Rules []Rule
	}
	// A RaiseExp is raise x.
	RaiseExp struct {
		Node
		X Exp
	}
	// A HandleExp is x handle rules.
	HandleExp struct {
		Node
		X     Exp
		Rules []Rule
	}
	// A PrimExp is _prim "name" : ty.
	PrimExp struct {
		Node
		Name   string
		Ty     Ty
		Import bool // it is _import, of a Go function
	}
)

// Patterns.
type (
	// A WildPat is _.
	WildPat struct{ Node }
	// A ConstPat is a constant.
	ConstPat struct {
		Node
		Token Token
	}
	// A NamePat is a variable or a constructor without an argument.
	NamePat struct{ Name }
	// A RecordPat is {a = p, ...} or (p, q).
	RecordPat struct {
		Node
		Fields   []Field[Pat]
		Flexible bool
	}
	// A ListPat is [p, q].
	ListPat struct {
		Node
		Elems []Pat
	}
	// An AppPat is C p, or p C q with the pair as Arg.
	AppPat struct {
		Name
		Arg   Pat
		Infix bool
	}
	// A TypedPat is p : ty.
	TypedPat struct {
		Node
		Pat Pat
		Ty  Ty
	}
	// An AsPat is x as p.
	AsPat struct {
		Name
		Pat Pat
	}
)

// Types.
type (
	// A VarTy is 'a.
	VarTy struct{ Name }
	// An AppTy is (args) name.
	AppTy struct {
		Name
		Args []Ty
	}
	// A RecordTy is {a : t, b : u} or t * u.
	RecordTy struct {
		Node
		Fields []Field[Ty]
	}
	// An ArrowTy is t -> u.
	ArrowTy struct {
		Node
		From, To Ty
	}
)

// Declarations of the core language. Fixity declarations leave no node.
type (
	// A ValDec is a val or fun declaration.
	ValDec struct {
		TyVars    []Name // listed after the keyword
		Unguarded []Name // written in the declaration, outside any smaller ValDec
		Binds     []ValBind
		RecBinds  []ValBind
	}
	// A TypeDec declares abbreviations.
	TypeDec struct{ Binds []TypeBind }
	// A DatatypeDec is datatype binds withtype abbreviations.
	DatatypeDec struct{ Binds, With []TypeBind }
	// A ReplicateDec is datatype name = datatype of.
	ReplicateDec struct{ Name, Of Name }
	// An AbstypeDec is abstype data with body end.
	AbstypeDec struct {
		Data *DatatypeDec
		Body []Dec
	}
	// An ExceptionDec declares exceptions.
	ExceptionDec struct{ Binds []ConBind }
	// A LocalDec is local hidden in body end.
	LocalDec struct{ Hidden, Body []Dec }
	// An OpenDec opens structures.
	OpenDec struct{ Names []Name }
	// An OverloadDec is _overload name : ty as default and other choices.
	OverloadDec struct {
		Name    Name
		Ty      Ty
		Choices []Name
	}
	// A WidthDec is _overload bits structure.
	WidthDec struct {
		Bits int
		Name Name
	}
)

// A ValBind is pat = exp.
type ValBind struct {
	Pat Pat
	Exp Exp
}

// A TypeBind declares or specifies one type.
type TypeBind struct {
	Params []Name
	Name   Name
	Ty     Ty        // of an abbreviation
	Cons   []ConBind // of a datatype
}

// A ConBind declares a constructor or an exception.
type ConBind struct {
	Name  Name
	Arg   Ty    // may be nil
	Alias *Name // of exception E = F
}

func (*ConstExp) isExp()    {}
func (*NameExp) isExp()     {}
func (*RecordExp) isExp()   {}
func (*SelectorExp) isExp() {}
func (*ListExp) isExp()     {}
func (*SeqExp) isExp()      {}
func (*LetExp) isExp()      {}
func (*AppExp) isExp()      {}
func (*TypedExp) isExp()    {}
func (*LogicExp) isExp()    {}
func (*IfExp) isExp()       {}
func (*WhileExp) isExp()    {}
func (*CaseExp) isExp()     {}
func (*FnExp) isExp()       {}
func (*RaiseExp) isExp()    {}
func (*HandleExp) isExp()   {}
func (*PrimExp) isExp()     {}

func (*WildPat) isPat()   {}
func (*ConstPat) isPat()  {}
func (*NamePat) isPat()   {}
func (*RecordPat) isPat() {}
func (*ListPat) isPat()   {}
func (*AppPat) isPat()    {}
func (*TypedPat) isPat()  {}
func (*AsPat) isPat()     {}

func (*VarTy) isTy()    {}
func (*AppTy) isTy()    {}
func (*RecordTy) isTy() {}
func (*ArrowTy) isTy()  {}

func (*ValDec) isDec()       {}
func (*TypeDec) isDec()      {}
func (*DatatypeDec) isDec()  {}
func (*ReplicateDec) isDec() {}
func (*AbstypeDec) isDec()   {}
func (*ExceptionDec) isDec() {}
func (*LocalDec) isDec()     {}
func (*OpenDec) isDec()      {}
func (*WidthDec) isDec()     {}
func (*OverloadDec) isDec()  {}
