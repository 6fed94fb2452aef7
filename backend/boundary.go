package backend

import (
	"fmt"
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// A boundary is where a program meets Go code.
type boundary struct {
	foreign []*ir.Op // the imports and the uses of declared primitives
	exports []*ir.Op
	wrapped []*ir.TypeDecl // the data types that exports reach
	surveys map[int]survey // by number in facts.index
}

// A survey describes a type as Go would see it, which is down to its data types.
type survey struct {
	obstacle  string // why it cannot cross, if it cannot
	size      int    // as a tree, up to just over maxCrossingSize
	functions bool
}

// maxCrossingSize bounds a type that crosses, since it is written out in full.
const maxCrossingSize = 1000

func (s *facts) survey(t ir.Type) survey {
	v, ok := s.surveys[s.index.Of(t)]
	if ok {
		return v
	}
	kind := ir.KindOf(t)
	v = survey{size: 1, functions: kind == ir.FuncKind}
	for _, part := range ir.TypeParts(t) {
		p := s.survey(part)
		v.size, v.functions = min(v.size+p.size, maxCrossingSize+1), v.functions || p.functions
		if v.obstacle == "" && kind != ir.OpaqueKind {
			v.obstacle = p.obstacle
		}
	}
	switch {
	case kind == ir.RefKind, kind == ir.TagKind, kind == ir.ContextKind, kind == ir.RegionKind,
		kind == ir.OpaqueKind && v.functions: // no adapter could reach these
		v.obstacle = fmt.Sprintf("%v has no Go form; put it in a data type", t)
	case v.size > maxCrossingSize:
		v.obstacle = fmt.Sprintf("it has more than %d parts; put some in a data type", maxCrossingSize)
	case kind == ir.TupleKind:
		names := goFields(t.(*ir.TupleType))
		if slices.Sort(names); len(slices.Compact(names)) < len(names) {
			v.obstacle = fmt.Sprintf("two fields of %v have one name in Go", t)
		}
	}
	s.surveys[s.index.Of(t)] = v
	return v
}

// canCross reports whether Go can be shown values of all of types.
func (s *facts) canCross(types []ir.Type) bool {
	return !slices.ContainsFunc(types, func(t ir.Type) bool { return s.survey(t).obstacle != "" })
}

// findBoundary returns the function types that cross.
func (s *facts) findBoundary(program ir.Expr) (functions []*ir.FuncType) {
	ir.Inspect(program, func(e ir.Expr) bool {
		if op, ok := e.(*ir.Op); ok && op.Prim.IsExport() {
			s.exports = append(s.exports, op)
		} else if ok && !op.Prim.IsBuiltIn() {
			s.foreign = append(s.foreign, op)
		}
		return true
	})
	seen := map[int]bool{}
	var reach func(t ir.Type, exported bool)
	reach = func(t ir.Type, exported bool) {
		if seen[s.index.Of(t)] || ir.KindOf(t) == ir.OpaqueKind {
			return
		}
		seen[s.index.Of(t)] = true
		parts := ir.TypeParts(t)
		if fn, ok := t.(*ir.FuncType); ok {
			functions = append(functions, fn)
		} else if exported && ir.KindOf(t) == ir.DataKind {
			s.wrapped = append(s.wrapped, t.(*ir.Named).Decl)
			for _, c := range t.(*ir.Named).Decl.Cons {
				if s.canCross(c.Fields) {
					parts = slices.Concat(parts, c.Fields)
				}
			}
		}
		for _, part := range parts {
			reach(part, exported)
		}
	}
	for _, op := range slices.Concat(s.exports, s.foreign) { // exports first, as they reach further
		if op.Prim.IsExport() || op.Prim.IsImport() {
			reach(op.TypeArgs[0], op.Prim.IsExport())
		}
	}
	return functions
}

// checkCrossing reports whether t can cross at op, and records a fault if not.
func (g *emitter) checkCrossing(op *ir.Op, t ir.Type) bool {
	why := g.survey(t).obstacle
	if why != "" {
		g.failf(declaredAt(op), "type %v cannot cross to Go at %s: %s", t, op.Prim.Go, why)
	}
	return why == ""
}
