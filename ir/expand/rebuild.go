package expand

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// A rebuilder copies a program with a predeclared type replaced throughout, in
// the fields of data types too.
type rebuilder struct {
	// replace returns what stands for a type whose parts are already rebuilt.
	replace func(*ir.Named) ir.Type
	// op returns what stands for a primitive, given the old node and its copy.
	op func(old, rebuilt *ir.Op) ir.Expr

	decls  map[*ir.TypeDecl]*ir.TypeDecl
	types  map[ir.Type]ir.Type
	vars   map[*ir.Var]*ir.Var
	labels map[*ir.Label]*ir.Label
}

// declare starts on p, and returns the copies of its declarations.
func (r *rebuilder) declare(p *ir.Program) []*ir.TypeDecl {
	r.decls, r.types = map[*ir.TypeDecl]*ir.TypeDecl{}, map[ir.Type]ir.Type{}
	r.vars, r.labels = map[*ir.Var]*ir.Var{}, map[*ir.Label]*ir.Label{}
	decls := slices.Clone(p.Types)
	for i, d := range decls {
		if !d.Opaque() {
			decls[i] = ir.NewData(d.Name, d.Params...)
			decls[i].Origin, r.decls[d] = d.Origin, decls[i]
		}
	}
	for _, d := range p.Types {
		for _, c := range d.Cons {
			r.decls[d].AddCon(c.Name, mapped(c.Fields, r.typ)...)
		}
	}
	return decls
}

func mapped[T any](xs []T, f func(T) T) (ys []T) {
	for _, x := range xs {
		ys = append(ys, f(x))
	}
	return ys
}

func (r *rebuilder) typ(t ir.Type) ir.Type {
	u, ok := r.types[t]
	if !ok {
		u = ir.MapType(t, r.typ)
		if named, ok := u.(*ir.Named); ok && r.decls[named.Decl] != nil {
			u = r.decls[named.Decl].Of(named.Args...)
		} else if ok {
			u = r.replace(named)
		}
		r.types[t] = u
	}
	return u
}

func (r *rebuilder) con(c *ir.Con) *ir.Con {
	if c == nil || r.decls[c.Decl] == nil {
		return c
	}
	return r.decls[c.Decl].Cons[c.Index]
}

func (r *rebuilder) variable(v *ir.Var) *ir.Var {
	if v != nil && r.vars[v] == nil {
		r.vars[v] = v.Fresh()
		r.vars[v].Type = r.typ(v.Type)
	}
	return r.vars[v]
}

func (r *rebuilder) label(l *ir.Label) *ir.Label {
	if r.labels[l] == nil {
		r.labels[l] = &ir.Label{Name: l.Name, Type: r.typ(l.Type)}
	}
	return r.labels[l]
}

func (r *rebuilder) binding(b ir.Binding) ir.Binding {
	if val, ok := b.(*ir.Val); ok {
		return &ir.Val{Origin: val.Origin, Var: r.variable(val.Var), Value: val.Value}
	}
	return &ir.Funs{Origin: b.Source(), Defs: mapped(b.(*ir.Funs).Defs, func(d ir.Fun) ir.Fun {
		return ir.Fun{Var: r.variable(d.Var), Lambda: d.Lambda}
	})}
}

func (r *rebuilder) expr(old ir.Expr) ir.Expr {
	switch e := ir.MapChildren(old, r.expr).(type) {
	case *ir.Ident:
		return &ir.Ident{Origin: e.Origin, Var: r.variable(e.Var), TypeArgs: mapped(e.TypeArgs, r.typ)}
	case *ir.Lambda:
		n := *e
		n.Params = mapped(e.Params, r.variable)
		return &n
	case *ir.Op:
		n := *e
		n.TypeArgs = mapped(e.TypeArgs, r.typ)
		return r.op(old.(*ir.Op), &n)
	case *ir.Construct:
		n := *e
		n.Con, n.TypeArgs = r.con(e.Con), mapped(e.TypeArgs, r.typ)
		return &n
	case *ir.Extend:
		n := *e
		n.Con, n.TypeArgs = r.con(e.Con), mapped(e.TypeArgs, r.typ)
		return &n
	case *ir.Match:
		n := *e
		n.Arms = mapped(e.Arms, func(arm ir.Arm) ir.Arm {
			arm.Con, arm.Vars = r.con(arm.Con), mapped(arm.Vars, r.variable)
			return arm
		})
		return &n
	case *ir.Block:
		return &ir.Block{Origin: e.Origin, Bindings: mapped(e.Bindings, r.binding), Body: e.Body}
	case *ir.Join:
		return &ir.Join{Origin: e.Origin, Body: e.Body, Points: mapped(e.Points, func(p ir.Point) ir.Point {
			return ir.Point{Label: r.label(p.Label), Params: mapped(p.Params, r.variable), Body: p.Body}
		})}
	case *ir.Jump:
		return &ir.Jump{Origin: e.Origin, Label: r.label(e.Label), Args: e.Args}
	case *ir.Raise:
		return &ir.Raise{Origin: e.Origin, X: e.X, Type: r.typ(e.Type)}
	case *ir.Try:
		n := *e
		n.Var = r.variable(e.Var)
		return &n
	case *ir.LetRegion:
		return &ir.LetRegion{Origin: e.Origin, Regions: mapped(e.Regions, r.variable), Body: e.Body}
	default:
		return e
	}
}
