package parser

import (
	"strings"

	"github.com/tilia-ir/tilia/examples/sml/internal/syntax"
)

func (p *Parser) strBind() syntax.StrBind {
	return syntax.StrBind{Name: p.name("the name of a structure"), Str: p.strDefinition()}
}

// strDefinition parses = str, perhaps after a signature to ascribe to it.
func (p *Parser) strDefinition() syntax.Str {
	ascribed := p.ascription()
	p.expect("=")
	if ascribed == nil {
		return p.str()
	}
	ascribed.Str = p.str()
	return ascribed
}

// ascription parses : sig or :> sig, or returns nil.
func (p *Parser) ascription() *syntax.AscribedStr {
	opaque := p.accept(":>")
	if !opaque && !p.accept(":") {
		return nil
	}
	return &syntax.AscribedStr{Node: p.here(), Sig: p.sig(), Opaque: opaque}
}

func (p *Parser) str() syntax.Str {
	defer p.backTo(p.deeper())
	defer p.endChain(p.chain())
	s := p.atomicStr()
	for a := p.ascription(); a != nil; a = p.ascription() {
		p.link()
		a.Str, s = s, a
	}
	return s
}

func (p *Parser) atomicStr() syntax.Str {
	defer p.fixities.undo(p.fixities.mark())
	switch {
	case p.accept("struct"):
		return &syntax.BodyStr{Decs: p.decs(structureLevel, "end")}
	case p.accept("let"):
		s := &syntax.LetStr{Decs: p.decs(structureLevel, "in"), Body: p.str()}
		p.expect("end")
		return s
	}
	name := p.longName("a structure")
	if !p.accept("(") {
		return &syntax.NameStr{Name: name}
	}
	if p.peek().Kind != syntax.Ident && !p.is("struct") && !p.is("let") {
		return &syntax.AppStr{Name: name, Arg: &syntax.BodyStr{Decs: p.decs(structureLevel, ")")}}
	}
	s := &syntax.AppStr{Name: name, Arg: p.str()}
	p.expect(")")
	return s
}

func (p *Parser) signatureDec() syntax.Dec {
	start := p.at
	return &syntax.SignatureDec{Binds: p.sigBinds("="), Mentions: p.mentions(start)}
}

func (p *Parser) sigBinds(sign string) []syntax.SigBind {
	return separated(p, "and", func() syntax.SigBind {
		start := p.at
		name := p.name("a name")
		p.expect(sign)
		sig := p.sig()
		return syntax.SigBind{Name: name, Sig: sig, Size: p.at - start}
	})
}

func (p *Parser) functorDec() syntax.Dec {
	start := p.at
	binds := separated(p, "and", func() syntax.FunctorBind {
		start := p.at
		b := syntax.FunctorBind{Name: p.name("the name of a functor")}
		if p.expect("("); p.peek().Kind == syntax.Ident {
			param := p.name("the name of a structure")
			p.expect(":")
			b.Param, b.Sig = &param, p.sig()
			p.expect(")")
		} else {
			b.Sig = p.specs(")")
		}
		b.Body = p.strDefinition()
		b.Size = p.at - start
		return b
	})
	return &syntax.FunctorDec{Binds: binds, Mentions: p.mentions(start)}
}

// mentions returns the names that the tokens since start can look up.
func (p *Parser) mentions(start int) []string {
	var names []string
	for _, t := range p.tokens[start:p.at] {
		if t.Kind == syntax.Ident || t.Text == "=" {
			name, _, _ := strings.Cut(t.Text, ".")
			names = append(names, name)
		}
	}
	return names
}

func (p *Parser) sig() syntax.Sig {
	defer p.backTo(p.deeper())
	defer p.endChain(p.chain())
	var s syntax.Sig
	if p.accept("sig") {
		s = p.specs("end")
	} else {
		s = &syntax.NameSig{Name: p.name("a signature")}
	}
	for again := false; p.accept("where") || again && p.ahead(1).Text == "type" && p.accept("and"); again = true {
		p.link()
		p.expect("type")
		b := syntax.TypeBind{Params: p.tyParams(), Name: p.longName("a type")}
		p.expect("=")
		b.Ty = p.ty()
		s = &syntax.WhereSig{Sig: s, Bind: b}
	}
	return s
}

func (p *Parser) specs(closing string) syntax.Sig {
	s := &syntax.BodySig{}
	for !p.accept(closing) {
		if !p.accept(";") {
			s.Specs = append(s.Specs, p.spec(closing)...)
		}
	}
	return s
}

func (p *Parser) spec(closing string) []syntax.Spec {
	var s syntax.Spec
	switch {
	case p.accept("val"):
		return separated(p, "and", p.valSpec)
	case p.accept("include"):
		specs := []syntax.Spec{&syntax.IncludeSpec{Node: p.here(), Sig: p.sig()}}
		for p.peek().Kind == syntax.Ident {
			specs = append(specs, &syntax.IncludeSpec{Node: p.here(), Sig: p.sig()})
		}
		return specs
	case p.is("type") || p.is("eqtype"):
		equality := p.next().Text == "eqtype"
		s = &syntax.TypeSpec{Equality: equality, Binds: separated(p, "and", func() syntax.TypeBind {
			return p.typeBind(func(b *syntax.TypeBind) {
				if !equality && p.accept("=") {
					b.Ty = p.ty()
				}
			})
		})}
	case p.atReplication():
		s = p.replication()
	case p.accept("datatype"):
		s = p.datatypes()
	case p.accept("exception"):
		s = &syntax.ExceptionDec{Binds: separated(p, "and", p.conBind)}
	case p.accept("structure"):
		s = &syntax.StructureSpec{Binds: p.sigBinds(":")}
	case p.accept("sharing"):
		sharing := &syntax.SharingSpec{Types: p.accept("type")}
		if sharing.Names = separated(p, "=", func() syntax.Name { return p.longName("a name") }); len(sharing.Names) < 2 {
			p.expected("`=`")
		}
		s = sharing
	default:
		p.expected("a specification or `" + closing + "`")
	}
	return []syntax.Spec{s}
}

func (p *Parser) valSpec() syntax.Spec {
	p.accept("op")
	name := p.name("the name of a value")
	p.expect(":")
	return &syntax.ValSpec{Name: name, Ty: p.ty()}
}
