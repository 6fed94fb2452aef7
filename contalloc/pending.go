package contalloc

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// A resumption puts its handler back with a new frame to await it, and mostly the
// next perform takes it off again. So that this allocates nothing, the innermost
// handler may be pending: it is in force, but held in local refs and not yet on the
// list. Whatever else needs the list settles it first.
type pending struct {
	list    *handlerList
	decl    *ir.TypeDecl // of the templates
	none    *ir.Con
	current *ir.Var // a local ref to a template
	settle  *ir.Var // a function
	kinds   []*template
}

// A template is what stays the same in all the nodes of one run of a handle: the
// fields after the frame. Each of those nodes has it as one more field.
type template struct {
	con, node *ir.Con
	frame     *ir.Var // a local ref to the frame that awaits it while it is pending
	dead      *ir.Var // what that holds otherwise

	enter *ir.Var // enter(template, frame) makes it pending
	leave *ir.Var // leave() takes it out of force, and returns that frame
}

func newPending(l *handlerList) *pending {
	p := &pending{list: l, decl: l.rt.declare("template")}
	p.none = p.decl.AddCon("NonePending")
	p.current = l.rt.val("pending", ir.RefLocal.Of(p.none.Of()))
	p.settle = l.rt.variable("settle", ir.FuncOf(nil, ir.Unit))
	return p
}

// add declares the template and the node for a handle that gives a result.
func (p *pending) add(result ir.Type, fields []ir.Type) *template {
	rt, frame := p.list.rt, frameOf(result)
	t := &template{
		con:   p.decl.AddCon("Template", fields...),
		node:  p.list.addNode("Handler", slices.Concat([]ir.Type{frame}, fields, []ir.Type{p.decl.Of()})...),
		frame: rt.val("awaiting", ir.RefLocal.Of(ir.Fn([]*ir.Var{rt.variable("x", result)}, ir.Group()))),
		dead:  rt.dead(result),
		enter: rt.variable("enter", ir.FuncOf([]ir.Type{p.decl.Of(), frame}, ir.Unit)),
		leave: rt.variable("leave", ir.FuncOf(nil, frame)),
	}
	p.kinds = append(p.kinds, t)
	return t
}

// ifAny chooses by whether a handler is pending.
func (p *pending) ifAny(some, none ir.Expr) ir.Expr {
	return &ir.Match{X: get(p.current), Arms: []ir.Arm{ir.Case(p.none, nil, none)}, Default: some}
}

func (t *template) entering(template, frame ir.Expr) ir.Expr {
	return ir.Apply(ir.Use(t.enter), template, frame)
}

func (t *template) leaving() ir.Expr { return ir.Apply(ir.Use(t.leave)) }

// arm returns the arm of a match for t.
func (p *pending) arm(t *template, body func(fields []*ir.Var) ir.Expr) ir.Arm {
	fields := mapped(t.con.Fields, func(t ir.Type) *ir.Var { return p.list.rt.variable("field", t) })
	return ir.Case(t.con, fields, body(fields))
}

func (p *pending) define() {
	rt, l := p.list.rt, p.list
	s := sequence{origin: rt.origin}
	template, outer := s.val("template", get(p.current)), s.val("outer", get(l.top))
	settle := ir.Switch(ir.Use(template), ir.Case(p.none, nil, ir.Group()))
	for _, t := range p.kinds {
		leave := sequence{origin: rt.origin}
		frame := leave.val("frame", get(t.frame))
		leave.do(set(t.frame, ir.Use(t.dead)))
		leave.do(set(p.current, p.none.Of()))
		rt.define(t.leave, nil, leave.in(ir.Use(frame)))
		settle.Arms = append(settle.Arms, p.arm(t, func(fields []*ir.Var) ir.Expr {
			return set(l.top, l.node(t.node, outer, slices.Concat([]ir.Expr{t.leaving()}, ir.Uses(fields), []ir.Expr{ir.Use(template)})...))
		}))
	}
	rt.define(p.settle, nil, s.in(settle))
	for _, t := range p.kinds {
		template, frame := rt.variable("template", p.decl.Of()), rt.variable("frame", arrowOf(ir.Use(t.leave)).Result)
		rt.define(t.enter, []*ir.Var{template, frame}, l.settled(then(set(p.current, ir.Use(template)), set(t.frame, ir.Use(frame)))))
	}
}
