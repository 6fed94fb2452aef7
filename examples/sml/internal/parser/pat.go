package parser

import "github.com/tilia-ir/tilia/examples/sml/internal/syntax"

func (p *Parser) pat() syntax.Pat {
	defer p.backTo(p.deeper())
	return p.suffixed(func() syntax.Pat {
		return infixParser[syntax.Pat]{p, p.atInfix, p.appPat, infixPat}.parse(fixity{})
	})
}

// suffixed parses a pattern by head, then the type annotations and the layer that may follow it.
func (p *Parser) suffixed(head func() syntax.Pat) syntax.Pat {
	defer p.endChain(p.chain())
	pat := head()
	for p.accept(":") {
		p.link()
		pat = &syntax.TypedPat{Node: syntax.Node{Pos: pat.At()}, Pat: pat, Ty: p.ty()}
	}
	if p.accept("as") {
		return layer(pat, p.pat())
	}
	return pat
}

func layer(variable, pat syntax.Pat) syntax.Pat {
	switch v := variable.(type) {
	case *syntax.NamePat:
		return &syntax.AsPat{Name: v.Name, Pat: pat}
	case *syntax.TypedPat:
		return &syntax.TypedPat{Node: v.Node, Pat: layer(v.Pat, pat), Ty: v.Ty}
	}
	syntax.Failf(variable.At(), "syntax error: only a variable can stand before `as`")
	return nil
}

func infixPat(operator syntax.Name, x, y syntax.Pat) syntax.Pat {
	return &syntax.AppPat{Name: operator, Arg: pairPat(x, y), Infix: true}
}

func pairPat(x, y syntax.Pat) syntax.Pat {
	return &syntax.RecordPat{Node: syntax.Node{Pos: x.At()}, Fields: numbered(x, y)}
}

func (p *Parser) appPat() syntax.Pat {
	pat := p.atomicPat()
	if con, ok := pat.(*syntax.NamePat); ok && p.startsAtomicPat() {
		return &syntax.AppPat{Name: con.Name, Arg: p.atomicPat()}
	}
	return pat
}

func (p *Parser) startsAtomicPat() bool {
	switch p.peek().Text {
	case "_", "op", "(", "[", "{":
		return true
	}
	return isConstant(p.peek()) || p.peek().Kind == syntax.Ident && !p.atInfix()
}

func (p *Parser) atomicPat() syntax.Pat {
	at := p.here()
	switch {
	case p.atInfix():
		p.strayInfix()
	case isConstant(p.peek()):
		return &syntax.ConstPat{Node: at, Token: p.next()}
	case p.is("op") || p.peek().Kind == syntax.Ident:
		return &syntax.NamePat{Name: p.valueName()}
	case p.accept("_"):
		return &syntax.WildPat{Node: at}
	case p.accept("("):
		elems := until(p, ")", p.pat)
		if len(elems) == 1 {
			return elems[0]
		}
		return &syntax.RecordPat{Node: at, Fields: numbered(elems...)}
	case p.accept("["):
		defer p.endChain(p.chain())
		elems := until(p, "]", p.pat)
		p.reach(p.deepest + len(elems)) // it stands for a chain of ::
		return &syntax.ListPat{Node: at, Elems: elems}
	case p.accept("{"):
		return p.recordPat(at)
	}
	p.expected("a pattern")
	return nil
}

func (p *Parser) recordPat(at syntax.Node) syntax.Pat {
	record := &syntax.RecordPat{Node: at}
	for more := !p.is("}"); more; more = p.accept(",") {
		if record.Flexible = p.accept("..."); record.Flexible {
			break
		}
		var field syntax.Field[syntax.Pat]
		if p.ahead(1).Text == "=" {
			field.Label = p.label()
			p.next()
			field.Value = p.pat()
		} else {
			name := p.name("a label")
			field.Label, field.Value = name.Text, p.suffixed(func() syntax.Pat { return &syntax.NamePat{Name: name} })
		}
		record.Fields = append(record.Fields, field)
	}
	p.expect("}")
	return record
}
