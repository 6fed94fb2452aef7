package mono

import (
	"go/token"
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

func (s *specializer) binder(v *ir.Var) *ir.Var {
	w := &ir.Var{Origin: v.Origin, Name: v.Name, Type: s.typ(v.Type, v.Pos)}
	s.vars[v] = w
	return w
}

func (s *specializer) binders(vars []*ir.Var) (out []*ir.Var) {
	for _, v := range vars {
		out = append(out, s.binder(v))
	}
	return out
}

// expr copies e. It renews what the node itself binds and mentions, and then
// copies its children.
func (s *specializer) expr(e ir.Expr) ir.Expr {
	if s.inside != nil {
		if s.growth++; s.growth > MaxGrowth {
			s.failf(s.inside.use, "cannot specialise %s: the instances have more than %d nodes (mono.MaxGrowth)", s.inside.v.Name, MaxGrowth)
		}
	}
	if s.err != nil {
		return e
	}
	switch old := e.(type) {
	case *ir.Ident:
		if len(old.TypeArgs) > 0 {
			return &ir.Ident{Origin: old.Origin, Var: s.instance(old)}
		}
		return &ir.Ident{Origin: old.Origin, Var: s.vars[old.Var]}
	case *ir.Block:
		n := s.block(old)
		if len(n.Bindings) == 0 {
			return n.Body
		}
		return n
	case *ir.Match:
		return s.match(old)
	case *ir.Lambda:
		n := *old
		n.Params, e = s.binders(old.Params), &n
	case *ir.Call:
		e = ir.At(old.Origin, old) // analyses key their results by node
	case *ir.Op:
		n := *old
		n.TypeArgs, e = s.typs(old.TypeArgs, old.Pos), &n
		s.extends = s.extends || old.Prim.IsWith()
		if old.Prim == ir.Eq || old.Prim == ir.Ne {
			s.equalities = append(s.equalities, equality{old.Pos, s.closeAt(old.TypeArgs[0], old.Pos), s.inside})
		}
	case *ir.Construct:
		n := *old
		n.Con, n.TypeArgs, e = s.conAt(old.Con, old.TypeArgs, old.Pos), nil, &n
	case *ir.Extend:
		n := *old
		n.Con, n.TypeArgs, e = s.conAt(old.Con, old.TypeArgs, old.Pos), nil, &n
	case *ir.Raise:
		n := *old
		n.Type, e = s.typ(old.Type, old.Pos), &n
	case *ir.Join:
		n := *old
		n.Points, e = slices.Clone(old.Points), &n
		for i, p := range old.Points {
			s.labels[p.Label] = &ir.Label{Name: p.Label.Name, Type: s.typ(p.Label.Type, old.Pos)}
			n.Points[i].Label, n.Points[i].Params = s.labels[p.Label], s.binders(p.Params)
		}
	case *ir.Jump:
		n := *old
		n.Label, e = s.labels[old.Label], &n
	case *ir.Try:
		n := *old
		n.Var, e = s.binder(old.Var), &n
	case *ir.LetRegion:
		n := *old
		n.Regions, e = s.binders(old.Regions), &n
	}
	return ir.MapChildren(e, s.expr)
}

func (s *specializer) conAt(con *ir.Con, typeArgs []ir.Type, pos token.Pos) *ir.Con {
	if con == ir.True || con == ir.False {
		return con
	}
	return s.con(con, s.typ(con.Decl.Of(typeArgs...), pos))
}

func (s *specializer) match(e *ir.Match) ir.Expr {
	n := &ir.Match{Origin: e.Origin, X: s.expr(e.X), Arms: slices.Clone(e.Arms)}
	if s.err != nil {
		return e
	}
	operand := ir.TypeOf(n.X)
	for i, arm := range e.Arms {
		if arm.Con != nil {
			n.Arms[i].Con = s.con(arm.Con, operand)
		}
		n.Arms[i].Vars = s.binders(arm.Vars)
		n.Arms[i].Body = s.expr(arm.Body)
	}
	if e.Default != nil {
		n.Default = s.expr(e.Default)
	}
	return n
}
