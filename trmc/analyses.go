package trmc

import (
	"cmp"
	"slices"

	"github.com/tilia-ir/tilia/contalloc"
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/tailcall"
)

// This file asks the analyses, each only once it is needed. They know the nodes
// of the pass's input, and not what inner functions have made of them since.

func (r *rewriter) original(e ir.Expr) ir.Expr { return cmp.Or(r.source[e], e) }

// linear reports whether control returns at most once to each point of l.
func (r *rewriter) linear(l *ir.Lambda) bool {
	info, err := contalloc.Analysis.Of(r.unit)
	r.failure = cmp.Or(r.failure, err)
	return err == nil && info.Linear(r.original(l).(*ir.Lambda))
}

// goroutinesShare reports whether two goroutines may reach one continuation: through the
// top-level values of a program with exports, or through a value that Go is given.
func (r *rewriter) goroutinesShare() bool {
	if r.shared == nil {
		p, reach := r.unit.Program, new(term.Reach)
		holds := func(t ir.Type) bool { return reach.Find(mayBeFunction, t) != nil }
		r.shared = new(term.Contains(p.Body(), func(e ir.Expr) bool {
			op, ok := e.(*ir.Op)
			if ok && op.Prim.IsImport() {
				return slices.ContainsFunc(ir.TypeParts(op.TypeArgs[0]), holds)
			}
			return ok && (op.Prim.IsExport() || slices.ContainsFunc(op.TypeArgs, func(t ir.Type) bool { return slices.Contains(p.Prims, op.Prim) && holds(t) }))
		}))
	}
	return *r.shared
}

// mayBeFunction finds the types whose values may be or hide a function.
func mayBeFunction(t ir.Type) term.Verdict {
	switch ir.KindOf(t) {
	case ir.FuncKind, ir.ExnKind, ir.VarKind:
		return term.Found
	}
	return term.Enter
}

// unbounded reports whether call may lie on a cycle of tail calls. With control
// operators any may: the analysis does not see where a resumption leads.
func (r *rewriter) unbounded(call *ir.Call) bool {
	if r.hasControl {
		return true
	}
	if r.monomorphic == nil {
		r.monomorphic = new(passes.Monomorphic.Holds(r.unit.Program))
	}
	if !*r.monomorphic {
		return true
	}
	info, err := tailcall.Analysis.Of(r.unit)
	r.failure = cmp.Or(r.failure, err)
	return err != nil || info.Unbounded(r.original(call).(*ir.Call))
}
