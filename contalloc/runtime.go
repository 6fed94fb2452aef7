package contalloc

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// A runtime is the IR that converted code relies on. It goes ahead of the
// program, and only what is used is kept.
type runtime struct {
	sequence // the top-level bindings
	features
	decls []*ir.TypeDecl
	mark  *ir.Traits   // see heapFn
	list  *handlerList // nil if nothing would be on it

	escape *ir.Var // the tag for throwing to a callcc on the stack
	abort  *ir.Var // the tag for raising an exception at the handle of some depth

	index      ir.TypeIndex
	boxes      map[int]*box
	exits      map[int]*exit
	deadFrames map[int]*ir.Var
	performers map[*operation]*performer
	performed  []*performer
	inlined    map[*ir.Var]*ir.Lambda
}

func newRuntime(origin ir.Origin, f features) *runtime {
	rt := &runtime{
		sequence: sequence{origin: origin}, features: f, mark: &ir.Traits{}, boxes: map[int]*box{}, exits: map[int]*exit{},
		deadFrames: map[int]*ir.Var{}, performers: map[*operation]*performer{}, inlined: map[*ir.Var]*ir.Lambda{},
	}
	rt.escape, rt.abort = rt.tag("escape", ir.Unit), rt.tag("abort", ir.TupleOf(ir.Int, ir.Exn))
	if f.handlers || f.catches {
		rt.list = newHandlerList(rt)
	}
	return rt
}

func (rt *runtime) tag(name string, payload ir.Type) *ir.Var {
	return rt.val(name, &ir.Op{Prim: ir.ExnTag, TypeArgs: []ir.Type{payload}, Args: []ir.Expr{ir.StringLit(name)}})
}

func (rt *runtime) declare(name string) *ir.TypeDecl {
	d := ir.NewData(name)
	d.Origin, rt.decls = rt.origin, append(rt.decls, d)
	return d
}

// define binds a function whose variable was made before its body could be.
func (rt *runtime) define(f *ir.Var, params []*ir.Var, body ir.Expr) {
	rt.bindings = append(rt.bindings, ir.At(rt.origin, ir.Define(f, params, body)))
}

// finish returns the bindings, once every handler has been converted.
func (rt *runtime) finish() []ir.Binding {
	if rt.list != nil {
		rt.list.define()
		unhandled := rt.tag("Unhandled", ir.Unit)
		for _, p := range rt.performed {
			p.define(rt, unhandled)
		}
	}
	return rt.bindings
}

// needed returns those of the bindings that body depends on.
func needed(bindings []ir.Binding, body ir.Expr) (kept []ir.Binding) {
	uses := term.CountUses(body)
	for _, b := range slices.Backward(bindings) {
		if uses[term.BoundBy(b)[0]] > 0 {
			kept = append(kept, b)
			for _, v := range ir.FreeVars(term.Block(b)) {
				uses[v]++
			}
		}
	}
	slices.Reverse(kept)
	return kept
}

func get(ref *ir.Var) ir.Expr            { return ir.RefGet.Of(ir.Use(ref)) }
func set(ref *ir.Var, x ir.Expr) ir.Expr { return ir.RefSet.Of(ir.Use(ref), x) }
func raise(x ir.Expr, t ir.Type) ir.Expr { return &ir.Raise{X: x, Type: t} }
func then(first, next ir.Expr) ir.Expr   { return ir.Let([]ir.Binding{ir.Do(first)}, next) }

// unreachable stands where the types want a value and control never comes.
func unreachable(t ir.Type) ir.Expr { return term.Unreachable(ir.Origin{}, t) }

// unlessUnwinding raises the exception e again if it is an escape or an abort.
func (rt *runtime) unlessUnwinding(e *ir.Var, otherwise ir.Expr) ir.Expr {
	t := ir.TypeOf(otherwise)
	if rt.handlers {
		otherwise = ir.If(ir.ExnIs.Of(ir.Use(rt.abort), ir.Use(e)), raise(ir.Use(e), t), otherwise)
	}
	if rt.escapes {
		otherwise = ir.If(ir.ExnIs.Of(ir.Use(rt.escape), ir.Use(e)), raise(ir.Use(e), t), otherwise)
	}
	return otherwise
}

// heapFunction returns the converted form of a function with the given result.
func (rt *runtime) heapFunction(origin ir.Origin, params []*ir.Var, result ir.Type, body func(k *ir.Var) ir.Expr) *ir.Lambda {
	if isNever(result) {
		return ir.At(origin, rt.heapFn(params, body(rt.dead(result))))
	}
	k := &ir.Var{Origin: origin, Name: "k", Type: frameOf(result)}
	return ir.At(origin, rt.heapFn(append(params, k), body(k)))
}

// dead returns the frame that awaits a t from a function which never returns.
func (rt *runtime) dead(t ir.Type) *ir.Var {
	key := rt.index.Of(t)
	if rt.deadFrames[key] == nil {
		rt.deadFrames[key] = rt.val("dead", ir.Fn([]*ir.Var{rt.variable("x", t)}, ir.Group()))
	}
	return rt.deadFrames[key]
}

// continuation returns a frame that first brings back the handlers now in force.
func (rt *runtime) continuation(s *sequence, frame *ir.Lambda) *ir.Lambda {
	n, handlers := *frame, s.val("handlers", rt.list.current())
	n.Body = rt.list.settled(then(set(rt.list.top, ir.Use(handlers)), frame.Body))
	return &n
}

// An exit is the frame at the bottom of the heap (Resume S). It leaves the result
// in a cell for the stack, which takes it at once, so one cell serves for a type.
type exit struct{ frame, cell *ir.Var }

func (rt *runtime) exit(t ir.Type) *exit {
	key := rt.index.Of(t)
	if rt.exits[key] == nil {
		x, optional := rt.variable("x", t), rt.optional(t)
		e, body := &exit{}, ir.Expr(ir.Group())
		if !ir.Identical(t, ir.Unit) {
			e.cell = rt.val("result", ir.RefLocal.Of(optional.none()))
			body = set(e.cell, optional.some(ir.Use(x)))
		}
		e.frame, rt.exits[key] = rt.val("exit", rt.heapFn([]*ir.Var{x}, body)), e
	}
	return rt.exits[key]
}

// drive is the rule use^H: it runs code on the heap for its value, a t. An
// exception there leaves Go's stack at once, and is led on from here.
func (rt *runtime) drive(origin ir.Origin, t ir.Type, code func(k *ir.Var) ir.Expr) ir.Expr {
	s, exit := sequence{origin: origin}, rt.exit(t)
	if rt.list == nil {
		s.do(code(exit.frame))
	} else {
		base, e := s.val("base", rt.list.depth(rt.list.current())), s.variable("e", ir.Exn)
		s.do(&ir.Try{Body: code(exit.frame), Var: e, Handler: ir.Apply(ir.Use(rt.list.dispatch), ir.Use(e), ir.Use(base))})
	}
	if exit.cell == nil {
		return s.in(ir.Group())
	}
	result := s.val("result", get(exit.cell))
	s.do(set(exit.cell, rt.optional(t).none()))
	return s.in(rt.optional(t).valueOr(origin, ir.Use(result), unreachable(t)))
}
