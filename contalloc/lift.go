package contalloc

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// maxLifted is the most free variables that become parameters.
const maxLifted = 6

// A lifter moves the local functions on the heap that are only called by name to the
// top level, and passes them their free variables. They then need no cell, and nor does
// a frame that has to reach one. Join points and loops give most of them.
type lifter struct {
	hoister
	mark   *ir.Traits
	values map[*ir.Var]int
	calls  map[*ir.Var]*ir.Call // for each lifted function, a call with its first arguments
}

func liftFunctions(program []ir.Binding, mark *ir.Traits) []ir.Binding {
	l := &lifter{hoister: newHoister(term.BoundBy(program...)), mark: mark, values: usesAsValues(term.Block(program...)), calls: map[*ir.Var]*ir.Call{}}
	return l.rewrite(program, l.expr)
}

func (l *lifter) expr(e ir.Expr) ir.Expr {
	switch e := e.(type) {
	case *ir.Call:
		if first := l.calls[term.Var(e.Fn)]; first != nil {
			n := *e
			n.Fn, n.Args = first.Fn, slices.Concat(first.Args, mapped(e.Args, l.expr))
			return &n
		}
	case *ir.Block:
		s := sequence{origin: e.Origin}
		for _, b := range e.Bindings {
			if defs := ir.Functions(b); len(defs) != 1 || !l.lift(defs[0]) {
				s.bindings = append(s.bindings, ir.MapBinding(b, l.expr))
			}
		}
		return s.in(l.expr(e.Body))
	}
	return ir.MapChildren(e, l.expr)
}

func (l *lifter) lift(d ir.Fun) bool {
	if d.Lambda.Traits != l.mark || l.values[d.Var] > 0 {
		return false
	}
	var free []*ir.Var
	for _, v := range ir.FreeVars(d.Lambda) {
		needed := []*ir.Var{v}
		if first := l.calls[v]; first != nil {
			needed = mapped(first.Args, term.Var)
		}
		for _, v := range needed {
			if v != d.Var && !l.global[v] && !slices.Contains(free, v) {
				free = append(free, v)
			}
		}
		if len(free) > maxLifted {
			return false
		}
	}
	// To pass a context on would be to use it.
	if slices.ContainsFunc(free, func(v *ir.Var) bool { return ir.HoldsContext(v.Type) }) {
		return false
	}
	f, t := d.Var.Fresh(), d.Var.Type.(*ir.FuncType)
	f.Type = ir.FuncOf(slices.Concat(ir.TypesOf(free), t.Params), t.Result)
	l.global[f], l.calls[d.Var] = true, withOrigins(ir.Apply(ir.Use(f), ir.Uses(free)...), d.Lambda.Origin).(*ir.Call)
	fn := *d.Lambda
	fn.Params, fn.Body = slices.Concat(free, fn.Params), l.expr(fn.Body)
	l.hoist(ir.Fun{Var: f, Lambda: ir.Subst{}.Apply(&fn).(*ir.Lambda)})
	return true
}
