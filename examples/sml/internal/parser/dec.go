package parser

import (
	"slices"

	"github.com/tilia-ir/tilia/examples/sml/internal/syntax"
)

// A level says which declarations may stand in a place.
type level int

const (
	coreLevel      level = iota
	structureLevel       // also structures
	topLevel             // also signatures and functors
)

// decs parses declarations and the token that closes them.
func (p *Parser) decs(at level, closing string) []syntax.Dec {
	defer p.backTo(p.deeper())
	var decs []syntax.Dec
	for p.accept(";") || p.dec(at, &decs) {
	}
	if !p.accept(closing) {
		p.expected("a declaration or `" + closing + "`")
	}
	return decs
}

// dec parses a declaration into decs, and reports whether there was one.
func (p *Parser) dec(at level, decs *[]syntax.Dec) bool {
	var d syntax.Dec
	switch {
	case p.is("infix") || p.is("infixr") || p.is("nonfix"):
		p.fixityDec()
		return true
	case p.accept("val"):
		d = p.scopeTyVars(p.valBinds)
	case p.accept("fun"):
		d = p.scopeTyVars(func(d *syntax.ValDec) { d.TyVars, d.RecBinds = p.tyParams(), separated(p, "and", p.funBind) })
	case p.accept("type"):
		d = &syntax.TypeDec{Binds: separated(p, "and", p.abbreviation)}
	case p.atReplication():
		d = p.replication()
	case p.accept("datatype"):
		d = p.datatypes()
	case p.accept("abstype"):
		data := p.datatypes()
		p.expect("with")
		d = &syntax.AbstypeDec{Data: data, Body: p.decs(coreLevel, "end")}
	case p.accept("exception"):
		d = &syntax.ExceptionDec{Binds: separated(p, "and", p.exceptionBind)}
	case p.accept("local"):
		d = p.local(min(at, structureLevel))
	case p.accept("open"):
		names := []syntax.Name{p.longName("a structure")}
		for p.peek().Kind == syntax.Ident {
			names = append(names, p.takeName())
		}
		d = &syntax.OpenDec{Names: names}
	case p.accept("_overload"):
		d = p.overload()
	case at >= structureLevel && p.accept("structure"):
		d = &syntax.StructureDec{Binds: separated(p, "and", p.strBind)}
	case at == topLevel && p.accept("signature"):
		d = p.signatureDec()
	case at == topLevel && p.accept("functor"):
		d = p.functorDec()
	default:
		return false
	}
	*decs = append(*decs, d)
	return true
}

func (p *Parser) local(at level) syntax.Dec {
	start := p.fixities.mark()
	hidden := p.decs(at, "in")
	defer p.fixities.hide(start, p.fixities.mark())
	return &syntax.LocalDec{Hidden: hidden, Body: p.decs(at, "end")}
}

// scopeTyVars returns the declaration that parse fills in, with the type
// variables that occur unguarded in it (section 4.6 of the Definition).
func (p *Parser) scopeTyVars(parse func(*syntax.ValDec)) *syntax.ValDec {
	d, outer := &syntax.ValDec{}, p.tyVars
	p.tyVars = nil
	parse(d)
	d.Unguarded, p.tyVars = p.tyVars, outer
	return d
}

func (p *Parser) valBinds(d *syntax.ValDec) {
	d.TyVars = p.tyParams()
	binds := &d.Binds
	for more := true; more; more = p.accept("and") {
		for p.accept("rec") {
			binds = &d.RecBinds
		}
		pat := p.pat()
		p.expect("=")
		*binds = append(*binds, syntax.ValBind{Pat: pat, Exp: p.exp()})
	}
}

// funBind parses the clauses of a function as a recursive value binding.
func (p *Parser) funBind() syntax.ValBind {
	name, first := p.clause()
	rules := []syntax.Rule{first}
	for p.accept("|") {
		other, rule := p.clause()
		if other.Text != name.Text {
			syntax.Failf(other.Pos, "this clause defines %s, but the first defines %s", other.Text, name.Text)
		}
		if len(rule.Pats) != len(first.Pats) {
			syntax.Failf(other.Pos, "the clauses of %s differ in their number of arguments: %d here, %d in the first", name.Text, len(rule.Pats), len(first.Pats))
		}
		rules = append(rules, rule)
	}
	return syntax.ValBind{Pat: &syntax.NamePat{Name: name}, Exp: &syntax.FnExp{Node: name.Node, Rules: rules}}
}

