package generate

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// makeTypes declares the program's own data types and fills its pool.
func (g *generator) makeTypes() {
	g.pool = []ir.Type{ir.Int, g.list.Of(ir.Int)}
	if g.chance(60) {
		enum := ir.NewData(g.name("enum"))
		for range pick(g, 1, 2, 3, 3, 7) {
			enum.AddCon(g.name("E"))
		}
		g.decls, g.pool = append(g.decls, enum), append(g.pool, enum.Of())
	}
	if g.chance(25) {
		g.useDyn()
	}
	if g.chance(20) {
		g.useBoxes()
	}
	for range g.between(1, 2) {
		g.dataGroup()
	}
	for range 3 {
		g.pool = append(g.pool, g.compound(g.smallType))
	}
}

// dataGroup declares mutually recursive types. Each passes its own parameters to
// the others, so there are finitely many instances.
func (g *generator) dataGroup() {
	group := make([]*ir.TypeDecl, pick(g, 1, 1, 2, 3))
	arity := pick(g, 0, 0, 0, 1, 2)
	for i := range group {
		group[i] = ir.NewData(g.name("data"), g.newTypeVars(arity)...)
	}
	for _, d := range group {
		member := func() ir.Type { return pick(g, group...).Of(term.AsTypes(d.Params)...) }
		// The first constructor ends a value, so it can do without the group.
		first := repeat(pick(g, 0, 0, 1, 2), func() ir.Type { return g.field(d) })
		if g.chance(15) {
			first = append(first, pick(g, g.list, g.option).Of(member()))
		}
		d.AddCon(g.name("C"), first...)
		for range g.between(0, 3) {
			d.AddCon(g.name("C"), repeat(g.between(0, 3), func() ir.Type {
				switch n := g.rand.IntN(100); {
				case n < 40:
					return member()
				case n < 55:
					return g.compound(func() ir.Type { return pick(g, member(), g.field(d)) })
				}
				return g.field(d)
			})...)
		}
	}
	args := repeat(arity, g.smallType)
	for _, d := range group {
		g.decls, g.pool = append(g.decls, d), append(g.pool, d.Of(args...))
	}
}

func (g *generator) field(of *ir.TypeDecl) ir.Type {
	switch {
	case len(of.Params) > 0 && g.chance(40):
		return pick(g, of.Params...)
	case g.chance(25):
		return g.compound(g.smallType)
	}
	return g.smallType()
}

func (g *generator) newTypeVars(n int) []*ir.TypeVar {
	return repeat(n, func() *ir.TypeVar { return &ir.TypeVar{Name: pick(g, "a", "b", "c")} })
}

func repeat[T any](n int, next func() T) []T {
	var xs []T
	for range n {
		xs = append(xs, next())
	}
	return xs
}

func (g *generator) scalar() ir.Type {
	return pick[ir.Type](g, ir.Int, ir.Int, ir.Int, ir.Int, ir.String, ir.String, ir.Bool, ir.Unit, ir.Word, ir.Float)
}

func (g *generator) smallType() ir.Type {
	switch n := g.rand.IntN(100); {
	case n < 35 && len(g.typeVars) > 0:
		return pick(g, g.typeVars...)
	case n < 60:
		return g.scalar()
	case n < 62:
		return ir.Exn
	}
	return pick(g, g.pool...)
}

// typ picks the type of a new variable or expression.
func (g *generator) typ() ir.Type {
	switch n := g.rand.IntN(100); {
	case n < 15:
		return g.compound(g.smallType)
	case n < 45:
		return pick(g, g.pool...)
	case n < 60 && len(g.vars) > 0:
		if v := recent(g, g.vars); len(v.TypeParams) == 0 {
			return v.Type
		}
	}
	return g.smallType()
}

