package checks

import (
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/flow"
)

// Warnings returns a diagnostic for each check in p that may be reached and must then
// fail. The pass makes remarks of these; a front end may want to show them always.
func Warnings(p *ir.Program, info *flow.Info) (warnings []passes.Diagnostic) {
	// A dyn.to that takes what a dyn.fits left over is the rest of the same check.
	fitted := map[*ir.Var]int{}
	var visit func(ir.Expr) bool
	visit = func(e ir.Expr) bool {
		switch e := e.(type) {
		case *ir.Match:
			if v := mayFit(e.X, info); v != nil {
				fitted[v]++
				for child := range ir.Children(e) {
					ir.Inspect(child, visit)
				}
				fitted[v]--
				return false
			}
		case *ir.Op:
			if e.Prim != ir.DynTo || fitted[term.Var(e.Args[0])] > 0 || !info.Reached(e.Args[1]) {
				break
			}
			if ks := kindsOf(info.Expr(e.Args[0])); len(ks) > 0 && ks.never(e.TypeArgs[0]) {
				warnings = append(warnings, passes.Diagnostic{Pos: e.Pos, Category: "checks", Message: failure(e, ks)})
			}
		}
		return true
	}
	ir.Inspect(p.Body(), visit)
	return warnings
}

func failure(check *ir.Op, ks kinds) string {
	if message, ok := check.Args[1].(*ir.Lit); ok {
		return "this check fails whenever it is reached: " + message.Value.Text()
	}
	return "this check for " + check.TypeArgs[0].String() + " fails whenever it is reached: the value is " + ks.String()
}

// mayFit returns the variable that e tests, if e is a dyn.fits that may succeed.
func mayFit(e ir.Expr, info *flow.Info) *ir.Var {
	if op, ok := e.(*ir.Op); ok && op.Prim == ir.DynFits && !kindsOf(info.Expr(op.Args[0])).never(op.TypeArgs[0]) {
		return term.Var(op.Args[0])
	}
	return nil
}
