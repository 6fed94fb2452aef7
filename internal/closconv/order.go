package closconv

import (
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// order merges code into bindings, each of which is a Val or a single function.
// The vals keep their order, and every function comes after all that it uses. If
// that cannot be, it returns the functions that both use a val and are needed for it.
func order(bindings []ir.Binding, code []ir.Fun) (ordered []ir.Binding, misplaced map[*ir.Var]bool) {
	bindings = slices.Clone(bindings)
	for _, d := range code {
		bindings = append(bindings, &ir.Funs{Origin: d.Lambda.Origin, Defs: []ir.Fun{d}})
	}
	needs := dependencies(bindings)
	misplaced = map[*ir.Var]bool{}
	for _, component := range effects.Components(len(bindings), func(i int) []int { return needs[i] }) {
		group := &ir.Funs{Origin: bindings[component[0]].Source()}
		for _, i := range component {
			if funs, ok := bindings[i].(*ir.Funs); ok {
				group.Defs = append(group.Defs, funs.Defs...)
			}
		}
		switch {
		case len(group.Defs) == len(component):
			ordered = append(ordered, group)
		case len(component) == 1:
			ordered = append(ordered, bindings[component[0]])
		default:
			for _, d := range group.Defs {
				misplaced[d.Var] = true
			}
		}
	}
	return ordered, misplaced
}

func dependencies(bindings []ir.Binding) [][]int {
	index := map[*ir.Var]int{}
	for i, b := range bindings {
		for _, v := range term.BoundBy(b) {
			index[v] = i
		}
	}
	needs, lastVal := make([][]int, len(bindings)), -1
	for i, b := range bindings {
		if _, ok := b.(*ir.Val); ok {
			if lastVal >= 0 {
				needs[i] = append(needs[i], lastVal)
			}
			lastVal = i
		}
		for _, v := range ir.FreeVars(term.Block(b)) {
			needs[i] = append(needs[i], index[v])
		}
	}
	return needs
}
