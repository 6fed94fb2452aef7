package closconv

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// A pairs is the paper's form: [λc.λy.M, L] is closure.n(code, (L)), and n#c selects
// from the code's first parameter.
type pairs struct {
	*converter
	class *class
	// captures says that some member does, so that the class has the type τ →c τ.
	captures bool
}

func newPairs(c *converter, class *class) form { return &pairs{converter: c, class: class} }

func (p *pairs) arrow(t *ir.FuncType) ir.Type {
	return ir.FuncOf(slices.Concat(t.Params, ir.TypesOf(p.dynamicOf(p.class))), t.Result)
}

func (p *pairs) call(e *ir.Call) ir.Expr {
	call := *e
	call.Args = slices.Concat(e.Args, usesAt(e.Origin, p.dynamicOf(p.class)))
	return &call
}

func (p *pairs) isPlain(m *member) bool { return p.class.plain && len(m.captured) == 0 }

func (p *pairs) declare(m *member) {
	p.captures = p.captures || len(m.captured) > 0
	var t *ir.FuncType
	if m.self != nil {
		t = m.self.Type.(*ir.FuncType)
	} else {
		t = p.arrow(ir.TypeOf(m.lambda).(*ir.FuncType)).(*ir.FuncType)
	}
	m.code = &ir.Var{Origin: m.lambda.Origin, Name: m.name, Type: t}
	if !p.isPlain(m) {
		m.code.Name += "_code"
		m.code.Type = ir.FuncOf(slices.Concat([]ir.Type{ir.TupleOf(ir.TypesOf(m.captured)...)}, t.Params), t.Result)
	}
	p.converter.globals[m.code] = globalName
}

func (p *pairs) value(m *member, at ir.Origin) ir.Expr {
	code, t := &ir.Ident{Origin: at, Var: m.code}, m.code.Type.(*ir.FuncType)
	if p.isPlain(m) {
		return code
	}
	env := &ir.Tuple{Origin: at, Elems: usesAt(at, m.captured)}
	return &ir.Op{Origin: at, Prim: ir.Closure(len(t.Params) - 1), TypeArgs: ir.TypeParts(t), Args: []ir.Expr{code, env}}
}

func (p *pairs) define(m *member, group map[*ir.Var]*member) {
	at, s := m.lambda.Origin, ir.Subst{Vars: map[*ir.Var]ir.Expr{}}
	params := rename(s, slices.Concat(m.lambda.Params, p.dynamicOf(p.class)))
	var fetches []ir.Binding
	if !p.isPlain(m) {
		env := &ir.Var{Origin: at, Name: "env", Type: m.code.Type.(*ir.FuncType).Params[0]}
		params = slices.Insert(params, 0, env)
		for i, v := range rename(s, m.captured) {
			fetches = append(fetches, ir.Bind(v, &ir.Select{Origin: at, X: &ir.Ident{Origin: at, Var: env}, Index: i}))
		}
	}
	body := s.Apply(rebuildMembers(m.lambda.Body, group, nil))
	p.addCode(m.code, &ir.Lambda{Origin: at, Params: params, Body: ir.Let(fetches, body)})
}
