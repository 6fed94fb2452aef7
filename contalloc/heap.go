package contalloc

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// A destination says what becomes of the value of an expression: it is passed to
// a frame or, in a clause that resumes in tail position, it is the resumption's,
// and what that is called with is returned.
type destination struct {
	frame, resumption *ir.Var
	typ               ir.Type // of the converted expression
}

func toFrame(k *ir.Var) destination { return destination{frame: k, typ: ir.Unit} }

func (to destination) deliver(value ir.Expr) ir.Expr {
	return ir.At(value.Source(), ir.Apply(ir.Use(to.frame), value))
}

// tail converts an expression whose value goes to a destination.
func (c *converter) tail(e ir.Expr, to destination) ir.Expr {
	if _, raises := e.(*ir.Raise); to.frame != nil && !raises && c.of(e).plain() {
		return to.deliver(c.direct(e))
	}
	switch e := e.(type) {
	case *ir.Block:
		return c.block(e.Origin, e.Bindings, e.Body, to)
	case *ir.Match:
		return c.match(e, to)
	case *ir.Join:
		return c.joinPoints(e, to)
	case *ir.Try:
		return c.try(e, to)
	case *ir.LetRegion: // in a clause on the stack
		return ir.MapChildren(c.Node(e), func(body ir.Expr) ir.Expr { return c.tail(body, to) })
	}
	if c.operandsNeedHeap(e) {
		return c.tail(nameOperands(e), to)
	}
	switch e := e.(type) {
	case *ir.Raise:
		return &ir.Raise{Origin: e.Origin, X: c.direct(e.X), Type: to.typ}
	case *ir.Jump:
		if fn := c.points[e.Label]; fn != nil {
			return &ir.Call{Origin: e.Origin, Fn: ir.Use(fn), Args: mapped(e.Args, c.direct)}
		}
		return c.direct(e)
	case *ir.Call:
		if to.resumption != nil {
			return c.direct(e.Args[0])
		}
		call := callOnHeap(c.direct(e.Fn), mapped(e.Args, c.direct), to.frame)
		call.Origin, call.MustTail = e.Origin, e.MustTail
		return call
	}
	return c.operatorOnHeap(e.(*ir.Op), to)
}

// callOnHeap passes the frame k to a converted function, if it may return.
func callOnHeap(fn ir.Expr, args []ir.Expr, k *ir.Var) *ir.Call {
	if len(arrowOf(fn).Params) > len(args) {
		args = append(args, ir.Use(k))
	}
	return ir.Apply(fn, args...)
}

func (c *converter) operatorOnHeap(e *ir.Op, to destination) ir.Expr {
	switch e.Prim {
	case ir.Callcc:
		s, k := sequence{origin: e.Origin}, c.Var(e.Args[0].(*ir.Lambda).Params[0])
		if x := s.variable("x", c.typ(e.TypeArgs[0])); c.rt.list == nil {
			s.bind(k, ir.Use(to.frame))
		} else {
			s.bind(k, c.rt.continuation(&s, c.rt.heapFn([]*ir.Var{x}, to.deliver(ir.Use(x)))))
		}
		return s.in(c.tail(bodyOf(e.Args[0]), to))
	case ir.Throw:
		call := ir.At(e.Origin, ir.Apply(c.direct(e.Args[0]), c.direct(e.Args[1])))
		if to.frame == nil {
			return then(call, unreachable(to.typ))
		}
		return call
	case ir.UseHeap, ir.UseStack: // an exit of a clause on the stack, so it only throws
		return then(c.direct(e), unreachable(to.typ))
	case ir.Perform:
		return ir.At(e.Origin, callOnHeap(ir.Use(c.performer(e.Args[0]).function), []ir.Expr{c.direct(e.Args[1])}, to.frame))
	}
	return c.handleOnHeap(e, to)
}

