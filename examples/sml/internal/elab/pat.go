package elab

import (
	"slices"
	"strings"

	"github.com/tilia-ir/tilia/examples/sml/internal/core"
	"github.com/tilia-ir/tilia/examples/sml/internal/syntax"
	"github.com/tilia-ir/tilia/examples/sml/internal/types"
)

// A binder collects the variables of the patterns of one rule or declaration.
type binder struct {
	names nameSet
	vars  []*core.Var
}

func (b *binder) bind(name syntax.Name, t types.Type) *core.Var {
	if strings.Contains(name.Text, ".") {
		syntax.Failf(name.Pos, "%s is not a constructor", name.Text)
	}
	checkRebindable(name)
	b.names.add(name)
	v := &core.Var{Name: name, Type: t}
	b.vars = append(b.vars, v)
	return v
}

// bindVars binds variables whose types have the parameters params.
func (s *env) bindVars(vars []*core.Var, params []*types.Var) {
	args := types.AsTypes(params)
	for _, v := range vars {
		s.values.set(v.Text, &value{scheme: types.Scheme{Params: params, Body: v.Type}, def: v, args: args})
	}
}

// patAt elaborates a pattern that must have the type want.
func (e *Elaborator) patAt(s *env, p syntax.Pat, want types.Type, b *binder) core.Pat {
	pat, t := e.pat(s, p, b)
	expect(p.At(), "this pattern", t, want)
	return pat
}

func (e *Elaborator) pat(s *env, p syntax.Pat, b *binder) (core.Pat, types.Type) {
	switch p := p.(type) {
	case *syntax.ConstPat:
		if p.Token.Kind == syntax.Real {
			syntax.Failf(p.Pos, "a real constant cannot be a pattern")
		}
		return e.constant(p.Token)
	case *syntax.NamePat:
		if con := e.constructor(s, p.Name); con != nil {
			if types.As(con.Type, types.Arrow) != nil {
				syntax.Failf(p.Pos, "constructor %s needs an argument", p.Text)
			}
			return &core.ConPat{Con: con}, con.Type
		}
		v := b.bind(p.Name, e.fresh())
		return &core.VarPat{Var: v}, v.Type
	case *syntax.AppPat:
		return e.appPat(s, p, b)
	case *syntax.AsPat:
		if e.constructor(s, p.Name) != nil {
			syntax.Failf(p.Pos, "%s is a constructor, but only a variable can stand before `as`", p.Text)
		}
		pat, t := e.pat(s, p.Pat, b)
		return &core.VarPat{Var: b.bind(p.Name, t), As: pat}, t
	case *syntax.TypedPat:
		t := e.ty(s, p.Ty)
		return e.patAt(s, p.Pat, t, b), t
	case *syntax.RecordPat:
		return e.recordPat(s, p, b)
	case *syntax.ListPat:
		return e.listPat(s, p, b)
	}
	return nil, e.fresh()
}

// constructor returns a use of name if it is a constructor or exception, or nil.
func (e *Elaborator) constructor(s *env, name syntax.Name) *core.Use {
	v := values.find(s, name.Text)
	if strings.Contains(name.Text, ".") {
		v = values.lookup(s, name)
	}
	if v == nil || v.status == variable {
		return nil
	}
	return v.instance(name.Node, e.level)
}

func (e *Elaborator) appPat(s *env, p *syntax.AppPat, b *binder) (core.Pat, types.Type) {
	con := e.constructor(s, p.Name)
	if con == nil {
		syntax.Failf(p.Pos, "%s is not a constructor", p.Text)
	}
	arrow := types.As(con.Type, types.Arrow)
	if arrow == nil {
		syntax.Failf(p.Pos, "constructor %s takes no argument", p.Text)
	}
	return &core.ConPat{Con: con, Arg: e.patAt(s, p.Arg, arrow.Args[0], b)}, arrow.Args[1]
}

func (e *Elaborator) recordPat(s *env, p *syntax.RecordPat, b *binder) (core.Pat, types.Type) {
	record := &core.RecordPat{}
	var fields []syntax.Field[types.Type]
	for _, f := range p.Fields {
		pat, t := e.pat(s, f.Value, b)
		record.Fields = append(record.Fields, syntax.Field[core.Pat]{Label: f.Label, Value: pat})
		fields = append(fields, syntax.Field[types.Type]{Label: f.Label, Value: t})
	}
	if record.Type = recordType(p.Pos, fields); p.Flexible {
		known := map[string]types.Type{}
		for _, f := range fields {
			known[f.Label] = f.Value
		}
		record.Type = e.flexibleRecord(p.Pos, known)
	}
	return record, record.Type
}

func (e *Elaborator) listPat(s *env, p *syntax.ListPat, b *binder) (core.Pat, types.Type) {
	args := []types.Type{e.fresh()}
	use := func(c *types.Con) *core.Use {
		return &core.Use{Node: p.Node, Def: core.Con{Con: c}, Args: args, Type: c.Scheme().Apply(args), Constructor: true}
	}
	var elems []core.Pat
	for _, elem := range p.Elems {
		elems = append(elems, e.patAt(s, elem, args[0], b))
	}
	var list core.Pat = &core.ConPat{Con: use(types.Nil)}
	cons, pair := use(types.Cons), types.Tuple(args[0], types.List.Of(args...))
	for _, elem := range slices.Backward(elems) {
		fields := []syntax.Field[core.Pat]{{Label: "1", Value: elem}, {Label: "2", Value: list}}
		list = &core.ConPat{Con: cons, Arg: &core.RecordPat{Fields: fields, Type: pair}}
	}
	return list, pair.Args[1]
}
