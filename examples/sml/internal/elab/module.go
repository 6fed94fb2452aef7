package elab

import "github.com/tilia-ir/tilia/examples/sml/internal/syntax"

// A functor is its text, and the scope to read it in.
type functor struct {
	syntax.FunctorBind
	scope *env
}

// maxCopied bounds the tokens of all the uses of functors and signatures together. Each may
// use others twice, so a few declarations can stand for a program of any size.
const maxCopied = 10_000_000

// copy counts a use of a functor or signature of some size, which lasts until done is called.
func (e *Elaborator) copy(use syntax.Name, size int) (done func()) {
	outer := e.copying
	if outer == nil {
		e.copying = &use
	}
	if e.copied += size; e.copied > maxCopied {
		syntax.Failf(e.copying.Pos, "%s is too large: the uses of functors and signatures come to more than the limit of %d tokens", e.copying.Text, maxCopied)
	}
	return func() { e.copying = outer }
}

func (e *Elaborator) structureDec(s *env, d *syntax.StructureDec) {
	var (
		names    nameSet
		declared table[*env]
	)
	e.defaults()
	for _, b := range d.Binds {
		names.add(b.Name)
		declared.set(b.Name.Text, e.str(s, b.Str))
	}
	e.defaults()
	s.structures.include(declared)
}

func (e *Elaborator) str(s *env, str syntax.Str) *env {
	switch str := str.(type) {
	case *syntax.BodyStr:
		body := s.child()
		e.decs(body, str.Decs)
		return body
	case *syntax.LetStr:
		inner := s.child()
		e.decs(inner, str.Decs)
		return e.str(inner, str.Body)
	case *syntax.AscribedStr:
		return e.ascribe(str.Node, e.str(s, str.Str), s, str.Sig, str.Opaque)
	case *syntax.AppStr:
		f := functors.lookup(s, str.Name)
		arg := e.str(s, str.Arg)
		defer e.copy(str.Name, f.Size)()
		return e.functorBody(f, e.ascribe(str.Node, arg, f.scope, f.Sig, false))
	}
	return structures.lookup(s, str.(*syntax.NameStr).Name)
}

// functorDec checks each body once against the bare signature of its parameter,
// so that no application can fail but by its argument.
func (e *Elaborator) functorDec(s *env, d *syntax.FunctorDec) {
	e.defaults()
	var names nameSet
	scope := s.snapshot(d.Mentions)
	for _, b := range d.Binds {
		names.add(b.Name)
		f := &functor{FunctorBind: b, scope: scope}
		e.collect(func() { e.functorBody(f, e.sig(scope, f.Sig)) })
		s.functors.set(b.Name.Text, f)
	}
}

func (e *Elaborator) functorBody(f *functor, arg *env) *env {
	inner := f.scope.child()
	if f.Param == nil {
		inner.include(arg)
	} else {
		inner.structures.set(f.Param.Text, arg)
	}
	return e.str(inner, f.Body)
}
