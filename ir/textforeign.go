package ir

import (
	"slices"
	"strconv"
	"strings"
)

// This file parses and prints declared primitives, imports and exports.

// primDecls parses every primitive ahead of the bindings, and adds to ends as
// typeDecls does.
func (p *parser) primDecls(ends map[int]int) {
	p.prims = map[string]*Prim{}
	for start := range p.tokens {
		if p.next = start; p.accept("prim") {
			p.prog.Prims = append(p.prog.Prims, p.primDecl())
			ends[start] = p.next
		}
	}
}

func (p *parser) primDecl() *Prim {
	defer p.typeVars.open()()
	name := p.name()
	d := &Prim{Origin: p.origin(name), Name: name.text}
	if p.accept(".") {
		d.Name += "." + p.name().text
	}
	if p.prims[d.Name] != nil {
		p.failf(name, "primitive %s is declared twice", d.Name)
	}
	p.prims[d.Name] = d
	d.TypeParams = p.typeParams()
	d.Params, _ = p.typeList("(", ")")
	p.expect(":")
	for d.Result = p.typ(); p.accept("@"); {
		p.property(d)
	}
	if p.accept("=") {
		p.expect("import")
		d.Go = p.goName()
	}
	return d
}

func (p *parser) property(d *Prim) {
	word := p.take(tokName, "an effect or a law")
	if i := slices.Index(effectWords, word.text); i >= 0 {
		d.Effects |= 1 << i
	} else if i := slices.Index(lawWords, word.text); i >= 0 {
		d.Laws |= 1 << i
	} else if word.text == "unit" {
		p.expect("(")
		d.Unit = p.constant("a literal")
		p.expect(")")
	} else if word.text != "raises" {
		p.failf(word, "unknown property %s; there are raises, unit, %s", word.text, strings.Join(slices.Concat(effectWords, lawWords), ", "))
	} else {
		p.list("(", ")", func() {
			name := p.name()
			tag := primsByName["exn."+name.text]
			if tag == nil || !tag.IsTag() {
				p.failf(name, "%s is not a predefined tag", name.text)
			}
			d.Raises = append(d.Raises, tag)
		})
	}
}

func (p *parser) goName() string {
	const what = "a Go name in quotes"
	if p.peek().kind != tokString || p.peek().text == `""` {
		p.expected(what)
	}
	return p.constant(what).Text()
}

func (p *parser) importOp(origin Origin) Expr {
	p.importing = true
	typeArgs, name := p.typeArgs(), p.goName()
	p.importing = false
	e := Import(name, nil)
	if p.accept("raise") {
		e = ImportRaising(name, nil, p.expr())
	}
	e.Origin, e.Prim.Origin, e.TypeArgs = origin, origin, typeArgs
	return e
}

func (p *parser) exportOp(origin Origin) Expr {
	e := Export(p.name().text, nil)
	e.Origin, e.TypeArgs = origin, p.typeArgs()
	p.expect("=")
	e.Args[0] = p.expr()
	return p.op(e)
}

func (w *printer) primDecls(prims []*Prim) {
	for _, p := range prims {
		w.declared[p.Name] = true
		w.write("prim ", p.Name)
		w.typeParams(p.TypeParams)
		w.types("(", p.Params, "): ")
		w.typ(p.Result)
		w.properties(effectWords, uint8(p.Effects))
		if len(p.Raises) > 0 {
			w.list(" @raises(", len(p.Raises), ")", func(i int) { w.write(strings.TrimPrefix(p.Raises[i].Name, "exn.")) })
		}
		if w.properties(lawWords, uint8(p.Laws)); p.Unit != (Const{}) {
			w.write(" @unit(", p.Unit.String(), ")")
		}
		w.goBinding(p.Go)
		w.write("\n")
		w.forgetLocals()
	}
}

func (w *printer) properties(words []string, bits uint8) {
	for i, word := range words {
		if bits>>i&1 != 0 {
			w.write(" @", word)
		}
	}
}

func (w *printer) goBinding(name string) {
	if name != "" {
		w.write(" = import ", strconv.Quote(name))
	}
}

func (w *printer) importOp(e *Op) {
	w.write("import")
	w.typeArgs(e.TypeArgs)
	w.write(" ", strconv.Quote(e.Prim.Go))
	for _, tag := range e.Args {
		w.write(" raise ")
		w.expr(tag, precedenceLoose)
	}
}

func (w *printer) exportOp(e *Op) {
	if w.write("export ", quoteName(writable(e.Prim.Go))); !evident(e) {
		w.typeArgs(e.TypeArgs)
	}
	w.write(" =")
	for _, value := range e.Args {
		w.nested(value)
	}
}
