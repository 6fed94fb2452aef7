package contalloc

import (
	"github.com/tilia-ir/tilia/ir"
)

// A sequence builds a block.
type sequence struct {
	origin   ir.Origin
	bindings []ir.Binding
}

func (s *sequence) variable(name string, t ir.Type) *ir.Var {
	return &ir.Var{Origin: s.origin, Name: name, Type: t}
}

func (s *sequence) bind(v *ir.Var, e ir.Expr) {
	s.bindings = append(s.bindings, &ir.Val{Origin: s.origin, Var: v, Value: e})
}

func (s *sequence) val(name string, e ir.Expr) *ir.Var {
	v := s.variable(name, ir.TypeOf(e))
	s.bind(v, e)
	return v
}

func (s *sequence) do(e ir.Expr) { s.bind(nil, e) }

func (s *sequence) in(body ir.Expr) ir.Expr {
	if len(s.bindings) == 0 {
		return body
	}
	return &ir.Block{Origin: s.origin, Bindings: s.bindings, Body: body}
}

// name binds e unless evaluating it later is all the same.
func (s *sequence) name(e ir.Expr) ir.Expr {
	switch e.(type) {
	case *ir.Ident, *ir.Lit, *ir.Lambda:
		return e
	}
	if isDeclaration(e) {
		return e
	}
	return ir.At(e.Source(), ir.Use(s.val("t", e)))
}

// nameOperands returns a node that evaluates all its children, with each of them
// bound ahead of it.
func nameOperands(e ir.Expr) *ir.Block {
	s := sequence{origin: e.Source()}
	body := ir.MapChildren(e, s.name)
	return &ir.Block{Origin: s.origin, Bindings: s.bindings, Body: body}
}

// enclose returns bindings that run the given ones inside wrap, and bind the
// survivors among their variables again outside it.
func enclose(bindings []ir.Binding, survivors []*ir.Var, wrap func(ir.Expr) ir.Expr) []ir.Binding {
	s := sequence{origin: bindings[0].Source()}
	var result ir.Expr = &ir.Tuple{Origin: s.origin, Elems: ir.Uses(survivors)}
	if len(survivors) == 1 {
		result = ir.Uses(survivors)[0]
	}
	value := wrap(ir.Subst{}.Apply(&ir.Block{Origin: s.origin, Bindings: bindings, Body: result}))
	switch len(survivors) {
	case 0:
		s.do(value)
	case 1:
		s.bind(survivors[0], value)
	default:
		results := ir.At(s.origin, ir.Use(s.val("results", value)))
		for i, v := range survivors {
			s.bind(v, ir.At(s.origin, ir.Elem(results, i)))
		}
	}
	return s.bindings
}
