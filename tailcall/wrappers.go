package tailcall

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// absorb moves each loop of a block into its wrapper: a function of the block that
// only calls it with more arguments, and is alone in that. trmc leaves such pairs. The
// loop's extra parameters then take no room in the frames of the wrapper's callers.
func (l *looper) absorb(bindings []ir.Binding) (kept []ir.Binding) {
	groups, loops := make([][]ir.Fun, len(bindings)), map[*ir.Var]*ir.Lambda{}
	for i, b := range bindings {
		if funs, ok := b.(*ir.Funs); ok {
			groups[i] = slices.Clone(funs.Defs)
		}
		for _, d := range groups[i] {
			if f := l.looping[d.Var]; l.isOuter(d) && len(f.cycle.outer) == 1 && f.uses == f.jumps+1 && d.Lambda.Traits == nil {
				loops[d.Var] = d.Lambda
			}
		}
	}
	absorbed := map[*ir.Var]bool{}
	for _, defs := range groups {
		for i, d := range defs {
			call, ok := d.Lambda.Body.(*ir.Call)
			if !ok || len(call.Args) <= len(d.Lambda.Params) {
				continue
			}
			if id, ok := call.Fn.(*ir.Ident); ok && loops[id.Var] != nil && loops[id.Var].Conv == d.Lambda.Conv {
				wrapper := *d.Lambda
				wrapper.Body = inline(loops[id.Var], call.Args)
				defs[i].Lambda, absorbed[id.Var] = &wrapper, true
			}
		}
	}
	for i, b := range bindings {
		if groups[i] == nil {
			kept = append(kept, b)
		} else if defs := slices.DeleteFunc(groups[i], func(d ir.Fun) bool { return absorbed[d.Var] }); len(defs) > 0 {
			kept = append(kept, &ir.Funs{Origin: b.Source(), Defs: defs})
		}
	}
	return kept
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
