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
		p, seen := r.unit.Program, map[ir.Type]bool{}
		holds := func(t ir.Type) bool { return mayHoldFunction(t, seen) }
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

// mayHoldFunction takes the types in seen to hold none, and adds to them.
func mayHoldFunction(t ir.Type, seen map[ir.Type]bool) bool {
	for work := []ir.Type{t}; len(work) > 0; work = work[1:] {
		switch t := work[0]; {
		case seen[t]:
		case ir.KindOf(t) == ir.FuncKind, ir.KindOf(t) == ir.ExnKind, ir.KindOf(t) == ir.VarKind:
			return true
		default:
			if seen[t], work = true, append(work, ir.TypeParts(t)...); ir.KindOf(t) == ir.DataKind {
				work = append(work, term.Fields(t.(*ir.Named).Decl)...)
			}
		}
	}
	return false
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