func (g *generator) compound(part func() ir.Type) ir.Type {
	if g.thunks && g.chance(35) {
		return ir.LazyOf(part())
	}
	switch n := g.rand.IntN(100); {
	case n < 18:
		return g.list.Of(part())
	case n < 32:
		d := pick(g, g.library.Types...)
		return d.Of(repeat(len(d.Params), part)...)
	case n < 46:
		return ir.TupleOf(repeat(pick(g, 1, 2, 2, 2, 3), part)...)
	case n < 54:
		return g.record(repeat(g.between(1, 3), part))
	case n < 74:
		return ir.FuncOf(repeat(pick(g, 0, 1, 1, 2), part), part())
	case n < 79:
		return ir.FuncOf([]ir.Type{part()}, ir.FuncOf([]ir.Type{part()}, part()))
	case n < 91:
		return ir.RefOf(part())
	case n < 98:
		return ir.ArrayOf(part())
	}
	return ir.TagOf(part())
}

func (g *generator) record(elems []ir.Type) ir.Type {
	t := &ir.TupleType{Elems: elems}
	for len(t.Labels) < len(elems) {
		label := pick(g, "a", "b", "key", "rest")
		if g.awkward {
			label = g.name("l")
		}
		if !slices.Contains(t.Labels, label) {
			t.Labels = append(t.Labels, label)
		}
	}
	slices.SortFunc(t.Labels, ir.CompareLabels)
	return t
}

// anyPart reports whether t or a type written inside it satisfies is.
func anyPart(t ir.Type, is func(ir.Type) bool) bool {
	return is(t) || slices.ContainsFunc(ir.TypeParts(t), func(part ir.Type) bool { return anyPart(part, is) })
}

func closed(t ir.Type) bool {
	return !anyPart(t, func(t ir.Type) bool { return ir.KindOf(t) == ir.VarKind })
}

// equatable reports whether eq is defined at t. The types in assumed are taken to be.
func equatable(t ir.Type, assumed ...ir.Type) bool {
	var parts []ir.Type
	switch ir.KindOf(t) {
	case ir.FuncKind, ir.BoxKind, ir.DynKind, ir.ExnKind, ir.VarKind, ir.LazyKind:
		return false
	case ir.TupleKind:
		parts = ir.TypeParts(t)
	case ir.DataKind:
		if slices.ContainsFunc(assumed, identicalTo(t)) {
			return true
		}
		assumed = append(slices.Clip(assumed), t)
		for _, con := range constructors(t) {
			parts = append(parts, fields(con, t)...)
		}
	}
	return !slices.ContainsFunc(parts, func(part ir.Type) bool { return !equatable(part, assumed...) })
}

func identicalTo(t ir.Type) func(ir.Type) bool {
	return func(u ir.Type) bool { return ir.Identical(t, u) }
}

func constructors(t ir.Type) []*ir.Con {
	if named, ok := t.(*ir.Named); ok {
		return named.Decl.Cons
	}
	return nil
}

func fields(con *ir.Con, of ir.Type) []ir.Type { return con.FieldsAt(ir.TypeParts(of)) }

// solve extends s, whose unknowns are mapped to nil, so that it takes pattern to t.
func solve(s ir.TypeSubst, pattern, t ir.Type) bool {
	if v, ok := pattern.(*ir.TypeVar); ok {
		known, unknown := s[v]
		switch {
		case !unknown:
			return t == pattern
		case known == nil:
			s[v] = t
			return true
		}
		return ir.Identical(known, t)
	}
	if ir.KindOf(pattern) != ir.KindOf(t) {
		return false
	}
	switch p := pattern.(type) {
	case *ir.Named:
		if p.Decl != t.(*ir.Named).Decl {
			return false
		}
	case *ir.TupleType:
		if !slices.Equal(p.Labels, t.(*ir.TupleType).Labels) {
			return false
		}
	}
	return slices.EqualFunc(ir.TypeParts(pattern), ir.TypeParts(t), func(p, t ir.Type) bool { return solve(s, p, t) })
}

// instance returns the argument for each of params, which it picks where s has none.
func (g *generator) instance(params []*ir.TypeVar, s ir.TypeSubst) []ir.Type {
	var args []ir.Type
	for _, p := range params {
		if t := s[p]; t != nil {
			args = append(args, t)
		} else {
			args = append(args, g.smallType())
		}
	}
	return args
}
