// Package core defines what the elaborator hands to the lowering: Standard ML
// with every name resolved, types filled in, and no modules or type declarations.
package core

import (
	"github.com/tilia-ir/tilia/examples/sml/internal/syntax"
	"github.com/tilia-ir/tilia/examples/sml/internal/types"
	"github.com/tilia-ir/tilia/ir"
)

type (
	// A Def is what a name denotes: a [*Var], [Con], [RefCon], [*Exn], [*Prim] or
	// [*Overload].
	Def interface{ isDef() }
	// An Exp is a [*Const], [*Use], [*Record], [*Selector], [*List], [*App],
	// [*Fn], [*Case], [*If], [*While], [*Let], [*Raise] or [*Handle].
	Exp interface{ isExp() }
	// A Pat is a [*Const], [*VarPat], [*RecordPat], [*ConPat], or nil for a wildcard.
	Pat interface{ isPat() }
	// A Dec is a [*Val], [*Rec] or [*Exn].
	Dec interface{ isDec() }
)

// A Var is a variable. Its type parameters are those of the Val or Rec that
// binds it.
type Var struct {
	syntax.Name
	Type types.Type
}

// A Con is a constructor of a datatype.
type Con struct{ *types.Con }

// RefCon is the constructor ref.
type RefCon struct{}

// An Exn is an exception constructor, and the declaration that makes its tag.
type Exn struct {
	syntax.Name
	Arg types.Type // may be nil
	Tag *ir.Prim   // if the IR predefines it
}

// The exceptions that failed matches raise.
var (
	Match = &Exn{Name: syntax.Name{Text: "Match"}}
	Bind  = &Exn{Name: syntax.Name{Text: "Bind"}}
)

// A Prim is a primitive of the IR or a Go function, as a function from the tuple of
// its operands.
type Prim struct {
	Op      *ir.Prim
	Swapped bool // Op takes the two operands in the other order

	Go   string     // the name of the Go function, if there is no Op
	Type types.Type // of the Go function
}

// The primitives that are the front end's own.
var (
	Cast      = &Prim{} // between two types that are one in the IR
	Resumable = &Prim{} // from () to whether the program has callcc
)

// An Overload chooses a value by its one type argument.
type Overload struct {
	Class   []*types.TyCon
	Choices []*Use // for each of Class
}

// A Const is a constant expression or pattern.
type Const struct {
	syntax.Node
	Value ir.Const
	Char  bool
}

// A Use is an instance of a definition. A function has no Args in its own Rec.
type Use struct {
	syntax.Node
	Def         Def
	Args        []types.Type
	Type        types.Type
	Constructor bool
}

// A Record makes a record from fields that are in the order of evaluation.
type Record struct {
	syntax.Node
	Fields []syntax.Field[Exp]
	Type   *types.App
}

// A Selector is the function #Label on the record type From.
type Selector struct {
	syntax.Node
	Label string
	From  types.Type
}

// A List makes a list of Elems, which have the type Elem.
type List struct {
	syntax.Node
	Elems []Exp
	Elem  types.Type
}

// An App applies a function.
type App struct {
	syntax.Node
	Fn, Arg Exp
}

// Rules match values of the types Params, and give a Result.
type Rules struct {
	Params []types.Type
	Result types.Type
	List   []Rule
}

// A Rule has one pattern for each value matched.
type Rule struct {
	syntax.Node
	Pats []Pat
	Body Exp
}

// An Fn is a curried function, which matches once it has all its arguments.
type Fn struct {
	syntax.Node
	Rules Rules
}

// A Case matches X.
type Case struct {
	syntax.Node
	X     Exp
	Rules Rules
}

// An If chooses by a bool.
type If struct {
	syntax.Node
	Cond, Then, Else Exp
}

// A While is a loop.
type While struct {
	syntax.Node
	Cond, Body Exp
}

// A Let evaluates declarations and then its body.
type Let struct {
	syntax.Node
	Decs []Dec
	Body Exp
}

// A Raise raises X where a value of Type is wanted.
type Raise struct {
	syntax.Node
	X    Exp
	Type types.Type
}

// A Handle matches an exception that X raises.
type Handle struct {
	syntax.Node
	X     Exp
	Rules Rules
}

// A VarPat binds a value that matches As.
type VarPat struct {
	Var *Var
	As  Pat
}

// A RecordPat matches some of the fields of a record of Type.
type RecordPat struct {
	Fields []syntax.Field[Pat]
	Type   types.Type
}

// A ConPat matches a constructor, ref or exception, and its argument if any.
type ConPat struct {
	Con *Use
	Arg Pat
}

// A Val matches the value of Exp, which has Type, and binds Vars.
type Val struct {
	syntax.Node
	Params []*types.Var
	Pat    Pat
	Vars   []*Var // those of Pat
	Exp    Exp
	Type   types.Type
}

// A Rec binds each of Vars to one of Fns, which may call one another.
type Rec struct {
	Params []*types.Var
	Vars   []*Var
	Fns    []*Fn
}

func (*Var) isDef()      {}
func (Con) isDef()       {}
func (RefCon) isDef()    {}
func (*Exn) isDef()      {}
func (*Prim) isDef()     {}
func (*Overload) isDef() {}

func (*Const) isExp()    {}
func (*Use) isExp()      {}
func (*Record) isExp()   {}
func (*Selector) isExp() {}
func (*List) isExp()     {}
func (*App) isExp()      {}
func (*Fn) isExp()       {}
func (*Case) isExp()     {}
func (*If) isExp()       {}
func (*While) isExp()    {}
func (*Let) isExp()      {}
func (*Raise) isExp()    {}
func (*Handle) isExp()   {}

func (*Const) isPat()     {}
func (*VarPat) isPat()    {}
func (*RecordPat) isPat() {}
func (*ConPat) isPat()    {}

func (*Val) isDec() {}
func (*Rec) isDec() {}
func (*Exn) isDec() {}
