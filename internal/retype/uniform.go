package retype

import (
	"github.com/tilia-ir/tilia/ir"
)

// A Uniform is a [Rewriter] that does the same to a type wherever it stands.
type Uniform struct {
	Rewriter
	replace func(old, rebuilt ir.Type) ir.Type
	types   map[ir.Type]ir.Type
	decls   Decls
}

// NewUniform returns the rewriter that applies replace to every type, parts first,
// and finish to every node.
func NewUniform(replace func(old, rebuilt ir.Type) ir.Type, finish func(old, rebuilt ir.Expr) ir.Expr) *Uniform {
	u := &Uniform{replace: replace, types: map[ir.Type]ir.Type{}, decls: Decls{}}
	u.Rewriter = Rewriter{Type: func(_ Site, t ir.Type) ir.Type { return u.Of(t) }, Con: u.decls.Con, Finish: finish}
	return u
}

// Declare returns the declarations that stand for decls. Call it first.
func (u *Uniform) Declare(decls []*ir.TypeDecl) []*ir.TypeDecl {
	u.decls.Renew(decls, func(c *ir.Con, i int) ir.Type { return u.Of(c.Fields[i]) })
	return u.decls.All(decls)
}

// Of returns the type that stands for t.
func (u *Uniform) Of(t ir.Type) ir.Type {
	rebuilt, ok := u.types[t]
	if !ok {
		rebuilt = u.replace(t, u.decls.MapType(t, u.Of))
		u.types[t] = rebuilt
	}
	return rebuilt
}
