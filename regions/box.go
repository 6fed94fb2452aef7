package regions

import (
	"fmt"
	"slices"

	"github.com/tilia-ir/tilia/internal/retype"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// A boxer puts every number, boolean, tuple and closure in a cell of its own, so
// that regions hold all that they hold in the paper. A named function has no box
// until it is used as a value.
type boxer struct {
	program *ir.Program
	generic *ir.TypeDecl         // the one type of boxes, unless the program is to stay monomorphic
	boxes   map[int]*ir.TypeDecl // or else one for each type, by its number in index
	index   ir.TypeIndex

	renew  retype.Rewriter
	decls  retype.Decls
	types  map[ir.Type]ir.Type
	named  map[*ir.Var]*ir.Lambda
	labels map[*ir.Label]*ir.Label
}

// boxed returns the program of u with its values boxed, or as it is with a remark.
func boxed(u *passes.Unit) *ir.Program {
	p := u.Program
	if e, what := unboxable(p); e != nil {
		u.Remarkf(e.Source().Pos, "values are not boxed: %s needs them as they are", what)
		return p
	}
	b := &boxer{
		program: p.WithBindings(nil), boxes: map[int]*ir.TypeDecl{}, decls: retype.Decls{},
		types: map[ir.Type]ir.Type{}, named: namedFunctions(p), labels: map[*ir.Label]*ir.Label{},
	}
	b.renew.Type, b.program.Types = b.typeAt, nil
	if !passes.Monomorphic.Holds(p) {
		a := &ir.TypeVar{Name: "a"}
		b.generic = b.declare("", a, a)
	}
	b.decls.Renew(p.Types, func(c *ir.Con, i int) ir.Type { return b.typ(c.Fields[i]) })
	b.program.Types = append(b.decls.All(p.Types), b.program.Types...)
	body := b.expr(p.Body())
	return b.program.WithBody(body)
}

// unboxable returns the first expression of p that depends on how values are laid out.
func unboxable(p *ir.Program) (first ir.Expr, what string) {
	ir.Inspect(p.Body(), func(e ir.Expr) bool {
		if op, ok := e.(*ir.Op); ok && first == nil && (op.Prim.IsControl() || !op.Prim.IsBuiltIn()) {
			first, what = e, op.Prim.Name
		}
		if extend, ok := e.(*ir.Extend); ok && first == nil && len(extend.Path) > 0 {
			first, what = e, "a hole inside a tuple"
		}
		if block, ok := e.(*ir.Block); ok && first == nil {
			if i := slices.IndexFunc(block.Bindings, opensInValue); i >= 0 {
				first, what = block.Bindings[i].(*ir.Val).Value, "a polymorphic value"
			}
		}
		return first == nil
	})
	return first, what
}

// opensInValue reports whether b binds a polymorphic value that would have to open
// a box, and so would be a value no longer.
func opensInValue(b ir.Binding) (opens bool) {
	if val, ok := b.(*ir.Val); ok && val.Var != nil && len(val.Var.TypeParams) > 0 {
		ir.Inspect(val.Value, func(e ir.Expr) bool {
			switch e := e.(type) {
			case *ir.Lambda:
				return false
			case *ir.Select:
				opens = true
			case *ir.Op:
				opens = opens || slices.ContainsFunc(e.Prim.Params, needsBox)
			}
			return true
		})
	}
	return opens
}

func (b *boxer) declare(suffix string, field ir.Type, params ...*ir.TypeVar) *ir.TypeDecl {
	d := ir.NewData("boxed"+suffix, params...)
	d.AddCon("Boxed"+suffix, field)
	b.program.Types = append(b.program.Types, d)
	return d
}

func needsBox(t ir.Type) bool {
	switch ir.KindOf(t) {
	case ir.IntKind, ir.WordKind, ir.FloatKind, ir.BoolKind, ir.FuncKind:
		return true
	case ir.TupleKind:
		return len(ir.TypeParts(t)) > 0 && !ir.HoldsContext(t) // which cannot be a field
	}
	return false
}

// boxOf returns the type of the boxes that hold a t, whose parts are boxed.
func (b *boxer) boxOf(t ir.Type) *ir.Named {
	if b.generic != nil {
		return b.generic.Of(t)
	}
	key := b.index.Of(t)
	if b.boxes[key] == nil {
		suffix := fmt.Sprint("_", len(b.boxes)+1)
		if named, ok := t.(*ir.Named); ok {
			suffix = "_" + named.Decl.Name
		}
		b.boxes[key] = b.declare(suffix, t)
	}
	return b.boxes[key].Of()
}

// bare returns what t becomes, but for its outermost box.
func (b *boxer) bare(t ir.Type) ir.Type { return b.decls.MapType(t, b.typ) }

func (b *boxer) typ(t ir.Type) ir.Type {
	if b.types[t] == nil {
		if b.types[t] = b.bare(t); needsBox(t) {
			b.types[t] = b.boxOf(b.types[t])
		}
	}
	return b.types[t]
}

func (b *boxer) all(types []ir.Type) (out []ir.Type) {
	for _, t := range types {
		out = append(out, b.typ(t))
	}
	return out
}

func (b *boxer) typeAt(at retype.Site, t ir.Type) ir.Type {
	if b.named[at.Var] != nil {
		return b.bare(t)
	}
	return b.typ(t)
}

// box puts e in a box, if its type is one that has boxes.
func (b *boxer) box(e ir.Expr) ir.Expr {
	t := ir.TypeOf(e)
	if !needsBox(t) {
		return e
	}
	box := b.boxOf(t)
	return &ir.Construct{Origin: e.Source(), Con: box.Decl.Cons[0], TypeArgs: box.Args, Args: []ir.Expr{e}}
}

// open rewrites e, and takes its value out of any box that its type gives it.
func (b *boxer) open(e ir.Expr) ir.Expr {
	if id, ok := e.(*ir.Ident); ok && b.named[id.Var] != nil {
		return b.ident(id)
	}
	t, origin := ir.TypeOf(e), e.Source()
	if !needsBox(t) {
		return b.expr(e)
	}
	v := &ir.Var{Origin: origin, Name: "v", Type: b.bare(t)}
	return ir.At(origin, ir.Switch(b.expr(e), ir.Case(b.boxOf(v.Type).Decl.Cons[0], []*ir.Var{v}, ir.At(origin, ir.Use(v)))))
}
