package typing

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// This file has the rules for what the paper's calculus lacks: data types,
// contexts and primitives. Their faults are reported under rule 16, since each is
// like the call of a constant.

// fields returns the types of the fields of con in a value of type data.
func (c *checker) fields(data *Type, con *ir.Con) []*Type {
	args, fields := make([]*Type, len(con.Decl.Params)), make([]*Type, len(con.Fields))
	for i := range args {
		args[i] = data.part(i)
	}
	for i, field := range c.Fields[con] {
		fields[i] = substitute(field, con.Decl.Params, args, func(v Var) Var {
			if v == Heap {
				return Heap
			}
			return data.Var(int(v) - 1)
		})
	}
	return fields
}

func (c *checker) cell(t *Type, fields []*Type, args []ir.Expr, at ir.Expr) {
	for i, arg := range args {
		c.want(arg, fields[i], 16, "a field")
	}
	if at != nil {
		region := c.expr(at).Var(0)
		c.require(region == t.Var(0), 16, "the cell is put in another region than its type says")
		c.effect[region] |= Put
	}
}

func (c *checker) extend(e *ir.Extend) *Type {
	k := c.expr(e.Ctx)
	root, cell := k.part(0), k.part(1)
	args, hole := ir.SplitFields(e, c.fields(cell, e.Con), func(tuple *Type, s ir.PathStep) (elems []*Type) {
		for i := range s.Width {
			elems = append(elems, tuple.part(i))
		}
		return elems
	})
	root.each(c.incur)
	c.cell(cell, args, e.Args, e.At)
	return NewType(nil, root, hole)
}

func (c *checker) match(e *ir.Match) *Type {
	x := c.expr(e.X)
	if x != nil && x.Param == nil && x.Var(0) > 0 {
		c.incur(x.Var(0))
	}
	var results []*Type
	for _, arm := range e.Arms {
		leave := c.env.scope()
		if arm.Con != nil {
			for i, field := range c.fields(x, arm.Con) {
				c.env.bind(arm.Vars[i], field)
			}
		}
		results = append(results, c.expr(arm.Body))
		leave()
	}
	if e.Default != nil {
		results = append(results, c.expr(e.Default))
	}
	for _, t := range results {
		c.require(same(t, results[0]), 17, "the arms have their results in different regions")
	}
	return results[0]
}

func (c *checker) op(e *ir.Op) *Type {
	args := make([]*Type, len(e.TypeArgs))
	switch p := e.Prim; {
	case p == ir.RegionHeap && c.Exprs[e] != nil:
		return c.Exprs[e]
	case p == ir.Eq || p == ir.Ne:
		for _, arg := range e.Args {
			c.expr(arg).each(c.incur)
		}
		return nil
	case p == ir.RegionReset:
		c.effect[c.expr(e.Args[0]).Var(0)] |= 0
		return nil
	case p.IsControl() || !p.IsBuiltIn() || p == ir.ExnMake || p == ir.ExnPayload:
		// What these are given may be kept for any time, so it is on the heap.
	default:
		copy(args, c.TypeArgs[e])
	}
	var instance func(formal ir.Type) *Type
	instance = func(formal ir.Type) *Type {
		if a, ok := formal.(*ir.TypeVar); ok {
			return args[slices.Index(e.Prim.TypeParams, a)]
		}
		var parts []*Type
		for _, part := range ir.TypeParts(formal) {
			parts = append(parts, instance(part))
		}
		return NewType(nil, parts...)
	}
	for i, arg := range e.Args {
		c.want(arg, instance(e.Prim.Params[i]), 16, "an operand of "+e.Prim.Name)
	}
	switch e.Prim {
	case ir.ContextApply, ir.ContextRoot, ir.RefSet, ir.ArraySet:
		NewType(nil, args...).each(c.incur)
	}
	return instance(e.Prim.Result)
}

// passesFor reports whether a value of type have can be used at type want, which
// may name any region where have is on the heap and nothing can be stored.
func (c *checker) passesFor(t ir.Type, have, want *Type) bool {
	if same(have, want) {
		return true
	}
	named, _ := t.(*ir.Named)
	if want == nil || ir.KindOf(t) != ir.TupleKind && ir.KindOf(t) != ir.DataKind {
		return false
	}
	if c.fixed == nil {
		c.findFixtures()
	}
	for i, v := range want.Vars {
		if v != have.Var(i) && (have.Var(i) != Heap || c.fixed[fixture{decl: named.Decl, v: Var(i + 1)}]) {
			return false
		}
	}
	for i, part := range ir.TypeParts(t) {
		fixed := named != nil && c.fixed[fixture{decl: named.Decl, param: named.Decl.Params[i]}]
		if !same(have.part(i), want.part(i)) && (fixed || !c.passesFor(part, have.part(i), want.part(i))) {
			return false
		}
	}
	return true
}

// A fixture is a variable or a type parameter of a data type that occurs in a ref,
// an array, a function or the like.
type fixture struct {
	decl  *ir.TypeDecl
	v     Var
	param *ir.TypeVar
}

func (c *checker) findFixtures() {
	c.fixed = map[fixture]bool{}
	var walk func(owner *ir.TypeDecl, t ir.Type, a *Type, fixed bool)
	walk = func(owner *ir.TypeDecl, t ir.Type, a *Type, fixed bool) {
		if a == nil {
			return
		}
		if a.Param != nil && fixed {
			c.fixed[fixture{decl: owner, param: a.Param}] = true
		}
		var decl *ir.TypeDecl
		if ir.KindOf(t) == ir.DataKind {
			decl = t.(*ir.Named).Decl
		}
		fixed = fixed || decl == nil && ir.KindOf(t) != ir.TupleKind
		for i, v := range a.Vars {
			if fixed || c.fixed[fixture{decl: decl, v: Var(i + 1)}] {
				c.fixed[fixture{decl: owner, v: v}] = true
			}
		}
		for i, part := range ir.TypeParts(t) {
			walk(owner, part, a.part(i), fixed || decl != nil && c.fixed[fixture{decl: decl, param: decl.Params[i]}])
		}
	}
	for known := -1; known < len(c.fixed); {
		known = len(c.fixed)
		for con, fields := range c.Fields {
			for i, field := range fields {
				walk(con.Decl, con.Fields[i], field, false)
			}
		}
	}
}
