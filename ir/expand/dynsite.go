package expand

import (
	"github.com/tilia-ir/tilia/internal/derived"
	"github.com/tilia-ir/tilia/ir"
)

// A dynSite writes the expansion of one primitive.
type dynSite struct {
	*dynExpander
	origin   ir.Origin
	kind     ir.Type // rebuilt
	con      *ir.Con // nil if the program never makes the kind
	bindings []ir.Binding
}

func (x *dynExpander) primitive(old, e *ir.Op) ir.Expr {
	s := &dynSite{dynExpander: x, origin: e.Origin, kind: e.TypeArgs[0], con: x.cons[x.index.Of(old.TypeArgs[0])]}
	if c, ok := e.Args[0].(*ir.Construct); ok && e.Prim == ir.DynOf && !c.Con.Decl.IsBoxed() && c.At == nil {
		return s.place(s.record(ir.IntLit(int64(c.Con.Index)), s.con.Of()))
	}
	operand := s.name(e.Args[0])
	var body ir.Expr
	switch e.Prim {
	case ir.DynOf:
		body = s.inject(operand)
	case ir.DynAs:
		if derived.Immediate(s.kind) {
			body = s.decode(ir.Elem(operand, dynBits), s.kind)
		} else {
			body = s.project(operand, ir.StringLit("dyn.as"))
		}
	case ir.DynTo:
		body = s.project(operand, s.name(e.Args[1]))
	default:
		body = s.test(operand, func(ir.Expr) ir.Expr { return ir.BoolLit(true) }, func() ir.Expr { return ir.BoolLit(false) })
	}
	if body = s.place(body); len(s.bindings) > 0 {
		return &ir.Block{Origin: s.origin, Bindings: s.bindings, Body: body}
	}
	if m, ok := body.(*ir.Match); ok && (e.Prim == ir.DynIs || e.Prim == ir.DynFits) {
		x.tests[m] = m.Default != nil && s.con.Decl == x.object
	}
	return body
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
			return ir.At(s.origin, e)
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
