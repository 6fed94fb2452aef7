package contalloc

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// A site is a handle, with its clauses sorted by how they are run.
type site struct {
	*ir.Op
	result  ir.Type
	fields  []ir.Expr // of its node, for the clauses
	clauses []*clause
	aborts  []*clause
	catches bool // some clause raises an exception for it to catch
	resumes bool // some clause captures its resumption
}

// A clause is what a performer knows of one handler of its operation.
type clause struct {
	*ir.Lambda
	performer *performer
	con       *ir.Con
	template  *template // nil unless some clause of its handle captures
	result    ir.Type   // of the handle
	habit     habit     // aborts, returns or keeps
	field     int       // of the node: its function, or the first of its free variables

	// A small clause that returns and calls nothing is copied into the performer.
	open *ir.Lambda
	free []*ir.Var
}

const maxOpenClause = 40 // nodes

// newSite converts the clauses of e that a performer calls. They follow the first
// fields of its node, whose number depends on whether it catches.
func (c *converter) newSite(e *ir.Op) *site {
	s := &site{Op: e, result: c.typ(e.TypeArgs[1])}
	for op, fn := range e.Clauses() {
		cl := &clause{Lambda: fn.(*ir.Lambda), performer: c.performer(op), result: s.result, habit: keeps, field: len(s.fields)}
		if slices.ContainsFunc(s.clauses, func(earlier *clause) bool { return earlier.performer == cl.performer }) {
			continue
		}
		if !resumesOnHeap(fn) {
			cl.habit, s.catches = c.habit(fn), true
		}
		switch s.clauses = append(s.clauses, cl); cl.habit {
		case aborts:
			s.aborts = append(s.aborts, cl)
		case returns:
			s.fields = append(s.fields, c.returning(cl)...)
		default:
			s.fields, s.resumes = append(s.fields, c.direct(fn)), true
		}
	}
	return s
}

// returning converts a clause that resumes in tail position to a function that
// returns, and gives the fields that it needs.
func (c *converter) returning(cl *clause) []ir.Expr {
	body := c.tail(cl.Body, destination{resumption: cl.Params[1], typ: cl.performer.result})
	fn := &ir.Lambda{Origin: cl.Origin, Params: c.Vars(cl.Params[:1]), Body: body}
	if term.Size(body) > maxOpenClause || term.Contains(body, func(e ir.Expr) bool { return term.Is[*ir.Call](e) || term.Is[*ir.LetRegion](e) }) {
		return []ir.Expr{fn}
	}
	cl.open, cl.free = fn, ir.FreeVars(fn)
	return ir.Uses(cl.free)
}

// announce tells the performers of the node for s, in which so many fields come
// between the depth and those of the clauses.
func (s *site) announce(con *ir.Con, t *template, first int) {
	for _, cl := range s.clauses {
		cl.con, cl.template, cl.field = con, t, frameField+first+cl.field
		cl.performer.clauses = append(cl.performer.clauses, cl)
	}
}

// install puts the node for s in force, and returns its constructor and the list
// below it.
func (c *converter) install(seq *sequence, s *site, first ...ir.Expr) (*ir.Con, *ir.Var) {
	fields := append(first, s.fields...)
	con := c.rt.list.addNode("Handler", mapped(fields, ir.TypeOf)...)
	s.announce(con, nil, len(first))
	return con, c.rt.list.push(seq, con, fields...)
}

