package generate

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// addThunks lets the program have thunks, and closures that are written out.
func (g *generator) addThunks() {
	g.thunks = true
	g.values = append(g.values, form[valueRule]{10, g.forced}, form[valueRule]{8, g.closure}, form[valueRule]{3, g.passedThunk})
}

// thunk makes a lazy[t].
func (g *generator) thunk(t ir.Type, size int) ir.Expr {
	switch n := g.rand.IntN(100); {
	case n < 25:
		return ir.Ready.Of(g.expr(t, size-1))
	case n < 45 && size > 0: // cheap, unless what it forces is not
		if others := g.varsWhere(identicalTo(ir.LazyOf(t))); len(others) > 0 {
			return ir.Suspend(ir.Force.Of(ir.Use(recent(g, others))))
		}
	case n < 55 && size > 0 && !g.pure:
		return ir.DelayRec.Of(g.lambda(ir.FuncOf([]ir.Type{ir.LazyOf(t)}, t), size-1))
	case n < 62 && size > 0:
		return ir.Delay.Of(g.expr(ir.FuncOf(nil, t), size-1))
	case n < 85 && size > 0:
		return ir.Suspend(g.noisy(g.expr(t, size-1)))
	}
	return ir.Suspend(g.expr(t, size-1))
}

func (g *generator) forced(t ir.Type, size int) ir.Expr {
	if g.cheap {
		return nil
	}
	return ir.Force.Of(g.expr(ir.LazyOf(t), size-1))
}

// passedThunk gives a thunk to a function, which may force it any number of times.
func (g *generator) passedThunk(t ir.Type, size int) ir.Expr {
	if g.cheap {
		return nil
	}
	content := pick(g, t, t, g.smallType())
	return ir.Apply(g.lambda(ir.FuncOf([]ir.Type{ir.LazyOf(content)}, t), size/2+1), g.thunk(content, size/2))
}

func (g *generator) closure(t ir.Type, size int) ir.Expr {
	f, ok := t.(*ir.FuncType)
	if !ok {
		return nil
	}
	env := g.smallType()
	code := g.lambda(ir.FuncOf(slices.Concat([]ir.Type{env}, f.Params), f.Result), size-1)
	return ir.Closure(len(f.Params)).Of(code, g.expr(env, size/3))
}
