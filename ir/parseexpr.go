package ir

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
)

func (p *parser) expr() Expr { return p.binary(precedenceLoose) }

// binary parses an expression whose operators bind tighter than floor.
func (p *parser) binary(floor int) Expr {
	p.descend()
	e := p.operand()
	for p.peek().kind == tokSymbol {
		i := slices.IndexFunc(operators, func(op operator) bool { return op.text == p.peek().text })
		if i < 0 || operators[i].precedence <= floor {
			break
		}
		origin := p.here()
		p.next++
		e = p.op(&Op{Origin: origin, Prim: operators[i].prim, Args: []Expr{e, p.binary(operators[i].precedence)}})
	}
	p.depth--
	return e
}

func (p *parser) op(e *Op) *Op {
	if len(e.TypeArgs) < len(e.Prim.TypeParams) {
		p.ops = append(p.ops, e)
	}
	return e
}

func (p *parser) operand() Expr {
	start, origin := p.peek(), p.here()
	switch {
	case p.accept("fn"):
		end := p.vars.open()
		e := &Lambda{Origin: origin, Traits: p.traits(), Conv: p.conv(), Params: p.binders()}
		p.expect("=>")
		e.Body = p.expr()
		end()
		return e
	case p.accept("if"):
		cond := p.expr()
		p.expect("then")
		then := p.expr()
		p.expect("else")
		return At(origin, If(cond, then, p.expr()))
	case p.accept("raise"):
		e := &Raise{Origin: origin}
		if p.accept("[") {
			e.Type = p.typ()
			p.expect("]")
		}
		e.X = p.expr()
		return e
	case p.at("bounce"), p.at("@") && !p.atAttribute("builtin"):
		return p.markedCall()
	case p.accept("extend"):
		return p.extend(start)
	case p.accept("import"):
		return p.importOp(origin)
	case p.accept("export"):
		return p.exportOp(origin)
	}
	return p.postfix()
}

func (p *parser) markedCall() Expr {
	mustTail, bounce := p.attribute("tail"), p.accept("bounce")
	start := p.peek()
	call, ok := p.postfix().(*Call)
	if !ok {
		p.failf(start, "expected a call")
	}
	call.MustTail, call.Bounce = call.MustTail || mustTail, call.Bounce || bounce
	return call
}

func (p *parser) extend(start lexeme) Expr {
	e := &Extend{Origin: p.origin(start), Ctx: p.postfix()}
	p.expect("with")
	e.Con, e.TypeArgs = p.constructor(), p.typeArgs()
	outer, outerHoles := p.hole, p.holes
	p.hole, p.holes = &Tuple{}, 0
	if e.SetFields(p.args(), func(x Expr) bool { return x == Expr(p.hole) }) == nil || p.holes != 1 {
		p.failf(start, "extend needs exactly one field to be the hole, _, or to have it in a tuple")
	}
	p.hole, p.holes = outer, outerHoles
	e.At = p.place()
	return e
}

func (p *parser) constructor() *Con {
	t := p.take(tokName, "a constructor")
	if p.cons[t.text] == nil {
		p.failf(t, "undefined constructor %s", t.text)
	}
	return p.cons[t.text]
}

func (p *parser) place() Expr {
	if !p.accept("at") {
		return nil
	}
	p.descend()
	defer func() { p.depth-- }()
	return p.postfix()
}

func (p *parser) args() (args []Expr) {
	p.list("(", ")", func() { args = append(args, p.expr()) })
	return args
}

func (p *parser) postfix() Expr {
	origin := p.here()
	e := p.primary()
	for {
		switch {
		case p.at("("):
			e = &Call{Origin: origin, Fn: e, Args: p.args()}
		case !p.accept("."):
			return e
		case p.peek().kind == tokNumber:
			e = &Select{Origin: p.here(), X: e, Index: p.natural()}
		default:
			e = &Select{Origin: p.here(), X: e, Label: p.name().text}
		}
	}
}

func (p *parser) primary() Expr {
	origin := p.here()
	switch {
	case p.peek().kind == tokName:
		return p.named()
	case p.attribute("builtin"):
		return p.primitive(p.name(), nil)
	case p.hole != nil && p.accept("_"):
		p.holes++
		return p.hole
	case p.at("("):
		tuple := &Tuple{Origin: origin}
		trailingComma := p.list("(", ")", func() { tuple.Elems = append(tuple.Elems, p.expr()) })
		if len(tuple.Elems) == 1 && !trailingComma {
			return tuple.Elems[0]
		}
		return tuple
	case p.at("{"):
		return p.record()
	case p.at("callcc"), p.at("throw"), p.at("effect"), p.at("perform"), p.at("handle"), p.at("use"):
		return p.controlOp()
	case p.at("delay"), p.at("ready"), p.at("force"):
		return p.thunkOp()
	case p.at("box"), p.at("unbox"):
		return p.modalOp()
	case p.accept("let"):
		return p.block(origin)
	case p.accept("match"):
		return p.match(origin)
	case p.at("join"):
		return p.join(origin)
	case p.accept("jump"):
		name := p.name()
		label, ok := p.labels.lookup(name.text)
		if !ok {
			p.failf(name, "undefined join point %s", name.text)
		}
		return &Jump{Origin: origin, Label: label, Args: p.args()}
	case p.accept("try"):
		return p.try(origin)
	case p.accept("letregion"):
		return p.letRegion(origin)
	}
	return &Lit{Origin: origin, Value: p.constant("an expression")}
}

