package main

import (
	"go/token"
	"slices"
	"strconv"
	"text/scanner"

	"github.com/tilia-ir/tilia/ir"
)

// operators lists the binary operators, loosest first.
var operators = []map[string]*ir.Prim{
	{"==": ir.Eq, "!=": ir.Ne, "<": ir.IntLt, "<=": ir.IntLe, ">": ir.IntGt, ">=": ir.IntGe},
	{"+": ir.IntAdd, "-": ir.IntSub},
	{"*": ir.IntMul, "/": ir.IntDiv, "%": ir.IntMod},
}

// A parser builds IR as it reads this grammar:
//
//	program = { "def" name "(" name,* ")" "=" expr | "print" expr }
//	expr    = operand { operator operand }
//	operand = "if" expr "then" expr "else" expr | "let" name "=" expr "in" expr
//	        | "-" operand | "(" expr ")" | integer | name [ "(" expr,* ")" ]
//
// Every function is in scope in the whole file.
type parser struct {
	*lexer
	locals    []*ir.Var // innermost last
	functions map[string]*ir.Var
	uses      []*ir.Ident // of names that are not local, to be resolved at the end
	depth     int
}

func lower(fset *token.FileSet, name string, src []byte) (*ir.Program, error) {
	p := &parser{lexer: newLexer(fset, name, src), functions: map[string]*ir.Var{}}
	group, bindings := &ir.Funs{}, []ir.Binding{}
	for p.kind != scanner.EOF {
		switch at := p.at; {
		case p.accept("def"):
			group.Defs = append(group.Defs, p.function())
		case p.accept("print"):
			line := ir.StringConcat.Of(ir.At(at, ir.IntShow.Of(p.expr(0))), ir.StringLit("\n"))
			bindings = append(bindings, ir.Do(ir.At(at, ir.PrintOut.Of(line))))
		default:
			p.failf(at.Pos, `expected "def" or "print"`)
		}
	}
	for _, use := range p.uses {
		name := use.Var.Name
		if use.Var = p.functions[name]; use.Var == nil {
			p.failf(use.Pos, "undefined: %s", name)
		}
	}
	if len(group.Defs) > 0 {
		bindings = slices.Insert(bindings, 0, ir.Binding(group))
	}
	return &ir.Program{Fset: fset, Bindings: bindings}, p.err
}

func (p *parser) function() ir.Fun {
	f := p.name("a name")
	if p.functions[f.Name] != nil {
		p.failf(f.Pos, "%s is defined twice", f.Name)
	}
	p.functions[f.Name] = f
	p.expect("(")
	params := list(p, func() *ir.Var { return p.name("a parameter") })
	p.expect("=")
	return ir.Fun{Var: f, Lambda: ir.At(f.Origin, ir.Fn(params, p.exprWith(params...)))}
}

// exprWith reads an expression in the scope of vars.
func (p *parser) exprWith(vars ...*ir.Var) ir.Expr {
	p.locals = append(p.locals, vars...)
	e := p.expr(0)
	p.locals = p.locals[:len(p.locals)-len(vars)]
	return e
}

// expr reads an expression whose operators are from operators[level:].
func (p *parser) expr(level int) ir.Expr {
	if level == len(operators) {
		return p.operand()
	}
	e := p.expr(level + 1)
	for operators[level][p.text] != nil {
		at, prim := p.at, operators[level][p.text]
		p.next()
		e = ir.At(at, prim.Of(e, p.expr(level+1)))
	}
	return e
}

func (p *parser) operand() ir.Expr {
	at := p.at
	if p.depth++; p.depth > ir.MaxDepth {
		p.failf(at.Pos, "the expression is nested deeper than the limit of %d", ir.MaxDepth)
	}
	defer func() { p.depth-- }()
	switch {
	case p.accept("if"):
		cond := p.expr(0)
		p.expect("then")
		then := p.expr(0)
		p.expect("else")
		return ir.At(at, ir.If(cond, then, p.expr(0)))
	case p.accept("let"):
		v := p.name("a name")
		p.expect("=")
		value := p.expr(0)
		p.expect("in")
		return ir.Let([]ir.Binding{ir.Bind(v, value)}, p.exprWith(v))
	case p.accept("-"):
		return ir.At(at, ir.IntNeg.Of(p.operand()))
	case p.accept("("):
		e := p.expr(0)
		p.expect(")")
		return e
	case p.kind == scanner.Int:
		n, err := strconv.ParseInt(p.text, 10, 64)
		if err != nil {
			p.failf(at.Pos, "%s is not a decimal integer of 64 bits", p.text)
		}
		p.next()
		return ir.At(at, ir.IntLit(n))
	}
	use := p.use(p.name("an expression"))
	if !p.accept("(") {
		return use
	}
	return ir.At(at, ir.Apply(use, list(p, func() ir.Expr { return p.expr(0) })...))
}

// use resolves a name. In the IR a variable is its binder, not its spelling.
func (p *parser) use(name *ir.Var) *ir.Ident {
	for _, v := range slices.Backward(p.locals) {
		if v.Name == name.Name {
			return ir.At(name.Origin, ir.Use(v))
		}
	}
	use := ir.At(name.Origin, ir.Use(name))
	p.uses = append(p.uses, use)
	return use
}

// list reads items with commas between them, and a closing parenthesis.
func list[T any](p *parser, item func() T) (items []T) {
	for more := p.text != ")"; more; more = p.accept(",") {
		items = append(items, item())
	}
	p.expect(")")
	return items
}
