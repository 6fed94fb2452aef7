package contalloc

import (
	"go/token"
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// gatherTopLevel makes one binding of those that may run more than once: from
// the first that takes its continuation to the last that may throw to one. Their
// variables become local, as each run must have its own. Functions and constants
// that use none of those stay at the top level, and so does a local ref, which is
// made once for each call from Go.
//
// It returns nil if no binding can be entered again from a later one.
func gatherTopLevel(u *passes.Unit, in *inference) *ir.Program {
	first, last := reentered(in.topLevel, in.graph)
	if first >= last {
		return nil
	}
	all := in.program.Bindings
	if slices.ContainsFunc(term.BoundBy(all[first:last+1]...), usedInParts) {
		last = len(all) - 1
	}
	kept, isMoved := slices.Clone(all[:first]), map[*ir.Var]bool{}
	var moved, after []ir.Binding
	for _, b := range all[first : last+1] {
		if isConstant(b) && !slices.ContainsFunc(ir.FreeVars(term.Block(b)), func(v *ir.Var) bool { return isMoved[v] }) {
			kept = append(kept, b)
			continue
		}
		if export := asExport(b); export != nil && b.(*ir.Val).Var == nil && ir.IsValue(export.Args[0]) {
			after = append(after, b)
			continue
		}
		moved = append(moved, b)
		for _, v := range term.BoundBy(b) {
			isMoved[v] = true
		}
	}
	u.Remarkf(all[first].Source().Pos, "this binding and %d after it become one: a continuation taken here may be thrown to from the last", len(moved)-1)
	after = append(after, all[last+1:]...)
	later := term.CountUses(term.Block(after...))
	survivors := slices.DeleteFunc(term.BoundBy(moved...), func(v *ir.Var) bool { return later[v] == 0 })
	gathered := enclose(moved, survivors, func(e ir.Expr) ir.Expr { return e })
	return in.program.WithBindings(slices.Concat(kept, gathered, after))
}

// reentered returns the first of the bindings that takes its continuation, or
// else their number, and the last that may replace it, or else -1.
func reentered(bindings []effects.Var, graph *effects.Graph[effect]) (first, last int) {
	first, last = len(bindings), -1
	for i, scope := range bindings {
		if graph.Value(scope).covers(takes) {
			first = min(first, i)
		}
		if graph.Value(scope).covers(reinstate) {
			last = i
		}
	}
	return first, last
}

func isConstant(b ir.Binding) bool {
	val, ok := b.(*ir.Val)
	return !ok || ir.LocalRefContent(b) != nil || isDeclaration(val.Value) || ir.IsValue(val.Value)
}

// checkLocalRefs reports a local ref that has ceased to be one, because its first
// content has come to use a variable.
func checkLocalRefs(before, after *ir.Program) error {
	type source struct {
		pos  token.Pos
		name string
	}
	kept := map[source]bool{}
	for _, b := range after.Bindings {
		if ir.LocalRefContent(b) != nil {
			kept[source{b.Source().Pos, b.(*ir.Val).Var.Name}] = true
		}
	}
	for _, b := range before.Bindings {
		if ir.LocalRefContent(b) != nil && !kept[source{b.Source().Pos, b.(*ir.Val).Var.Name}] {
			return before.Errorf(b.Source().Pos, "the first content of a local ref cannot be a function that takes part in control effects: store that in it afterwards")
		}
	}
	return nil
}