// named parses a variable, constructor or primitive, in that order of preference.
func (p *parser) named() Expr {
	name := p.name()
	origin := p.origin(name)
	if v, ok := p.vars.lookup(name.text); ok {
		return p.use(&Ident{Origin: origin, Var: v, TypeArgs: p.typeArgs()})
	}
	if c := p.cons[name.text]; c != nil {
		e := &Construct{Origin: origin, Con: c, TypeArgs: p.typeArgs()}
		if p.at("(") {
			e.Args, e.At = p.args(), p.place()
		}
		return e
	}
	return p.primitive(name, p.prims)
}

// primitive parses a use of the primitive whose name starts with name. One that is
// declared hides one that is built in.
func (p *parser) primitive(name lexeme, declared map[string]*Prim) Expr {
	full := name.text
	if p.accept(".") {
		if p.peek().kind == tokNumber {
			full += "." + strconv.Itoa(p.natural())
		} else {
			full += "." + p.name().text
		}
	}
	prim := cmp.Or(declared[full], primsByName[full], closureNamed(full), modalByName[full])
	if prim == nil {
		p.failf(name, "undefined: %s", full)
	}
	return p.op(&Op{Origin: p.origin(name), Prim: prim, TypeArgs: p.typeArgs(), Args: p.args()})
}

// body parses "in e end".
func (p *parser) body() Expr {
	p.expect("in")
	e := p.expr()
	p.expect("end")
	return e
}

func (p *parser) block(origin Origin) Expr {
	defer p.vars.open()()
	e := &Block{Origin: origin}
	for b := p.binding(); b != nil; b = p.binding() {
		e.Bindings = append(e.Bindings, b)
	}
	e.Body = p.body()
	return e
}

func (p *parser) match(origin Origin) Expr {
	e := &Match{Origin: origin, X: p.expr()}
	p.expect("with")
	for e.Default == nil && p.accept("|") {
		if p.accept("_") {
			p.expect("=>")
			e.Default = p.expr()
			break
		}
		var arm Arm
		end := p.vars.open()
		if p.peek().kind != tokName {
			arm.Value = p.constant("a constructor, a literal or _")
		} else if arm.Con = p.constructor(); p.at("(") {
			arm.Vars = p.binders()
		}
		p.expect("=>")
		arm.Body = p.expr()
		end()
		e.Arms = append(e.Arms, arm)
	}
	p.expect("end")
	return e
}

func (p *parser) join(origin Origin) Expr {
	defer p.labels.open()()
	e := &Join{Origin: origin}
	for _, name := range p.group() {
		label := &Label{Name: name.text}
		p.labels.bind(label.Name, label)
		e.Points = append(e.Points, Point{Label: label})
	}
	for i := range e.Points {
		if i > 0 {
			p.expect("and")
		}
		point, end := &e.Points[i], p.vars.open()
		p.name()
		point.Params, point.Label.Type = p.binders(), p.annotation()
		p.expect("=")
		point.Body = p.expr()
		end()
	}
	e.Body = p.body()
	return e
}

func (p *parser) try(origin Origin) Expr {
	defer p.vars.open()()
	e := &Try{Origin: origin, Direct: p.attribute("direct"), Body: p.expr()}
	p.expect("catch")
	if e.Var = p.binder(); e.Var.Type == nil {
		e.Var.Type = Exn
	}
	p.expect("=>")
	e.Handler = p.expr()
	p.expect("end")
	return e
}

func (p *parser) letRegion(origin Origin) Expr {
	defer p.vars.open()()
	e := &LetRegion{Origin: origin}
	for len(e.Regions) == 0 || p.accept(",") {
		e.Regions = append(e.Regions, p.binder())
	}
	e.Body = p.body()
	return e
}

func (p *parser) constant(what string) Const {
	sign := ""
	if p.accept("-") {
		sign, what = "-", "a number"
	}
	t := p.peek()
	switch {
	case p.accept("inf"):
		f, _ := strconv.ParseFloat(sign+"inf", 64)
		return FloatConst(f)
	case sign == "" && p.accept("nan"):
		return FloatConst(math.NaN())
	case sign == "" && t.kind == tokString:
		p.next++
		s, err := strconv.Unquote(t.text)
		if err != nil {
			p.failf(t, "invalid escape in a string")
		}
		return StringConst(s)
	}
	c, err := parseNumber(sign, p.take(tokNumber, what).text)
	if err != nil {
		p.failf(t, "%s%s is out of range", sign, t.text)
	}
	return c
}

func parseNumber(sign, text string) (Const, error) {
	digits, isWord := strings.CutPrefix(text, "0w")
	base := 10
	if _, hex, ok := strings.Cut(digits, "x"); ok {
		digits, base = hex, 16
	}
	switch {
	case isWord:
		w, err := strconv.ParseUint(sign+digits, base, 64)
		return WordConst(w), err
	case base == 10 && strings.ContainsAny(digits, ".eE"):
		f, err := strconv.ParseFloat(sign+digits, 64)
		return FloatConst(f), err
	}
	n, err := strconv.ParseInt(sign+digits, base, 64)
	return IntConst(n), err
}
