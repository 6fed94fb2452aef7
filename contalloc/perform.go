package contalloc

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// A performer is the function that finds the nearest handler of one operation
// and runs its clause. It is on the heap only if some clause captures.
type performer struct {
	function    *ir.Var
	tag         *ir.Var // carries the argument to a clause that never resumes
	arg, result ir.Type
	captures    bool
	clauses     []*clause
}

// maxInlinedPerformer is the size up to which a performer is copied to its calls.
const maxInlinedPerformer = 100

func (c *converter) performer(op ir.Expr) *performer {
	o, rt := c.operation(op), c.rt
	if rt.performers[o] == nil {
		p := &performer{arg: c.typ(o.arg()), result: c.typ(o.result()), captures: o.captures}
		p.tag = rt.tag(o.name, p.arg)
		p.function = rt.variable("perform_"+o.name, c.typ(&ir.FuncType{Params: []ir.Type{o.arg()}, Result: o.result(), Conv: ir.Conv{Heap: o.captures}}))
		rt.performers[o], rt.performed = p, append(rt.performed, p)
	}
	return rt.performers[o]
}

// A search is the body of a performer.
type search struct {
	*runtime
	x, k  *ir.Var // k is nil on the stack
	start *ir.Var // the list of handlers at the perform
	typ   ir.Type
}

func (p *performer) define(rt *runtime, unhandled *ir.Var) {
	x := rt.variable("x", p.arg)
	body := func(k *ir.Var) ir.Expr {
		seq, list := sequence{origin: rt.origin}, rt.list
		s := search{rt, x, k, seq.val("start", list.current()), arrowOf(ir.Use(p.function)).Result}
		node, find := seq.variable("node", s.start.Type), &ir.Label{Name: "find", Type: s.typ}
		m := &ir.Match{X: ir.Use(node)}
		if len(p.clauses)+1 < len(list.decl.Cons) {
			m.Default = &ir.Jump{Label: find, Args: []ir.Expr{list.below(ir.Use(node))}}
		}
		for _, cl := range p.clauses {
			m.Arms = append(m.Arms, list.arm(cl.con, func(fields []*ir.Var) ir.Expr { return s.run(cl, fields) }))
		}
		m.Arms = append(m.Arms, ir.Case(list.bottom, nil, raise(ir.ExnMake.Of(ir.Use(unhandled), ir.Group()), s.typ)))
		return seq.in(&ir.Join{
			Points: []ir.Point{{Label: find, Params: []*ir.Var{node}, Body: m}},
			Body:   &ir.Jump{Label: find, Args: []ir.Expr{ir.Use(s.start)}},
		})
	}
	var fn *ir.Lambda
	if p.captures {
		fn = rt.heapFunction(rt.origin, []*ir.Var{x}, p.result, func(k *ir.Var) ir.Expr {
			return p.ifPending(rt, ir.Use(x), toFrame(k).deliver, body(k))
		})
	} else if fn = ir.Fn([]*ir.Var{x}, body(nil)); term.Size(fn) <= maxInlinedPerformer {
		rt.inlined[p.function] = fn
	}
	rt.define(p.function, fn.Params, fn.Body)
}

func (p *performer) capturing() []*clause {
	return slices.DeleteFunc(slices.Clone(p.clauses), func(cl *clause) bool { return cl.habit != keeps })
}

// ifPending runs the clause of the pending handler on x, if that has one that
// captures. Its resumption goes on with rest, and holds no part of the list.
func (p *performer) ifPending(rt *runtime, x ir.Expr, rest func(y ir.Expr) ir.Expr, otherwise ir.Expr) ir.Expr {
	if len(p.capturing()) == 0 {
		return otherwise
	}
	s, pending := sequence{origin: rt.origin}, rt.list.pending
	template := s.val("template", get(pending.current))
	return s.in(&ir.Match{X: ir.Use(template), Default: otherwise, Arms: mapped(p.capturing(), func(cl *clause) ir.Arm {
		return pending.arm(cl.template, func(fields []*ir.Var) ir.Expr {
			s := sequence{origin: cl.Origin}
			frame := s.val("awaiting", cl.template.leaving())
			return s.in(callOnHeap(ir.Use(fields[cl.field-frameField-1]), []ir.Expr{x, cl.resumption(rt, template, rest)}, frame))
		})
	})})
}

// fuse performs the operation on x with a frame that is made only if no resumption
// takes its place.
func (p *performer) fuse(rt *runtime, origin ir.Origin, x ir.Expr, frame *ir.Lambda) ir.Expr {
	s := sequence{origin: origin}
	x = ir.Use(s.val("x", x))
	rest := func(y ir.Expr) ir.Expr {
		return ir.Subst{Vars: map[*ir.Var]ir.Expr{frame.Params[0]: y}}.Apply(frame.Body)
	}
	return s.in(p.ifPending(rt, x, rest, ir.At(origin, ir.Apply(ir.Use(p.function), x, frame))))
}

