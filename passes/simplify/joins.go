package simplify

import (
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// An inlinePoint is a join point that replaces the jumps to it.
type inlinePoint struct {
	*ir.Lambda
	copied bool // it is output, and may have several jumps
}

// A narrowedLoop replaces a loop, and keeps only some of its parameters.
type narrowedLoop struct {
	label   *ir.Label
	varying []int
}

// maxCopiedPoint is the size up to which a join point replaces several jumps.
const maxCopiedPoint = 6

func (r *reducer) join(e *ir.Join) ir.Expr {
	e = r.hoistInvariants(e)
	var kept []ir.Point
	for _, p := range e.Points {
		u := r.ofLabel(p.Label)
		free := u.definition == nil || !u.breaker && !u.pinned
		if u.uses == 0 {
			continue
		}
		if free && u.uses == 1 {
			r.points[p.Label] = inlinePoint{Lambda: ir.Fn(p.Params, p.Body)}
			continue
		}
		outer := r.inLoop
		r.inLoop = outer || u.definition != nil && u.breaker
		p.Body, r.inLoop = r.scope(p.Body), outer
		if free && term.Within(p.Body, maxCopiedPoint) {
			r.points[p.Label] = inlinePoint{Lambda: ir.Fn(p.Params, p.Body), copied: true}
			continue
		}
		kept = append(kept, p)
	}
	if len(kept) == 0 {
		return r.expr(e.Body)
	}
	return &ir.Join{Origin: e.Origin, Points: kept, Body: r.scope(e.Body)}
}

func (r *reducer) jump(e *ir.Jump) ir.Expr {
	if loop, ok := r.narrowed[e.Label]; ok {
		return &ir.Jump{Origin: e.Origin, Label: loop.label, Args: r.atoms(pick(e.Args, loop.varying))}
	}
	p, ok := r.points[e.Label]
	if !ok {
		return ir.MapChildren(e, r.atom)
	}
	r.changed = true
	if p.copied {
		p.Lambda = r.copy(p.Lambda, nil)
	}
	r.bindAll(p.Params, e.Args)
	return r.expr(p.Body)
}

// hoistInvariants takes a loop that is entered at once and nowhere else, binds
// the parameters that it never changes, and returns it without them.
func (r *reducer) hoistInvariants(e *ir.Join) *ir.Join {
	loop, u := e.Points[0], r.ofLabel(e.Points[0].Label)
	if len(e.Points) > 1 || u.definition == nil || !u.breaker || u.calls != u.selfCalls+1 {
		return e
	}
	var varying []int
	for i, p := range loop.Params {
		if !r.invariant(u, p) {
			varying = append(varying, i)
		}
	}
	entry, ok := e.Body.(*ir.Jump)
	if !ok || entry.Label != loop.Label || len(varying) == len(loop.Params) {
		return e
	}
	args := r.atoms(entry.Args)
	for i, p := range loop.Params {
		if r.invariant(u, p) {
			r.subst[p] = args[i]
		}
	}
	// With a label of its own, a jump that is reduced again keeps its arguments.
	label := &ir.Label{Name: loop.Label.Name, Type: loop.Label.Type}
	r.changed, r.labels[label], r.narrowed[loop.Label] = true, u, narrowedLoop{label, varying}
	return &ir.Join{
		Origin: e.Origin,
		Points: []ir.Point{{Label: label, Params: pick(loop.Params, varying), Body: loop.Body}},
		Body:   &ir.Jump{Origin: entry.Origin, Label: loop.Label, Args: args},
	}
}
