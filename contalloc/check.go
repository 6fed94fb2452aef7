package contalloc

import (
	"go/token"
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// Check reports, as [ir.Errors], where a monomorphic program breaks the rules of
// resources: those of the paper's Figure 3, and those for handlers and escapes in
// docs/contalloc.md. It reads every decision from the program and makes none, so
// it checks [Pass] as it checks annotations from elsewhere.
func Check(p *ir.Program) error {
	if err := ir.Check(p); err != nil {
		return err
	}
	if !passes.Monomorphic.Holds(p) {
		return ir.Errors{p.Errorf(token.NoPos, "resources can be checked only in a program that is %s", passes.Monomorphic.Name)}
	}
	_, err := derive(p)
	return err
}

// A derivation is a typing of a program in RL. The text has the resources and not
// the effects, so it uses the least that the resources allow.
type derivation struct {
	*annotation
	tries   map[*ir.Try]effects.Var // the effect of each body
	lowered *retyper
	onStack []*ir.Lambda
	escapes []*ir.Op
	faults  ir.Errors
}

// A context is the left side of a judgement, with the variable for its effect.
type context struct {
	resource resource
	effect   effects.Var
}

func derive(p *ir.Program) (*derivation, error) {
	a, err := annotate(p)
	if err != nil {
		return nil, err
	}
	d := &derivation{annotation: a, lowered: newRetyper(p), tries: map[*ir.Try]effects.Var{}}
	topLevel := a.store.Fresh(len(p.Bindings), 0)
	for i, b := range p.Bindings {
		ir.MapBinding(b, func(e ir.Expr) ir.Expr { d.term(e, context{stack, topLevel[i]}); return e })
	}
	if len(d.faults) == 0 {
		d.graph.Solve()
		d.faults = append(d.checkCrossings(), d.checkNamesakes()...)
		d.checkEffects()
		d.checkTopLevel(topLevel)
	}
	if len(d.faults) > 0 {
		return nil, d.faults
	}
	return d, nil
}

func (d *derivation) errorf(pos token.Pos, format string, args ...any) {
	d.faults = append(d.faults, d.program.Errorf(pos, format, args...))
}

func (d *derivation) term(e ir.Expr, in context) {
	pos := e.Source().Pos
	if need := d.needs(e); need != neither && need != in.resource {
		what := "call"
		if op, ok := e.(*ir.Op); ok {
			what = op.Prim.Name
		}
		d.errorf(pos, "this %s needs the %v, but stands on the %v: put it in use.%[2]v", what, need, in.resource)
	}
	switch e := e.(type) {
	case *ir.Lambda: // Val-abs
		if in = (context{resourceIf(e.Conv.Heap), d.flow.Lambda(e)}); !e.Conv.Heap {
			d.onStack = append(d.onStack, e)
		}
	case *ir.Call: // Exp-app
		d.graph.Flow(d.flow.Callee(e), in.effect, because(pos, "a function is called"))
	case *ir.Op:
		if (e.Prim.IsImport() || e.Prim.IsExport()) && d.lowered.mentionsHeap(e.TypeArgs[0]) {
			d.errorf(pos, "%s %s shows Go a function on the heap", e.Prim.Name, e.Prim.Go)
		}
		if slices.ContainsFunc(calledOperands(e), func(i int) bool { return !term.Is[*ir.Lambda](e.Args[i]) }) {
			d.errorf(pos, "the functions of %s must be written out", e.Prim.Name)
		} else if e.Prim.IsControl() {
			d.operator(e, in)
		}
	case *ir.Try:
		if _, ok := d.tries[e]; !ok {
			d.tries[e] = d.fresh()
		}
		d.graph.Flow(d.tries[e], in.effect, effects.Reason{})
		d.term(e.Body, context{in.resource, d.tries[e]})
		d.term(e.Handler, in)
		return
	case *ir.LetRegion:
		if in.resource == heap {
			d.errorf(pos, "a letregion cannot stand on the heap, where its body may be resumed after it has ended")
		}
	}
	for child := range ir.Children(e) {
		d.term(child, in)
	}
}

func (d *derivation) operator(e *ir.Op, in context) {
	at := effects.Reason{Pos: e.Pos}
	switch e.Prim {
	case ir.NewOperation:
	case ir.UseHeap, ir.UseStack: // Exp-use
		if to := resourceIf(e.Prim == ir.UseHeap); to != resourceIf(onHeap(e.Args[0])) || to == in.resource {
			d.errorf(e.Pos, "%s needs a function on the %v, and must not stand there itself", e.Prim.Name, to)
		}
		d.graph.Flow(d.arrow(e.Args[0]), in.effect, at)
	case ir.Callcc: // Exp-callcc
		fn := e.Args[0].(*ir.Lambda)
		d.graph.Flow(d.arrow(fn), in.effect, at)
		if !fn.Conv.Heap {
			d.escapes = append(d.escapes, e)
			d.graph.AtLeast(d.parameter(fn, 0), unwinds, at)
			break
		}
		if !onHeap(ir.Use(fn.Params[0])) { // Typ-cont
			d.errorf(e.Pos, "a continuation that is taken on the heap must be marked @heap")
		}
		d.graph.AtLeast(in.effect, takes, because(e.Pos, "callcc captures its continuation"))
		d.graph.AtLeast(d.parameter(fn, 0), reinstate, because(e.Pos, "callcc captures its continuation"))
	case ir.Throw: // Exp-throw
		d.graph.Flow(d.arrow(e.Args[0]), in.effect, because(e.Pos, "a continuation is thrown to"))
	case ir.Perform:
		o := d.operation(e.Args[0])
		d.graph.AtLeast(in.effect, unwinds.union(o.performed()), because(e.Pos, "%s is performed", o.name))
		if o.captures {
			d.graph.AtLeast(in.effect, o.captured(), because(e.Pos, "%s is performed", o.name))
		}
	default:
		d.handler(e, in)
	}
}

// handler is the rule
//
//	body : μ    finish : μ₀    clauseᵢ : μᵢ if its resumption has μ'
//	─────────────────────────────────────────────────────────────────
//	handle : μ' = (μ − operations) ∨ μ₀ ∨ μ₁ ∨ ...
func (d *derivation) handler(e *ir.Op, in context) {
	whole, discharged, at := d.fresh(), d.handled(e), effects.Reason{Pos: e.Pos}
	d.graph.Flow(whole, in.effect, at)
	d.graph.Transfer(d.arrow(e.Args[0]), whole, func(body effect) effect { return body.minus(discharged) }, at)
	d.graph.Flow(d.arrow(e.Args[1]), whole, at)
	own := resourceIf(onHeap(e.Args[0]))
	if resourceIf(onHeap(e.Args[1])) != own {
		d.errorf(e.Args[1].Source().Pos, "this function must be on the %v, as the body of its handler is", own)
	}
	for _, clause := range e.Clauses() {
		d.graph.Flow(d.arrow(clause), whole, at)
		pos, want := clause.Source().Pos, own
		switch habit := d.habit(clause); {
		case resumesOnHeap(clause):
			d.graph.Flow(whole, d.parameter(clause, 1), at)
			if d.keepOperands(e); own != heap {
				d.errorf(pos, "this clause has a resumption on the heap, but the body of its handler is on the stack")
			}
		case habit == returns:
			want = stack
		case habit != aborts:
			d.errorf(pos, "this clause does more than resume in tail position, so its resumption must be marked @heap")
		}
		if resourceIf(onHeap(clause)) != want {
			d.errorf(pos, "this clause must be on the %v", want)
		}
	}
}

// checkEffects is the premise μ ≤ S of every function on the stack.
func (d *derivation) checkEffects() {
	for _, fn := range d.onStack {
		if arrow := d.flow.Lambda(fn); d.graph.Value(arrow).captures() {
			d.errorf(fn.Pos, "this function is on the stack, but may capture:%s", d.explain(arrow))
		}
	}
	for _, e := range d.escapes {
		if leak := d.leak(d.parameter(e.Args[0], 0)); d.graph.Value(leak).isMarked() {
			d.errorf(e.Pos, "this callcc is on the stack, but its continuation may outlive it:%s", d.chain(leak, effect.isMarked))
		}
	}
}

// checkTopLevel allows any effect under a switch that is a whole binding, since
// no frame is lost there, so long as no binding is entered from a later one.
func (d *derivation) checkTopLevel(scopes []effects.Var) {
	for i, b := range d.program.Bindings {
		if e := d.graph.Value(scopes[i]); e.covers(takes) || e.covers(reinstate) {
			if op, ok := b.(*ir.Val).Value.(*ir.Op); !ok || op.Prim != ir.UseHeap {
				d.errorf(b.Source().Pos, "this binding may take or replace its continuation, so all of it must be in use.heap")
			}
		}
	}
	if first, last := reentered(scopes, d.graph); first < last {
		d.errorf(d.program.Bindings[last].Source().Pos, "this binding may throw to a continuation that an earlier one takes: make them one binding")
	}
}

// explain says, a step on each line, why the functions of an arrow may capture.
func (a *annotation) explain(arrow effects.Var) string { return a.chain(arrow, effect.captures) }

func (a *annotation) chain(v effects.Var, holds func(effect) bool) (text string) {
	for _, step := range slices.Backward(a.graph.Why(v, holds)) {
		if step.Text != "" {
			text += "\n\t" + a.program.Errorf(step.Pos, "%s", step.Text).Error()
		}
	}
	return text
}
