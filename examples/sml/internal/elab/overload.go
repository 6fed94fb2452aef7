package elab

import (
	"go/token"
	"slices"

	"github.com/tilia-ir/tilia/examples/sml/internal/core"
	"github.com/tilia-ir/tilia/examples/sml/internal/syntax"
	"github.com/tilia-ir/tilia/examples/sml/internal/types"
)

// A pending type is overloaded or a flexible record, until its uses decide it.
type pending struct {
	pos      token.Pos
	typ      types.Type
	constant *syntax.Token // if it is the type of one
}

// overload declares an overloaded name.
func (e *Elaborator) overload(s *env, d *syntax.OverloadDec) {
	v := newValue(variable, &core.Overload{}, e.scheme(s, d.Ty))
	for _, name := range d.Choices {
		e.addChoice(v, name, e.use(s, name))
	}
	s.values.set(d.Name.Text, v)
}

func (e *Elaborator) addChoice(v *value, name syntax.Name, choice *core.Use) {
	overload, instance := v.def.(*core.Overload), v.instance(name.Node, e.level)
	expect(name.Pos, name.Text, choice.Type, instance.Type)
	var at *types.App
	if len(instance.Args) == 1 {
		at, _ = types.Resolve(instance.Args[0]).(*types.App)
	}
	if at == nil {
		syntax.Failf(name.Pos, "%s does not fix the one type variable of the overloaded name", name.Text)
	}
	overload.Class, overload.Choices = append(overload.Class, at.Con), append(overload.Choices, choice)
}

// overloadWidth extends the overloaded names, and the constants, to the type of a
// structure such as Word8.
func (e *Elaborator) overloadWidth(s *env, d *syntax.WidthDec) {
	numbers := structures.lookup(s, d.Name)
	for _, name := range numbers.values.names() {
		if v := s.values[name]; v != nil {
			if _, ok := v.def.(*core.Overload); ok {
				e.addChoice(v, d.Name, numbers.values[name].instance(d.Name.Node, e.level))
			}
		}
	}
	for _, kind := range []syntax.Kind{syntax.Int, syntax.Word} {
		if t := numbers.types[e.constants[kind][0].Name]; t != nil {
			t.con.Name, t.con.Bits = d.Name.Text+"."+t.con.Name, d.Bits
			e.constants[kind] = append(e.constants[kind], t.con)
		}
	}
}

func (e *Elaborator) constant(t syntax.Token) (*core.Const, types.Type) {
	c, class := &core.Const{Node: syntax.Node{Pos: t.Pos}, Value: t.Value, Char: t.Kind == syntax.Char}, e.constants[t.Kind]
	if len(class) == 1 {
		return c, class[0].Of()
	}
	m := &types.Meta{Level: e.level, Class: class}
	e.pending = append(e.pending, pending{t.Pos, m, &t})
	return c, m
}

// defaults decides the overloaded types that are pending. Appendix E of the
// Definition lets no use beyond a declaration of the module language decide one.
func (e *Elaborator) defaults() {
	e.pending = slices.DeleteFunc(e.pending, func(p pending) bool {
		if m, ok := types.Resolve(p.typ).(*types.Meta); ok {
			if m.Class == nil {
				return false
			}
			m.Link = m.Class[0].Of()
		}
		if p.constant != nil {
			checkWidth(*p.constant, types.Resolve(p.typ).(*types.App).Con)
		}
		return true
	})
}

func checkWidth(t syntax.Token, c *types.TyCon) {
	switch {
	case c.Bits == 0:
	case t.Kind == syntax.Word && t.Value.Word()>>c.Bits != 0, t.Kind == syntax.Int && t.Value.Int()>>(c.Bits-1) != t.Value.Int()>>63:
		syntax.Failf(t.Pos, "%s is too large for the type %s", t.Text, c.Name)
	}
}
