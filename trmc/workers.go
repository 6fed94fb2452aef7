package trmc

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// callWorker turns a call of f into one of its worker.
func (f *function) callWorker(call *ir.Call, k Context) *ir.Call {
	worker := *call.Fn.(*ir.Ident)
	worker.Var = f.worker
	return &ir.Call{Origin: call.Origin, Fn: &worker, Args: slices.Concat(call.Args, k), MustTail: call.MustTail}
}

// enter returns a call of f as one of its worker, in the empty context.
func (t *translator) enter(f *function, call *ir.Call) ir.Expr {
	if t.answer == nil {
		return t.start(f, call, t.contexts.Empty(ir.TypeOf(call)))
	}
	con, hole, value := t.cases[t.types.Of(f.result)], t.NewVar("result", f.result), t.NewVar("result", f.result)
	named, k := t.atoms("k", t.contexts.Empty(t.answer))
	more, k := t.contexts.Extend(k, Frame{hole, construct(t.answer, con, ir.Use(hole))})
	unwrap := ir.Switch(t.start(f, call, k), ir.Case(con, []*ir.Var{value}, ir.Use(value)))
	unwrap.Default = term.Unreachable(ir.Origin{}, f.result)
	return let(call.Origin, append(named, more...), unwrap)
}

// enterAll makes the calls in e of the cycle's functions, other than those kept,
// go straight to the workers.
func (t *translator) enterAll(e ir.Expr, kept map[ir.Expr]bool) ir.Expr {
	if _, isLambda := e.(*ir.Lambda); isLambda {
		return e
	}
	n := ir.MapChildren(e, func(child ir.Expr) ir.Expr { return t.enterAll(child, kept) })
	if f := t.callee(n); f != nil && !kept[e] {
		return t.enter(f, n.(*ir.Call))
	}
	return n
}

// declareWorkers gives each function the variable for its worker. Workers that
// tail-call one another must have one result type, so if the functions do not,
// they return a sum.
func (t *translator) declareWorkers() {
	differs := func(f *function) bool { return !ir.Identical(f.result, t.functions[0].result) }
	if t.instance.General && slices.ContainsFunc(t.functions, differs) {
		t.answer, t.cases = t.NewData("answer"), map[int]*ir.Con{}
		for _, f := range t.functions {
			if n := t.types.Of(f.result); t.cases[n] == nil {
				t.cases[n] = t.AddCon(t.answer, "From_"+f.Var.Name, f.result)
			}
		}
	}
	var shared []ir.Type
	if t.handlers != nil {
		t.declareHandlers(t.resultOf(t.functions[0]))
		shared = append(shared, ir.RefOf(t.handlers.typ))
	}
	for _, f := range t.functions {
		result := t.resultOf(f)
		params := slices.Concat(ir.TypesOf(f.Lambda.Params), t.contexts.Types(result, f.result), shared)
		f.worker = &ir.Var{Origin: f.Var.Origin, Name: f.Var.Name + "_trmc", TypeParams: f.Var.TypeParams, Type: ir.FuncOf(params, result)}
	}
}

func (t *translator) resultOf(f *function) ir.Type {
	if t.answer != nil {
		return t.answer
	}
	return f.result
}

// wrapperAndWorker returns what f becomes.
func (t *translator) wrapperAndWorker(f *function) []ir.Fun {
	at, params := f.Lambda.Origin, slices.Clip(f.Lambda.Params)
	t.result = t.resultOf(f)
	for _, part := range f.worker.Type.(*ir.FuncType).Params[len(params):] {
		params = append(params, t.NewVar("k", part))
	}
	k := params[len(f.Lambda.Params):]
	if t.handlers != nil {
		k, t.handlers.current = k[:len(k)-1], k[len(k)-1]
		t.handlers.current.Name = "handler"
	}
	worker := &ir.Lambda{Origin: at, Params: params, Body: t.expr(f.body, ir.Uses(k))}
	if t.worthPeeling(f, worker) {
		return []ir.Fun{{Var: f.Var, Lambda: t.peel(f, worker)}}
	}
	worker.Body = stamp(at, t.enterAll(worker.Body, nil))
	return []ir.Fun{{Var: f.Var, Lambda: t.wrapper(f)}, {Var: f.worker, Lambda: worker}}
}

func (t *translator) wrapper(f *function) *ir.Lambda {
	if !f.unrolled {
		params := term.Fresh(f.Lambda.Params)
		return f.withBody(params, t.enter(f, ir.Apply(ir.Use(f.Var, term.AsTypes(f.Var.TypeParams)...), ir.Uses(params)...)))
	}
	tails := map[ir.Expr]bool{}
	for _, call := range term.TailCalls(f.Lambda.Body) {
		tails[call] = true
	}
	return ir.Subst{}.Apply(f.withBody(f.Lambda.Params, t.enterAll(f.Lambda.Body, tails))).(*ir.Lambda)
}

// withBody returns a new definition for f, which no longer demands an instance.
func (f *function) withBody(params []*ir.Var, body ir.Expr) *ir.Lambda {
	l := *f.Lambda
	if l.Params, l.Body = params, stamp(l.Origin, body); f.traits.Force != "" {
		rest := f.traits
		rest.Force, l.Traits = "", nil
		if rest.HasLaws() || len(rest.Forbid) > 0 {
			l.Traits = &rest
		}
	}
	return &l
}

// helperFunctions returns the helpers that the instance has defined, which may
// define more.
func (t *translator) helperFunctions() (defs []ir.Fun) {
	for i := 0; i < len(t.helpers); i++ {
		h := t.helpers[i]
		defs = append(defs, ir.Fun{Var: h.v, Lambda: &ir.Lambda{Origin: h.v.Origin, Params: h.params, Body: stamp(h.v.Origin, h.body())}})
	}
	return defs
}
