package closure

import "github.com/tilia-ir/tilia/ir"

// Check reports, as [ir.Errors], where p is not well-typed closed code, which is what
// the paper's strategies give: every function is at the top level, so has no free
// variable but the top level's, and the code of every [ir.Closure] names one of them.
// A backend without closures of its own can ask this of its input.
func Check(p *ir.Program) error {
	if err := ir.Check(p); err != nil {
		return err
	}
	names, code := map[*ir.Var]bool{}, map[*ir.Lambda]bool{}
	for _, b := range p.Bindings {
		for _, d := range ir.Functions(b) {
			names[d.Var], code[d.Lambda] = true, true
		}
	}
	var faults ir.Errors
	ir.Inspect(p.Body(), func(e ir.Expr) bool {
		switch e := e.(type) {
		case *ir.Lambda:
			if !code[e] {
				faults = append(faults, p.Errorf(e.Pos, "this function is not at the top level"))
			}
		case *ir.Op:
			if !e.Prim.IsClosure() {
				break
			}
			if id, ok := e.Args[0].(*ir.Ident); !ok || !names[id.Var] {
				faults = append(faults, p.Errorf(e.Pos, "the code of %s is not the name of a top-level function", e.Prim.Name))
			}
		}
		return true
	})
	if faults != nil {
		return faults
	}
	return nil
}
