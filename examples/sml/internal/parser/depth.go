package parser

import "github.com/tilia-ir/tilia/examples/sml/internal/syntax"

// maxDepth bounds the depth of a tree, so that every later phase may recurse.
const maxDepth = 25_000

// deeper counts one more level of nesting, and returns the depth to go back to.
func (p *Parser) deeper() int {
	p.depth++
	p.reach(p.depth)
	return p.depth - 1
}

func (p *Parser) backTo(depth int) { p.depth = depth }

func (p *Parser) reach(depth int) {
	if p.deepest = max(p.deepest, depth); depth > maxDepth {
		syntax.Failf(p.peek().Pos, "the program is nested deeper than the limit of %d", maxDepth)
	}
}

// chain starts a phrase that nests to the left, as f x y does, and returns what endChain needs.
func (p *Parser) chain() (outer int) {
	outer, p.deepest = p.deepest, p.depth
	return outer
}

// link puts all that the chain holds so far one level down.
func (p *Parser) link() { p.reach(p.deepest + 1) }

func (p *Parser) endChain(outer int) { p.deepest = max(p.deepest, outer) }
