package infer

import (
	"go/token"
	"slices"
	"strconv"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
)

// A definition holds the blanks in the scope of one variable's type parameters.
type definition struct {
	v         *variable // nil for the whole program
	scope     int
	blanks    []blank
	recursive []recursiveUse
	inner     []*definition
}

// A blank is a place in the output for the solution of a term.
type blank struct {
	place *ir.Type
	term  effects.Var
	pos   token.Pos
}

// A recursiveUse was made before v had its parameters, and passes them on as
// they are.
type recursiveUse struct {
	ident *ir.Ident
	v     *variable
}

// open makes the definition of v current, and returns the one that was.
func (c *checker) open(v *variable, scope int) (outer *definition) {
	outer, c.current = c.current, &definition{v: v, scope: scope}
	outer.inner, c.scopes = append(outer.inner, c.current), append(c.scopes, scope)
	return outer
}

// close undoes open.
func (c *checker) close(outer *definition) { c.current, c.scopes = outer, c.scopes[:len(c.scopes)-1] }

func (c *checker) fill(place *ir.Type, t effects.Var, pos token.Pos) {
	c.current.blanks = append(c.current.blanks, blank{place, t, pos})
}

// A writer turns solved terms into types, and keeps their sharing.
type writer struct {
	*checker
	written []written
	trail   []effects.Var // what has been written that may mention a parameter
	inScope int           // the number of type parameters
}

type written struct {
	t    ir.Type
	size int // as a tree, or just over MaxTypeSize
}

// writeTypes fills every blank in top.
func (c *checker) writeTypes(top *definition) error {
	w := &writer{checker: c, written: make([]written, c.store.Len())}
	w.definition(top)
	return c.err
}

func (w *writer) definition(d *definition) {
	if d.v != nil {
		defer w.unbind(d, len(w.trail))
		w.bind(d.v)
	}
	for _, use := range d.recursive {
		for _, p := range use.v.params {
			use.ident.TypeArgs = append(use.ident.TypeArgs, w.write(p).t)
		}
	}
	for _, b := range d.blanks {
		solution := w.write(b.term)
		if *b.place = solution.t; solution.size > MaxTypeSize {
			w.tooLarge(b.pos)
		}
	}
	for _, inner := range d.inner {
		w.definition(inner)
	}
}

// bind gives v a type variable for each of its parameters.
func (w *writer) bind(v *variable) {
	declared := v.out.TypeParams
	v.out.TypeParams = nil
	for i, p := range v.params {
		a := &ir.TypeVar{}
		if i < len(declared) {
			a.Name = declared[i].Name
		} else {
			a.Name = typeVarName(w.inScope)
			for slices.ContainsFunc(declared, func(b *ir.TypeVar) bool { return b.Name == a.Name }) {
				a.Name += "'"
			}
		}
		w.inScope++
		v.out.TypeParams = append(v.out.TypeParams, a)
		w.record(w.store.Find(p), written{a, 1})
	}
}

// unbind forgets what depends on the parameters of d. The functions of one
// component share terms, but each has type variables of its own, and sees as ()
// those of the others that its own type does not mention.
func (w *writer) unbind(d *definition, trailLen int) {
	kept := w.trail[:trailLen]
	for _, v := range w.trail[trailLen:] {
		if w.store.Level(v) > d.scope {
			w.written[v] = written{}
		} else {
			kept = append(kept, v)
		}
	}
	w.trail = kept
	w.inScope -= len(d.v.params)
}

func (w *writer) record(v effects.Var, solution written) {
	w.written[v] = solution
	if w.store.Level(v) > 0 {
		w.trail = append(w.trail, v)
	}
}

func (w *writer) write(v effects.Var) written {
	v = w.store.Find(v)
	if w.written[v].t != nil {
		return w.written[v]
	}
	w.flatten(v)
	t := w.terms[v]
	if t.head == nil {
		return written{ir.Unit, 1}
	}
	parts, size := make([]ir.Type, len(t.parts)), 1
	for i, p := range t.parts {
		part := w.write(p)
		parts[i], size = part.t, min(size+part.size, MaxTypeSize+1)
	}
	w.store.Lower(v, w.youngest(t.parts))
	w.record(v, written{withParts(t.head, parts), size})
	return w.written[v]
}

// withParts returns the type that has the form of head and the given parts.
func withParts(head ir.Type, parts []ir.Type) ir.Type {
	if len(parts) == 0 {
		return head
	}
	switch head := head.(type) {
	case *ir.Named:
		return head.Decl.Of(parts...)
	case *ir.RowType:
		return head.WithParts(parts)
	case *ir.FuncType:
		n := len(parts) - 1
		return &ir.FuncType{Params: parts[:n:n], Result: parts[n], Conv: head.Conv}
	}
	return &ir.TupleType{Elems: parts, Labels: head.(*ir.TupleType).Labels}
}

// typeVarName returns a, b, ..., z, a1, b1 and so on.
func typeVarName(i int) string {
	name := string(rune('a' + i%26))
	if i >= 26 {
		name += strconv.Itoa(i / 26)
	}
	return name
}
