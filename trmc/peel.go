package trmc

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// maxPeeled is the size in nodes up to which a first round is peeled off.
const maxPeeled = 300

// worthPeeling reports whether worker, the whole of its cycle, still calls itself
// in the empty context. Such calls are many and most of them short, as in a map
// over a tree, so what it costs to pass and test that context shows.
func (t *translator) worthPeeling(f *function, worker *ir.Lambda) (worth bool) {
	if len(t.functions) > 1 || f.unrolled || !t.regular || t.instance.General || len(t.helpers) > 0 ||
		!smallerThan(worker, min(maxPeeled, t.r.UnrollSize)) {
		return false
	}
	inspectOwn(worker.Body, func(e ir.Expr) { worth = worth || t.callee(e) != nil })
	return worth
}

// peel returns f as one function: a copy of its worker for the first round, whose
// context is known to be empty, and a loop for the others.
func (t *translator) peel(f *function, worker *ir.Lambda) *ir.Lambda {
	label, loop := &ir.Label{Name: f.worker.Name, Type: f.result}, *worker
	loop.Body = ir.MapTails(worker.Body, func(e ir.Expr) ir.Expr {
		if call, ok := e.(*ir.Call); ok && term.Var(call.Fn) == f.worker {
			return &ir.Jump{Origin: call.Origin, Label: label, Args: call.Args}
		}
		return e
	})
	first, n := ir.Subst{}.Apply(&loop).(*ir.Lambda), len(f.Lambda.Params)
	var empty []ir.Binding
	for i, part := range t.contexts.Empty(f.result) {
		empty = append(empty, ir.Bind(first.Params[n+i], part))
	}
	body := &ir.Join{
		Origin: worker.Origin,
		Points: []ir.Point{{Label: label, Params: loop.Params, Body: loop.Body}},
		Body:   let(worker.Origin, empty, first.Body),
	}
	return f.withBody(slices.Clip(first.Params[:n]), body)
}
