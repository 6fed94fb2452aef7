package mono

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// noField is the label for what a type is if it is no record.
const noField = ""

// byField returns the cycles of g with a node for each field of each parameter. A row
// passes on only the fields that it does not override, so what has grown may be dropped
// before it comes round again.
func (g *flowGraph) byField() *flowGraph {
	flows, labels := g.cyclic(), []string{noField} // at other labels nothing grows
	for _, f := range flows {
		fields, _ := ir.SplitRecord(f.arg)
		for _, field := range fields {
			if !field.From && slices.Contains(g.variables(field.Type), g.params[f.from].tv) {
				labels = append(labels, field.Label)
			}
		}
	}
	slices.Sort(labels)
	labels = slices.Compact(labels)

	fine := newFlowGraph()
	for _, f := range flows {
		from, to := g.params[f.from], g.params[f.to]
		for _, to.label = range labels {
			part, passed := partAt(f.arg, to.label)
			if !slices.Contains(g.variables(part), from.tv) {
				continue
			}
			for _, from.label = range labels {
				if passed && from.label == to.label || !passed && holds(part, from, map[ir.Type]bool{}) {
					fine.add(flow{from: fine.node(from), to: fine.node(to), arg: f.arg, grows: !passed, use: f.use})
				}
			}
		}
	}
	return fine
}

// partAt returns what t has at label, which is () if nothing. If passed is set, that is
// instead the type whose own part at label t has.
func partAt(t ir.Type, label string) (part ir.Type, passed bool) {
	fields, _ := ir.SplitRecord(t)
	switch {
	case ir.KindOf(t) == ir.VarKind:
		return t, true
	case label != noField:
		f := ir.FieldOf(t, label)
		return f.Type, f.From
	case len(fields) > 0 || ir.KindOf(t) == ir.RowKind:
		return ir.Unit, false
	}
	return t, false
}

// holds reports whether t has in it what p has at its label. It passes over the types in seen.
func holds(t ir.Type, p param, seen map[ir.Type]bool) bool {
	if seen[t] {
		return false
	}
	seen[t] = true
	if part, passed := partAt(t, p.label); passed && part == ir.Type(p.tv) {
		return true
	}
	if row, ok := t.(*ir.RowType); ok {
		return slices.ContainsFunc(row.Fields, func(f ir.Field) bool { return !f.From && holds(f.Type, p, seen) })
	}
	return slices.ContainsFunc(ir.TypeParts(t), func(part ir.Type) bool { return holds(part, p, seen) })
}
