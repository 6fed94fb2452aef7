package retype

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// A Uniform is a [Rewriter] that does the same to a type wherever it stands.
type Uniform struct {
	Rewriter
	replace func(old, rebuilt ir.Type) ir.Type
	types   map[ir.Type]ir.Type
	decls   map[*ir.TypeDecl]*ir.TypeDecl
}

// NewUniform returns the rewriter that applies replace to every type, parts first,
// and finish to every node.
func NewUniform(replace func(old, rebuilt ir.Type) ir.Type, finish func(old, rebuilt ir.Expr) ir.Expr) *Uniform {
	u := &Uniform{replace: replace, types: map[ir.Type]ir.Type{}, decls: map[*ir.TypeDecl]*ir.TypeDecl{}}
	u.Rewriter = Rewriter{Type: func(_ Site, t ir.Type) ir.Type { return u.Of(t) }, Con: u.con, Finish: finish}
	return u
}

// Declare returns the declarations that stand for decls. Call it first.
func (u *Uniform) Declare(decls []*ir.TypeDecl) []*ir.TypeDecl {
	renewed := slices.Clone(decls)
	for i, d := range decls {
		if !d.IsOpaque() {
			renewed[i] = ir.NewData(d.Name, d.Params...)
			renewed[i].Origin, u.decls[d] = d.Origin, renewed[i]
		}
	}
	for _, d := range decls {
		for _, c := range d.Cons {
			fields := make([]ir.Type, len(c.Fields))
			for i, t := range c.Fields {
				fields[i] = u.Of(t)
			}
			u.decls[d].AddCon(c.Name, fields...)
		}
	}
	return renewed
}

// Of returns the type that stands for t.
func (u *Uniform) Of(t ir.Type) ir.Type {
	rebuilt, ok := u.types[t]
	if !ok {
		rebuilt = ir.MapType(t, u.Of)
		if named, ok := rebuilt.(*ir.Named); ok && u.decls[named.Decl] != nil {
			rebuilt = u.decls[named.Decl].Of(named.Args...)
		}
		rebuilt = u.replace(t, rebuilt)
		u.types[t] = rebuilt
	}
	return rebuilt
}

func (u *Uniform) con(_ ir.Expr, c *ir.Con) *ir.Con {
	if d := u.decls[c.Decl]; d != nil {
		return d.Cons[c.Index]
	}
	return c
}
