// Package retype gives a typed program other types, and lets the caller mend the
// nodes that these no longer fit.
package retype

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// A Site is a place where a type is written: on a variable, on a label, or on a
// node, of whose type arguments it is then number Index.
type Site struct {
	Var   *ir.Var
	Label *ir.Label
	Expr  ir.Expr
	Index int
}

// A Rewriter says what becomes of types and nodes. All that its functions are
// given is of the old program, unless it is called rebuilt.
type Rewriter struct {
	Type func(at Site, t ir.Type) ir.Type
	// Con gives the constructor that e makes or matches in place of c.
	Con func(e ir.Expr, c *ir.Con) *ir.Con
	// Finish gives the last word on each node, children first. The rebuilt node has
	// the new types and children. A function of a Funs must stay a Lambda.
	Finish func(old, rebuilt ir.Expr) ir.Expr

	vars   map[*ir.Var]*ir.Var
	labels map[*ir.Label]*ir.Label
}

// Var returns the variable that stands for v.
func (r *Rewriter) Var(v *ir.Var) *ir.Var {
	if v == nil {
		return nil
	}
	w, ok := r.vars[v]
	if !ok {
		if r.vars == nil {
			r.vars = map[*ir.Var]*ir.Var{}
		}
		w = v
		if t := r.Type(Site{Var: v}, v.Type); t != v.Type {
			w = v.Fresh()
			w.Type = t
		}
		r.vars[v] = w
	}
	return w
}

func (r *Rewriter) label(l *ir.Label) *ir.Label {
	if r.labels[l] == nil {
		if r.labels == nil {
			r.labels = map[*ir.Label]*ir.Label{}
		}
		r.labels[l] = &ir.Label{Name: l.Name, Type: r.Type(Site{Label: l}, l.Type)}
	}
	return r.labels[l]
}

func (r *Rewriter) binders(vars []*ir.Var) []*ir.Var {
	vars = slices.Clone(vars)
	for i, v := range vars {
		vars[i] = r.Var(v)
	}
	return vars
}

func (r *Rewriter) typeArgs(e ir.Expr, ts []ir.Type) []ir.Type {
	ts = slices.Clone(ts)
	for i, t := range ts {
		ts[i] = r.Type(Site{Expr: e, Index: i}, t)
	}
	return ts
}

// Expr rewrites e.
func (r *Rewriter) Expr(e ir.Expr) ir.Expr { return r.Finish(e, ir.MapChildren(r.node(e), r.Expr)) }

// node renews what e itself binds and mentions, but not its children.
func (r *Rewriter) node(e ir.Expr) ir.Expr {
	switch e := e.(type) {
	case *ir.Ident:
		return &ir.Ident{Origin: e.Origin, Var: r.Var(e.Var), TypeArgs: r.typeArgs(e, e.TypeArgs)}
	case *ir.Lambda:
		n := *e
		n.Params = r.binders(e.Params)
		return &n
	case *ir.Op:
		n := *e
		n.TypeArgs = r.typeArgs(e, e.TypeArgs)
		return &n
	case *ir.Construct:
		n := *e
		n.Con, n.TypeArgs = r.Con(e, e.Con), r.typeArgs(e, e.TypeArgs)
		return &n
	case *ir.Extend:
		n := *e
		n.Con, n.TypeArgs = r.Con(e, e.Con), r.typeArgs(e, e.TypeArgs)
		return &n
	case *ir.Match:
		n := *e
		n.Arms = slices.Clone(e.Arms)
		for i, arm := range e.Arms {
			if arm.Con != nil {
				n.Arms[i].Con, n.Arms[i].Vars = r.Con(e, arm.Con), r.binders(arm.Vars)
			}
		}
		return &n
	case *ir.Block:
		n := *e
		n.Bindings = slices.Clone(e.Bindings)
		for i, b := range e.Bindings {
			n.Bindings[i] = r.binding(b)
		}
		return &n
	case *ir.Join:
		n := *e
		n.Points = slices.Clone(e.Points)
		for i, p := range e.Points {
			n.Points[i].Label, n.Points[i].Params = r.label(p.Label), r.binders(p.Params)
		}
		return &n
	case *ir.Jump:
		n := *e
		n.Label = r.label(e.Label)
		return &n
	case *ir.Raise:
		n := *e
		n.Type = r.Type(Site{Expr: e}, e.Type)
		return &n
	case *ir.LetRegion:
		n := *e
		n.Regions = r.binders(e.Regions)
		return &n
	}
	return e
}

func (r *Rewriter) binding(b ir.Binding) ir.Binding {
	if val, ok := b.(*ir.Val); ok {
		return &ir.Val{Origin: val.Origin, Var: r.Var(val.Var), Value: val.Value}
	}
	defs := slices.Clone(b.(*ir.Funs).Defs)
	for i, d := range defs {
		defs[i].Var = r.Var(d.Var)
	}
	return &ir.Funs{Origin: b.Source(), Defs: defs}
}
