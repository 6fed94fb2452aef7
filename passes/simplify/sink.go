package simplify

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// maxSunkSize is the size up to which a named function or a cell moves.
const maxSunkSize = 40

// A sinker moves each closure and cell that is used once to that use, so that
// the paths which do not need it do not allocate it.
type sinker struct {
	*census
	within  ir.Expr // the innermost function or loop
	waiting map[*ir.Var]allocation
	sunk    map[*ir.Var]bool
}

type allocation struct{ value, within ir.Expr }

func sink(c *census, program []ir.Binding) []ir.Binding {
	s := &sinker{census: c, waiting: map[*ir.Var]allocation{}, sunk: map[*ir.Var]bool{}}
	out := make([]ir.Binding, len(program))
	for i, b := range program {
		out[i] = ir.MapBinding(b, s.rewrite)
	}
	return out
}

func (s *sinker) rewrite(e ir.Expr) ir.Expr {
	switch e := e.(type) {
	case *ir.Ident:
		if a, ok := s.waiting[e.Var]; ok && a.within == s.within {
			s.sunk[e.Var] = true
			return a.value
		}
	case *ir.Lambda:
		return s.inside(e, func() ir.Expr { return ir.MapChildren(e, s.rewrite) })
	case *ir.Join:
		n := &ir.Join{Origin: e.Origin, Points: slices.Clone(e.Points), Body: s.rewrite(e.Body)}
		loops := slices.ContainsFunc(e.Points, func(p ir.Point) bool { return s.ofLabel(p.Label).breaker })
		within := s.within
		if loops {
			within = e
		}
		for i, p := range e.Points {
			n.Points[i].Body = s.inside(within, func() ir.Expr { return s.rewrite(p.Body) })
		}
		return n
	case *ir.Block:
		return s.block(e)
	}
	return ir.MapChildren(e, s.rewrite)
}

func (s *sinker) inside(within ir.Expr, rewrite func() ir.Expr) ir.Expr {
	outer := s.within
	s.within = within
	defer func() { s.within = outer }()
	return rewrite()
}

func (s *sinker) block(e *ir.Block) ir.Expr {
	bindings := make([]ir.Binding, len(e.Bindings))
	for i, b := range e.Bindings {
		bindings[i] = ir.MapBinding(b, s.rewrite)
		if v, value := definedBy(bindings[i]); v != nil && s.moves(v, value) {
			s.waiting[v] = allocation{value, s.within}
		}
	}
	body := s.rewrite(e.Body)
	bindings = slices.DeleteFunc(bindings, func(b ir.Binding) bool {
		v, _ := definedBy(b)
		return s.sunk[v]
	})
	if len(bindings) == 0 {
		return body
	}
	return &ir.Block{Origin: e.Origin, Bindings: bindings, Body: body}
}

// definedBy returns the variable that b binds, if it binds just one, and its value.
func definedBy(b ir.Binding) (*ir.Var, ir.Expr) {
	if v, ok := b.(*ir.Val); ok {
		return v.Var, v.Value
	}
	if defs := b.(*ir.Funs).Defs; len(defs) == 1 {
		return defs[0].Var, defs[0].Lambda
	}
	return nil, nil
}

func (s *sinker) moves(v *ir.Var, value ir.Expr) bool {
	if u := s.of(v); u.uses != 1 || u.calls > 0 || polymorphic(v) {
		return false
	}
	if _, ok := value.(*ir.Lambda); ok && isAnonymous(v) {
		return true
	}
	// What only allocates keeps nothing alive that its result would not.
	return term.Within(value, maxSunkSize) && runsOnly(value, func(e ir.Expr) bool {
		switch e := e.(type) {
		case *ir.Construct:
			return e.At == nil // or a polymorphic binding could cease to be a value
		case *ir.Tuple, *ir.Lambda:
			return true
		}
		return atomic(e)
	})
}
