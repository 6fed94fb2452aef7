package regions

import (
	"slices"
	"sort"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
)

// A block is wide where the paper's nested lets are deep, so its regions are
// bound around stretches of its bindings. The block's body counts as the last.
type stretch struct {
	from, to int // inclusive
	regions  []effects.Var
}

func (r *rewriter) block(e *ir.Block) ir.Expr {
	at := r.next
	r.next++
	starts := []int{r.next} // the first node of each binding, and of the body
	for _, b := range e.Bindings {
		start := starts[len(starts)-1]
		for range max(1, len(ir.Functions(b))) {
			start = r.nodes[start].last + 1
		}
		starts = append(starts, start)
	}
	return r.blockFrom(e, 0, starts, r.stretches(e, at, starts))
}

// stretches returns, in order, the stretches that the regions of the block at
// node i need. Those that end before the body do not overlap.
func (r *rewriter) stretches(e *ir.Block, i int, starts []int) []stretch {
	body := len(e.Bindings)
	bindingOf := func(node int) int { return max(0, sort.SearchInts(starts, node+1)-1) }
	var wanted, merged []stretch
	for _, v := range r.scopes[i] {
		s := stretch{bindingOf(r.spans[v].first), bindingOf(r.spans[v].last), []effects.Var{v}}
		if r.spans[v].first == i {
			s.to = body
		}
		wanted = append(wanted, s)
	}
	slices.SortStableFunc(wanted, func(a, b stretch) int { return a.from - b.from })
	for _, s := range wanted {
		last := len(merged) - 1
		if last >= 0 && (s.from == merged[last].from || s.from <= merged[last].to && merged[last].to < body) {
			merged[last].to, merged[last].regions = max(merged[last].to, s.to), append(merged[last].regions, s.regions...)
		} else {
			merged = append(merged, s)
		}
	}
	for j, s := range merged {
		// A function or a polymorphic value that is still to be used cannot be handed
		// out without losing its scheme.
		if s.to < body && slices.ContainsFunc(r.survivors(e, s, starts), func(v *ir.Var) bool { return r.schemes[v] != nil }) {
			merged[j].to = body
		}
	}
	return limitNesting(merged, body)
}

// maxNesting bounds how much deeper a block becomes.
const maxNesting = 16

// limitNesting has the stretches that reach the body, past the first few, start
// together.
func limitNesting(stretches []stretch, body int) (kept []stretch) {
	nested, innermost := 0, 0
	for _, s := range stretches {
		if s.to == body && nested == maxNesting {
			kept[innermost].regions = append(kept[innermost].regions, s.regions...)
			continue
		}
		if s.to == body {
			nested, innermost = nested+1, len(kept)
		}
		kept = append(kept, s)
	}
	return kept
}

// survivors returns the variables that a stretch binds for use after it.
func (r *rewriter) survivors(e *ir.Block, s stretch, starts []int) (vars []*ir.Var) {
	for v := range ir.Binders(&ir.Block{Bindings: e.Bindings[s.from : s.to+1]}) {
		if r.lastUse[v] >= starts[s.to+1] {
			vars = append(vars, v)
		}
	}
	return vars
}

// blockFrom rewrites the bindings of e from the given one on, and its body.
func (r *rewriter) blockFrom(e *ir.Block, from int, starts []int, stretches []stretch) ir.Expr {
	var out []ir.Binding
	finish := func(body ir.Expr) ir.Expr {
		if len(out) == 0 {
			return body
		}
		return &ir.Block{Origin: e.Origin, Bindings: out, Body: body}
	}
	for i, s := range stretches {
		out = append(out, r.bindings(e.Bindings[from:s.from])...)
		origin := r.nodes[r.next].expr.Source()
		if s.to == len(e.Bindings) {
			return finish(r.letRegion(s.regions, origin, func() ir.Expr { return r.blockFrom(e, s.from, starts, stretches[i+1:]) }))
		}
		out, from = append(out, r.enclose(e, s, r.survivors(e, s, starts), origin)...), s.to+1
	}
	out = append(out, r.bindings(e.Bindings[from:])...)
	return finish(r.expr(e.Body))
}

// enclose puts a stretch in a letregion that returns its survivors, and binds
// these again outside.
func (r *rewriter) enclose(e *ir.Block, s stretch, survivors []*ir.Var, origin ir.Origin) []ir.Binding {
	value := r.letRegion(s.regions, origin, func() ir.Expr {
		var result ir.Expr = &ir.Tuple{Origin: origin, Elems: ir.Uses(survivors)}
		if len(survivors) == 1 {
			result = ir.Uses(survivors)[0]
		}
		return &ir.Block{Origin: origin, Bindings: r.bindings(e.Bindings[s.from : s.to+1]), Body: result}
	})
	for _, v := range survivors {
		r.renamed[v] = v.Fresh()
	}
	switch len(survivors) {
	case 0:
		return []ir.Binding{ir.Do(value)}
	case 1:
		return []ir.Binding{ir.Bind(r.renamed[survivors[0]], value)}
	}
	results := &ir.Var{Origin: origin, Name: "results", Type: ir.TypeOf(value)}
	out := []ir.Binding{ir.Bind(results, value)}
	for i, v := range survivors {
		out = append(out, ir.Bind(r.renamed[v], ir.At(origin, ir.Elem(ir.At(origin, ir.Use(results)), i))))
	}
	return out
}
