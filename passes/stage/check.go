package stage

import (
	"fmt"

	"github.com/tilia-ir/tilia/ir"
)

// A checker enforces the modal rules of the explicit language. The stage of a node
// is the number of boxes around it.
//
//	Δ; · ⊢ e : A               Δ; Γ ⊢ e1 : □A    Δ, u : A; Γ ⊢ e2 : B
//	-----------------          ---------------------------------------
//	Δ; Γ ⊢ box e : □A          Δ; Γ ⊢ let box u = e1 in e2 : B
//
// The variables of the top level are in Δ too, as the paper's closed terms are.
type checker struct {
	prog   *ir.Program
	stage  int
	local  map[*ir.Var]int // the stage of each variable of some Γ
	faults ir.Errors

	lifted    []instance                 // the types that must be observable
	instances map[*ir.TypeVar][]instance // of each type parameter
}

func checkStages(p *ir.Program) error {
	c := &checker{prog: p, local: map[*ir.Var]int{}, instances: map[*ir.TypeVar][]instance{}}
	for e := range ir.Children(p.Body()) {
		ir.Inspect(e, c.visit)
	}
	if c.checkLifts(); len(c.faults) > 0 {
		return c.faults
	}
	return nil
}

func (c *checker) errorf(at ir.Expr, format string, args ...any) {
	c.faults = append(c.faults, c.prog.Errorf(at.Source().Pos, format, args...))
}

func (c *checker) visit(e ir.Expr) bool {
	for v := range ir.Binders(e) {
		c.local[v] = c.stage
	}
	switch e := e.(type) {
	case *ir.Block:
		for _, b := range e.Bindings {
			if ir.Opened(b) != nil {
				delete(c.local, b.(*ir.Val).Var)
			}
		}
	case *ir.Ident:
		for i, a := range e.Var.TypeParams {
			c.instances[a] = append(c.instances[a], instance{e, e.TypeArgs[i]})
		}
		if home, ok := c.local[e.Var]; ok && home != c.stage {
			c.errorf(e, "%s belongs to stage %d and cannot be used in stage %d; %s", e.Var.Name, home, c.stage, remedy(e, c.stage-home))
		}
	case *ir.Op:
		return c.op(e)
	}
	return true
}

func (c *checker) op(e *ir.Op) bool {
	switch {
	case ir.Quoted(e) != nil:
		c.stage++
		ir.Inspect(ir.Quoted(e), c.visit)
		c.stage--
		return false
	case e.Prim == ir.Box:
		c.errorf(e, "the code of a box must be written out, as in box(f()), so that its stages can be checked")
	case e.Prim == ir.BoxLift:
		c.lifted = append(c.lifted, instance{e, e.TypeArgs[0]})
	}
	return true
}

// remedy says how the variable in e can reach a stage that is so much later.
func remedy(e *ir.Ident, later int) string {
	code, t := e.Var.Name, ir.TypeOf(e)
	if part, _ := unobservable(t); part != nil {
		return "pass it to the code as an argument, or define it at the top level"
	}
	if ir.KindOf(t) != ir.BoxKind {
		code = "box.lift(" + code + ")"
	}
	for range later {
		code = "pop(" + code + ")"
	}
	if ir.KindOf(t) == ir.BoxKind {
		return fmt.Sprintf("to splice it, write unbox(%s)", code)
	}
	return fmt.Sprintf("to copy its value, write unbox(%s)", code)
}
