package parser

import (
	"slices"

	"github.com/tilia-ir/tilia/examples/sml/internal/syntax"
)

// A fixity is the status of an identifier. The zero value is nonfix.
type fixity struct {
	infix, right bool
	precedence   int
}

// fixities is a table whose changes can be undone at the end of a scope.
type fixities struct {
	of  map[string]fixity
	log []fixityChange
}

type fixityChange struct {
	name     string
	old, new fixity
}

func (f *fixities) set(name string, to fixity) {
	if f.of == nil {
		f.of = map[string]fixity{}
	}
	f.log = append(f.log, fixityChange{name, f.of[name], to})
	f.of[name] = to
}

func (f *fixities) mark() int { return len(f.log) }

// undo takes back the changes since a mark.
func (f *fixities) undo(mark int) {
	for _, c := range slices.Backward(f.log[mark:]) {
		f.of[c.name] = c.old
	}
	f.log = f.log[:mark]
}

// hide takes back the changes between two marks, and keeps those made since.
func (f *fixities) hide(from, to int) {
	kept := slices.Clone(f.log[to:])
	f.undo(from)
	for _, c := range kept {
		f.set(c.name, c.new)
	}
}

func (p *Parser) fixityDec() {
	keyword := p.next().Text
	f := fixity{infix: keyword != "nonfix", right: keyword == "infixr"}
	if f.infix && p.peek().Kind == syntax.Int {
		if len(p.peek().Text) != 1 {
			p.expected("a precedence from 0 to 9")
		}
		f.precedence = int(p.next().Value.Int())
	}
	for first := true; first || p.atValueName(); first = false {
		if !p.atValueName() || qualified(p.peek().Text) {
			p.expected("an identifier")
		}
		p.fixities.set(p.next().Text, f)
	}
}

// atInfix reports whether an infix identifier other than = is next.
func (p *Parser) atInfix() bool {
	return p.peek().Kind == syntax.Ident && p.fixities.of[p.peek().Text].infix
}

// An infixParser parses operands joined by infix operators.
type infixParser[T any] struct {
	*Parser
	atOperator func() bool
	operand    func() T
	apply      func(operator syntax.Name, x, y T) T
}

// parse parses the right operand of an operator with the fixity outer, or the
// whole phrase if outer is nonfix.
func (p infixParser[T]) parse(outer fixity) T {
	defer p.endChain(p.chain())
	x := p.operand()
	for p.atOperator() {
		f := p.fixities.of[p.peek().Text]
		if outer.infix && f.precedence == outer.precedence && f.right != outer.right {
			syntax.Failf(p.peek().Pos, "%s and the operator before it have the same precedence but associate differently; add parentheses", p.peek())
		}
		if outer.infix && (f.precedence < outer.precedence || f.precedence == outer.precedence && !f.right) {
			break
		}
		p.link()
		depth, operator := p.deeper(), p.takeName()
		x = p.apply(operator, x, p.parse(f))
		p.backTo(depth)
	}
	return x
}
