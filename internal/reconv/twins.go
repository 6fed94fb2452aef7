package reconv

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// twin returns the function of convention conv that calls the known function f.
// All uses share it, so that a use in a loop makes no closure.
func (r *rebuilder) twin(f *ir.Var, conv ir.Conv) *ir.Var {
	if i := slices.IndexFunc(r.twins[f], func(d ir.Fun) bool { return d.Lambda.Conv == conv }); i >= 0 {
		return r.twins[f][i].Var
	}
	at, t := f.Origin, *f.Type.(*ir.FuncType)
	t.Conv = conv
	params := make([]*ir.Var, len(t.Params))
	for i, param := range t.Params {
		params[i] = &ir.Var{Origin: at, Name: "arg", Type: param}
	}
	call := &ir.Call{Origin: at, Fn: &ir.Ident{Origin: at, Var: f}, Args: ir.Uses(params)}
	twin := &ir.Var{Origin: at, Name: f.Name + "_twin", Type: &t}
	r.twins[f] = append(r.twins[f], ir.Fun{Var: twin, Lambda: &ir.Lambda{Origin: at, Params: params, Body: call, Conv: conv}})
	return twin
}

// block rebuilds e, and defines the twins of the functions that it binds.
func (r *rebuilder) block(e *ir.Block) *ir.Block {
	bindings := make([]ir.Binding, len(e.Bindings))
	recursive := make([]bool, len(e.Bindings)) // it uses one of its own twins
	for i, b := range e.Bindings {
		bindings[i] = ir.MapBinding(r.Binding(b), r.expr)
		recursive[i] = len(r.twinsOf(bindings[i])) > 0
	}
	block := &ir.Block{Origin: e.Origin, Body: r.expr(e.Body)}
	for i, b := range bindings {
		switch twins := r.twinsOf(b); {
		case recursive[i]:
			block.Bindings = append(block.Bindings, &ir.Funs{Origin: b.Source(), Defs: slices.Concat(b.(*ir.Funs).Defs, twins)})
		case len(twins) > 0:
			block.Bindings = append(block.Bindings, b, &ir.Funs{Origin: b.Source(), Defs: twins})
		default:
			block.Bindings = append(block.Bindings, b)
		}
	}
	return block
}

func (r *rebuilder) twinsOf(b ir.Binding) (twins []ir.Fun) {
	switch b := b.(type) {
	case *ir.Val:
		return r.twins[b.Var]
	case *ir.Funs:
		for _, d := range b.Defs {
			twins = append(twins, r.twins[d.Var]...)
		}
	}
	return twins
}
