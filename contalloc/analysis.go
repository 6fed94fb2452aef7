package contalloc

import (
	"fmt"
	"go/token"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/internal/uses"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// Analysis infers the control effect of every function, one for all its uses.
// It takes any typed, expanded program, but in one with control operators it learns
// nothing unless the program is monomorphic and its operations are known.
var Analysis = &passes.Analysis[*Info]{Name: "contalloc", Expanded: true, Run: analyze}

func analyze(u *passes.Unit) (*Info, error) {
	if !uses.Control(u.Program) {
		return &Info{plain: true}, nil
	}
	info := &Info{}
	if passes.Monomorphic.Holds(u.Program) {
		if a, err := annotate(u.Program); err == nil {
			if in := infer(a); in.checkNamesakes() == nil {
				info.inference, info.repeats = in, in.repeating()
			}
		}
	}
	return info, nil
}

// Info is the result of [Analysis].
type Info struct {
	plain     bool
	inference *inference
	repeats   effect // all that may resume a continuation twice
}

// knows is false of a function that a pass has made since, which is taken to do
// anything.
func (info *Info) knows(fn *ir.Lambda) bool {
	return info.inference != nil && info.inference.flow.Expr(fn) != nil
}

// MayCapture reports whether a frame of fn may become part of a continuation, or
// be dropped for one, other than by the exception path.
func (info *Info) MayCapture(fn *ir.Lambda) bool {
	return !info.plain && (!info.knows(fn) || info.inference.effect(fn).captures())
}

// Linear reports whether each call of fn returns at most once, and so does each
// call that it makes: no continuation with its frame can be resumed twice.
func (info *Info) Linear(fn *ir.Lambda) bool {
	if !info.knows(fn) {
		return info.plain
	}
	e := info.inference.effect(fn)
	return e.minus(info.repeats) == e
}

// An inference finds the least effects, and with them the fewest continuations
// and resumptions that must be captured. The two depend on each other: a callcc
// that only escapes has no effect that needs the heap, but it is more than an
// escape if its body has one.
type inference struct {
	*annotation
	performed []effects.Var // by operation: has its bit once a clause captures it
	topLevel  []effects.Var // the effect of each binding
	tails     []tailCall
	cycles    *effects.Graph[effect] // has only components
	cyclic    map[effects.Var]bool   // the arrows that an unbounded tail call may run

	callccs  []*ir.Op
	captured map[ir.Expr]string // why, for the function of each such callcc and clause
}

// A tailCall relates two arrows. A callcc calls its function in its own place,
// and so does a handle or a resumption call a clause.
type tailCall struct{ callee, caller effects.Var }

func infer(a *annotation) *inference {
	in := &inference{
		annotation: a, performed: a.store.Fresh(len(a.operations), 0),
		cycles: newGraph(), cyclic: map[effects.Var]bool{}, captured: map[ir.Expr]string{},
	}
	for _, b := range a.program.Bindings {
		scope := a.fresh()
		in.topLevel = append(in.topLevel, scope)
		ir.MapBinding(b, func(e ir.Expr) ir.Expr { in.expr(e, scope); return e })
	}
	for _, e := range a.flow.Edges {
		in.cycles.Flow(e.From, e.To, effects.Reason{})
	}
	for _, t := range in.tails {
		in.cycles.Flow(t.callee, t.caller, effects.Reason{})
	}
	in.cycles.Solve()
	for _, t := range in.tails {
		in.cyclic[t.callee] = in.cyclic[t.callee] || in.unbounded(t)
	}
	in.graph.Solve()
	return in
}

func (in *inference) effect(fn *ir.Lambda) effect { return in.graph.Value(in.flow.Lambda(fn)) }

func (in *inference) unbounded(t tailCall) bool {
	return in.cycles.Component(t.callee) == in.cycles.Component(t.caller)
}

func because(pos token.Pos, format string, args ...any) effects.Reason {
	return effects.Reason{Pos: pos, Text: fmt.Sprintf(format, args...)}
}

// expr adds the effect of e to that of scope.
func (in *inference) expr(e ir.Expr, scope effects.Var) {
	switch e := e.(type) {
	case *ir.Lambda:
		scope = in.flow.Lambda(e)
		term.EachTail(e.Body, func(e ir.Expr) { in.tail(e, scope) })
	case *ir.Call:
		why := effects.Reason{Pos: e.Pos, Text: "a function is called"}
		if id, ok := e.Fn.(*ir.Ident); ok {
			why.Text = id.Var.Name + " is called"
		}
		in.graph.Flow(in.flow.Callee(e), scope, why)
	case *ir.Op:
		in.op(e, scope)
	}
	for child := range ir.Children(e) {
		in.expr(child, scope)
	}
}

// tail records what e calls in the place of the function caller.
func (in *inference) tail(e ir.Expr, caller effects.Var) {
	switch e := e.(type) {
	case *ir.Call:
		in.tails = append(in.tails, tailCall{in.flow.Callee(e), caller})
	case *ir.Op:
		if e.Prim == ir.Callcc {
			in.tails = append(in.tails, tailCall{in.arrow(e.Args[0]), caller})
		} else if e.Prim.IsHandle() {
			in.tails = append(in.tails, tailCall{in.arrow(e.Args[1]), caller})
			for _, clause := range e.Clauses() {
				if in.habit(clause) != returns {
					in.tails = append(in.tails, tailCall{in.arrow(clause), caller})
				}
			}
		}
	}
}

func (in *inference) op(e *ir.Op, scope effects.Var) {
	switch {
	case e.Prim == ir.Callcc:
		in.callcc(e, scope)
	case e.Prim == ir.Throw:
		in.graph.Flow(in.arrow(e.Args[0]), scope, because(e.Pos, "a continuation is thrown to"))
	case e.Prim == ir.UseHeap || e.Prim == ir.UseStack:
		in.graph.Flow(in.arrow(e.Args[0]), scope, effects.Reason{Pos: e.Pos})
	case e.Prim == ir.Perform:
		o := in.operation(e.Args[0])
		in.graph.AtLeast(scope, o.performed(), because(e.Pos, "%s is performed", o.name))
		in.graph.Flow(in.performed[o.index], scope, because(e.Pos, "%s is performed", o.name))
	case e.Prim.IsHandle():
		in.handle(e, scope)
	}
}

const outlives = "it may be thrown to after the callcc has ended"

// callcc is the rules Exp-callcc and Exp-throw, for a continuation that is more
// than an escape.
func (in *inference) callcc(e *ir.Op, scope effects.Var) {
	fn := e.Args[0]
	body, k := in.arrow(fn), in.parameter(fn, 0)
	in.callccs = append(in.callccs, e)
	in.graph.Flow(body, scope, effects.Reason{Pos: e.Pos})
	capture := func(why string) {
		if in.captured[fn] == "" {
			in.captured[fn] = why
		}
		in.graph.AtLeast(scope, takes, because(e.Pos, "callcc captures its continuation, since %s", why))
		in.graph.AtLeast(k, reinstate, because(e.Pos, "callcc captures its continuation, since %s", why))
	}
	in.graph.When(in.leak(k), effect.isMarked, func() {
		capture(outlives)
	})
	in.graph.When(body, effect.captures, func() { capture("its body may capture or throw to another") })
	// The exception path holds a frame until the body ends.
	in.graph.When(body, func(effect) bool { return in.cyclic[body] }, func() { capture("its body may go on with any number of tail calls") })
}

// handle gives the whole the effects of its functions, less those of the body
// that it discharges. A resumption runs the rest of the whole.
func (in *inference) handle(e *ir.Op, scope effects.Var) {
	whole, handled, at := in.fresh(), in.handled(e), effects.Reason{Pos: e.Pos}
	in.graph.Flow(whole, scope, at)
	in.graph.Transfer(in.arrow(e.Args[0]), whole, func(body effect) effect { return body.minus(handled) }, at)
	in.graph.Flow(in.arrow(e.Args[1]), whole, at)
	for op, clause := range e.Clauses() {
		o, k := in.operation(op), in.parameter(clause, 1)
		in.graph.Flow(in.arrow(clause), whole, at)
		capture := func(why string) {
			in.captured[clause] = why
			in.graph.AtLeast(in.performed[o.index], o.captured(), because(clause.Source().Pos, "a clause for %s captures its resumption, since %s", o.name, why))
			in.graph.Flow(whole, k, because(e.Pos, "a resumption goes on under this handler"))
			in.keepOperands(e)
		}
		switch in.habit(clause) {
		case aborts:
		case returns:
			in.graph.When(in.arrow(clause), effect.captures, func() { capture("it may be captured itself before it resumes") })
		default:
			capture("it does more than resume in tail position")
			in.tail(e, k)
		}
	}
}

// repeating returns the effects by which a continuation may be resumed twice.
func (in *inference) repeating() effect {
	repeats := takes
	for _, e := range in.handles {
		for op, clause := range e.Clauses() {
			if in.captured[clause] != "" && (in.habit(clause) == keeps || in.graph.Value(in.arrow(clause)).captures()) {
				repeats = repeats.union(in.operation(op).captured())
			}
		}
	}
	return repeats
}
