package pattern

import (
	"slices"
	"strings"

	"github.com/tilia-ir/tilia/ir"
)

// A Pattern is an [Any], [Bind], [Con], [Tuple], [Const], [Or], [Ref] or [Exn].
// Its String method writes it in the style of the IR's text.
type Pattern interface {
	String() string
	isPattern()
}

// Any matches every value.
type Any struct{}

// A Bind binds Var to a value that matches As, or to any value if As is nil.
// Each row has variables of its own.
type Bind struct {
	Var *ir.Var
	As  Pattern
}

// A Con matches a constructor, with one pattern for each field.
type Con struct {
	Con    *ir.Con
	Fields []Pattern // in the order of Con.Fields
}

// A Tuple matches a tuple or, with Labels, a record. It lists every element; those
// of a record may be in any order.
type Tuple struct {
	Elems  []Pattern // one for each label, if there are Labels
	Labels []string
}

// sorted returns p with its fields in the order of its type.
func (p Tuple) sorted() Tuple {
	q := Tuple{Elems: slices.Clone(p.Elems), Labels: slices.SortedFunc(slices.Values(p.Labels), ir.CompareLabels)}
	for i, label := range p.Labels {
		at, _ := slices.BinarySearchFunc(q.Labels, label, ir.CompareLabels)
		q.Elems[at] = p.Elems[i]
	}
	return q
}

// A Const matches the int, word or string Value.
type Const struct{ Value ir.Const }

// An Or matches by the first of its alternatives that does. They must all bind
// the same variables.
type Or []Pattern

// A Ref matches a ref by its Contents.
type Ref struct{ Contents Pattern }

// An Exn matches an exception made with Tag, which is a variable or a predefined
// tag such as ir.ExnDiv.Of(). Two variables may hold the same tag.
type Exn struct {
	Tag     ir.Expr
	Payload Pattern // for the value that it carries
}

func (Any) isPattern()   {}
func (Bind) isPattern()  {}
func (Con) isPattern()   {}
func (Tuple) isPattern() {}
func (Const) isPattern() {}
func (Or) isPattern()    {}
func (Ref) isPattern()   {}
func (Exn) isPattern()   {}

// String writes the pattern in the style of the IR's text.
func (Any) String() string { return "_" }

// String writes the pattern in the style of the IR's text.
func (p Const) String() string { return p.Value.String() }

// String writes the pattern in the style of the IR's text.
func (p Or) String() string { return "(" + strings.Join(texts(p), " | ") + ")" }

// String writes the pattern in the style of the IR's text.
func (p Ref) String() string { return "ref" + list(p.Contents) }

// String writes the pattern in the style of the IR's text.
func (p Bind) String() string {
	name := "?"
	if p.Var != nil {
		name = p.Var.Name
	}
	if p.As == nil {
		return name
	}
	return name + " as " + p.As.String()
}

// String writes the pattern in the style of the IR's text.
func (p Con) String() string {
	switch {
	case p.Con == nil:
		return "?"
	case len(p.Fields) == 0:
		return p.Con.Name
	}
	return p.Con.Name + list(p.Fields...)
}

// String writes the pattern in the style of the IR's text.
func (p Tuple) String() string {
	if len(p.Labels) == 0 || len(p.Labels) != len(p.Elems) {
		return list(p.Elems...)
	}
	fields := texts(p.Elems)
	for i, label := range p.Labels {
		fields[i] = label + " = " + fields[i]
	}
	return "{" + strings.Join(fields, ", ") + "}"
}

// String writes the pattern in the style of the IR's text.
func (p Exn) String() string {
	h, _ := tagHead(p.Tag)
	switch {
	case h.tagVar != nil:
		return h.tagVar.Name + list(p.Payload)
	case h.tagPrim != nil:
		return h.tagPrim.Name + list(p.Payload)
	}
	return "?"
}

func list(ps ...Pattern) string { return "(" + strings.Join(texts(ps), ", ") + ")" }

func texts(ps []Pattern) []string {
	ss := make([]string, len(ps))
	for i, p := range ps {
		if ss[i] = "?"; p != nil {
			ss[i] = p.String()
		}
	}
	return ss
}
