package parser

import "github.com/tilia-ir/tilia/examples/sml/internal/syntax"

func (p *Parser) exp() syntax.Exp {
	defer p.backTo(p.deeper())
	x := p.logic("orelse", func() syntax.Exp { return p.logic("andalso", p.typedExp) })
	if at := p.here(); p.accept("handle") {
		return &syntax.HandleExp{Node: at, X: x, Rules: p.rules()}
	}
	return x
}

// logic groups a chain of andalso or orelse to the right, which means the same
// and needs no test of a test.
func (p *Parser) logic(op string, operand func() syntax.Exp) syntax.Exp {
	x := operand()
	if !p.accept(op) {
		return x
	}
	defer p.backTo(p.deeper())
	return &syntax.LogicExp{Node: syntax.Node{Pos: x.At()}, Op: op, X: x, Y: p.logic(op, operand)}
}

func (p *Parser) typedExp() syntax.Exp {
	if p.startsOpenExp() {
		return p.openExp()
	}
	defer p.endChain(p.chain())
	x := infixParser[syntax.Exp]{p, p.atInfixExp, p.appExp, infixExp}.parse(fixity{})
	for p.accept(":") {
		p.link()
		x = &syntax.TypedExp{Node: syntax.Node{Pos: x.At()}, X: x, Ty: p.ty()}
	}
	return x
}

func (p *Parser) atInfixExp() bool { return p.atValueName() && p.fixities.of[p.peek().Text].infix }

func infixExp(operator syntax.Name, x, y syntax.Exp) syntax.Exp {
	pair := &syntax.RecordExp{Node: operator.Node, Fields: numbered(x, y)}
	return &syntax.AppExp{Node: operator.Node, Fn: &syntax.NameExp{Name: operator}, Arg: pair}
}

func (p *Parser) startsExp() bool { return p.startsOpenExp() || p.startsAtomicExp() }

func (p *Parser) startsOpenExp() bool {
	switch p.peek().Text {
	case "if", "while", "case", "fn", "raise", "_prim", "_import":
		return true
	}
	return false
}

// openExp parses one of the forms that extend as far to the right as they can.
func (p *Parser) openExp() syntax.Exp {
	at := p.here()
	before := func(keyword string) syntax.Exp {
		x := p.exp()
		p.expect(keyword)
		return x
	}
	keyword := p.next().Text
	switch keyword {
	case "if":
		return &syntax.IfExp{Node: at, Cond: before("then"), Then: before("else"), Else: p.exp()}
	case "while":
		return &syntax.WhileExp{Node: at, Cond: before("do"), Body: p.exp()}
	case "case":
		return &syntax.CaseExp{Node: at, X: before("of"), Rules: p.rules()}
	case "fn":
		return &syntax.FnExp{Node: at, Rules: p.rules()}
	case "raise":
		return &syntax.RaiseExp{Node: at, X: p.exp()}
	}
	name := p.next().Value.Text()
	p.expect(":")
	return &syntax.PrimExp{Node: at, Name: name, Ty: p.ty(), Import: keyword == "_import"}
}

func (p *Parser) rules() []syntax.Rule {
	return separated(p, "|", func() syntax.Rule {
		pat := p.pat()
		p.expect("=>")
		return syntax.Rule{Pats: []syntax.Pat{pat}, Body: p.exp()}
	})
}

func (p *Parser) appExp() syntax.Exp {
	defer p.endChain(p.chain())
	at := p.here()
	x := p.atomicExp()
	for p.startsAtomicExp() {
		p.link()
		x = &syntax.AppExp{Node: at, Fn: x, Arg: p.atomicExp()}
	}
	return x
}

func (p *Parser) startsAtomicExp() bool {
	switch p.peek().Text {
	case "op", "(", "[", "{", "#", "let":
		return true
	}
	return isConstant(p.peek()) || p.atValueName() && !p.atInfixExp()
}

func (p *Parser) atomicExp() syntax.Exp {
	at := p.here()
	switch {
	case p.atInfixExp():
		p.strayInfix()
	case p.startsOpenExp():
		syntax.Failf(at.Pos, "syntax error: an expression that starts with %s needs parentheses here", p.peek())
	case isConstant(p.peek()):
		return &syntax.ConstExp{Node: at, Token: p.next()}
	case p.is("op") || p.atValueName():
		return &syntax.NameExp{Name: p.valueName()}
	case p.accept("("):
		return p.parenExp(at)
	case p.accept("["):
		return &syntax.ListExp{Node: at, Elems: until(p, "]", p.exp)}
	case p.accept("{"):
		return &syntax.RecordExp{Node: at, Fields: fields(p, "=", p.exp)}
	case p.accept("#"):
		return &syntax.SelectorExp{Node: at, Label: p.label()}
	case p.accept("let"):
		defer p.fixities.undo(p.fixities.mark())
		return &syntax.LetExp{Node: at, Decs: p.decs(coreLevel, "in"), Body: p.sequence(p.exp(), "end")}
	}
	p.expected("an expression")
	return nil
}

func (p *Parser) strayInfix() {
	syntax.Failf(p.peek().Pos, "syntax error: %s is infix, so it needs a left operand or `op`", p.peek())
}

func (p *Parser) parenExp(at syntax.Node) syntax.Exp {
	if p.accept(")") {
		return &syntax.RecordExp{Node: at}
	}
	elems := separated(p, ",", p.exp)
	if len(elems) == 1 {
		return p.sequence(elems[0], ")")
	}
	p.expect(")")
	return &syntax.RecordExp{Node: at, Fields: numbered(elems...)}
}

// sequence parses the expressions that follow first, up to a closing token.
func (p *Parser) sequence(first syntax.Exp, closing string) syntax.Exp {
	if p.accept(";") {
		steps := append([]syntax.Exp{first}, separated(p, ";", p.exp)...)
		first = &syntax.SeqExp{Node: syntax.Node{Pos: first.At()}, Steps: steps}
	}
	p.expect(closing)
	return first
}
