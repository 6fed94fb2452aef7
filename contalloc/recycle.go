package contalloc

import (
	"github.com/tilia-ir/tilia/internal/closconv"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// heapFn is [ir.Fn] for a frame, or for a function that was on the heap. It is marked
// by its traits, which every copy of it keeps, until unmark takes them off.
func (rt *runtime) heapFn(params []*ir.Var, body ir.Expr) *ir.Lambda {
	return &ir.Lambda{Params: params, Body: body, Traits: rt.mark}
}

func unmark(p *ir.Program, mark *ir.Traits) (_ *ir.Program, marked map[*ir.Lambda]bool) {
	marked = map[*ir.Lambda]bool{}
	return p.WithBody(ir.Rewrite(p.Body(), func(e ir.Expr) ir.Expr {
		fn, ok := e.(*ir.Lambda)
		if !ok || fn.Traits != mark {
			return e
		}
		plain := *fn
		plain.Traits, marked[&plain] = nil, true
		return &plain
	})), marked
}

// recycle makes cells of the marked functions, and counts the references to those.
func recycle(u *passes.Unit, p *ir.Program, mark *ir.Traits) (*ir.Program, error) {
	p, marked := unmark(p.WithBindings(liftFunctions(p.Bindings, mark)), mark)
	if len(marked) == 0 {
		return p, nil
	}
	p, frames, err := closconv.Cells(u.With(p), marked)
	if err != nil {
		return nil, err
	}
	return countCells(u, p, frames), nil
}

// countCells counts the references to the cells of some types and of their holders,
// unless goroutines may share them.
func countCells(u *passes.Unit, p *ir.Program, types []*ir.TypeDecl) *ir.Program {
	if len(types) == 0 {
		return p
	}
	o := newOwnership(p, types)
	if len(o.counted) == 0 {
		return p
	}
	if op := sharesCells(p, o.counted); op != nil {
		u.Remarkf(op.Pos, "continuations are not recycled: through %s, several goroutines may reach one", op.Prim.Go)
		return p
	}
	return countReferences(p, o)
}

// sharesCells returns an export, or a use of Go that may be given a function or a
// counted cell, or else nil. Counts are not atomic.
func sharesCells(p *ir.Program, counted map[*ir.TypeDecl]bool) (found *ir.Op) {
	seenTypes, seenDecls := map[ir.Type]bool{}, map[*ir.TypeDecl]bool{}
	ir.Inspect(p.Body(), func(e ir.Expr) bool {
		op, ok := e.(*ir.Op)
		if !ok || op.Prim.BuiltIn() || found != nil {
			return found == nil
		}
		work := append([]ir.Type(nil), op.TypeArgs...)
		if op.Prim.IsImport() {
			work = append(work[:0], ir.TypeParts(op.TypeArgs[0])...)
		}
		shares := op.Prim.IsExport()
		for ; len(work) > 0 && !shares; work = work[1:] {
			t, d := work[0], declOf(work[0])
			if seenTypes[t] {
				continue
			}
			shares = ir.KindOf(t) == ir.FuncKind || ir.KindOf(t) == ir.ExnKind || counted[d]
			if seenTypes[t], work = true, append(work, ir.TypeParts(t)...); d != nil && !seenDecls[d] {
				seenDecls[d], work = true, append(work, fieldsOf(d)...)
			}
		}
		if shares {
			found = op
		}
		return true
	})
	return found
}
