package ir

import (
	"fmt"
	"strings"
)

// String returns t as it is written in the text form.
func (t *Named) String() string { return typeString(t) }

// String returns t as it is written in the text form.
func (t *TupleType) String() string { return typeString(t) }

// String returns t as it is written in the text form.
func (t *FuncType) String() string { return typeString(t) }

// String returns t as it is written in the text form.
func (t *TypeVar) String() string { return typeString(t) }

// typeString writes t for a message: with the names as given, and cut short if
// it is long.
func typeString(t Type) string {
	w := typeWriter{
		out:         new(strings.Builder),
		limit:       400,
		declName:    func(d *TypeDecl) string { return d.Name },
		typeVarName: func(v *TypeVar) string { return strings.TrimLeft(v.Name, "'") },
	}
	w.typ(t)
	return w.out.String()
}

type typeWriter struct {
	out         *strings.Builder
	limit       int // on the length of out, if positive
	orders      FieldOrders
	declName    func(*TypeDecl) string
	typeVarName func(*TypeVar) string
}

func (w *typeWriter) write(texts ...string) {
	for _, s := range texts {
		w.out.WriteString(s)
	}
}

func (w *typeWriter) list(open string, n int, closing string, item func(i int)) {
	w.write(open)
	for i := range n {
		if i > 0 {
			w.write(", ")
		}
		item(i)
	}
	w.write(closing)
}

// tuple writes the punctuation of a tuple or record, whether a type or a term.
func (w *typeWriter) tuple(n int, labels []string, separator string, elem func(i int)) {
	switch {
	case n > 0 && len(labels) == n:
		w.list("{", n, "}", func(i int) { w.write(quoteName(labels[i]), separator); elem(i) })
	case n == 1:
		w.list("(", n, ",)", elem)
	default:
		w.list("(", n, ")", elem)
	}
}

func (w *typeWriter) types(open string, ts []Type, closing string) {
	w.list(open, len(ts), closing, func(i int) { w.typ(ts[i]) })
}

func (w *typeWriter) typeArgs(ts []Type) {
	if len(ts) > 0 {
		w.types("[", ts, "]")
	}
}

func (w *typeWriter) typ(t Type) {
	if w.limit > 0 && w.out.Len() > w.limit {
		w.write("...")
		return
	}
	if isNil(t) {
		w.write("_")
		return
	}
	switch t := t.(type) {
	case *TypeVar:
		w.write("'", w.typeVarName(t))
	case *Named:
		if t.Decl != nil {
			w.write(w.declName(t.Decl))
		}
		w.typeArgs(t.Args)
	case *TupleType:
		w.tupleType(t)
	case *RowType:
		w.rowType(t)
	case *FuncType:
		w.write(t.Conv.text())
		w.types("(", t.Params, ") -> ")
		w.typ(t.Result)
	}
}

// text returns the attributes for c, each followed by a space.
func (c Conv) text() (s string) {
	if c.Heap {
		s = "@heap "
	}
	if c.Raises {
		s += "@raises "
	}
	if c.Bounce != 0 {
		s += fmt.Sprintf("@bounce(%d) ", c.Bounce)
	}
	return s
}
