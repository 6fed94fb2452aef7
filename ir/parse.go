package ir

import (
	"go/token"
	"strconv"
)

// Parse reads a program in the text form, and adds its file to fset, which may
// be nil. It resolves names but checks nothing else. The error is an [*Error].
func Parse(fset *token.FileSet, filename string, src []byte) (prog *Program, err error) {
	if src, err = ReadSource(filename, src); err != nil {
		return nil, err
	}
	if fset == nil {
		fset = token.NewFileSet()
	}
	p := &parser{prog: &Program{Fset: fset}, file: fset.AddFile(filename, -1, len(src)), tokens: lex(string(src))}
	p.file.SetLinesForContent(append(src[:len(src):len(src)], ' '))
	defer func() {
		if r := recover(); r != nil {
			fault, ok := r.(*Error)
			if !ok {
				panic(r)
			}
			prog, err = nil, fault
		}
	}()
	p.program()
	p.refusePositions()
	return p.prog, nil
}

// A parser stops at the first fault, by a panic with an *Error.
type parser struct {
	prog   *Program
	file   *token.File
	tokens []lexeme
	next   int
	depth  int

	groups   map[int][]lexeme // by the index of a "fun" or "join": the names that it binds
	types    map[string]*TypeDecl
	cons     map[string]*Con
	prims    map[string]*Prim
	vars     scope[*Var]
	typeVars scope[*TypeVar]
	labels   scope[*Label]
	hole     *Tuple        // stands for the _ of the innermost extend; nil outside any
	holes    int           // how often it has been met
	opened   map[*Var]bool // bound by "box u"
	ops      []*Op         // without type arguments, operands first

	orderings map[string]ordering // by set of labels
	importing bool                // the type of an import is being read
}

// A scope maps names to their innermost bindings.
type scope[T any] struct {
	bindings map[string][]T
	order    []string
}

func (s *scope[T]) bind(name string, x T) {
	if s.bindings == nil {
		s.bindings = map[string][]T{}
	}
	s.bindings[name] = append(s.bindings[name], x)
	s.order = append(s.order, name)
}

func (s *scope[T]) lookup(name string) (x T, ok bool) {
	if xs := s.bindings[name]; len(xs) > 0 {
		return xs[len(xs)-1], true
	}
	return x, false
}

// open starts a scope, which the result ends.
func (s *scope[T]) open() func() {
	mark := len(s.order)
	return func() {
		for _, name := range s.order[mark:] {
			s.bindings[name] = s.bindings[name][:len(s.bindings[name])-1]
		}
		s.order = s.order[:mark]
	}
}

func (p *parser) peek() lexeme           { return p.tokens[p.next] }
func (p *parser) origin(t lexeme) Origin { return Origin{Pos: p.file.Pos(t.offset)} }
func (p *parser) here() Origin           { return p.origin(p.peek()) }
func (p *parser) at(symbol string) bool  { return p.peek().kind == tokSymbol && p.peek().text == symbol }

func (p *parser) failf(t lexeme, format string, args ...any) {
	panic(p.prog.Errorf(p.origin(t).Pos, format, args...))
}

func (p *parser) expected(what string) { p.failf(p.peek(), "expected %s, found %v", what, p.peek()) }

func (p *parser) accept(symbol string) bool {
	if !p.at(symbol) {
		return false
	}
	p.next++
	return true
}

func (p *parser) expect(symbol string) {
	if !p.accept(symbol) {
		p.expected(strconv.Quote(symbol))
	}
}

func (p *parser) take(kind tokenKind, what string) lexeme {
	if p.peek().kind != kind {
		p.expected(what)
	}
	p.next++
	return p.tokens[p.next-1]
}

func (p *parser) name() lexeme { return p.take(tokName, "a name") }

// list parses items with commas between them, and reports whether one follows
// the last.
func (p *parser) list(open, closing string, item func()) (trailingComma bool) {
	p.expect(open)
	for !p.accept(closing) {
		item()
		if trailingComma = p.accept(","); !trailingComma && !p.at(closing) {
			p.expected(`"," or ` + strconv.Quote(closing))
		}
	}
	return trailingComma
}

// descend enters one level of nesting. Each node may have parentheses around it.
func (p *parser) descend() {
	if p.depth++; p.depth > 2*MaxDepth {
		p.failf(p.peek(), "nested deeper than the limit of %d", MaxDepth)
	}
}

// textVersion is the latest version of the text form. A file that names none has version 1.
const textVersion = 1

// version parses "@version(n)", if the file starts with it. That comes before all
// other faults, since a later version may have any text after it.
func (p *parser) version() {
	if !p.attribute("version") {
		return
	}
	p.expect("(")
	if t, n := p.peek(), p.natural(); n < 1 || n > textVersion {
		p.failf(t, "the file is in version %d of the text form, and this release of Tilia reads version %d", n, textVersion)
	}
	p.expect(")")
}

