package closconv

import (
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
)

// Escapes returns the variables of p that may be read after the function that binds
// them has returned.
func Escapes(p *ir.Program) map[*ir.Var]bool { return findEscapes(newSurvey(p)).escapes }

// An escapeInfo is the result of the escape analysis.
type escapeInfo struct {
	owners   map[*ir.Var]*ir.Lambda // the function that binds each local variable; nil for the top level
	captures map[*ir.Lambda][]*ir.Var
	lambdas  []*ir.Lambda
	escapes  map[*ir.Var]bool
}

// Each function that returns a closure costs one search. Past this many steps for
// each node, the rest are taken to let their variables escape.
const searchBudget = 64

// findEscapes finds the variables that a closure captures, where that closure may be
// stored, or flow to the result of the function that binds them, or be held by
// another closure that does either.
func findEscapes(s *survey) *escapeInfo {
	info := &escapeInfo{owners: map[*ir.Var]*ir.Lambda{}, captures: map[*ir.Lambda][]*ir.Var{}, escapes: map[*ir.Var]bool{}}
	info.findCaptures(s)
	g, stored := newContainment(s), []effects.Var(nil)
	for _, e := range s.flow.Edges {
		g.graph.Include(e.To, e.From)
	}
	byArrow, captured := map[effects.Var]*ir.Lambda{}, map[*ir.Lambda][]*ir.Var{}
	for _, l := range info.lambdas {
		byArrow[s.flow.Lambda(l)] = l
		for _, v := range info.captures[l] {
			g.include(s.flow.Lambda(l), g.value(v.Type, s.flow.Var(v)))
			captured[info.owners[v]] = append(captured[info.owners[v]], v)
		}
	}
	s.eachTypeArg(func(t ir.Type, vars []effects.Var) { stored = append(stored, g.value(t, vars)...) })
	isStored := map[effects.Var]bool{}
	g.graph.Reach(stored, func(arrow effects.Var) bool {
		isStored[arrow] = true
		for _, v := range info.captures[byArrow[arrow]] {
			info.escapes[v] = true
		}
		return true
	})
	budget := searchBudget * g.graph.Len()
	for _, f := range info.lambdas {
		if len(captured[f]) == 0 {
			continue
		}
		g.graph.Reach(g.value(ir.TypeOf(f.Body), s.flow.Expr(f.Body)), func(arrow effects.Var) bool {
			for _, v := range info.captures[byArrow[arrow]] {
				info.escapes[v] = info.escapes[v] || info.owners[v] == f
			}
			budget--
			return !isStored[arrow] && budget > 0
		})
		for _, v := range captured[f] {
			info.escapes[v] = info.escapes[v] || budget <= 0
		}
	}
	return info
}

// eachTypeArg visits all that a primitive may store.
func (s *survey) eachTypeArg(visit func(ir.Type, []effects.Var)) {
	ir.Inspect(s.program.Body(), func(e ir.Expr) bool {
		if op, ok := e.(*ir.Op); ok {
			for i, t := range op.TypeArgs {
				visit(t, s.flow.TypeArg(op, i))
			}
		}
		return true
	})
}

func (info *escapeInfo) findCaptures(s *survey) {
	type capture struct {
		by *ir.Lambda
		v  *ir.Var
	}
	// A node may stand at several places, with other functions around each.
	type place struct {
		lambda *ir.Lambda
		met    map[*ir.Var]bool
	}
	seen, around := map[capture]bool{}, []place{{}}
	var visit func(ir.Expr)
	visit = func(e ir.Expr) {
		if l, ok := e.(*ir.Lambda); ok {
			info.lambdas, around = append(info.lambdas, l), append(around, place{l, map[*ir.Var]bool{}})
			defer func() { around = around[:len(around)-1] }()
		}
		for v := range ir.Binders(e) {
			info.owners[v] = around[len(around)-1].lambda
		}
		if id, ok := e.(*ir.Ident); ok && !s.globals[id.Var] {
			for _, at := range slices.Backward(around) {
				l := at.lambda
				if l == info.owners[id.Var] || at.met[id.Var] {
					break
				}
				if at.met[id.Var] = true; !seen[capture{l, id.Var}] {
					seen[capture{l, id.Var}], info.captures[l] = true, append(info.captures[l], id.Var)
				}
			}
		}
		for child := range ir.Children(e) {
			visit(child)
		}
	}
	visit(s.program.Body())
}
