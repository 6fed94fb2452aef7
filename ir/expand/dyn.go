package expand

import (
	"slices"
	"strconv"

	"github.com/tilia-ir/tilia/internal/retype"
	"github.com/tilia-ir/tilia/ir"
)

// A dyn becomes a record {bits: int, object: dyn_object}, which is passed by
// value. The object has a constructor for each kind that the program makes:
//
//   - An [ir.Immediate] kind has one without fields, and its value is in the bits.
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
	cons         map[int]*ir.Con // by the index of the kind
}

const dynBits, dynObject = 0, 1

func expandDyn(p *ir.Program) *ir.Program {
	made, first, mentioned := surveyDyn(p)
	if !mentioned {
		return p
	}
	x := &dynExpander{object: ir.NewData("dyn_object"), rare: ir.NewData("dyn_other"), cons: map[int]*ir.Con{}}
	x.object.Origin, x.rare.Origin = first, first
	x.dyn = &ir.TupleType{Elems: []ir.Type{ir.Int, x.object.Of()}, Labels: []string{"bits", "object"}}
	x.types = retype.NewUniform(func(_, t ir.Type) ir.Type {
		if ir.KindOf(t) == ir.DynKind {
			return x.dyn
		}
		return t
	}, func(old, rebuilt ir.Expr) ir.Expr {
		if op, ok := old.(*ir.Op); ok {
			return x.primitive(op, rebuilt.(*ir.Op))
		}
		return rebuilt
	})
	types := append(x.types.Declare(p.Types), x.object)
	if x.layOut(made); x.other != nil {
		types = append(types, x.rare)
	}
	out := p.WithBody(x.types.Expr(p.Body()))
	out.Types = types
	return out
}

