package expand

import (
	"slices"
	"strconv"

	"github.com/tilia-ir/tilia/internal/derived"
	"github.com/tilia-ir/tilia/internal/retype"
	"github.com/tilia-ir/tilia/internal/uses"
	"github.com/tilia-ir/tilia/ir"
)

// A dyn becomes a record {bits: int, object: dyn_object}, which is passed by
// value. The object has a constructor for each kind that the program makes:
//
//   - An [derived.Immediate] kind has one without fields, and its value is in the bits.
//     Making such a dyn allocates nothing.
//   - A float, and a kind that links dyns together, such as a pair, is a field of
//     the object.
//   - If the object has such fields, the other kinds are in a second cell, since all
//     cells of a type are as large as their constructors' fields together.
type dynExpander struct {
	types        *retype.Uniform
	dyn          *ir.TupleType
	object, rare *ir.TypeDecl
	other        *ir.Con // the object that holds a rare one
	index        ir.TypeIndex
	cons         map[int]*ir.Con  // by the index of the kind
	tests        map[ir.Expr]bool // the matches that are true in their one arm, and else false
}

const dynBits, dynObject = 0, 1

func expandDyn(p *ir.Program) *ir.Program {
	if !uses.Type(p, ir.DynKind) {
		return p
	}
	x := &dynExpander{
		object: ir.NewData("dyn_object"), rare: ir.NewData("dyn_other"),
		cons: map[int]*ir.Con{}, tests: map[ir.Expr]bool{},
	}
	x.object.Origin, x.rare.Origin = firstOrigin(p), firstOrigin(p)
	x.dyn = &ir.TupleType{Elems: []ir.Type{ir.Int, x.object.Of()}, Labels: []string{"bits", "object"}}
	x.types = retype.NewUniform(func(_, t ir.Type) ir.Type {
		if ir.KindOf(t) == ir.DynKind {
			return x.dyn
		}
		return t
	}, x.expr)
	decls := append(x.types.Declare(p.Types), x.object)
	if x.layOut(kindsMade(p)); x.other != nil {
		decls = append(decls, x.rare)
	}
	out := p.WithBody(x.types.Expr(p.Body()))
	out.Types = decls
	return out
}

func kindsMade(p *ir.Program) (made []ir.Type) {
	var index ir.TypeIndex
	listed := map[int]bool{}
	ir.Inspect(p.Body(), func(e ir.Expr) bool {
		if op, ok := e.(*ir.Op); ok && op.Prim == ir.DynOf && !listed[index.Of(op.TypeArgs[0])] {
			listed[index.Of(op.TypeArgs[0])], made = true, append(made, op.TypeArgs[0])
		}
		return true
	})
	return made
}

func (x *dynExpander) expr(old, rebuilt ir.Expr) ir.Expr {
	switch e := rebuilt.(type) {
	case *ir.Op:
		if e.Prim.IsDyn() {
			return x.primitive(old.(*ir.Op), e)
		}
	case *ir.Match:
		// An if on a test takes the test's own two arms, and needs no bool.
		if then, otherwise, ok := e.Branches(); ok && x.tests[e.X] {
			m := *e.X.(*ir.Match)
			m.Arms, m.Default = []ir.Arm{ir.Case(m.Arms[0].Con, m.Arms[0].Vars, then)}, otherwise
			return &m
		}
	}
	return rebuilt
}

// links reports whether a value of the kind t leads straight to other dyns.
func links(t ir.Type) bool {
	switch ir.KindOf(t) {
	case ir.DynKind:
		return true
	case ir.TupleKind, ir.RefKind:
		return slices.ContainsFunc(ir.TypeParts(t), links)
	case ir.DataKind:
		isDyn := func(t ir.Type) bool { return ir.KindOf(t) == ir.DynKind }
		return slices.ContainsFunc(t.(*ir.Named).Decl.Cons, func(c *ir.Con) bool { return slices.ContainsFunc(c.Fields, isDyn) })
	}
	return false
}

func (x *dynExpander) layOut(made []ir.Type) {
	split := slices.ContainsFunc(made, links)
	for i, kind := range made {
		name := "Dyn" + strconv.Itoa(i) + "_" + kindName(kind)
		switch key := x.index.Of(kind); {
		case derived.Immediate(kind):
			x.cons[key] = x.object.AddCon(name)
		case !split || links(kind) || ir.KindOf(kind) == ir.FloatKind:
			x.cons[key] = x.object.AddCon(name, x.types.Of(kind))
		default:
			x.cons[key] = x.rare.AddCon(name, x.types.Of(kind))
		}
	}
	if len(x.rare.Cons) > 0 {
		x.other = x.object.AddCon("Dyn_other", x.rare.Of())
	}
	if len(made) == 0 {
		x.object.AddCon("Dyn_none")
	}
}

func kindName(t ir.Type) string {
	switch t := t.(type) {
	case *ir.Named:
		return t.Decl.Name
	case *ir.TupleType:
		if len(t.Labels) > 0 {
			return t.Labels[0]
		}
		return "tuple"
	}
	return "fn"
}
