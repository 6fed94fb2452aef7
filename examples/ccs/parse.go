package main

import (
	"go/token"
	"slices"
	"strconv"
	"text/scanner"

	"github.com/tilia-ir/tilia/driver"
	"github.com/tilia-ir/tilia/ir"
)

// maxDepth bounds the height of a tree, so that its lowering is within ir.MaxDepth.
const maxDepth = 25_000

// operators lists the operators on messages, loosest first.
var operators = []map[string]*ir.Prim{
	{"==": ir.Eq, "!=": ir.Ne, "<": ir.IntLt, "<=": ir.IntLe, ">": ir.IntGt, ">=": ir.IntGe},
	{"^": ir.StringConcat},
	{"+": ir.IntAdd, "-": ir.IntSub},
	{"*": ir.IntMul, "/": ir.IntDiv, "%": ir.IntMod},
}

// A parser reads the grammar in docs/ccs.md.
type parser struct {
	*lexer
	prog    *program
	depth   int // of the expression being read
	deepest int // of any expression in the innermost chain
}

// parse adds the declarations of a file to prog.
func parse(fset *token.FileSet, f driver.File, prog *program) error {
	p := &parser{lexer: newLexer(fset, f.Name, f.Text), prog: prog}
	for p.peek(0).kind != scanner.EOF {
		switch pos := p.here(); {
		case p.accept("let"):
			prog.declarations = append(prog.declarations, p.declaration())
		case p.accept("run"):
			main := &binder{at: pos, name: "run", value: p.expr()}
			prog.declarations = append(prog.declarations, &declaration{run: true, definitions: []*binder{main}})
		default:
			p.expected(`"let" or "run"`)
		}
	}
	return p.err
}

// deeper counts one more level of the tree.
func (p *parser) deeper() {
	p.depth++
	p.reach(p.depth)
}

func (p *parser) restoreDepth(depth int) { p.depth = depth }

func (p *parser) reach(depth int) {
	if p.deepest = max(p.deepest, depth); depth > maxDepth {
		p.failf(p.here(), "the expression is nested deeper than the limit of %d", maxDepth)
	}
}

// chain starts an expression that nests to the left, as f x y does, and returns what endChain needs.
func (p *parser) chain() (outer int) {
	outer, p.deepest = p.deepest, p.depth
	return outer
}

// link puts all that the chain holds so far one level down.
func (p *parser) link() { p.reach(p.deepest + 1) }

func (p *parser) endChain(outer int) { p.deepest = max(p.deepest, outer) }

func (p *parser) declaration() *declaration {
	d, defined := &declaration{recursive: p.accept("rec")}, map[string]bool{}
	for more := true; more; more = p.accept("and") {
		def := p.name("a name")
		if defined[def.name] {
			p.failf(def.at, "%s is defined twice", def.name)
		}
		defined[def.name], def.value = true, p.abstraction("=")
		d.definitions = append(d.definitions, def)
	}
	return d
}

// abstraction reads any parameters, a separator and a body.
func (p *parser) abstraction(separator string) expr {
	if !p.atName() {
		p.expect(separator)
		return p.expr()
	}
	defer p.restoreDepth(p.depth)
	p.deeper()
	param := p.name("a parameter")
	return &function{param.at, param, p.abstraction(separator)}
}

func (p *parser) expr() expr {
	return p.composed("|", func() expr { return p.composed("++", p.prefixed) })
}

// composed nests to the right, so that the leftmost process starts first.
func (p *parser) composed(symbol string, operand func() expr) expr {
	left, pos := operand(), p.here()
	if !p.accept(symbol) {
		return left
	}
	defer p.restoreDepth(p.depth)
	p.deeper()
	return &composition{pos, symbol == "++", left, p.composed(symbol, operand)}
}

func (p *parser) prefixed() expr {
	defer p.restoreDepth(p.depth)
	p.deeper()
	switch pos := p.here(); {
	case p.accept("fn"):
		if !p.atName() {
			p.expected("a parameter")
		}
		p.depth-- // each parameter is a level, the first too
		return p.abstraction("=>")
	case p.accept("if"):
		e := &conditional{at: pos, test: p.expr()}
		p.expect("then")
		e.then = p.expr()
		p.expect("else")
		e.otherwise = p.expr()
		return e
	case p.accept("let"):
		d := p.declaration()
		p.expect("in")
		return &let{pos, d, p.expr()}
	case p.accept("tau"):
		return &step{pos, nil, p.continuation()}
	case p.accept("print"):
		return &step{pos, p.message(0), p.continuation()}
	case p.atAction():
		return p.action()
	}
	return p.message(0)
}