// resumption returns the function that puts the handler of cl back in force, and
// goes on with rest.
func (cl *clause) resumption(rt *runtime, template *ir.Var, rest func(y ir.Expr) ir.Expr) ir.Expr {
	y := &ir.Var{Origin: cl.Origin, Name: "y", Type: cl.performer.result}
	return rt.heapFunction(cl.Origin, []*ir.Var{y}, cl.result, func(k *ir.Var) ir.Expr {
		return then(cl.template.entering(ir.Use(template), ir.Use(k)), rest(ir.Use(y)))
	})
}

func (rt *runtime) inlinePerform(e ir.Expr) ir.Expr {
	if call, ok := e.(*ir.Call); ok {
		if id, ok := call.Fn.(*ir.Ident); ok && rt.inlined[id.Var] != nil {
			fn := ir.Subst{}.Apply(rt.inlined[id.Var]).(*ir.Lambda)
			return ir.Let([]ir.Binding{ir.Bind(fn.Params[0], call.Args[0])}, fn.Body)
		}
	}
	return e
}

func (s search) run(cl *clause, fields []*ir.Var) ir.Expr {
	switch {
	case cl.habit == aborts:
		return s.raiseAt(fields, ir.ExnMake.Of(ir.Use(cl.performer.tag), ir.Use(s.x)), s.typ)
	case cl.habit == keeps:
		return s.capture(cl, fields)
	case s.k != nil:
		return toFrame(s.k).deliver(s.call(cl, fields))
	}
	return s.call(cl, fields)
}

// raiseAt raises an exception at the handle of a node, past every try on the way.
func (s search) raiseAt(fields []*ir.Var, cause ir.Expr, t ir.Type) ir.Expr {
	return raise(ir.ExnMake.Of(ir.Use(s.abort), ir.Group(ir.Use(fields[depthField]), cause)), t)
}

// call runs a clause that resumes in tail position on top of the perform, but
// with the handlers and the exception handlers of its handle.
func (s search) call(cl *clause, fields []*ir.Var) ir.Expr {
	seq, t := sequence{origin: cl.Origin}, cl.performer.result
	e := seq.variable("e", ir.Exn)
	redirect := s.raiseAt(fields, ir.Use(e), t)
	if cl.open == nil {
		restore := func() ir.Expr { return set(s.list.top, ir.Use(s.start)) }
		seq.do(set(s.list.top, ir.Use(fields[belowField])))
		result := seq.val("result", &ir.Try{
			Body: ir.Apply(ir.Use(fields[cl.field]), ir.Use(s.x)), Var: e, Handler: then(restore(), s.unlessUnwinding(e, redirect)),
		})
		return seq.in(then(restore(), ir.Use(result)))
	}
	actuals := map[*ir.Var]ir.Expr{cl.open.Params[0]: ir.Use(s.x)}
	for i, v := range cl.free {
		actuals[v] = ir.Use(fields[cl.field+i])
	}
	body := ir.Subst{Vars: actuals}.Apply(cl.open.Body)
	if !term.Contains(body, raises) {
		return body
	}
	return &ir.Try{Body: body, Var: e, Handler: redirect}
}

// raises is for a node that calls nothing.
func raises(e ir.Expr) bool {
	if op, ok := e.(*ir.Op); ok {
		return len(op.Prim.Raises) > 0 || !op.Prim.IsBuiltIn()
	}
	return term.Is[*ir.Raise](e)
}

// capture runs a clause in the place of its handle. The resumption holds the nodes
// above the handle's apart from the list, so that it keeps nothing below alive.
func (s search) capture(cl *clause, fields []*ir.Var) ir.Expr {
	seq, list := sequence{origin: cl.Origin}, s.list
	above := ir.IntSubWrap.Of(list.depth(ir.Use(s.start)), ir.Use(fields[depthField]))
	inner := seq.val("inner", list.move(ir.Use(s.start), above, list.bottom.Of()))
	seq.do(set(list.top, ir.Use(fields[belowField])))
	resumption := cl.resumption(s.runtime, fields[len(fields)-1], func(y ir.Expr) ir.Expr {
		restore := set(list.top, list.move(ir.Use(inner), list.depth(ir.Use(inner)), list.current()))
		unlessEmpty := &ir.Match{X: ir.Use(inner), Arms: []ir.Arm{ir.Case(list.bottom, nil, ir.Group())}, Default: restore}
		return then(unlessEmpty, toFrame(s.k).deliver(y))
	})
	return seq.in(callOnHeap(ir.Use(fields[cl.field]), []ir.Expr{ir.Use(s.x), resumption}, fields[frameField]))
}
