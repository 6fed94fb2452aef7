package backend

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// A cursor is a copy, in Go variables, of where a region allocates next. Without one,
// each allocation of a loop waits for the last one's store to the header. The header
// is still written, so nothing is to be done on the way out.
type cursor struct{ left, last *local }

// maxCursors is how many fit in registers beside a loop's own variables.
const maxCursors = 2

// startCursors gives f a cursor for each region that only its own loops can change.
func (f *function) startCursors() {
	regions := f.cursorRegions()
	if len(regions) > maxCursors {
		return
	}
	f.cursors = map[*cellPool]cursor{}
	for _, v := range regions {
		r := f.vars[v]
		f.cursors[f.poolFor(v.Type)] = cursor{f.define("left", r.code().Dot("left")), f.define("last", r.code().Dot("last"))}
	}
}

// poolFor returns nil unless t is a region of cells.
func (g *emitter) poolFor(t ir.Type) *cellPool {
	if ir.KindOf(t) != ir.RegionKind || !g.hasCells(ir.TypeParts(t)[0]) {
		return nil
	}
	return g.pool(ir.TypeParts(t)[0])
}

// cursorRegions returns the parameters that a loop of f allocates in, if f runs no
// other code. Each is the only region of its type in f, though join points may rename
// it, and no primitive is applied to one.
func (f *function) cursorRegions() (regions []*ir.Var) {
	if !slices.ContainsFunc(f.lambda.Params, func(v *ir.Var) bool { return f.poolFor(v.Type) != nil }) {
		return nil
	}
	s := cursorSearch{
		function: f, names: map[*ir.Var]bool{}, entered: map[*ir.Label]bool{}, spoilt: map[*cellPool]bool{}, inLoop: map[*cellPool]bool{},
	}
	params := map[*cellPool]int{}
	for _, v := range f.lambda.Params {
		s.names[v] = true
		params[f.poolFor(v.Type)]++
	}
	if !s.walk(f.lambda.Body) {
		return nil
	}
	for _, v := range f.lambda.Params {
		if p := f.poolFor(v.Type); p != nil && params[p] == 1 && s.inLoop[p] && !s.spoilt[p] {
			regions = append(regions, v)
		}
	}
	return regions
}

type cursorSearch struct {
	*function
	names     map[*ir.Var]bool   // the parameters of the function and of its join points
	entered   map[*ir.Label]bool // the walk is in one of the points of its Join
	backJumps int
	filled    []*cellPool // for each allocation that is not yet known to be in a loop

	spoilt, inLoop map[*cellPool]bool
}

// walk reports whether e runs no other code.
func (s *cursorSearch) walk(e ir.Expr) bool {
	var passed []ir.Expr // the operands that may name a region
	switch e := e.(type) {
	case *ir.Call, *ir.Lambda:
		return false
	case *ir.Try:
		if !e.Direct {
			return false
		}
	case *ir.Op:
		if !e.Prim.IsBuiltIn() || collects(e) {
			return false
		}
		for _, t := range ir.BindTypes(e.Prim.TypeParams, e.TypeArgs).Types(e.Prim.Params) {
			s.spoilt[s.poolFor(t)] = true
		}
	case *ir.Join:
		return s.join(e)
	case *ir.Construct:
		passed = s.allocation(e.At)
	case *ir.Extend:
		passed = s.allocation(e.At)
	case *ir.Jump:
		if passed = e.Args; s.entered[e.Label] {
			s.backJumps++
		}
	}
	for _, x := range passed {
		if id, ok := x.(*ir.Ident); !ok || !s.names[id.Var] {
			s.spoilt[s.poolFor(ir.TypeOf(x))] = true
		}
	}
	for child := range ir.Children(e) {
		if !s.walk(child) {
			return false
		}
	}
	return true
}

func (s *cursorSearch) allocation(at ir.Expr) []ir.Expr {
	if at == nil {
		return nil
	}
	s.filled = append(s.filled, s.poolFor(ir.TypeOf(at)))
	return []ir.Expr{at}
}

func (s *cursorSearch) join(e *ir.Join) bool {
	if !s.walk(e.Body) {
		return false
	}
	for _, p := range e.Points {
		s.entered[p.Label] = true
		for _, v := range p.Params {
			s.names[v] = true
		}
	}
	filled, jumps := len(s.filled), s.backJumps
	for _, p := range e.Points {
		if !s.walk(p.Body) {
			return false
		}
	}
	if s.backJumps > jumps {
		for _, p := range s.filled[filled:] {
			s.inLoop[p] = true
		}
		s.filled = s.filled[:filled]
	}
	return true
}