func (p *parser) program() {
	p.version()
	start := p.next
	if last := p.tokens[len(p.tokens)-1]; last.kind == tokError {
		p.failf(last, "%s", last.text)
	}
	p.findGroups()
	declEnds := p.typeDecls()
	p.primDecls(declEnds)
	for p.next = start; p.peek().kind != tokEnd; {
		if end, ok := declEnds[p.next]; ok {
			p.next = end
		} else if p.attribute("resumable") {
			p.prog.Resumable = true
		} else if b := p.binding(); b != nil {
			p.prog.Bindings = append(p.prog.Bindings, b)
		} else {
			p.expected(`"type", "prim", "val", "fun", "do" or "export"`)
		}
	}
	for _, op := range p.ops {
		op.TypeArgs = opTypeArgs(op)
	}
}

// findGroups looks ahead for the names that each "fun" and "join" binds, since
// they are in scope before their definitions.
func (p *parser) findGroups() {
	p.groups = map[int][]lexeme{}
	heads := []int{-1} // the latest "fun" or "join" in each construct still open
	for i, t := range p.tokens {
		if t.kind != tokSymbol {
			continue
		}
		switch t.text {
		case "let", "match", "try", "letregion", "join":
			heads = append(heads, i)
		case "fun":
			heads[len(heads)-1] = i
		case "end":
			heads = heads[:max(1, len(heads)-1)]
		}
		if head := heads[len(heads)-1]; t.text == "fun" || t.text == "join" || t.text == "and" {
			p.groups[head] = append(p.groups[head], p.tokens[i+1])
		}
	}
}

// group consumes a "fun" or "join" and returns the names that it binds.
func (p *parser) group() []lexeme {
	names := p.groups[p.next]
	p.next++
	seen := map[string]bool{}
	for _, t := range names {
		if t.kind != tokName {
			p.failf(t, "expected a name, found %v", t)
		}
		if seen[t.text] {
			p.failf(t, "%s is defined twice in one group", t.text)
		}
		seen[t.text] = true
	}
	return names
}

// binding returns nil if no binding comes next.
func (p *parser) binding() Binding {
	origin := p.here()
	switch {
	case p.accept("do"), p.at("export"):
		return &Val{Origin: origin, Value: p.expr()}
	case p.at("box"):
		return p.letBox(p.val())
	case p.at("val"):
		return p.val()
	case p.at("fun"):
		funs := &Funs{Origin: origin}
		for _, name := range p.group() {
			v := &Var{Origin: p.origin(name), Name: name.text}
			p.vars.bind(v.Name, v)
			funs.Defs = append(funs.Defs, Fun{Var: v})
		}
		for i := range funs.Defs {
			if i > 0 {
				p.expect("and")
			}
			p.fun(&funs.Defs[i])
		}
		return funs
	}
	return nil
}

func (p *parser) val() *Val {
	origin := p.here()
	p.next++
	name := p.name()
	v := &Var{Origin: p.origin(name), Name: name.text}
	end := p.typeVars.open()
	v.TypeParams = p.typeParams()
	v.Type = p.annotation()
	p.expect("=")
	value := p.expr()
	end()
	p.vars.bind(v.Name, v)
	return &Val{Origin: origin, Var: v, Value: value}
}

func (p *parser) fun(d *Fun) {
	defer p.typeVars.open()()
	defer p.vars.open()()
	p.name()
	d.Var.TypeParams = p.typeParams()
	d.Lambda = &Lambda{Origin: d.Var.Origin, Traits: p.traits(), Conv: p.conv()}
	d.Lambda.Params = p.binders()
	t := &FuncType{Params: TypesOf(d.Lambda.Params), Result: p.annotation(), Conv: d.Lambda.Conv}
	for _, part := range TypeParts(t) {
		if part != nil {
			d.Var.Type = t
		}
	}
	p.expect("=")
	d.Lambda.Body = p.expr()
}

func (p *parser) binder() *Var {
	name := p.peek()
	if !p.accept("_") {
		p.name()
	}
	v := &Var{Origin: p.origin(name), Name: name.text, Type: p.annotation()}
	p.vars.bind(v.Name, v)
	return v
}

func (p *parser) binders() (vars []*Var) {
	seen := map[string]bool{}
	p.list("(", ")", func() {
		t := p.peek()
		if t.kind == tokName && seen[t.text] {
			p.failf(t, "%s is bound twice in one list", t.text)
		}
		seen[t.text] = true
		vars = append(vars, p.binder())
	})
	return vars
}
