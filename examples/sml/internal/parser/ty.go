package parser

import "github.com/tilia-ir/tilia/examples/sml/internal/syntax"

func (p *Parser) ty() syntax.Ty {
	defer p.backTo(p.deeper())
	at := p.here()
	factors := separated(p, "*", p.appTy)
	t := factors[0]
	if len(factors) > 1 {
		t = &syntax.RecordTy{Node: at, Fields: numbered(factors...)}
	}
	if p.accept("->") {
		return &syntax.ArrowTy{Node: at, From: t, To: p.ty()}
	}
	return t
}

func (p *Parser) appTy() syntax.Ty {
	defer p.endChain(p.chain())
	var args []syntax.Ty
	switch at := p.here(); {
	case p.peek().Kind == syntax.TyVar:
		name := p.takeName()
		p.tyVars = append(p.tyVars, name)
		args = []syntax.Ty{&syntax.VarTy{Name: name}}
	case p.accept("{"):
		args = []syntax.Ty{&syntax.RecordTy{Node: at, Fields: fields(p, ":", p.ty)}}
	case p.accept("("):
		args = separated(p, ",", p.ty)
		p.expect(")")
	}
	for p.peek().Kind == syntax.Ident && !p.is("*") {
		p.link()
		args = []syntax.Ty{&syntax.AppTy{Name: p.takeName(), Args: args}}
	}
	if len(args) != 1 {
		p.expected("a type")
	}
	return args[0]
}

// tyParams parses nothing, 'a or ('a, 'b).
func (p *Parser) tyParams() []syntax.Name {
	param := func() syntax.Name {
		if p.peek().Kind != syntax.TyVar {
			p.expected("a type variable")
		}
		return p.takeName()
	}
	switch {
	case p.peek().Kind == syntax.TyVar:
		return []syntax.Name{param()}
	case p.ahead(1).Kind == syntax.TyVar && p.accept("("):
		return until(p, ")", param)
	}
	return nil
}
