package passtest

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// rewriting returns a pass that applies f to each node of type E.
func rewriting[E ir.Expr](name string, f func(E) ir.Expr) passes.Pass {
	return passes.Pass{Name: name, Run: func(u *passes.Unit) (*ir.Program, error) {
		body := ir.Rewrite(u.Program.Body(), func(e ir.Expr) ir.Expr {
			if node, ok := e.(E); ok {
				return f(node)
			}
			return e
		})
		return u.Program.WithBindings(body.(*ir.Block).Bindings), nil
	}}
}

// commute is right: it swaps the operands of a sum if one is a literal.
var commute = rewriting("commute", func(e *ir.Op) ir.Expr {
	if e.Prim == ir.IntAdd {
		if _, ok := e.Args[0].(*ir.Lit); ok {
			return ir.IntAdd.Of(e.Args[1], e.Args[0])
		}
	}
	return e
})

// planted are mistakes that compilers make, and how each must show.
var planted = []struct {
	want symptom
	pass passes.Pass
}{
	{miscompiled, rewriting("wrapping-add", func(e *ir.Op) ir.Expr {
		if e.Prim == ir.IntAdd {
			return ir.IntAddWrap.Of(e.Args...)
		}
		return e
	})},
	{miscompiled, rewriting("select-drops-effects", func(e *ir.Select) ir.Expr {
		if t, ok := e.X.(*ir.Tuple); ok {
			return t.Elems[e.ElemIndex()]
		}
		return e
	})},
	{miscompiled, rewriting("call-by-name", func(e *ir.Call) ir.Expr {
		if f, ok := e.Fn.(*ir.Lambda); ok && len(e.Args) == 1 {
			return ir.Subst{Vars: map[*ir.Var]ir.Expr{f.Params[0]: e.Args[0]}}.Apply(f.Body)
		}
		return e
	})},
	{miscompiled, rewriting("right-to-left", func(e *ir.Construct) ir.Expr {
		if len(e.Args) < 2 {
			return e
		}
		n, last := *e, len(e.Args)-1
		v := ir.NewVar("last", ir.TypeOf(e.Args[last]))
		n.Args = append(slices.Clone(e.Args[:last]), ir.Use(v))
		return ir.Let([]ir.Binding{ir.Bind(v, e.Args[last])}, &n)
	})},
	{miscompiled, rewriting("calls-never-raise", func(e *ir.Try) ir.Expr {
		if _, ok := e.Body.(*ir.Call); ok {
			return e.Body
		}
		return e
	})},
	{unrunnable, rewriting("all-direct", func(e *ir.Try) ir.Expr {
		n := *e
		n.Direct = true
		return &n
	})},
	{unrunnable, rewriting("freed-at-once", func(e *ir.Construct) ir.Expr {
		if len(e.Args) == 0 || e.At != nil {
			return e
		}
		n, r := *e, ir.NewVar("r", ir.RegionOf(ir.TypeOf(e)))
		n.At = ir.Use(r)
		return &ir.LetRegion{Regions: []*ir.Var{r}, Body: &n}
	})},
	{deepened, rewriting("no-tail-calls", func(e *ir.Call) ir.Expr {
		v := ir.NewVar("result", ir.TypeOf(e))
		return ir.Let([]ir.Binding{ir.Bind(v, e)}, ir.Use(v))
	})},
	{crashed, rewriting("ill-typed", func(e *ir.Raise) ir.Expr { return e.X })},
	{crashed, rewriting("panics", func(e *ir.Jump) ir.Expr { return e.Args[len(e.Args)] })},
}
