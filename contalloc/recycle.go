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