// block is the rule let^H: what follows a binding that needs the heap is a frame,
// which holds just the variables that it uses.
func (c *converter) block(origin ir.Origin, bindings []ir.Binding, body ir.Expr, to destination) ir.Expr {
	s := sequence{origin: origin}
	for i, b := range bindings {
		val, ok := b.(*ir.Val)
		if !ok || !c.of(val.Value).heap {
			s.bindings = append(s.bindings, ir.MapBinding(c.Binding(b), c.direct))
			continue
		}
		s.origin = val.Origin
		x := c.Var(val.Var)
		if x == nil {
			x = s.variable("_", c.typ(ir.TypeOf(val.Value)))
		}
		frame := ir.At(val.Origin, c.rt.heapFn([]*ir.Var{x}, c.block(val.Origin, bindings[i+1:], body, to)))
		if fn := c.leavesForGood(val.Value); fn != nil && c.rt.list != nil { // the continuation is the only frame
			k := c.Var(fn.Params[0])
			s.bind(k, c.rt.continuation(&s, frame))
			c.frames[k] = true
			return s.in(c.tail(bodyOf(fn), toFrame(c.rt.dead(x.Type))))
		}
		k := s.val("frame", frame)
		c.frames[k] = true
		return s.in(c.tail(val.Value, toFrame(k)))
	}
	return s.in(c.tail(body, to))
}

// leavesForGood returns the function of e if e is a callcc whose body never returns.
func (c *converter) leavesForGood(e ir.Expr) *ir.Lambda {
	op, ok := e.(*ir.Op)
	if !ok || op.Prim != ir.Callcc || !onHeap(op.Args[0]) {
		return nil
	}
	fn := op.Args[0].(*ir.Lambda)
	if callees, only := finalCallees(fn.Body); !only || slices.ContainsFunc(callees, func(f *ir.Var) bool { return !c.frameless[c.values[f]] }) {
		return nil
	}
	return fn
}

func (c *converter) match(e *ir.Match, to destination) ir.Expr {
	if c.of(e.X).heap {
		s, n := sequence{origin: e.Origin}, *e
		n.X = ir.Use(s.val("t", e.X))
		return c.block(e.Origin, s.bindings, &n, to)
	}
	n := c.Node(e).(*ir.Match)
	n.X = c.direct(e.X)
	for i, arm := range e.Arms {
		n.Arms[i].Body = c.tail(arm.Body, to)
	}
	if e.Default != nil {
		n.Default = c.tail(e.Default, to)
	}
	return n
}

// joinPoints makes functions of the points that a frame may have to jump to.
func (c *converter) joinPoints(e *ir.Join, to destination) ir.Expr {
	if !c.of(e).heap {
		return ir.MapChildren(c.Join(e, to.typ), func(body ir.Expr) ir.Expr { return c.tail(body, to) })
	}
	for _, p := range e.Points {
		c.points[p.Label] = &ir.Var{Origin: e.Origin, Name: p.Label.Name, Type: ir.FuncOf(c.all(ir.TypesOf(p.Params)), ir.Unit)}
	}
	funs := &ir.Funs{Origin: e.Origin, Defs: mapped(e.Points, func(p ir.Point) ir.Fun {
		return ir.Fun{Var: c.points[p.Label], Lambda: ir.At(e.Origin, c.rt.heapFn(c.Vars(p.Params), c.tail(p.Body, to)))}
	})}
	return &ir.Block{Origin: e.Origin, Bindings: []ir.Binding{funs}, Body: c.tail(e.Body, to)}
}

// try keeps a try on Go's stack if its body stays there. Otherwise its handler
// goes on the list of handlers, where a continuation can take it along.
func (c *converter) try(e *ir.Try, to destination) ir.Expr {
	s, t := sequence{origin: e.Origin}, c.typ(ir.TypeOf(e))
	x, handler := s.variable("x", t), c.guard(e, c.tail(e.Handler, to))
	if !c.of(e.Body).heap {
		return c.rt.attempt(c.direct(e.Body), x, to.deliver(ir.Use(x)), e.Var, handler)
	}
	list := c.rt.list
	list.push(&s, list.catch, c.rt.heapFn([]*ir.Var{e.Var}, handler))
	k := s.val("frame", c.rt.heapFn([]*ir.Var{x}, then(set(list.top, list.below(list.current())), to.deliver(ir.Use(x)))))
	return s.in(c.tail(e.Body, toFrame(k)))
}