func (p *Parser) clause() (syntax.Name, syntax.Rule) {
	defer p.backTo(p.depth)
	var (
		name syntax.Name
		rule syntax.Rule
	)
	first := p.atomicPat()
	prefix, _ := first.(*syntax.NamePat)
	infix, _ := first.(*syntax.AppPat)
	switch {
	case p.atInfix(): // x f y
		name = p.takeName()
		rule.Pats = []syntax.Pat{pairPat(first, p.atomicPat())}
	case infix != nil && infix.Infix: // (x f y) z
		name, rule.Pats = infix.Name, []syntax.Pat{infix.Arg}
	case prefix != nil: // f x y
		name, rule.Pats = prefix.Name, []syntax.Pat{p.atomicPat()}
	default:
		syntax.Failf(first.At(), "syntax error: expected the name of a function")
	}
	for p.startsAtomicPat() {
		p.deeper()
		rule.Pats = append(rule.Pats, p.atomicPat())
	}
	var result syntax.Ty
	if p.accept(":") {
		result = p.ty()
	}
	p.expect("=")
	if rule.Body = p.exp(); result != nil {
		rule.Body = &syntax.TypedExp{Node: syntax.Node{Pos: rule.Body.At()}, X: rule.Body, Ty: result}
	}
	return name, rule
}

// typeBind parses the parameters and name of a type, and then the rest of its
// binding, in which the parameters do not count as unguarded.
func (p *Parser) typeBind(rest func(*syntax.TypeBind)) syntax.TypeBind {
	b := syntax.TypeBind{Params: p.tyParams(), Name: p.name("the name of a type")}
	start := len(p.tyVars)
	rest(&b)
	free := slices.DeleteFunc(p.tyVars[start:], func(v syntax.Name) bool {
		return slices.ContainsFunc(b.Params, func(param syntax.Name) bool { return param.Text == v.Text })
	})
	p.tyVars = p.tyVars[:start+len(free)]
	return b
}

func (p *Parser) abbreviation() syntax.TypeBind {
	return p.typeBind(func(b *syntax.TypeBind) {
		p.expect("=")
		b.Ty = p.ty()
	})
}

func (p *Parser) atReplication() bool { return p.is("datatype") && p.ahead(3).Text == "datatype" }

func (p *Parser) replication() *syntax.ReplicateDec {
	p.expect("datatype")
	name := p.name("the name of a type")
	p.expect("=")
	p.expect("datatype")
	return &syntax.ReplicateDec{Name: name, Of: p.longName("a type")}
}

func (p *Parser) datatypes() *syntax.DatatypeDec {
	d := &syntax.DatatypeDec{Binds: separated(p, "and", func() syntax.TypeBind {
		return p.typeBind(func(b *syntax.TypeBind) {
			p.expect("=")
			b.Cons = separated(p, "|", p.conBind)
		})
	})}
	if p.accept("withtype") {
		d.With = separated(p, "and", p.abbreviation)
	}
	return d
}

func (p *Parser) conBind() syntax.ConBind {
	p.accept("op")
	b := syntax.ConBind{Name: p.name("the name of a constructor")}
	if p.accept("of") {
		b.Arg = p.ty()
	}
	return b
}

func (p *Parser) exceptionBind() syntax.ConBind {
	b := p.conBind()
	if b.Arg == nil && p.accept("=") {
		alias := p.valueName()
		b.Alias = &alias
	}
	return b
}

func (p *Parser) overload() syntax.Dec {
	if p.peek().Kind == syntax.Int {
		return &syntax.WidthDec{Bits: int(p.next().Value.Int()), Name: p.name("a structure")}
	}
	d := &syntax.OverloadDec{Name: p.valueName()}
	p.expect(":")
	d.Ty = p.ty()
	p.expect("as")
	d.Choices = separated(p, "and", p.valueName)
	return d
}
