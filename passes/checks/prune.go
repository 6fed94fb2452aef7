package checks

import (
	"cmp"
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/flow"
)

// A pruner removes the checks, tests and arms whose outcome is known.
type pruner struct {
	unit     *passes.Unit
	info     *flow.Info
	original map[ir.Expr]ir.Expr // of each new node that stands for an old one
}

// values returns what an expression of the pruned program may give.
func (p *pruner) values(e ir.Expr) flow.Set { return p.info.Expr(cmp.Or(p.original[e], e)) }

func (p *pruner) expr(old ir.Expr) ir.Expr {
	e := ir.MapChildren(old, p.expr)
	switch e2 := e.(type) {
	case *ir.Op:
		if e2.Prim.IsCheck() || e2.Prim == ir.DynIs {
			e = p.test(e2)
		}
	case *ir.Match:
		e = p.match(old.(*ir.Match), e2)
	}
	if e != old {
		p.original[e] = old
	}
	return e
}

func (p *pruner) test(e *ir.Op) ir.Expr {
	d, kind := e.Args[0], e.TypeArgs[0]
	ks := kindsOf(p.values(d))
	switch {
	case e.Prim == ir.DynTo && ks.always(kind):
		return p.unchecked(e)
	case e.Prim != ir.DynTo && (ks.always(kind) || ks.never(kind)):
		return after(e.Origin, d, ir.At(e.Origin, ir.BoolLit(ks.always(kind))))
	case e.Prim.IsCheck() && !ks.never(kind):
		p.unit.Remarkf(e.Pos, "the check for %v stays: the value may be %v", kind, ks)
	}
	return e
}

// unchecked returns dyn.as for dyn.to, and still evaluates the operands in order.
func (p *pruner) unchecked(e *ir.Op) ir.Expr {
	d, message := e.Args[0], e.Args[1]
	open := ir.At(e.Origin, ir.DynAs.At(e.TypeArgs[0], d))
	if ir.IsValue(message) {
		return open
	}
	v := &ir.Var{Origin: e.Origin, Name: "content", Type: e.TypeArgs[0]}
	return &ir.Block{Origin: e.Origin, Bindings: []ir.Binding{ir.Bind(v, open), ir.Do(message)}, Body: ir.At(e.Origin, ir.Use(v))}
}

// after returns a new node that evaluates first for its effects, and gives result.
func after(o ir.Origin, first, result ir.Expr) ir.Expr {
	if ir.IsValue(first) {
		return &ir.Block{Origin: o, Body: result}
	}
	return &ir.Block{Origin: o, Bindings: []ir.Binding{ir.Do(first)}, Body: result}
}

// match drops from e the arms that old, its original, never takes.
func (p *pruner) match(old, e *ir.Match) ir.Expr {
	m := &ir.Match{Origin: e.Origin, X: e.X}
	for i, arm := range e.Arms {
		if p.info.Takes(old, i) {
			m.Arms = append(m.Arms, arm)
		}
	}
	if p.info.Takes(old, len(e.Arms)) {
		m.Default = e.Default
	}
	if len(m.Arms) == len(e.Arms) && m.Default == e.Default || len(m.Arms) == 0 && m.Default == nil {
		return e // all of it is needed, or it is never reached
	}
	// The arms must still cover the type, so one that binds nothing becomes the default.
	if i := slices.IndexFunc(m.Arms, func(arm ir.Arm) bool { return len(arm.Vars) == 0 }); m.Default == nil && i >= 0 {
		m.Default = m.Arms[i].Body
		m.Arms = slices.Delete(m.Arms, i, i+1)
	} else if m.Default == nil && len(m.Arms) < len(m.Arms[0].Con.Decl.Cons) {
		m.Default = term.Unreachable(e.Source(), ir.TypeOf(e))
	}
	if len(m.Arms) == 0 {
		return after(e.Origin, e.X, m.Default)
	}
	return m
}
