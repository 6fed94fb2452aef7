package lower

import (
	"strings"

	"github.com/tilia-ir/tilia/examples/sml/internal/core"
	"github.com/tilia-ir/tilia/examples/sml/internal/types"
	"github.com/tilia-ir/tilia/ir"
)

// imported returns the declared primitive for a Go function.
func (l *lowerer) imported(p *core.Prim) *ir.Prim {
	for _, prim := range l.prims {
		if prim.Go == p.Go {
			return prim
		}
	}
	t := l.typ(p.Type).(*ir.FuncType)
	prim := &ir.Prim{Name: p.Go, Go: p.Go, Params: t.Params, Result: t.Result}
	if tuple, ok := t.Params[0].(*ir.TupleType); ok && len(tuple.Elems) > 1 {
		prim.Params = tuple.Elems
	}
	if !strings.Contains(p.Go, ".") {
		prim.Name = "host." + p.Go
	}
	types.Walk(p.Type, func(t types.Type) bool {
		if types.As(t, types.System) != nil {
			prim.Effects = ir.Reads | ir.Writes | ir.Creates
		}
		return true
	})
	l.prims = append(l.prims, prim)
	return prim
}

func (l *lowerer) system() ir.Type {
	if l.data[types.System] == nil {
		d := ir.NewOpaque("system")
		d.Go = "*system"
		l.data[types.System], l.decls = d, append(l.decls, d)
	}
	return l.data[types.System].Of()
}

// program lowers the top-level declarations. Once they have mentioned finish, it
// is called however the program ends.
func (l *lowerer) program(decs []core.Dec, finish *core.Var) (main block) {
	call := func() ir.Binding {
		v := l.vars[finish].Var
		return ir.Do(&ir.Call{Origin: v.Origin, Fn: use(v.Origin, v), Args: []ir.Expr{&ir.Tuple{Origin: v.Origin}}})
	}
	for i := range decs {
		for _, b := range l.decs(decs[i : i+1]) {
			if val, ok := b.(*ir.Val); ok && l.vars[finish].Var != nil && mayRaise(val.Value) {
				o := val.Value.Source()
				e := &ir.Var{Origin: o, Name: "e", Type: ir.Exn}
				again := &ir.Raise{Origin: o, X: use(o, e), Type: ir.TypeOf(val.Value)}
				val.Value = &ir.Try{Origin: o, Body: val.Value, Var: e, Handler: ir.Let([]ir.Binding{call()}, again)}
			}
			main = append(main, b)
		}
	}
	if l.vars[finish].Var != nil {
		main = append(main, call())
	}
	return main
}

func mayRaise(x ir.Expr) (may bool) {
	ir.Inspect(x, func(x ir.Expr) bool {
		switch x := x.(type) {
		case *ir.Lambda:
			return false
		case *ir.Call, *ir.Raise:
			may = true
		case *ir.Op:
			may = may || len(x.Prim.Raises) > 0 || x.Prim == ir.Callcc
		}
		return !may
	})
	return may
}
