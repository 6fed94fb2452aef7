package tailcall

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// A looper turns each cycle of known functions into join points.
type looper struct {
	unit    *passes.Unit
	looping map[*ir.Var]*function
	budget  int // the nodes that copies of cycles may still add
	types   ir.TypeIndex
}

func makeLoops(u *passes.Unit, looping map[*ir.Var]*function) *ir.Program {
	if len(looping) == 0 {
		return u.Program
	}
	l := looper{unit: u, looping: looping, budget: minCopyBudget + u.Program.Size()}
	for _, f := range looping {
		f.label = &ir.Label{Name: f.Var.Name, Type: f.Var.Type.(*ir.FuncType).Result}
	}
	// Children come first, so a cycle is copied with its inner loops made.
	body := ir.Rewrite(u.Program.Body(), func(e ir.Expr) ir.Expr {
		if block, ok := e.(*ir.Block); ok {
			return l.block(block)
		}
		return e
	})
	return u.Program.WithBindings(body.(*ir.Block).Bindings)
}

func (l *looper) block(block *ir.Block) *ir.Block {
	n, changed := *block, false
	for i, b := range block.Bindings {
		funs, ok := b.(*ir.Funs)
		if !ok || !slices.ContainsFunc(funs.Defs, l.isOuter) {
			continue
		}
		if !changed {
			n.Bindings, changed = slices.Clone(block.Bindings), true
		}
		n.Bindings[i] = l.group(funs)
	}
	if changed {
		n.Bindings = l.absorb(n.Bindings)
	}
	return &n
}

func (l *looper) isOuter(d ir.Fun) bool {
	f := l.looping[d.Var]
	return f != nil && f.depth == f.cycle.outer[0].depth
}

// group replaces the cycles of a recursive group, each at its first function.
func (l *looper) group(funs *ir.Funs) *ir.Funs {
	for _, d := range funs.Defs {
		if l.isOuter(d) {
			l.looping[d.Var].Lambda = d.Lambda
		}
	}
	var defs []ir.Fun
	for _, d := range funs.Defs {
		if !l.isOuter(d) {
			defs = append(defs, d)
		} else if f := l.looping[d.Var]; f == f.cycle.outer[0] {
			defs = append(defs, l.merge(f.cycle)...)
		}
	}
	return &ir.Funs{Origin: funs.Origin, Defs: defs}
}

// loop returns the cycle c as a Join that has no body yet.
func (l *looper) loop(c *cycle) (join ir.Join) {
	join.Origin = c.outer[0].Lambda.Origin
	for _, f := range c.outer {
		join.Points = append(join.Points, l.point(f, f.Lambda))
	}
	return join
}

func (l *looper) point(f *function, fn *ir.Lambda) ir.Point {
	return ir.Point{Label: f.label, Params: changing(f, fn.Params), Body: l.jumps(f.cycle, fn.Body)}
}

// changing returns those of xs that stand for the loop parameters of f.
func changing[T any](f *function, xs []T) (kept []T) {
	for i, x := range xs {
		if f.changing[i] {
			kept = append(kept, x)
		}
	}
	return kept
}

func (f *function) jump(at ir.Origin, args []ir.Expr) *ir.Jump {
	return &ir.Jump{Origin: at, Label: f.label, Args: changing(f, args)}
}

// jumps rewrites an expression in tail position in a function of c. Calls
// within c become jumps, and the inner functions of c become join points.
func (l *looper) jumps(c *cycle, e ir.Expr) ir.Expr {
	switch e := e.(type) {
	case *ir.Call:
		if id, ok := e.Fn.(*ir.Ident); ok && l.member(c, id.Var) != nil {
			return l.member(c, id.Var).jump(e.Origin, e.Args)
		}
	case *ir.Block:
		return l.contify(c, e)
	case *ir.Match:
		n := *e
		n.Arms, n.Default = slices.Clone(e.Arms), l.jumps(c, e.Default)
		for i, arm := range e.Arms {
			n.Arms[i].Body = l.jumps(c, arm.Body)
		}
		return &n
	case *ir.Join:
		return ir.MapChildren(e, func(child ir.Expr) ir.Expr { return l.jumps(c, child) })
	case *ir.Try:
		n := *e
		n.Handler = l.jumps(c, e.Handler)
		return &n
	}
	return e
}

func (l *looper) member(c *cycle, v *ir.Var) *function {
	if f := l.looping[v]; f != nil && f.cycle == c {
		return f
	}
	return nil
}

// contify moves the functions of c that a block binds into a Join around its
// body. Only that body and they themselves use them.
func (l *looper) contify(c *cycle, block *ir.Block) ir.Expr {
	var (
		bindings []ir.Binding
		points   []ir.Point
	)
	for _, b := range block.Bindings {
		var others []ir.Fun
		defs := ir.Functions(b)
		for _, d := range defs {
			if f := l.member(c, d.Var); f != nil {
				points = append(points, l.point(f, d.Lambda))
			} else {
				others = append(others, d)
			}
		}
		if len(others) == len(defs) {
			bindings = append(bindings, b)
		} else if len(others) > 0 {
			bindings = append(bindings, &ir.Funs{Origin: b.Source(), Defs: others})
		}
	}
	body := l.jumps(c, block.Body)
	if len(points) > 0 {
		body = &ir.Join{Origin: block.Origin, Points: points, Body: body}
	}
	if len(bindings) == 0 {
		return body
	}
	return &ir.Block{Origin: block.Origin, Bindings: bindings, Body: body}
}
