package ir

import "strconv"

// typeDecls parses every type declaration ahead of the bindings, and returns the
// index of the token after each, by the index of its first.
func (p *parser) typeDecls() map[int]int {
	p.types = map[string]*TypeDecl{}
	p.cons = map[string]*Con{}
	var starts []int
	for p.next = range p.tokens {
		if start := p.next; p.accept("type") {
			name := p.name()
			if p.types[name.text] != nil {
				p.failf(name, "type %s is declared twice", name.text)
			}
			p.types[name.text] = &TypeDecl{Origin: p.origin(name), Name: name.text}
			p.prog.Types = append(p.prog.Types, p.types[name.text])
			starts = append(starts, start)
		}
	}
	for _, d := range predeclared {
		if p.types[d.Name] == nil {
			p.types[d.Name] = d
		}
	}
	ends := map[int]int{}
	for i, start := range starts {
		p.next = start + 2
		p.constructors(p.prog.Types[i])
		ends[start] = p.next
	}
	for _, c := range Bool.Decl.Cons {
		if p.cons[c.Name] == nil {
			p.cons[c.Name] = c
		}
	}
	return ends
}

func (p *parser) constructors(d *TypeDecl) {
	defer p.typeVars.open()()
	d.Params = p.typeParams()
	if !p.accept("=") {
		d.kind = OpaqueKind
		return
	}
	if p.accept("import") {
		d.kind, d.Go = OpaqueKind, p.goName()
		return
	}
	for p.accept("|"); len(d.Cons) == 0 || p.accept("|"); {
		name := p.take(tokName, "a constructor")
		if p.cons[name.text] != nil {
			p.failf(name, "constructor %s is declared twice", name.text)
		}
		var fields []Type
		if p.at("(") {
			fields, _ = p.typeList("(", ")")
		}
		p.cons[name.text] = d.AddCon(name.text, fields...)
	}
}

func (p *parser) typeParams() (params []*TypeVar) {
	if p.at("[") {
		p.list("[", "]", func() {
			v := &TypeVar{Name: p.take(tokTypeVar, "a type variable").text}
			p.typeVars.bind(v.Name, v)
			params = append(params, v)
		})
	}
	return params
}

func (p *parser) typeList(open, closing string) (ts []Type, trailingComma bool) {
	trailingComma = p.list(open, closing, func() { ts = append(ts, p.typ()) })
	return ts, trailingComma
}

func (p *parser) typeArgs() (ts []Type) {
	if p.at("[") {
		ts, _ = p.typeList("[", "]")
	}
	return ts
}

func (p *parser) annotation() Type {
	if p.accept(":") {
		return p.typ()
	}
	return nil
}

// attribute accepts "@name".
func (p *parser) attribute(name string) bool {
	if !p.atAttribute(name) {
		return false
	}
	p.next += 2
	return true
}

func (p *parser) atAttribute(name string) bool {
	return p.at("@") && p.tokens[p.next+1].text == name && p.tokens[p.next+1].kind != tokTypeVar
}

func (p *parser) conv() (c Conv) {
	c.Heap = p.attribute("heap")
	c.Raises = p.attribute("raises")
	if p.attribute("bounce") {
		p.expect("(")
		c.Bounce = p.natural()
		p.expect(")")
	}
	return c
}

func (p *parser) natural() int {
	t := p.take(tokNumber, "a number")
	n, err := strconv.ParseInt(t.text, 10, 32)
	if err != nil {
		p.failf(t, "expected a small decimal number, found %v", t)
	}
	return int(n)
}

func (p *parser) typ() Type {
	p.descend()
	defer func() { p.depth-- }()
	t := p.peek()
	switch {
	case p.accept("_"):
		return nil
	case t.kind == tokTypeVar:
		p.next++
		v, ok := p.typeVars.lookup(t.text)
		if !ok {
			p.failf(t, "undefined type variable '%s; declare it, as in fun f['%s](...)", t.text, t.text)
		}
		return v
	case p.accept("box"):
		return boxDecl.Of(p.typeArgs()...)
	case t.kind == tokName:
		p.next++
		if t.text == "cont" && p.types[t.text] == nil {
			p.expect("[")
			k := ContOf(p.typ())
			p.expect("]")
			return k
		}
		if p.types[t.text] == nil {
			p.failf(t, "undefined type %s", t.text)
		}
		return p.types[t.text].Of(p.typeArgs()...)
	case p.at("{"):
		return p.recordType()
	case p.at("("), p.at("@"):
		conv := p.conv()
		elems, trailingComma := p.typeList("(", ")")
		if p.at("->") || conv != (Conv{}) {
			p.expect("->")
			return &FuncType{Params: elems, Result: p.typ(), Conv: conv}
		}
		if len(elems) == 1 && !trailingComma {
			return elems[0]
		}
		return TupleOf(elems...)
	}
	p.expected("a type")
	return nil
}
