package ir

import "slices"

// Explicit returns p without [Pop], or p itself if it has none. The operand of each
// is bound by a [LetBox] just outside the box that it leaves, in the order in which
// they are written: section 3.4 of Davies and Pfenning. The program may leave
// types out.
func Explicit(p *Program) *Program {
	body := p.Body()
	if out := new(hoister).expr(body); out != Expr(body) {
		return p.WithBody(out)
	}
	return p
}

// A hoister holds, for each box around the node in hand, what has been taken out of it.
type hoister struct{ boxes [][]Binding }

func (h *hoister) expr(e Expr) Expr {
	if Quoted(e) != nil {
		h.boxes = append(h.boxes, nil)
		e = MapChildren(e, h.expr)
		return Let(h.leave(), e)
	}
	if !h.leaves(e) {
		if !h.leaves(operandOf(Unbox, e)) {
			return MapChildren(e, h.expr)
		}
		return MapChildren(e, h.pop)
	}
	pop := e.(*Op) // pop m alone is box (unbox (pop (pop m)))
	run := &Op{Origin: pop.Origin, Prim: Unbox, TypeArgs: pop.TypeArgs, Args: []Expr{h.pop(pop)}}
	return Quote(run)
}

func (h *hoister) leaves(e Expr) bool { return operandOf(Pop, e) != nil && len(h.boxes) > 0 }

func (h *hoister) leave() (taken []Binding) {
	last := len(h.boxes) - 1
	taken, h.boxes = h.boxes[last], h.boxes[:last]
	return taken
}

// pop takes the operand of the Pop e out, and returns the variable for it.
func (h *hoister) pop(e Expr) (use Expr) {
	pop, taken := e.(*Op), h.leave()
	if h.leaves(pop.Args[0]) {
		use = h.pop(pop.Args[0])
	} else {
		u := &Var{Origin: pop.Origin, Name: "code"}
		if len(pop.TypeArgs) > 0 {
			u.Type = BoxOf(pop.TypeArgs[0])
		}
		open := &Op{Origin: pop.Origin, Prim: BoxOpen, TypeArgs: pop.TypeArgs, Args: []Expr{h.expr(pop.Args[0])}}
		taken, use = append(taken, Bind(u, open)), &Ident{Origin: pop.Origin, Var: u}
	}
	h.boxes = append(h.boxes, taken)
	return use
}

// checkPops checks that the operands of Pop can be taken out of their boxes.
func (c *shapeChecker) checkPops() {
	s := popChecker{reporter: &c.reporter, homes: map[*Var]home{}}
	Inspect(c.prog.Body(), s.visit)
	if len(c.faults) == 0 {
		// Type variables have scopes too, and a box that pops may be no value.
		c.faults = checkShape(Explicit(c.prog)).faults
	}
}

// A popChecker knows the boxes around the node in hand, less those left by Pop.
type popChecker struct {
	*reporter
	boxes []Expr
	homes map[*Var]home
}

// A home is the innermost box around a binder, and the number of boxes there.
type home struct {
	box   Expr
	stage int
}

func (c *popChecker) visit(e Expr) bool {
	outer, boxes := c.enter(e.Source()), c.boxes
	defer func() { c.pos, c.boxes = outer, boxes }()
	stage := len(boxes)
	if stage > 0 {
		for v := range Binders(e) {
			c.homes[v] = home{boxes[stage-1], stage}
		}
	}
	if id, ok := e.(*Ident); ok {
		if h := c.homes[id.Var]; h.stage > stage {
			c.errorf("%s belongs to stage %d and cannot be used in stage %d, which runs before it has a value", id.Var.Name, h.stage, stage)
		} else if h.stage > 0 && boxes[h.stage-1] != h.box {
			c.errorf("%s belongs to stage %d of a box that pop has left, and cannot be used in stage %d of another", id.Var.Name, h.stage, stage)
		}
	}
	switch {
	case Quoted(e) != nil:
		c.boxes = append(boxes, e)
	case operandOf(Pop, e) == nil:
	case stage == 0:
		c.errorf("pop is in stage 0, so there is no box for it to leave")
	default:
		c.boxes = slices.Clip(boxes[:stage-1])
	}
	for child := range Children(e) {
		c.visit(child)
	}
	return false
}
