package elab

import (
	"go/token"
	"slices"

	"github.com/tilia-ir/tilia/examples/sml/internal/core"
	"github.com/tilia-ir/tilia/examples/sml/internal/syntax"
	"github.com/tilia-ir/tilia/examples/sml/internal/types"
)

// decs adds the bindings of declarations to s, and emits their code.
func (e *Elaborator) decs(s *env, decs []syntax.Dec) {
	for _, d := range decs {
		switch d := d.(type) {
		case *syntax.ValDec:
			e.valDec(s, d)
		case *syntax.TypeDec:
			e.abbreviations(s, d.Binds, &nameSet{})
		case *syntax.DatatypeDec:
			e.level++ // a type that is still unknown cannot turn out to be a later one
			e.datatypes(s, d)
		case *syntax.ReplicateDec:
			s.bindType(d.Name.Text, typeNames.lookup(s, d.Of))
		case *syntax.AbstypeDec:
			e.abstype(s, d)
		case *syntax.ExceptionDec:
			e.exceptions(s, d)
		case *syntax.LocalDec:
			hidden := s.child()
			e.decs(hidden, d.Hidden)
			e.export(s, hidden, d.Body)
		case *syntax.OpenDec:
			opened := &env{}
			for _, name := range d.Names {
				opened.include(structures.lookup(s, name))
			}
			s.include(opened)
		case *syntax.OverloadDec:
			e.overload(s, d)
		case *syntax.WidthDec:
			e.overloadWidth(s, d)
		case *syntax.StructureDec:
			e.structureDec(s, d)
		case *syntax.SignatureDec:
			e.signatureDec(s, d)
		case *syntax.FunctorDec:
			e.functorDec(s, d)
		}
	}
}

// export elaborates declarations in the scope hidden, and binds them in s.
func (e *Elaborator) export(s, hidden *env, decs []syntax.Dec) {
	body := hidden.child()
	e.decs(body, decs)
	s.include(body)
}

func (e *Elaborator) abstype(s *env, d *syntax.AbstypeDec) {
	e.level++
	hidden := s.child()
	group := e.datatypes(hidden, d.Data)
	for name, t := range hidden.types {
		s.types.set(name, &typeName{con: t.con})
	}
	level, body := e.level, hidden.child()
	e.decs(body, d.Body)
	s.include(body)
	// A polymorphic value of the body could have been declared at these types, while
	// they had equality, so it may still be used at them.
	group = slices.DeleteFunc(group, func(c *types.TyCon) bool { return c.Equality == types.Never })
	for _, v := range body.values {
		for _, p := range v.scheme.Params {
			if p.Level > level {
				p.Compares = append(p.Compares, group...)
			}
		}
	}
	for _, c := range group {
		c.Equality = types.Never
	}
}

func (e *Elaborator) exceptions(s *env, d *syntax.ExceptionDec) {
	var (
		names    nameSet
		declared table[*value]
	)
	for _, b := range d.Binds {
		names.add(b.Name)
		checkConstructor(b.Name)
		if b.Alias != nil {
			v := values.lookup(s, *b.Alias)
			if v.status != exception {
				syntax.Failf(b.Alias.Pos, "%s is not an exception", b.Alias.Text)
			}
			declared.set(b.Name.Text, v)
			continue
		}
		x := &core.Exn{Name: b.Name}
		if b.Arg != nil {
			x.Arg = e.ty(s, b.Arg)
		}
		e.out = append(e.out, x)
		declared.set(b.Name.Text, exceptionValue(x))
	}
	s.values.include(declared)
}

func (e *Elaborator) valDec(s *env, d *syntax.ValDec) {
	e.level++
	scoped := e.scopeTyVars(d)
	var (
		b    binder
		vals []*core.Val
	)
	for _, bind := range d.Binds {
		start := len(b.vars)
		val := &core.Val{Node: syntax.Node{Pos: bind.Pat.At()}}
		val.Pat, val.Type = e.pat(s, bind.Pat, &b)
		val.Exp, val.Vars = e.expAt(s, bind.Exp, "this expression", val.Type), b.vars[start:]
		vals = append(vals, val)
	}
	rec, named := e.rec(s, d.RecBinds, &b)
	for _, name := range scoped {
		delete(e.tyVars, name)
	}
	e.level--

	for _, val := range vals {
		e.closeVal(s, val)
	}
	if rec != nil {
		ts := make([]types.Type, len(rec.Vars))
		for i, v := range rec.Vars {
			ts[i] = v.Type
		}
		rec.Params = e.generalize(rec.Vars[0].Pos, ts...)
		args := types.AsTypes(rec.Params)
		for name, v := range named {
			s.values.set(name, &value{scheme: types.Scheme{Params: rec.Params, Body: v.scheme.Body}, def: v.def, args: args})
		}
		e.out = append(e.out, rec)
	}
}

