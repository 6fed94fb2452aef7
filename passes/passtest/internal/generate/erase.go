package generate

import (
	"go/token"

	"github.com/tilia-ir/tilia/ir"
)

// Erase returns a generated program as a front end without types would write it.
// It keeps only what inference cannot find: the shape of a tuple that is
// selected from by position, which data type a region is for, the type of an import, and
// the kind of a dyn.
func Erase(p *ir.Program) (*ir.Program, error) {
	// Every binder and every node with types is new in the copy, so it can be changed.
	body := ir.Subst{}.Apply(p.Body())
	kept := map[*ir.Var]ir.Type{}
	body = ir.Rewrite(body, func(e ir.Expr) ir.Expr {
		s, ok := e.(*ir.Select)
		if !ok || s.Label != "" {
			return e
		}
		if _, evident := s.X.(*ir.Tuple); evident {
			return e
		}
		t := ir.TypeOf(s.X)
		if id, ok := s.X.(*ir.Ident); ok && len(id.TypeArgs) == 0 {
			kept[id.Var] = outline(t)
			return e
		}
		v := ir.NewVar("whole", t)
		kept[v] = outline(t)
		return ir.Let([]ir.Binding{ir.Bind(v, s.X)}, &ir.Select{X: ir.Use(v), Index: s.Index})
	})
	ir.Inspect(body, func(e ir.Expr) bool {
		for v := range ir.Binders(e) {
			if ir.KindOf(v.Type) == ir.RegionKind {
				kept[v] = ir.MapType(v.Type, outline)
			}
			v.Type, v.TypeParams = kept[v], nil
		}
		eraseNode(e)
		return true
	})
	return ir.Parse(token.NewFileSet(), "erased.til", []byte(ir.Print(p.WithBindings(body.(*ir.Block).Bindings))))
}

// outline returns the outermost form of t.
func outline(t ir.Type) ir.Type { return ir.MapType(t, func(ir.Type) ir.Type { return nil }) }

func eraseNode(e ir.Expr) {
	switch e := e.(type) {
	case *ir.Ident:
		e.TypeArgs = nil
	case *ir.Op:
		if !e.Prim.IsImport() && !e.Prim.IsDyn() {
			e.TypeArgs = nil
		}
	case *ir.Construct:
		e.TypeArgs = nil
	case *ir.Extend:
		e.TypeArgs = nil
	case *ir.Raise:
		e.Type = nil
	case *ir.Join:
		for _, p := range e.Points {
			p.Label.Type = nil
		}
	}
}
