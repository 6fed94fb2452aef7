package tailcall

import (
	"fmt"
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

const (
	// A cycle gets a copy for each entry if that adds at most this many nodes.
	smallCopies = 400
	// All copies together add at most this many nodes more than the program has.
	minCopyBudget = 4000
)

// merge returns the functions that replace the outer ones of c.
func (l *looper) merge(c *cycle) (defs []ir.Fun) {
	entries := slices.DeleteFunc(slices.Clone(c.outer), func(f *function) bool { return !f.isEntry() })
	if len(entries) == 0 {
		entries = c.outer[:1]
	}
	groups, ok := l.planCopies(c, entries)
	if !ok {
		l.unit.Remarkf(c.outer[0].Var.Pos, "%s not merged: entries with different parameters need too many copies", c.names())
		for _, f := range c.outer {
			defs = append(defs, f.Fun)
		}
		return defs
	}
	if len(c.outer)+len(c.inner) == 1 {
		l.unit.Remarkf(c.outer[0].Var.Pos, "%s is a loop", c.names())
	} else {
		l.unit.Remarkf(c.outer[0].Var.Pos, "%s are merged into one loop", c.names())
	}
	join := l.loop(c)
	for i, group := range groups {
		first := len(defs)
		if len(group) == 1 {
			defs = append(defs, enter(group[0], join))
		} else {
			defs = append(defs, l.dispatch(group, join)...)
		}
		if i > 0 {
			defs[first].Lambda = ir.Subst{}.Apply(defs[first].Lambda).(*ir.Lambda)
		}
	}
	return defs
}

// planCopies groups the entries that are to share a copy of c.
func (l *looper) planCopies(c *cycle, entries []*function) (groups [][]*function, ok bool) {
	if len(entries) == 1 {
		return [][]*function{entries}, true
	}
	size := 0
	for _, f := range c.outer {
		size += term.Size(f.Lambda)
	}
	if (len(entries)-1)*size <= min(smallCopies, l.budget) {
		groups = slices.Collect(slices.Chunk(entries, 1))
	} else {
		groups = l.bySignature(entries)
	}
	growth := (len(groups) - 1) * size
	if growth > l.budget {
		return nil, false
	}
	l.budget -= growth
	return groups, true
}

// bySignature groups the entries that have the same parameters, but for their
// order and for those whose type has a filler.
func (l *looper) bySignature(entries []*function) (groups [][]*function) {
	position := map[string]int{}
	for _, f := range entries {
		var needed []int
		for _, p := range f.Lambda.Params {
			if term.Filler(p.Origin, p.Type) == nil {
				needed = append(needed, l.types.Of(p.Type))
			}
		}
		slices.Sort(needed)
		key := fmt.Sprint(needed)
		if _, ok := position[key]; !ok {
			position[key], groups = len(groups), append(groups, nil)
		}
		groups[position[key]] = append(groups[position[key]], f)
	}
	return groups
}

// enter returns f as a function that holds the loop and starts it at f. It
// keeps its convention: whatever exception leaves the loop would have left f.
func enter(f *function, join ir.Join) ir.Fun {
	params := slices.Clone(f.Lambda.Params)
	for i, p := range params {
		if f.changing[i] {
			params[i] = p.Fresh()
		}
	}
	join.Body = f.jump(f.Lambda.Origin, ir.Uses(params))
	return ir.Fun{Var: f.Var, Lambda: &ir.Lambda{Origin: f.Lambda.Origin, Params: params, Body: &join, Conv: f.Lambda.Conv}}
}

// dispatch returns a function that holds the loop and starts it at the entry
// that its first parameter selects, and then a wrapper for each entry. The
// entries share the other parameters by type.
func (l *looper) dispatch(entries []*function, join ir.Join) []ir.Fun {
	at := join.Origin
	params := []*ir.Var{{Origin: at, Name: "entry", Type: ir.Int}}
	byType := map[int][]int{}
	positions := make([][]int, len(entries))
	start := &ir.Match{Origin: at, X: ir.At(at, ir.Use(params[0]))}
	for i, f := range entries {
		taken := map[int]int{}
		var args []*ir.Var
		for _, p := range f.Lambda.Params {
			t := l.types.Of(p.Type)
			if taken[t] == len(byType[t]) {
				byType[t], params = append(byType[t], len(params)), append(params, p.Fresh())
			}
			position := byType[t][taken[t]]
			taken[t]++
			positions[i], args = append(positions[i], position), append(args, params[position])
		}
		if jump := f.jump(f.Lambda.Origin, ir.Uses(args)); i == len(entries)-1 {
			start.Default = jump
		} else {
			start.Arms = append(start.Arms, ir.Arm{Value: ir.IntConst(int64(i)), Body: jump})
		}
	}
	join.Body = start
	conv := ir.Conv{Raises: slices.ContainsFunc(entries, func(f *function) bool { return f.Lambda.Conv.Raises })}
	merged := &ir.Var{Origin: at, Name: entries[0].Var.Name + "_merged"}
	merged.Type = &ir.FuncType{Params: ir.TypesOf(params), Result: entries[0].label.Type, Conv: conv}
	defs := []ir.Fun{{Var: merged, Lambda: &ir.Lambda{Origin: at, Params: params, Body: &join, Conv: conv}}}
	for i, f := range entries {
		defs = append(defs, wrapper(f, merged, i, positions[i]))
	}
	return defs
}

// wrapper returns f as a call of merged, whose parameters at positions are f's.
func wrapper(f *function, merged *ir.Var, entry int, positions []int) ir.Fun {
	fn := *f.Lambda
	call := &ir.Call{Origin: fn.Origin, Fn: ir.At(fn.Origin, ir.Use(merged))}
	for _, t := range merged.Type.(*ir.FuncType).Params {
		call.Args = append(call.Args, term.Filler(fn.Origin, t))
	}
	call.Args[0] = ir.At(fn.Origin, ir.IntLit(int64(entry)))
	fn.Params, fn.Body = slices.Clone(fn.Params), call
	for i, p := range fn.Params {
		fn.Params[i] = p.Fresh()
		call.Args[positions[i]] = ir.At(p.Origin, ir.Use(fn.Params[i]))
	}
	return ir.Fun{Var: f.Var, Lambda: &fn}
}
