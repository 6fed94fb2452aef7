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

// Vars returns the variables that stand for vars.
func (r *Rewriter) Vars(vars []*ir.Var) []*ir.Var {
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
func (r *Rewriter) Expr(e ir.Expr) ir.Expr { return r.Finish(e, ir.MapChildren(r.Node(e), r.Expr)) }

// Node renews what e itself binds and mentions, but not its children. It is for a caller
// that has its own walk, and no Finish.
func (r *Rewriter) Node(e ir.Expr) ir.Expr {
	switch e := e.(type) {
	case *ir.Ident:
		return &ir.Ident{Origin: e.Origin, Var: r.Var(e.Var), TypeArgs: r.typeArgs(e, e.TypeArgs)}
	case *ir.Lambda:
		n := *e
		n.Params = r.Vars(e.Params)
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
				n.Arms[i].Con, n.Arms[i].Vars = r.Con(e, arm.Con), r.Vars(arm.Vars)
			}
		}
		return &n
	case *ir.Block:
		n := *e
		n.Bindings = slices.Clone(e.Bindings)
		for i, b := range e.Bindings {
			n.Bindings[i] = r.Binding(b)
		}
		return &n
	case *ir.Join:
		return r.Join(e, nil)
	case *ir.Jump:
		n := *e
		n.Label = r.labels[e.Label]
		return &n
	case *ir.Raise:
		n := *e
		n.Type = r.Type(Site{Expr: e}, e.Type)
		return &n
	case *ir.LetRegion:
		n := *e
		n.Regions = r.Vars(e.Regions)
		return &n
	}
	return e
}

// Join is Node for a Join. If t is not nil, it is the new type of e.
func (r *Rewriter) Join(e *ir.Join, t ir.Type) *ir.Join {
	if r.labels == nil {
		r.labels = map[*ir.Label]*ir.Label{}
	}
	n := *e
	n.Points = slices.Clone(e.Points)
	for i, p := range e.Points {
		label := &ir.Label{Name: p.Label.Name, Type: t}
		if t == nil {
			label.Type = r.Type(Site{Label: p.Label}, p.Label.Type)
		}
		r.labels[p.Label], n.Points[i].Label, n.Points[i].Params = label, label, r.Vars(p.Params)
	}
	return &n
}

// Binding renews the variables that b binds, but not their values.
func (r *Rewriter) Binding(b ir.Binding) ir.Binding {
	if val, ok := b.(*ir.Val); ok {
		return &ir.Val{Origin: val.Origin, Var: r.Var(val.Var), Value: val.Value}
	}
	defs := slices.Clone(b.(*ir.Funs).Defs)
	for i, d := range defs {
		defs[i].Var = r.Var(d.Var)
	}
	return &ir.Funs{Origin: b.Source(), Defs: defs}
}