func (p *parser) continuation() expr {
	p.expect(".")
	return p.prefixed()
}

// atAction tells an action from an application: a(x) is an input if a dot follows.
func (p *parser) atAction() bool {
	text := func(ahead int) string { return p.peek(ahead).text }
	return p.atName() && (text(1) == "#" || text(1) == "!" ||
		text(1) == "(" && (text(2) == ")" && text(3) == "." || text(3) == ")" && text(4) == "."))
}

func (p *parser) action() expr {
	pos := p.here()
	port := port{p.label(), &literal{pos, ir.Group()}}
	if p.accept("#") {
		port.index, p.prog.parametric = p.atom(), true
	}
	if p.accept("!") {
		return &output{pos, port, p.message(0), p.continuation()}
	}
	e := &input{at: pos, port: port}
	if p.expect("("); !p.accept(")") {
		e.param = p.name("a variable")
		p.expect(")")
	}
	e.next = p.continuation()
	return e
}

func (p *parser) label() string {
	label := p.name("a label").name
	p.prog.labels[label] = true
	return label
}

// message reads an expression whose operators are from operators[level:].
func (p *parser) message(level int) expr {
	if level == len(operators) {
		return p.postfix()
	}
	defer p.endChain(p.chain())
	e := p.message(level + 1)
	for t := p.peek(0); operators[level][t.text] != nil; t = p.peek(0) {
		p.next++
		p.link()
		e = &operation{t.at, operators[level][t.text], e, p.message(level + 1)}
	}
	return e
}

func (p *parser) postfix() expr {
	start := p.here()
	if p.accept("-") {
		if t := p.peek(0); t.kind == scanner.Int { // the least integer has no positive twin
			p.next++
			return p.integer(start, "-"+t.text)
		}
		defer p.restoreDepth(p.depth)
		p.deeper()
		return &operation{start, ir.IntSub, &literal{start, ir.IntLit(0)}, p.postfix()}
	}
	defer p.endChain(p.chain())
	e := p.atom()
	for p.atAtom() {
		p.link()
		e = &application{start, e, p.atom()}
	}
	for ; ; p.link() {
		switch pos := p.here(); {
		case p.accept(`\`):
			e = &restriction{pos, e, p.label()}
		case p.accept("["):
			outer := p.label()
			p.expect("/")
			e = &relabelling{pos, e, outer, p.label()}
			p.expect("]")
		default:
			return e
		}
	}
}

func (p *parser) atAtom() bool {
	t := p.peek(0)
	return t.kind != 0 && t.kind != scanner.EOF || slices.Contains([]string{"(", "true", "false", "stop"}, t.text)
}

func (p *parser) atom() expr {
	t := p.peek(0)
	if !p.atAtom() {
		p.expected("an expression")
		return &stop{t.at}
	}
	switch p.next++; {
	case t.kind == scanner.Ident:
		return &use{at: t.at, name: t.text}
	case t.kind == scanner.Int:
		return p.integer(t.at, t.text)
	case t.kind == scanner.String:
		s, err := strconv.Unquote(t.text)
		if err != nil {
			p.failf(t.at, "the string has a bad escape")
		}
		return &literal{t.at, ir.At(t.origin(), ir.StringLit(s))}
	case t.text == "stop":
		return &stop{t.at}
	case t.text != "(":
		return &literal{t.at, ir.At(t.origin(), ir.BoolLit(t.text == "true"))}
	case p.accept(")"):
		return &literal{t.at, ir.Group()}
	}
	e := p.expr()
	if p.accept(",") {
		e = &pair{t.at, e, p.expr()}
	}
	p.expect(")")
	return e
}

func (p *parser) integer(pos at, text string) expr {
	n, err := strconv.ParseInt(text, 10, 64)
	if err != nil {
		p.failf(pos, "%s is not a decimal integer of 64 bits", text)
	}
	return &literal{pos, ir.At(pos.origin(), ir.IntLit(n))}
}
