package trmc

import "github.com/tilia-ir/tilia/ir"

// handlers lets a General instance take recursive calls in the body of a try. The
// innermost such handler is kept as a closure in a ref, which the workers pass
// on. They run under one real handler, the driver, that hands each exception to it.
type handlers struct {
	typ        *ir.Named
	none, some *ir.Con
	driver     *ir.Ident
	current    *ir.Var // the ref, in the worker that is being translated
}

// canMoveHandlers reports whether there is a call to be gained in that way. A ref
// would not follow control into a continuation.
func (c *Cycle) canMoveHandlers() (found bool) {
	c.inspect(func(e ir.Expr) {
		try, ok := e.(*ir.Try)
		found = found || ok && c.recursAtAll(try.Body)
	})
	return found && !c.r.hasControl
}

func (t *translator) moves(e *ir.Try) bool { return t.handlers != nil && t.wants(e.Body) }

// declareHandlers makes the type and the driver, for workers of the given result:
//
//	fun drive(handler, go) =
//	  try go() catch e =>
//	    match ref.get(handler) with
//	    | Unhandled => raise e
//	    | Handler(h) => drive(handler, fn() => h(e))
//	    end
//	  end
func (t *translator) declareHandlers(result ir.Type) {
	h, clause := t.handlers, t.NewVar("h", ir.FuncOf([]ir.Type{ir.Exn}, result))
	h.typ = t.NewData("handler")
	h.none, h.some = t.AddCon(h.typ, "Unhandled"), t.AddCon(h.typ, "Handler", clause.Type)
	ref, run, e := t.NewVar("handler", ir.RefOf(h.typ)), t.NewVar("go", ir.FuncOf(nil, result)), t.NewVar("e", ir.Exn)
	h.driver = t.Define("drive", []*ir.Var{ref, run}, result, func() ir.Expr {
		again := ir.Apply(h.driver, ir.Use(ref), ir.Fn(nil, ir.Apply(ir.Use(clause), ir.Use(e))))
		return &ir.Try{Origin: ref.Origin, Body: ir.Apply(ir.Use(run)), Var: e, Handler: ir.Switch(ir.RefGet.Of(ir.Use(ref)),
			ir.Case(h.none, nil, &ir.Raise{X: ir.Use(e), Type: result}),
			ir.Case(h.some, []*ir.Var{clause}, again))}
	})
}

// movedTry translates a try whose body is recursive.
func (t *translator) movedTry(e *ir.Try, k Context) ir.Expr {
	h := t.handlers
	outer, value := t.NewVar("outer", h.typ), t.varFor(e.Body, "result")
	set := func(handler ir.Expr) ir.Binding { return ir.Do(ir.RefSet.Of(ir.Use(h.current), handler)) }
	clause := ir.Fn([]*ir.Var{e.Var}, let(e.Origin, []ir.Binding{set(ir.Use(outer))}, t.expr(e.Handler, k)))
	body := let(e.Origin, []ir.Binding{ir.Bind(value, e.Body), set(ir.Use(outer))}, ir.Use(value))
	install := []ir.Binding{ir.Bind(outer, ir.RefGet.Of(ir.Use(h.current))), set(construct(h.typ, h.some, clause))}
	return let(e.Origin, install, t.expr(body, k))
}

// start returns a call of f as one of its worker, from outside the workers.
func (t *translator) start(f *function, call *ir.Call, k Context) ir.Expr {
	h := t.handlers
	if h == nil {
		return f.callWorker(call, k)
	}
	ref := t.NewVar("handler", ir.RefOf(h.typ))
	run := ir.Fn(nil, f.callWorker(call, append(k[:len(k):len(k)], ir.Use(ref))))
	return let(call.Origin, []ir.Binding{ir.Bind(ref, ir.RefNew.Of(construct(h.typ, h.none)))}, ir.Apply(h.driver, ir.Use(ref), run))
}
