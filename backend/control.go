package backend

import (
	"github.com/dave/jennifer/jen"
	"github.com/tilia-ir/tilia/ir"
)

// A target is somewhere that control can go within a Go function: a join point
// or the handler of a direct try.
type target struct {
	point   ir.Point
	label   string   // empty until something needs it
	slots   []*local // by parameter; nil for one that is never read
	regions int      // how many are open there

	isLoop       bool
	lastContinue jen.Code // needless if it ends the loop's body

	reached bool
	queue   *[]*target // where it goes to be emitted once reached
}

func (f *function) newTarget(point ir.Point, queue *[]*target) *target {
	t := &target{point: point, slots: make([]*local, len(point.Params)), regions: len(f.regions), queue: queue}
	for i, v := range point.Params {
		if f.needsVariable(v) {
			t.slots[i] = f.declareVar(v.Name, f.goType(v.Type))
		}
	}
	return t
}

func (f *function) labelOf(t *target) *jen.Statement {
	if t.label == "" {
		t.label = f.names.local(t.point.Label.Name)
	}
	return jen.Id(t.label)
}

// pass assigns the parameters of t, all at once.
func (f *function) pass(t *target, args []operand) {
	var slots, values []jen.Code
	for i, slot := range t.slots {
		if slot == nil {
			f.discard(args[i])
		} else if args[i].local != slot {
			slots, values = append(slots, slot.target()), append(values, args[i].code())
		}
	}
	if len(slots) > 0 {
		f.emit(jen.List(slots...).Op("=").List(values...))
	}
}

func (f *function) jump(t *target, args []operand) {
	f.pass(t, args)
	f.closeRegions(t.regions)
	switch {
	case t == f.loop:
		t.lastContinue = jen.Continue()
		f.emit(t.lastContinue)
	case t.isLoop:
		f.emit(jen.Continue().Add(f.labelOf(t)))
	default:
		f.emit(jen.Goto().Add(f.labelOf(t)))
		if !t.reached {
			t.reached, *t.queue = true, append(*t.queue, t)
		}
	}
}

// arrive emits the body of t. A closure must not see the next jump change a
// parameter, so it gets a copy.
func (f *function) arrive(t *target, to destination) (falls bool) {
	for i, v := range t.point.Params {
		if f.vars[v] = t.slots[i]; t.slots[i] != nil && f.captured[v] {
			f.vars[v] = f.define(v.Name, t.slots[i].code())
		}
	}
	return f.statement(t.point.Body, to)
}

func (f *function) join(e *ir.Join, to destination) (falls bool) {
	if entry, ok := e.Body.(*ir.Jump); ok && len(e.Points) == 1 && entry.Label == e.Points[0].Label {
		return f.forLoop(e.Points[0], f.values(entry.Args), to)
	}
	var queue []*target
	for _, point := range e.Points {
		f.targets[point.Label] = f.newTarget(point, &queue)
	}
	return f.labelled(func() bool { return f.statement(e.Body, to) }, &queue, to)
}

func (f *function) forLoop(point ir.Point, initial []operand, to destination) (falls bool) {
	t := &target{point: point, slots: make([]*local, len(initial)), regions: len(f.regions), isLoop: true}
	for i, v := range point.Params {
		if f.needsVariable(v) {
			t.slots[i] = f.store(v.Name, initial[i], v.Type)
		} else {
			f.discard(initial[i])
		}
	}
	outer := f.loop
	f.targets[point.Label], f.loop = t, t
	body, falls := f.block(func() bool { return f.arrive(t, to) })
	f.loop = outer
	if falls {
		body = append(body, jen.Break())
	} else if last := len(body) - 1; body[last] == t.lastContinue {
		body = body[:last]
	}
	if t.label != "" {
		f.emit(jen.Id(t.label).Op(":"))
	}
	f.emit(jen.For().Block(body...))
	return falls
}

// labelled emits first and then each target that is reached. Each is a block of
// its own, so that no goto passes over a declaration.
func (f *function) labelled(first func() (falls bool), queue *[]*target, to destination) (falls bool) {
	statements, falls := f.block(first)
	var blocks []jen.Code
	done := ""
	for i := 0; i < len(*queue); i++ {
		if falls {
			if done == "" {
				done = f.names.local("done")
			}
			statements = append(statements, jen.Goto().Id(done))
		}
		t := (*queue)[i]
		blocks = append(blocks, jen.Block(statements...), f.labelOf(t).Op(":"))
		statements, falls = f.block(func() bool { return f.arrive(t, to) })
	}
	if done == "" {
		f.emit(blocks...)
		if len(blocks) > 0 {
			statements = []jen.Code{jen.Block(statements...)}
		}
		f.emit(statements...)
		return falls
	}
	f.emit(jen.Block(append(blocks, jen.Block(statements...), jen.Id(done).Op(":"))...))
	return true
}

func (f *function) raise(x operand) {
	switch {
	case f.handler != nil:
		f.jump(f.handler, []operand{x})
	case f.sig.raises && f.lambda.Conv.Raises:
		if len(f.regions) > 0 {
			x = f.atom(x, ir.Exn)
		}
		f.closeRegions(0)
		results := zeros(f.sig.results)
		results[len(results)-1] = x.code()
		f.emit(jen.Return(results...))
	default:
		f.emit(jen.Panic(x.code()))
	}
}

func (f *function) raiseIf(condition, exception operand) {
	body, _ := f.block(func() bool { f.raise(exception); return false })
	f.emit(jen.If(condition.code()).Block(body...))
}

func (f *function) try(e *ir.Try, to destination) (falls bool) {
	if !e.Direct {
		return f.recoveringTry(e, to)
	}
	var queue []*target
	handler := f.newTarget(ir.Point{Label: &ir.Label{Name: "handler"}, Params: []*ir.Var{e.Var}, Body: e.Handler}, &queue)
	return f.labelled(func() bool {
		outer := f.handler
		f.handler = handler
		falls := f.statement(e.Body, to)
		f.handler = outer
		return falls
	}, &queue, to)
}

// recoveringTry runs the body in a function literal, whose exceptions are panics.
func (f *function) recoveringTry(e *ir.Try, to destination) (falls bool) {
	result := f.destinationFor(ir.TypeOf(e.Body), "result")
	inner := f.nested(nil)
	body, _ := inner.body(func() bool { return inner.statement(e.Body, result) })
	caught := f.define(e.Var.Name, state("regions").Dot("try").Call(jen.Func().Params().Block(body...)))
	f.vars[e.Var] = caught
	return f.ifElse(binary(caught.operand(), "==", constant(jen.Nil())),
		func() bool { return f.deliver(f.delivered(result), to) },
		func() bool { return f.statement(e.Handler, to) })
}
