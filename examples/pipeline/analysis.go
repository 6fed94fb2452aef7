package main

import (
	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// noticeable finds the functions of a monomorphic program whose calls can be
// noticed: those that may write, print, raise or fail to return.
var noticeable = &passes.Analysis[*info]{Name: "noticeable", Run: analyse}

// An info has one bool on each arrow in the program's types.
type info struct {
	flow  *effects.Flow
	graph *effects.Graph[bool]
}

func analyse(u *passes.Unit) (*info, error) {
	in := &info{
		flow: effects.Trace(u.Program, new(effects.Store), effects.TraceOptions{}),
		graph: effects.NewGraph(effects.Lattice[bool]{
			Join:   func(a, b bool) bool { return a || b },
			Covers: func(a, b bool) bool { return a || !b },
			Cycle:  func(bool) bool { return true }, // recursion may not end
		}),
	}
	for _, e := range in.flow.Edges {
		in.graph.Flow(e.From, e.To, effects.Reason{Pos: e.Pos})
	}
	ir.Inspect(u.Program.Body(), func(e ir.Expr) bool {
		if fn, ok := e.(*ir.Lambda); ok {
			in.constrain(in.flow.Lambda(fn), fn.Body, map[*ir.Label]bool{})
		}
		return true
	})
	in.graph.Solve()
	return in, nil
}

// constrain makes arrow cover what evaluating e does. The labels in entered are
// those of the joins in whose points e stands.
func (in *info) constrain(arrow effects.Var, e ir.Expr, entered map[*ir.Label]bool) {
	notice := func(why string) { in.graph.AtLeast(arrow, true, effects.Reason{Pos: e.Source().Pos, Text: why}) }
	switch e := e.(type) {
	case *ir.Lambda:
		return // making a function does nothing
	case *ir.Call:
		// A cycle counts for Lattice.Cycle only if it has a Transfer on it.
		same := func(b bool) bool { return b }
		in.graph.Transfer(in.flow.Callee(e), arrow, same, effects.Reason{Pos: e.Pos, Text: "a call may not return"})
	case *ir.Op:
		if !e.Prim.Droppable() {
			notice(e.Prim.Name + " may write or raise")
		}
	case *ir.Raise:
		notice("an exception is raised")
	case *ir.Extend:
		notice("a hole is filled")
	case *ir.Jump:
		if entered[e.Label] {
			notice("a loop may not end")
		}
	case *ir.Join:
		in.constrain(arrow, e.Body, entered)
		for _, p := range e.Points {
			entered[p.Label] = true
		}
		for _, p := range e.Points {
			in.constrain(arrow, p.Body, entered)
		}
		return
	}
	for child := range ir.Children(e) {
		in.constrain(arrow, child, entered)
	}
}

// why returns what makes call noticeable, if it is.
func (in *info) why(call *ir.Call) (cause effects.Reason, noticed bool) {
	callee := in.flow.Callee(call)
	for _, c := range in.graph.Why(callee, func(b bool) bool { return b }) {
		if cause.Text == "" {
			cause = c.Reason
		}
	}
	return cause, in.graph.Value(callee)
}
