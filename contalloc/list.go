package contalloc

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// A handlerList is the immutable list of the effect handlers in force, and of the
// exception handlers that are on the heap. A continuation is a frame and such a
// list. Frames never point past an effect handler: its node holds the frame that
// awaits it. So a resumption copies only the nodes that it holds, and no frame.
//
// Each handle has a constructor of its own, with these fields:
const (
	belowField  = iota // the rest of the list
	depthField         // the length of the list, which identifies the node
	frameField         // of a handle on the heap: the frame that awaits it
	caughtField        // of one with clauses that do not capture: what it does with an exception
)

type handlerList struct {
	rt            *runtime
	decl          *ir.TypeDecl
	bottom, catch *ir.Con
	catchers      map[*ir.Con]bool // those that have a caughtField

	pending *pending // nil if no clause captures

	top                                *ir.Var
	belowOf, depthOf, moveTo, dispatch *ir.Var // functions
}

func newHandlerList(rt *runtime) *handlerList {
	l := &handlerList{rt: rt, decl: rt.declare("handlers"), catchers: map[*ir.Con]bool{}}
	if l.bottom = l.decl.AddCon("NoHandler"); rt.catches {
		l.catch = l.addNode("Catch", frameOf(ir.Exn))
	}
	l.top = rt.val("handlers", ir.RefLocal.Of(l.bottom.Of()))
	t := l.decl.Of()
	l.belowOf = rt.variable("below", ir.FuncOf([]ir.Type{t}, t))
	l.depthOf = rt.variable("depth", ir.FuncOf([]ir.Type{t}, ir.Int))
	l.moveTo = rt.variable("move", ir.FuncOf([]ir.Type{t, ir.Int, t}, t))
	l.dispatch = rt.variable("dispatch", ir.FuncOf([]ir.Type{ir.Exn, ir.Int}, ir.Unit))
	if rt.resumes {
		l.pending = newPending(l)
	}
	return l
}

// settled returns e after code that puts any pending handler on the list.
func (l *handlerList) settled(e ir.Expr) ir.Expr {
	if l.pending == nil {
		return e
	}
	return then(l.pending.ifAny(ir.Apply(ir.Use(l.pending.settle)), ir.Group()), e)
}

// current returns the list of all the handlers in force.
func (l *handlerList) current() ir.Expr { return l.settled(get(l.top)) }

func (l *handlerList) addNode(name string, fields ...ir.Type) *ir.Con {
	return l.decl.AddCon(name, append([]ir.Type{l.decl.Of(), ir.Int}, fields...)...)
}

func (l *handlerList) below(node ir.Expr) ir.Expr { return ir.Apply(ir.Use(l.belowOf), node) }
func (l *handlerList) depth(node ir.Expr) ir.Expr { return ir.Apply(ir.Use(l.depthOf), node) }

// move copies the first count nodes of from, in reverse, to the front of onto.
func (l *handlerList) move(from, count, onto ir.Expr) ir.Expr {
	return ir.Apply(ir.Use(l.moveTo), from, count, onto)
}

// node returns a new node in front of the list below.
func (l *handlerList) node(con *ir.Con, below *ir.Var, fields ...ir.Expr) ir.Expr {
	return con.Of(slices.Concat([]ir.Expr{ir.Use(below), l.depthAbove(below)}, fields)...)
}

func (l *handlerList) depthAbove(below *ir.Var) ir.Expr {
	return ir.IntAddWrap.Of(l.depth(ir.Use(below)), ir.IntLit(1))
}

// push puts a new node in force, and returns the list below it.
func (l *handlerList) push(s *sequence, con *ir.Con, fields ...ir.Expr) *ir.Var {
	below := s.val("outer", l.current())
	s.do(set(l.top, l.node(con, below, fields...)))
	return below
}

// arm returns the arm of a match for con.
func (l *handlerList) arm(con *ir.Con, body func(fields []*ir.Var) ir.Expr) ir.Arm {
	fields := mapped(con.Fields, func(t ir.Type) *ir.Var { return l.rt.variable("field", t) })
	fields[belowField].Name, fields[depthField].Name = "outer", "depth"
	return ir.Case(con, fields, body(fields))
}

// match returns a match with an arm for each kind of node.
func (l *handlerList) match(node *ir.Var, atBottom ir.Expr, body func(con *ir.Con, fields []*ir.Var) ir.Expr) ir.Expr {
	m := ir.Switch(ir.Use(node), ir.Case(l.bottom, nil, atBottom))
	for _, con := range l.decl.Cons[1:] {
		m.Arms = append(m.Arms, l.arm(con, func(fields []*ir.Var) ir.Expr { return body(con, fields) }))
	}
	return m
}

func (l *handlerList) define() {
	rt, t := l.rt, l.decl.Of()
	selector := func(f *ir.Var, field int, atBottom ir.Expr) {
		node := rt.variable("node", t)
		rt.define(f, []*ir.Var{node}, l.match(node, atBottom, func(_ *ir.Con, fields []*ir.Var) ir.Expr { return ir.Use(fields[field]) }))
	}
	selector(l.belowOf, belowField, l.bottom.Of())
	selector(l.depthOf, depthField, ir.IntLit(0))

	from, count, onto := rt.variable("from", t), rt.variable("count", ir.Int), rt.variable("onto", t)
	rt.define(l.moveTo, []*ir.Var{from, count, onto}, ir.If(ir.Eq.Of(ir.Use(count), ir.IntLit(0)), ir.Use(onto),
		l.match(from, ir.Use(onto), func(con *ir.Con, fields []*ir.Var) ir.Expr {
			copied := l.node(con, onto, ir.Uses(fields[frameField:])...)
			return l.move(ir.Use(fields[belowField]), ir.IntSubWrap.Of(ir.Use(count), ir.IntLit(1)), copied)
		})))
	if l.pending != nil {
		l.pending.define()
	}
	l.defineDispatch()
}

// defineDispatch defines dispatch(e, base), which offers the exception e to each
// node deeper than base, and runs the heap on from the one that takes it.
func (l *handlerList) defineDispatch() {
	s := sequence{origin: l.rt.origin}
	e, base, again := s.variable("e", ir.Exn), s.variable("base", ir.Int), s.variable("e", ir.Exn)
	node := s.val("node", l.current())
	pass := func() ir.Expr { return raise(ir.Use(e), ir.Unit) }
	offer := l.match(node, pass(), func(con *ir.Con, fields []*ir.Var) ir.Expr {
		switch {
		case con == l.catch:
			return ir.Apply(ir.Use(fields[frameField]), ir.Use(e))
		case l.catchers[con]:
			return ir.Apply(ir.Use(fields[caughtField]), ir.Use(e), ir.Use(fields[depthField]), ir.Use(fields[frameField]))
		}
		return pass()
	})
	l.rt.define(l.dispatch, []*ir.Var{e, base}, s.in(ir.If(ir.IntLe.Of(l.depth(ir.Use(node)), ir.Use(base)), pass(),
		then(set(l.top, l.below(ir.Use(node))),
			&ir.Try{Body: offer, Var: again, Handler: ir.Apply(ir.Use(l.dispatch), ir.Use(again), ir.Use(base))}))))
}
