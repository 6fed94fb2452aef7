package ir

// This file has the text form of boxes. Two forms serve only where the usual ones
// would not read back the same: box.make(f), where f is no function written out,
// and box.pop(e), where something else is called pop, which is no keyword.

var modalByName = map[string]*Prim{
	Box.Name: Box, Unbox.Name: Unbox, BoxOpen.Name: BoxOpen, BoxLift.Name: BoxLift, Pop.Name: Pop, "box.make": Box, "box.pop": Pop,
}

// modalOp parses a modal primitive whose name starts with a keyword.
func (p *parser) modalOp() Expr {
	start := p.peek()
	name := start.text
	if p.next++; p.accept(".") {
		name += "." + p.name().text
	}
	if modalByName[name] == nil {
		p.failf(start, "undefined: %s", name)
	}
	e := &Op{Origin: p.origin(start), Prim: modalByName[name], TypeArgs: p.typeArgs(), Args: p.args()}
	if name == Box.Name && len(e.Args) == 1 {
		e.Args[0] = &Lambda{Origin: e.Origin, Body: e.Args[0]}
	}
	return p.op(e)
}

// letBox makes "box u: t = e" of what was parsed as if it were a val.
func (p *parser) letBox(b *Val) *Val {
	if b.Var.Type != nil {
		b.Var.Type = BoxOf(b.Var.Type)
	}
	b.Value = p.op(&Op{Origin: b.Origin, Prim: BoxOpen, Args: []Expr{b.Value}})
	if p.opened == nil {
		p.opened = map[*Var]bool{}
	}
	p.opened[b.Var] = true
	return b
}

// use returns what a variable stands for. One that "box u" binds runs its code.
func (p *parser) use(e *Ident) Expr {
	if !p.opened[e.Var] {
		return e
	}
	return p.op(&Op{Origin: e.Origin, Prim: Unbox, Args: []Expr{e}})
}

// openedVars returns the variables of p that can be written as bound by "box u":
// those of a [LetBox] that are only ever run.
func openedVars(p *Program) map[*Var]bool {
	opened := map[*Var]bool{}
	Inspect(p.Body(), func(e Expr) bool {
		switch e := e.(type) {
		case *Block:
			for _, b := range e.Bindings {
				if val, _ := b.(*Val); Opened(b) != nil && evident(val.Value.(*Op)) {
					t := val.Var.Type
					opened[val.Var] = t == nil || KindOf(t) == BoxKind && len(TypeParts(t)) == 1 && TypeParts(t)[0] != nil
				}
			}
		case *Ident:
			delete(opened, e.Var)
		case *Op:
			_, runsVariable := operandOf(Unbox, e).(*Ident)
			return !runsVariable || !evident(e)
		}
		return true
	})
	return opened
}

// letBox writes b as "box u = e" if it can.
func (w *printer) letBox(b *Val, global bool) bool {
	if !w.opened[b.Var] {
		return false
	}
	w.write("box ", w.variable(b.Var, global))
	if w.typeParams(b.Var.TypeParams); b.Var.Type != nil {
		w.annotation(TypeParts(b.Var.Type)[0])
	}
	w.write(" =")
	w.nested(Opened(b))
	return true
}

func (w *printer) modalOp(e *Op) {
	if id, ok := operandOf(Unbox, e).(*Ident); ok && w.opened[id.Var] {
		w.expr(id, precedencePostfix)
		return
	}
	name, args := e.Prim.Name, e.Args
	switch {
	case Quoted(e) != nil:
		args = []Expr{Quoted(e)}
	case e.Prim == Box:
		name = "box.make"
	case e.Prim == Pop && w.values.taken(name):
		name = "box.pop"
	}
	if w.write(name); !evident(e) {
		w.typeArgs(e.TypeArgs)
	}
	w.args(args)
}
