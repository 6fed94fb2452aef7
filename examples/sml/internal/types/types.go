// Package types defines the types of Standard ML, and their unification and
// generalisation. Generalisation goes by levels, as in Rémy's "Extension of ML
// Type System with a Sorted Equational Theory on Types".
package types

import (
	"slices"
	"strconv"

	"github.com/tilia-ir/tilia/ir"
)

// A Type is an [*App], a [*Var] or a [*Meta]. Look at one only through [Resolve].
type Type interface{ isType() }

// An App applies a type constructor. Functions and records are applications too.
type App struct {
	Con    *TyCon
	Args   []Type
	Labels []string // of a record, sorted by ir.CompareLabels
}

// A Var is a type variable that stands for every type, such as one written 'a.
type Var struct {
	Name     string
	Equality bool
	Level    int      // of the declaration that binds it
	Compares []*TyCon // the abstypes that count as having equality, for this variable
}

// A Meta is a type that inference has yet to find.
type Meta struct {
	Link     Type // once it is found
	Level    int  // of the outermost declaration that can see it
	Equality bool
	Compares []*TyCon        // as in a Var
	Class    []*TyCon        // if not nil, it is one of these, by default the first
	Fields   map[string]Type // if not nil, it is a record with at least these
}

func (*App) isType()  {}
func (*Var) isType()  {}
func (*Meta) isType() {}

// A Scheme is a type with parameters: that of a polymorphic value, or the
// definition of an abbreviation.
type Scheme struct {
	Params []*Var
	Body   Type
}

// A TyCon is a type constructor.
type TyCon struct {
	Name     string
	Params   []*Var
	Equality Equality
	Level    int // of its declaration, which no shallower meta can see
	Bits     int // of a number narrower than the IR's

	Def  *Scheme // what an abbreviation stands for
	Rep  *Scheme // what a type hidden by opaque ascription is at run time
	Cons []*Con  // of a datatype
	Free []*Var  // the type variables of enclosing declarations that Cons mention
}

// Equality says when a type constructor admits equality.
type Equality int

// The attitudes to equality.
const (
	Never  Equality = iota
	IfArgs          // when all its arguments do
	Always
)

// A Con is a constructor of a datatype.
type Con struct {
	Name  string
	Arg   Type // in terms of TyCon.Params; may be nil
	TyCon *TyCon
	Index int // in TyCon.Cons
}

// The type constructors that the language itself refers to, or that cannot be
// declared in it.
var (
	Arrow  = &TyCon{Name: "->"}
	Record = &TyCon{Name: "{}", Equality: IfArgs}
	Int    = &TyCon{Name: "int", Equality: Always}
	Word   = &TyCon{Name: "word", Equality: Always}
	Real   = &TyCon{Name: "real"}
	Char   = &TyCon{Name: "char", Equality: Always}
	String = &TyCon{Name: "string", Equality: Always}
	Exn    = &TyCon{Name: "exn"}
	Ref    = unary("ref", Always)
	Array  = unary("array", Always)
	Vector = unary("vector", IfArgs)
	System = &TyCon{Name: "_system"} // the Basis's handle on files, clocks and the process
	Cont   = unary("cont", Never)
	Bool   = &TyCon{Name: "bool", Equality: Always}
	List   = unary("list", IfArgs)
)

// The constructors of Bool and List.
var (
	False = Bool.AddCon("false", nil)
	True  = Bool.AddCon("true", nil)
	Nil   = List.AddCon("nil", nil)
	Cons  = List.AddCon("::", Tuple(List.Params[0], List.Self()))
)

// Unit is the empty record.
var Unit = Tuple()

func unary(name string, equality Equality) *TyCon {
	return &TyCon{Name: name, Params: []*Var{{Name: "'a"}}, Equality: equality}
}

// AddCon adds a constructor to a datatype that is being declared.
func (c *TyCon) AddCon(name string, arg Type) *Con {
	con := &Con{Name: name, Arg: arg, TyCon: c, Index: len(c.Cons)}
	c.Cons = append(c.Cons, con)
	return con
}

// Of applies c to args.
func (c *TyCon) Of(args ...Type) Type {
	if c.Def != nil {
		return c.Def.Apply(args)
	}
	return &App{Con: c, Args: args}
}

// Self applies c to its own parameters.
func (c *TyCon) Self() Type { return c.Of(AsTypes(c.Params)...) }

// Scheme returns c as a function on types.
func (c *TyCon) Scheme() *Scheme { return &Scheme{Params: c.Params, Body: c.Self()} }

// Scheme returns the type of c as a value.
func (c *Con) Scheme() Scheme {
	if c.Arg == nil {
		return Scheme{c.TyCon.Params, c.TyCon.Self()}
	}
	return Scheme{c.TyCon.Params, Arrow.Of(c.Arg, c.TyCon.Self())}
}

// AsTypes converts a list of variables.
func AsTypes(vars []*Var) []Type {
	ts := make([]Type, len(vars))
	for i, v := range vars {
		ts[i] = v
	}
	return ts
}

// Tuple returns the record with the labels 1, 2, and so on.
func Tuple(elems ...Type) *App {
	t := &App{Con: Record, Args: elems}
	for i := range elems {
		t.Labels = append(t.Labels, strconv.Itoa(i+1))
	}
	return t
}

// IsTuple reports whether t is a record with the labels 1, 2, and so on.
func (t *App) IsTuple() bool {
	n := len(t.Labels)
	return t.Con == Record && (n == 0 || t.Labels[n-1] == strconv.Itoa(n))
}

// Field returns the index of a record's field, or -1.
func (t *App) Field(label string) int {
	if i, ok := slices.BinarySearchFunc(t.Labels, label, ir.CompareLabels); ok {
		return i
	}
	return -1
}

// Resolve returns t without solved metas and abbreviations at its root.
func Resolve(t Type) Type {
	for {
		switch u := t.(type) {
		case *Meta:
			if u.Link == nil {
				return t
			}
			if next, ok := u.Link.(*Meta); ok && next.Link != nil {
				u.Link = next.Link
			}
			t = u.Link
		case *App:
			if u.Con.Def == nil {
				return t
			}
			t = u.Con.Def.Apply(u.Args)
		default:
			return t
		}
	}
}

// As returns t if it applies con, and otherwise nil.
func As(t Type, con *TyCon) *App {
	if app, ok := Resolve(t).(*App); ok && app.Con == con {
		return app
	}
	return nil
}