// surveyDyn returns the kinds that p makes, and where it first mentions dyn, if it does.
func surveyDyn(p *ir.Program) (made []ir.Type, first ir.Origin, mentioned bool) {
	seen := map[ir.Type]bool{}
	var visit func(...ir.Type)
	visit = func(ts ...ir.Type) {
		for _, t := range ts {
			if named, ok := t.(*ir.Named); ok && len(named.Args) == 0 {
				mentioned = mentioned || named.Decl == ir.Dyn.Decl
			} else if !mentioned && !seen[t] {
				seen[t] = true
				visit(ir.TypeParts(t)...)
			}
		}
	}
	for _, d := range p.Types {
		if !mentioned {
			first = d.Origin
		}
		for _, c := range d.Cons {
			visit(c.Fields...)
		}
	}
	var kinds ir.TypeIndex
	listed := map[int]bool{}
	ir.Inspect(p.Body(), func(e ir.Expr) bool {
		if !mentioned || first == (ir.Origin{}) {
			first = e.Source()
		}
		for v := range ir.Binders(e) {
			visit(v.Type)
		}
		switch e := e.(type) {
		case *ir.Ident:
			visit(e.TypeArgs...)
		case *ir.Construct:
			visit(e.TypeArgs...)
		case *ir.Raise:
			visit(e.Type)
		case *ir.Jump:
			visit(e.Label.Type)
		case *ir.Op:
			visit(e.TypeArgs...)
			mentioned = mentioned || e.Prim.IsDyn()
			if e.Prim == ir.DynOf && !listed[kinds.Of(e.TypeArgs[0])] {
				listed[kinds.Of(e.TypeArgs[0])], made = true, append(made, e.TypeArgs[0])
			}
		}
		return true
	})
	return made, first, mentioned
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
		case ir.Immediate(kind):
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

// A dynSite writes the expansion of one primitive.
type dynSite struct {
	*dynExpander
	origin   ir.Origin
	kind     ir.Type // rebuilt
	con      *ir.Con // nil if the program never makes the kind
	bindings []ir.Binding
}

func (x *dynExpander) primitive(old, e *ir.Op) ir.Expr {
	if !e.Prim.IsDyn() {
		return e
	}
	s := &dynSite{dynExpander: x, origin: e.Origin, kind: e.TypeArgs[0], con: x.cons[x.index.Of(old.TypeArgs[0])]}
	if c, ok := e.Args[0].(*ir.Construct); ok && e.Prim == ir.DynOf && !c.Con.Decl.Boxed() && c.At == nil {
		return s.place(s.record(ir.IntLit(int64(c.Con.Index)), s.con.Of()))
	}
	operand := s.name(e.Args[0])
	var body ir.Expr
	switch e.Prim {
	case ir.DynOf:
		body = s.inject(operand)
	case ir.DynAs:
		if ir.Immediate(s.kind) {
			body = s.decode(ir.Elem(operand, dynBits), s.kind)
		} else {
			body = s.project(operand, ir.StringLit("dyn.as"))
		}
	case ir.DynTo:
		body = s.project(operand, s.name(e.Args[1]))
	default:
		body = s.test(operand, func(ir.Expr) ir.Expr { return ir.BoolLit(true) }, func() ir.Expr { return ir.BoolLit(false) })
	}
	if len(s.bindings) == 0 {
		return s.place(body)
	}
	return &ir.Block{Origin: s.origin, Bindings: s.bindings, Body: s.place(body)}
}

// name returns an atom for the value of e.
func (s *dynSite) name(e ir.Expr) ir.Expr {
	switch e.(type) {
	case *ir.Ident, *ir.Lit:
		return e
	}
	v := s.newVar(ir.TypeOf(e))
	s.bindings = append(s.bindings, &ir.Val{Origin: s.origin, Var: v, Value: e})
	return ir.At(s.origin, ir.Use(v))
}

func (s *dynSite) newVar(t ir.Type) *ir.Var { return &ir.Var{Origin: s.origin, Name: "d", Type: t} }

// place gives the site's origin to the nodes of e, which are all new but for atoms.
func (s *dynSite) place(e ir.Expr) ir.Expr {
	return ir.Rewrite(e, func(e ir.Expr) ir.Expr {
		if e.Source() == (ir.Origin{}) {
			return ir.WithOrigin(s.origin, e)
		}
		return e
	})
}

func (s *dynSite) inject(value ir.Expr) ir.Expr {
	var bits, object ir.Expr = ir.IntLit(0), s.con.Of(value)
	if len(s.con.Fields) == 0 {
		bits, object = s.encode(value, s.kind), s.con.Of()
	} else if s.con.Decl == s.rare {
		object = s.other.Of(object)
	}
	return s.record(bits, object)
}

func (s *dynSite) record(bits, object ir.Expr) ir.Expr {
	return &ir.Tuple{Elems: []ir.Expr{bits, object}, Labels: s.dyn.Labels}
}

func (s *dynSite) project(d, message ir.Expr) ir.Expr {
	return s.test(d, func(value ir.Expr) ir.Expr { return value }, func() ir.Expr {
		return &ir.Raise{X: ir.ExnMake.Of(ir.ExnTag.At(ir.Unit, message), ir.Group()), Type: s.kind}
	})
}

// test goes on with the value in d if that is of the site's kind.
func (s *dynSite) test(d ir.Expr, then func(value ir.Expr) ir.Expr, otherwise func() ir.Expr) ir.Expr {
	match := func(x ir.Expr, c *ir.Con, then func(field ir.Expr) ir.Expr) ir.Expr {
		m := ir.Switch(x, ir.Arm{Con: c})
		if len(c.Fields) == 0 {
			m.Arms[0].Body = then(s.decode(ir.Elem(d, dynBits), s.kind))
		} else {
			v := s.newVar(c.Fields[0])
			m.Arms[0].Vars, m.Arms[0].Body = []*ir.Var{v}, then(ir.Use(v))
		}
		if len(c.Decl.Cons) > 1 {
			m.Default = otherwise()
		}
		return m
	}
	switch {
	case s.con == nil:
		return otherwise()
	case s.con.Decl == s.rare:
		return match(ir.Elem(d, dynObject), s.other, func(rare ir.Expr) ir.Expr { return match(rare, s.con, then) })
	}
	return match(ir.Elem(d, dynObject), s.con, then)
}

// encode returns the bits for x, which is of an immediate type t and has no effects.
func (s *dynSite) encode(x ir.Expr, t ir.Type) ir.Expr {
	switch parts := ir.TypeParts(t); ir.KindOf(t) {
	case ir.IntKind:
		return x
	case ir.WordKind:
		return ir.WordToInt.Of(x)
	case ir.TupleKind:
		if len(parts) == 0 {
			return ir.IntLit(0)
		}
		return s.encode(ir.Elem(x, 0), parts[0])
	}
	m := ir.Switch(x)
	for _, c := range t.(*ir.Named).Decl.Cons {
		m.Arms = append(m.Arms, ir.Case(c, nil, ir.IntLit(int64(c.Index))))
	}
	if len(m.Arms) == 1 {
		return ir.IntLit(0)
	}
	return m
}

// decode is the inverse of encode.
func (s *dynSite) decode(bits ir.Expr, t ir.Type) ir.Expr {
	switch parts := ir.TypeParts(t); ir.KindOf(t) {
	case ir.IntKind:
		return bits
	case ir.WordKind:
		return ir.IntToWord.Of(bits)
	case ir.BoolKind:
		return ir.Ne.Of(bits, ir.IntLit(0))
	case ir.TupleKind:
		if len(parts) == 0 {
			return ir.Group()
		}
		return &ir.Tuple{Elems: []ir.Expr{s.decode(bits, parts[0])}, Labels: t.(*ir.TupleType).Labels}
	}
	cons := t.(*ir.Named).Decl.Cons
	value := func(c *ir.Con) ir.Expr { return &ir.Construct{Con: c, TypeArgs: ir.TypeParts(t)} }
	m := &ir.Match{X: bits, Default: value(cons[0])}
	for _, c := range cons[1:] {
		m.Arms = append(m.Arms, ir.Arm{Value: ir.IntConst(int64(c.Index)), Body: value(c)})
	}
	if len(m.Arms) == 0 {
		return m.Default
	}
	return m
}
