package contalloc

import (
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/internal/reconv"
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// Go is the paper's language SL: every arrow in the type of an import or export
// is on the stack, and what is passed to Go has an effect t ≤ S.

// A crossing is an arrow in the type of an import or export.
type crossing struct {
	op    *ir.Op
	arrow effects.Var
	toGo  bool
	held  bool // in data or a mutable value, where no wrapper can be put around it
}

// cross finds the crossings of op. Go may keep any function that it is given.
func (a *annotation) cross(op *ir.Op) {
	new(reconv.Crossings).Walk(a.flow, op, func(c reconv.Crossing) {
		if ir.KindOf(c.Type) != ir.FuncKind {
			return
		}
		a.crossings = append(a.crossings, crossing{op, c.Vars[0], c.ToGo, c.Held})
		if c.ToGo {
			a.keep(c.Type, c.Vars, op.Pos, "passed to Go")
		}
	})
}

// checkCrossings reports each function for Go that does not handle all its own
// effects. Go may call it at any time, and on any goroutine.
func (a *annotation) checkCrossings() (faults ir.Errors) {
	for _, c := range a.crossings {
		if !c.toGo || !a.graph.Value(c.arrow).reachesOut() {
			continue
		}
		fault, holds := "may perform an operation whose handler would be across Go's frames", effect.reachesOut
		if a.graph.Value(c.arrow).captures() {
			fault, holds = "may capture a continuation, and Go's frames cannot be in one", effect.captures
		}
		steps := a.graph.Why(c.arrow, holds)
		faults = append(faults, a.program.Errorf(steps[len(steps)-1].Pos,
			"this function goes to Go by %s %s, but %s:%s", c.op.Prim.Name, c.op.Prim.Go, fault, a.chain(c.arrow, holds)))
	}
	return faults
}

// wrapCrossings is the rule Translate-external for the imports and exports whose
// types would otherwise share a resource with functions on the heap. It returns
// nil if there are none.
func (al *allocation) wrapCrossings() (*ir.Program, error) {
	wrapped := map[*ir.Op]bool{}
	for _, c := range al.crossings {
		if !al.isHeap(c.arrow) {
			continue
		}
		if c.held {
			return nil, al.program.Errorf(c.op.Pos,
				"%s %s shows Go a function inside data, and other functions in that place have their frames on the heap", c.op.Prim.Name, c.op.Prim.Go)
		}
		wrapped[c.op] = true
	}
	if len(wrapped) == 0 {
		return nil, nil
	}
	var walk func(ir.Expr) ir.Expr
	walk = func(e ir.Expr) ir.Expr {
		op, ok := e.(*ir.Op)
		switch e = ir.MapChildren(e, walk); {
		case !ok || !wrapped[op]:
			return e
		case op.Prim.IsExport():
			return ir.MapChildren(e, wrap)
		}
		return wrap(e)
	}
	return al.program.WithBody(walk(al.program.Body())), nil
}

// wrap returns e with a new function around each that it is, holds in a tuple,
// takes or returns. The two can then differ in their resources.
func wrap(e ir.Expr) ir.Expr {
	t, s := ir.TypeOf(e), sequence{origin: e.Source()}
	if !showsFunction(t) {
		return e
	}
	x := ir.At(s.origin, ir.Use(s.val("foreign", e)))
	tuple, ok := t.(*ir.TupleType)
	if !ok {
		return s.in(forward(x, wrap))
	}
	n := &ir.Tuple{Origin: s.origin, Labels: tuple.Labels}
	for i := range tuple.Elems {
		n.Elems = append(n.Elems, wrap(ir.At(s.origin, ir.Elem(x, i))))
	}
	return s.in(n)
}

func showsFunction(t ir.Type) bool {
	return ir.KindOf(t) == ir.FuncKind || ir.KindOf(t) == ir.TupleKind && slices.ContainsFunc(ir.TypeParts(t), showsFunction)
}

// asExport returns the export that b is, or nil.
func asExport(b ir.Binding) *ir.Op {
	if val, ok := b.(*ir.Val); ok {
		if op, ok := val.Value.(*ir.Op); ok && op.Prim.IsExport() {
			return op
		}
	}
	return nil
}

// checkExports reports an export that has ended up under a switch.
func checkExports(p *ir.Program) (err error) {
	var walk func(e ir.Expr, inFunction bool)
	walk = func(e ir.Expr, inFunction bool) {
		if op, ok := e.(*ir.Op); ok && op.Prim.IsExport() && inFunction && err == nil {
			err = p.Errorf(op.Pos, "export %s stands in code that may run more than once: make it a binding of its own", op.Prim.Go)
		}
		for child := range ir.Children(e) {
			walk(child, inFunction || term.Is[*ir.Lambda](e))
		}
	}
	walk(p.Body(), false)
	return err
}
