package retype

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// Decls gives the data type that stands for each one that has been renewed.
type Decls map[*ir.TypeDecl]*ir.TypeDecl

// Renew makes a new data type for each of decls that is not opaque, with the type that
// field gives for field number i of each old constructor.
func (ds Decls) Renew(decls []*ir.TypeDecl, field func(c *ir.Con, i int) ir.Type) {
	for _, d := range decls {
		if !d.IsOpaque() {
			ds[d] = ir.NewData(d.Name, d.Params...)
			ds[d].Origin = d.Origin
		}
	}
	for _, d := range decls {
		for _, c := range d.Cons {
			fields := slices.Clone(c.Fields)
			for i := range fields {
				fields[i] = field(c, i)
			}
			ds[d].AddCon(c.Name, fields...)
		}
	}
}

// All returns the declarations that stand for decls.
func (ds Decls) All(decls []*ir.TypeDecl) []*ir.TypeDecl {
	decls = slices.Clone(decls)
	for i, d := range decls {
		if renewed := ds[d]; renewed != nil {
			decls[i] = renewed
		}
	}
	return decls
}

// Con returns the constructor that stands for c, wherever it is used.
func (ds Decls) Con(_ ir.Expr, c *ir.Con) *ir.Con {
	if d := ds[c.Decl]; d != nil {
		return d.Cons[c.Index]
	}
	return c
}

// MapType is [ir.MapType], and renews the declaration that t names.
func (ds Decls) MapType(t ir.Type, f func(ir.Type) ir.Type) ir.Type {
	t = ir.MapType(t, f)
	if named, ok := t.(*ir.Named); ok && ds[named.Decl] != nil {
		return ds[named.Decl].Of(named.Args...)
	}
	return t
}