// installOnHeap puts s in force, pending if it may be resumed. It returns the code
// that takes it out of force again, and gives the frame that then awaits it.
func (c *converter) installOnHeap(seq *sequence, s *site, first []ir.Expr) (pop ir.Expr) {
	list := c.rt.list
	unlist := func(con *ir.Con) ir.Expr {
		list.catchers[con] = s.catches
		arm := list.arm(con, func(fields []*ir.Var) ir.Expr {
			return then(set(list.top, ir.Use(fields[belowField])), ir.Use(fields[frameField]))
		})
		return &ir.Match{X: get(list.top), Arms: []ir.Arm{arm}, Default: unreachable(frameOf(s.result))}
	}
	if !s.resumes {
		con, _ := c.install(seq, s, first...)
		return unlist(con)
	}
	fields := slices.Concat(first[1:], s.fields)
	t := list.pending.add(s.result, mapped(fields, ir.TypeOf))
	s.announce(t.node, t, len(first))
	seq.do(t.entering(t.con.Of(fields...), first[0]))
	return list.pending.ifAny(t.leaving(), unlist(t.node))
}

func (c *converter) handleOnStack(e *ir.Op) ir.Expr {
	seq, s, list, finish := sequence{origin: e.Origin}, c.newSite(e), c.rt.list, e.Args[1].(*ir.Lambda)
	_, outer := c.install(&seq, s)
	raised := seq.variable("e", ir.Exn)
	caught := c.caught(s, raised, list.depthAbove(outer), s.result, c.direct)
	return seq.in(c.rt.attempt(c.direct(bodyOf(e.Args[0])),
		c.Var(finish.Params[0]), then(set(list.top, ir.Use(outer)), c.direct(bodyOf(finish))),
		raised, then(set(list.top, ir.Use(outer)), caught)))
}

// handleOnHeap converts a handle whose node may be copied to other places. So
// both its ends take the frame that awaits it from the node then in force.
func (c *converter) handleOnHeap(e *ir.Op, to destination) ir.Expr {
	seq, s, finish := sequence{origin: e.Origin}, c.newSite(e), e.Args[1].(*ir.Lambda)
	first := []ir.Expr{ir.Use(to.frame)}
	if s.catches {
		raised, depth, k := seq.variable("e", ir.Exn), seq.variable("depth", ir.Int), to.frame.Fresh()
		first = append(first, c.rt.heapFn([]*ir.Var{raised, depth, k},
			c.caught(s, raised, ir.Use(depth), ir.Unit, func(body ir.Expr) ir.Expr { return c.tail(body, toFrame(k)) })))
	}
	end := sequence{origin: e.Origin}
	awaiting := end.val("awaiting", c.installOnHeap(&seq, s, first))
	k := seq.val("frame", c.rt.heapFn(c.Vars(finish.Params), end.in(c.tail(bodyOf(finish), toFrame(awaiting)))))
	return seq.in(c.tail(bodyOf(e.Args[0]), toFrame(k)))
}

// caught returns what the handle at some depth does with the exception e, as an
// expression of type t. An abort for that depth holds another exception: that of
// an operation whose clause never resumes, or one that a clause has raised.
func (c *converter) caught(s *site, e *ir.Var, depth ir.Expr, t ir.Type, convert func(ir.Expr) ir.Expr) ir.Expr {
	outer, inner := sequence{origin: s.Origin}, sequence{origin: s.Origin}
	payload := outer.val("abort", ir.ExnPayload.Of(ir.Use(c.rt.abort), ir.Use(e)))
	cause := inner.val("cause", ir.Elem(ir.Use(payload), 1))
	own := raise(ir.Use(cause), t)
	for _, cl := range s.aborts {
		tag := cl.performer.tag
		bind := ir.Bind(c.Var(cl.Params[0]), ir.ExnPayload.Of(ir.Use(tag), ir.Use(cause)))
		own = ir.If(ir.ExnIs.Of(ir.Use(tag), ir.Use(cause)), ir.Let([]ir.Binding{bind}, convert(bodyOf(cl.Lambda))), own)
	}
	return ir.If(ir.ExnIs.Of(ir.Use(c.rt.abort), ir.Use(e)),
		outer.in(ir.If(ir.Eq.Of(ir.Elem(ir.Use(payload), 0), depth), inner.in(own), raise(ir.Use(e), t))),
		raise(ir.Use(e), t))
}
