// Package parser parses Standard ML '97 by recursive descent. It keeps track of
// fixity declarations, so its trees have infix operators resolved.
package parser

import (
	"strconv"
	"strings"

	"github.com/tilia-ir/tilia/examples/sml/internal/syntax"
)

// A Parser parses the files of one program in order: top-level fixity
// declarations last from one to the next. The zero value is ready.
type Parser struct {
	tokens   []syntax.Token
	at       int
	depth    int // of the phrase being parsed
	deepest  int // of any phrase in the innermost chain
	fixities fixities
	tyVars   []syntax.Name // seen so far in the innermost value declaration
}

// File parses the tokens of a file. It returns the groups of declarations that
// top-level semicolons divide it into.
func (p *Parser) File(tokens []syntax.Token) (groups [][]syntax.Dec, err error) {
	defer syntax.Catch(&err)
	p.tokens, p.at, p.depth = tokens, 0, 0
	for p.peek().Kind != syntax.EOF {
		start := p.at
		var group []syntax.Dec
		for p.dec(topLevel, &group) {
		}
		if p.at == start && p.startsExp() {
			it := &syntax.NamePat{Name: syntax.Name{Node: p.here(), Text: "it"}}
			group = append(group, p.scopeTyVars(func(d *syntax.ValDec) {
				d.Binds = []syntax.ValBind{{Pat: it, Exp: p.exp()}}
			}))
		}
		if !p.accept(";") && p.peek().Kind != syntax.EOF {
			p.expected("a declaration or `;`")
		}
		groups = append(groups, group)
	}
	return groups, nil
}

func (p *Parser) peek() syntax.Token { return p.tokens[p.at] }
func (p *Parser) here() syntax.Node  { return syntax.Node{Pos: p.peek().Pos} }

func (p *Parser) ahead(n int) syntax.Token { return p.tokens[min(p.at+n, len(p.tokens)-1)] }

func (p *Parser) next() syntax.Token {
	t := p.peek()
	if t.Kind != syntax.EOF {
		p.at++
	}
	return t
}

// is reports whether the next token is spelled text.
func (p *Parser) is(text string) bool { return p.tokens[p.at].Text == text }

func (p *Parser) accept(text string) bool {
	ok := p.is(text)
	if ok {
		p.at++
	}
	return ok
}

func (p *Parser) expect(text string) {
	if !p.accept(text) {
		p.expected("`" + text + "`")
	}
}

func (p *Parser) expected(what string) {
	syntax.Failf(p.peek().Pos, "syntax error: expected %s, found %s", what, p.peek())
}

// separated parses one item, and another after each separator.
func separated[T any](p *Parser, separator string, item func() T) []T {
	items := []T{item()}
	for p.accept(separator) {
		items = append(items, item())
	}
	return items
}

// until parses any number of items with commas between, and a closing bracket.
func until[T any](p *Parser, bracket string, item func() T) []T {
	if p.accept(bracket) {
		return nil
	}
	items := separated(p, ",", item)
	p.expect(bracket)
	return items
}

// fields parses the rest of a record whose labels and values are joined by sign.
func fields[T any](p *Parser, sign string, value func() T) []syntax.Field[T] {
	return until(p, "}", func() syntax.Field[T] {
		label := p.label()
		p.expect(sign)
		return syntax.Field[T]{Label: label, Value: value()}
	})
}

func numbered[T any](values ...T) []syntax.Field[T] {
	fields := make([]syntax.Field[T], len(values))
	for i, v := range values {
		fields[i] = syntax.Field[T]{Label: strconv.Itoa(i + 1), Value: v}
	}
	return fields
}

func (p *Parser) label() string {
	if t := p.peek(); t.Kind == syntax.Int && '1' <= t.Text[0] && t.Text[0] <= '9' {
		return p.next().Text
	}
	return p.name("a label").Text
}

func (p *Parser) takeName() syntax.Name { return syntax.Name{Node: p.here(), Text: p.next().Text} }

// longName parses an identifier that may be qualified.
func (p *Parser) longName(what string) syntax.Name {
	if p.peek().Kind != syntax.Ident {
		p.expected(what)
	}
	return p.takeName()
}

func (p *Parser) name(what string) syntax.Name {
	if qualified(p.peek().Text) {
		p.expected(what)
	}
	return p.longName(what)
}

func qualified(name string) bool { return strings.Contains(name, ".") }

// atValueName reports whether a value's name is next. Though reserved, = is one.
func (p *Parser) atValueName() bool { return p.peek().Kind == syntax.Ident || p.is("=") }

// valueName parses an identifier, perhaps after op.
func (p *Parser) valueName() syntax.Name {
	if p.accept("op"); !p.atValueName() {
		p.expected("an identifier")
	}
	return p.takeName()
}

func isConstant(t syntax.Token) bool { return t.Value.Type() != nil }
