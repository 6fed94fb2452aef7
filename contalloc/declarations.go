package contalloc

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// declareOnce gives each operation one variable at the top level, and names it by
// that everywhere. It then stays known whatever becomes of local variables.
func (c *catalogue) declareOnce(p *ir.Program) *ir.Program {
	homes, inPlace := map[*operation]*ir.Var{}, map[ir.Binding]bool{}
	for _, b := range p.Bindings {
		val, ok := b.(*ir.Val)
		if !ok || val.Var == nil || !isDeclaration(val.Value) {
			continue
		}
		if o := c.operation(val.Value); len(o.decls) == 1 {
			homes[o], inPlace[b] = val.Var, true
		}
	}
	var top sequence
	for _, o := range c.operations {
		if decl := *o.decls[0]; homes[o] == nil {
			top.origin, decl.Args = decl.Origin, []ir.Expr{c.resolve(decl.Args[0])}
			homes[o] = top.val("op_"+o.name, &decl)
		}
	}
	rename := func(e ir.Expr) ir.Expr {
		if o := c.operation(e); o != nil {
			return ir.At(e.Source(), ir.Use(homes[o]))
		}
		return e
	}
	for _, b := range p.Bindings {
		if !inPlace[b] {
			b = ir.MapBinding(b, func(e ir.Expr) ir.Expr { return ir.Rewrite(e, rename) })
		}
		top.bindings = append(top.bindings, b)
	}
	return p.WithBindings(top.bindings)
}

// checkNamesakes reports each clause that an operation of the same name and another
// type may reach. If there is none, it makes no difference that they are taken for two.
func (a *annotation) checkNamesakes() (faults ir.Errors) {
	for _, e := range a.handles {
		body := a.arrow(e.Args[0])
		for op, clause := range e.Clauses() {
			o := a.operation(op)
			namesakes := a.named[o.name]
			i := slices.IndexFunc(namesakes, func(other *operation) bool { return other != o && a.graph.Value(body).covers(other.performed()) })
			if i >= 0 {
				performs := func(e effect) bool { return e.covers(namesakes[i].performed()) }
				faults = append(faults, a.program.Errorf(clause.Source().Pos,
					"this clause is for %s as an %s, but may get it as an %s; give the two different names:%s",
					o.name, ir.TypeOf(op), ir.TypeOf(namesakes[i].decls[0]), a.chain(body, performs)))
			}
		}
	}
	return faults
}
