package elab

import (
	"go/token"
	"maps"
	"slices"
	"strings"

	"github.com/tilia-ir/tilia/examples/sml/internal/syntax"
	"github.com/tilia-ir/tilia/examples/sml/internal/types"
	"github.com/tilia-ir/tilia/ir"
)

func (e *Elaborator) ty(s *env, t syntax.Ty) types.Type {
	return tyWith(s, t, e.tyVar)
}

func (e *Elaborator) tyVar(name syntax.Name) *types.Var {
	v := e.tyVars[name.Text]
	if v == nil {
		syntax.Failf(name.Pos, "type variable %s is not bound here", name.Text)
	}
	return v
}

func tyWith(s *env, t syntax.Ty, tyVar func(syntax.Name) *types.Var) types.Type {
	switch t := t.(type) {
	case *syntax.VarTy:
		return tyVar(t.Name)
	case *syntax.ArrowTy:
		return types.Arrow.Of(tyWith(s, t.From, tyVar), tyWith(s, t.To, tyVar))
	case *syntax.RecordTy:
		fields := make([]syntax.Field[types.Type], len(t.Fields))
		for i, f := range t.Fields {
			fields[i] = syntax.Field[types.Type]{Label: f.Label, Value: tyWith(s, f.Value, tyVar)}
		}
		return recordType(t.Pos, fields)
	}
	app := t.(*syntax.AppTy)
	con := typeNames.lookup(s, app.Name).con
	checkArity(app.Name, con, len(app.Args))
	args := make([]types.Type, len(app.Args))
	for i, arg := range app.Args {
		args[i] = tyWith(s, arg, tyVar)
	}
	return con.Of(args...)
}

func checkArity(name syntax.Name, con *types.TyCon, arity int) {
	if arity != len(con.Params) {
		syntax.Failf(name.Pos, "wrong number of arguments for type %s: it takes %d, not %d", name.Text, len(con.Params), arity)
	}
}

// recordType sorts fields into a type.
func recordType(pos token.Pos, fields []syntax.Field[types.Type]) *types.App {
	slices.SortFunc(fields, func(a, b syntax.Field[types.Type]) int { return ir.CompareLabels(a.Label, b.Label) })
	t := &types.App{Con: types.Record, Args: make([]types.Type, len(fields)), Labels: make([]string, len(fields))}
	for i, f := range fields {
		if i > 0 && f.Label == t.Labels[i-1] {
			syntax.Failf(pos, "the record has two fields called %s", f.Label)
		}
		t.Labels[i], t.Args[i] = f.Label, f.Value
	}
	return t
}

func newTyVar(name string, level int) *types.Var {
	return &types.Var{Name: name, Equality: strings.HasPrefix(name, "''"), Level: level}
}

// scheme closes a type over its variables, in order of appearance.
func (e *Elaborator) scheme(s *env, t syntax.Ty) (scheme types.Scheme) {
	var vars table[*types.Var]
	body := tyWith(s, t, func(name syntax.Name) *types.Var {
		if vars[name.Text] == nil {
			vars.set(name.Text, newTyVar(name.Text, e.level+1))
			scheme.Params = append(scheme.Params, vars[name.Text])
		}
		return vars[name.Text]
	})
	scheme.Body = body
	return scheme
}

// newTyCon starts the type that b binds. Its parameters have level 0, which tells
// them from the variables of value declarations.
func (e *Elaborator) newTyCon(b syntax.TypeBind) *types.TyCon {
	c := &types.TyCon{Name: b.Name.Text, Level: e.level}
	var names nameSet
	for _, p := range b.Params {
		names.add(p)
		c.Params = append(c.Params, &types.Var{Name: p.Text})
	}
	return c
}

// tyUnder elaborates a type in the scope of the parameters of c.
func (e *Elaborator) tyUnder(s *env, c *types.TyCon, t syntax.Ty) types.Type {
	return tyWith(s, t, func(name syntax.Name) *types.Var {
		if i := slices.IndexFunc(c.Params, func(p *types.Var) bool { return p.Name == name.Text }); i >= 0 {
			return c.Params[i]
		}
		return e.tyVar(name)
	})
}

