package tailcall

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// absorb moves each loop of a group into its wrapper: a function of the group that
// does nothing but call it, and is alone in that. trmc leaves such pairs. The
// loop's extra parameters then take no room in the frames of the wrapper's callers.
func (l *looper) absorb(defs []ir.Fun) []ir.Fun {
	loops := map[*ir.Var]*ir.Lambda{}
	for _, d := range defs {
		if f := l.looping[d.Var]; l.isOuter(d) && len(f.cycle.outer) == 1 && f.uses == f.jumps+1 && d.Lambda.Traits == nil {
			loops[d.Var] = d.Lambda
		}
	}
	absorbed := map[*ir.Var]bool{}
	for i, d := range defs {
		call, ok := d.Lambda.Body.(*ir.Call)
		if !ok {
			continue
		}
		if id, ok := call.Fn.(*ir.Ident); ok && loops[id.Var] != nil && loops[id.Var].Conv == d.Lambda.Conv {
			wrapper := *d.Lambda
			wrapper.Body = inline(loops[id.Var], call.Args)
			defs[i].Lambda, absorbed[id.Var] = &wrapper, true
		}
	}
	return slices.DeleteFunc(defs, func(d ir.Fun) bool { return absorbed[d.Var] })
}

// inline returns the body of fn with its parameters bound to args.
func inline(fn *ir.Lambda, args []ir.Expr) ir.Expr {
	var bindings []ir.Binding
	rename := ir.Subst{Vars: map[*ir.Var]ir.Expr{}}
	for i, param := range fn.Params {
		if id, ok := args[i].(*ir.Ident); ok {
			rename.Vars[param] = id
		} else {
			bindings = append(bindings, ir.Bind(param, args[i]))
		}
	}
	return rename.Apply(ir.Let(bindings, fn.Body))
}
