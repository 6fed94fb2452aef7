package contalloc

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// A hoister takes functions out of the top-level bindings that they are in.
type hoister struct {
	global map[*ir.Var]bool
	taken  []ir.Fun // from the current binding
}

func newHoister(globals []*ir.Var) hoister {
	h := hoister{global: map[*ir.Var]bool{}}
	for _, v := range globals {
		h.global[v] = true
	}
	return h
}

// hoist defines d at the top level, ahead of or beside the current binding.
func (h *hoister) hoist(d ir.Fun) { h.global[d.Var], h.taken = true, append(h.taken, d) }

// rewrite applies f to the values of the bindings, other than the first contents of
// local refs, which can use no variable.
func (h *hoister) rewrite(program []ir.Binding, f func(ir.Expr) ir.Expr) (out []ir.Binding) {
	for _, b := range program {
		h.taken = nil
		if ir.LocalRefContent(b) == nil {
			b = ir.MapBinding(b, f)
		}
		switch funs, isFuns := b.(*ir.Funs); {
		case len(h.taken) == 0:
			out = append(out, b)
		case isFuns:
			out = append(out, &ir.Funs{Origin: funs.Origin, Defs: slices.Concat(funs.Defs, h.taken)})
		default:
			out = append(out, &ir.Funs{Origin: h.taken[0].Var.Origin, Defs: h.taken}, b)
		}
	}
	return out
}