func (e *Elaborator) abbreviation(s *env, b syntax.TypeBind) *types.TyCon {
	c := e.newTyCon(b)
	c.Def = &types.Scheme{Params: c.Params, Body: e.tyUnder(s, c, b.Ty)}
	return c
}

// abbreviations binds types that are not in scope in one another.
func (e *Elaborator) abbreviations(s *env, binds []syntax.TypeBind, names *nameSet) {
	var declared table[*typeName]
	for _, b := range binds {
		names.add(b.Name)
		declared.set(b.Name.Text, &typeName{con: e.abbreviation(s, b)})
	}
	s.types.include(declared)
}

// datatypes binds the types and constructors of d in s, and returns the datatypes.
func (e *Elaborator) datatypes(s *env, d *syntax.DatatypeDec) []*types.TyCon {
	var (
		names, conNames nameSet
		group           []*types.TyCon
	)
	for _, b := range d.Binds {
		names.add(b.Name)
		c := e.newTyCon(b)
		group = append(group, c)
		s.types.set(c.Name, &typeName{con: c})
	}
	e.abbreviations(s, d.With, &names)
	for i, c := range group {
		for _, b := range d.Binds[i].Cons {
			conNames.add(b.Name)
			checkConstructor(b.Name)
			var arg types.Type
			if b.Arg != nil {
				arg = e.tyUnder(s, c, b.Arg)
			}
			c.AddCon(b.Name.Text, arg)
		}
		s.bindType(c.Name, datatypeName(c))
	}
	maximizeEquality(group)
	closeOverTyVars(group)
	return group
}

func checkRebindable(name syntax.Name) {
	switch name.Text {
	case "true", "false", "nil", "::", "ref", "=":
		syntax.Failf(name.Pos, "%s cannot be declared again", name.Text)
	}
}

func checkConstructor(name syntax.Name) {
	if checkRebindable(name); name.Text == "it" {
		syntax.Failf(name.Pos, "it cannot be the name of a constructor or exception")
	}
}

// maximizeEquality lets as many of a group of datatypes admit equality as can.
func maximizeEquality(group []*types.TyCon) {
	users := map[*types.TyCon]map[*types.TyCon]bool{}
	for _, c := range group {
		c.Equality, users[c] = types.IfArgs, map[*types.TyCon]bool{}
	}
	for _, c := range group {
		walkCons(c, func(t types.Type) {
			if app, ok := t.(*types.App); ok && users[app.Con] != nil {
				users[app.Con][c] = true
			}
		})
	}
	for work := slices.Clone(group); len(work) > 0; work = work[1:] {
		c := work[0]
		if c.Equality != types.Never && slices.ContainsFunc(c.Cons, func(con *types.Con) bool {
			return con.Arg != nil && !types.Scheme{Params: c.Params, Body: con.Arg}.AdmitsEquality()
		}) {
			c.Equality = types.Never
			work = slices.AppendSeq(work, maps.Keys(users[c]))
		}
	}
}

// closeOverTyVars records the type variables of enclosing declarations that a
// group of datatypes depends on.
func closeOverTyVars(group []*types.TyCon) {
	var free []*types.Var
	add := func(vars ...*types.Var) {
		for _, v := range vars {
			if v.Level > 0 && !slices.Contains(free, v) {
				free = append(free, v)
			}
		}
	}
	for _, c := range group {
		walkCons(c, func(t types.Type) {
			switch t := t.(type) {
			case *types.Var:
				add(t)
			case *types.App:
				add(t.Con.Free...)
			}
		})
	}
	for _, c := range group {
		c.Free = free
	}
}

func walkCons(c *types.TyCon, visit func(types.Type)) {
	for _, con := range c.Cons {
		if con.Arg != nil {
			types.Walk(con.Arg, func(t types.Type) bool { visit(t); return true })
		}
	}
}