// scopeTyVars binds the type variables that are scoped at d, and returns them.
func (e *Elaborator) scopeTyVars(d *syntax.ValDec) (scoped []string) {
	for i, name := range slices.Concat(d.TyVars, d.Unguarded) {
		if e.tyVars[name.Text] == nil {
			e.tyVars[name.Text] = newTyVar(name.Text, e.level)
			scoped = append(scoped, name.Text)
		} else if i < len(d.TyVars) {
			syntax.Failf(name.Pos, "type variable %s is bound already", name.Text)
		}
	}
	return scoped
}

// maxTypeParts bounds a type as it is in memory, where equal parts may be shared. Each use
// copies a polymorphic one, so a few declarations can make one of any size.
const maxTypeParts = 100_000

func (e *Elaborator) generalize(pos token.Pos, ts ...types.Type) []*types.Var {
	for _, t := range ts {
		parts := 0
		if types.Walk(t, func(types.Type) bool { parts++; return true }); parts > maxTypeParts {
			syntax.Failf(pos, "type too large: it has more than the limit of %d parts", maxTypeParts)
		}
	}
	return types.Generalize(e.level, ts...)
}

// closeVal generalises a binding as far as the value restriction allows. One that
// only renames a value is not emitted, so that a primitive or constructor is
// still known for what it is under its new name.
func (e *Elaborator) closeVal(s *env, val *core.Val) {
	if nonexpansive(val.Exp) {
		val.Params = e.generalize(val.Pos, val.Type)
	} else if v := types.Restrict(e.level, val.Type); v != nil {
		syntax.Failf(val.Pos, "type error: %s cannot be generalised, since the expression is not a value", v.Name)
	}
	use, _ := val.Exp.(*core.Use)
	if p, ok := val.Pat.(*core.VarPat); ok && p.As == nil && use != nil {
		s.values.set(p.Var.Text, &value{scheme: types.Scheme{Params: val.Params, Body: val.Type}, def: use.Def, args: use.Args})
		return
	}
	s.bindVars(val.Vars, val.Params)
	e.out = append(e.out, val)
}

// nonexpansive is the test of section 4.7 of the Definition.
func nonexpansive(x core.Exp) bool {
	switch x := x.(type) {
	case *core.Const, *core.Use, *core.Fn, *core.Selector:
		return true
	case *core.Record:
		return !slices.ContainsFunc(x.Fields, func(f syntax.Field[core.Exp]) bool { return !nonexpansive(f.Value) })
	case *core.List:
		return !slices.ContainsFunc(x.Elems, func(elem core.Exp) bool { return !nonexpansive(elem) })
	case *core.App:
		use, ok := x.Fn.(*core.Use)
		return ok && use.Constructor && use.Def != core.Def(core.RefCon{}) && nonexpansive(x.Arg)
	}
	return false
}

// rec elaborates recursive bindings. It returns them, not yet generalised, with
// the names that they bind.
func (e *Elaborator) rec(s *env, binds []syntax.ValBind, b *binder) (*core.Rec, table[*value]) {
	if len(binds) == 0 {
		return nil, nil
	}
	rec, inner := &core.Rec{}, s.child()
	sources := make([]*syntax.FnExp, len(binds))
	for i, bind := range binds {
		v := &core.Var{Name: syntax.Name{Node: syntax.Node{Pos: bind.Pat.At()}, Text: "f"}, Type: e.fresh()}
		e.recPat(inner, bind.Pat, v, b)
		sources[i] = e.recFn(s, bind.Exp, v.Type)
		fn, t := e.newFn(sources[i])
		expect(fn.Pos, "this function", t, v.Type)
		rec.Vars, rec.Fns = append(rec.Vars, v), append(rec.Fns, fn)
	}
	for i, fn := range rec.Fns {
		fn.Rules = e.rules(inner, sources[i].Rules, fn.Rules.Params, fn.Rules.Result)
	}
	return rec, inner.values
}

// recPat binds each name in the pattern of a recursive binding to v.
func (e *Elaborator) recPat(s *env, p syntax.Pat, v *core.Var, b *binder) {
	switch p := p.(type) {
	case *syntax.WildPat:
	case *syntax.NamePat:
		v.Name = b.bind(p.Name, v.Type).Name
		s.values.set(p.Text, newValue(variable, v, types.Scheme{Body: v.Type}))
	case *syntax.AsPat:
		e.recPat(s, p.Pat, v, b)
		e.recPat(s, &syntax.NamePat{Name: p.Name}, v, b)
	case *syntax.TypedPat:
		expect(p.Pos, "this pattern", v.Type, e.ty(s, p.Ty))
		e.recPat(s, p.Pat, v, b)
	default:
		syntax.Failf(p.At(), "val rec can bind only variables")
	}
}

// recFn returns the function under the annotations of x, which must agree with t.
func (e *Elaborator) recFn(s *env, x syntax.Exp, t types.Type) *syntax.FnExp {
	if typed, ok := x.(*syntax.TypedExp); ok {
		expect(typed.Pos, "this function", e.ty(s, typed.Ty), t)
		return e.recFn(s, typed.X, t)
	}
	fn, ok := x.(*syntax.FnExp)
	if !ok {
		syntax.Failf(x.At(), "the right side of val rec must be an fn expression")
	}
	return fn
}
