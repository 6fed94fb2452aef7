package ir

import (
	"slices"
	"strings"
)

// This file has the part of the shapeChecker that checks primitives.

func (c *shapeChecker) primDecls(prims []*Prim) {
	names := map[string]bool{}
	for _, p := range prims {
		if !c.present(p != nil, "primitive") {
			continue
		}
		outer := c.enter(p.Origin)
		switch {
		case p.form != declaredPrim:
			c.breakf("primitive %s is built in, so cannot be declared", p.Name)
		case !isPrimName(p.Name):
			c.breakf("%q cannot name a primitive: use one plain name, or two with a dot between", p.Name)
		case names[p.Name]:
			c.errorf("primitive %s is declared twice", p.Name)
		}
		c.prims[p], names[p.Name] = true, true
		c.withTypeVars(p.TypeParams, func() { c.signature(p) })
		c.properties(p)
		c.pos = outer
	}
}

func isPrimName(name string) bool {
	group, member, dotted := strings.Cut(name, ".")
	plain := func(s string) bool { return quoteName(s) == s }
	return plain(group) && group != True.Name && group != False.Name && (!dotted || plain(member) || keywords[member])
}

func (c *shapeChecker) signature(p *Prim) {
	seen := map[Type]bool{}
	var visit func(Type)
	visit = func(t Type) {
		if seen[t] {
			return
		}
		seen[t] = true
		switch KindOf(t) {
		case DataKind, RowKind, BoxKind, DynKind, FuncKind, ContextKind, RegionKind, LazyKind:
			c.errorf("primitive %s cannot mention the type %v, which passes may change: use a type variable or an opaque type", p.Name, t)
		default:
			for _, part := range TypeParts(t) {
				visit(part)
			}
		}
	}
	for _, t := range append(slices.Clip(p.Params), p.Result) {
		if complete, _ := c.typ(t); !complete {
			c.errorf("primitive %s needs its types in full", p.Name)
		} else if !c.broken {
			visit(t)
		}
	}
}

func (c *shapeChecker) properties(p *Prim) {
	for _, tag := range p.Raises {
		if tag == nil || !tag.IsTag() || primsByName[tag.Name] != tag {
			c.breakf("primitive %s can raise only predefined tags", p.Name)
		}
	}
	switch {
	case p.Effects>>len(effectWords) != 0 || p.Laws>>len(lawWords) != 0:
		c.errorf("primitive %s has an unknown effect or law", p.Name)
	case p.Laws == 0 || c.broken:
	case len(p.Params) != 2 || !Identical(p.Params[0], p.Params[1]):
		c.errorf("primitive %s has laws, so it needs two parameters of one type", p.Name)
	case p.Laws&Associative != 0 && !Identical(p.Params[0], p.Result):
		c.errorf("primitive %s is associative, so it must return the type that it takes", p.Name)
	}
}

func (c *shapeChecker) op(e *Op) {
	if p := e.Prim; c.present(p != nil, "primitive") {
		switch {
		case !unaltered(p):
			c.breakf("primitive %s has been changed since this package made it", p.Name)
		case p.IsWith():
			c.with(p)
		case p.IsExport() && c.functions > 0:
			c.errorf("export %s is inside a function; move it to the top level", p.Go)
		case p.IsExport() && writable(p.Go) != p.Go:
			c.errorf("%q cannot name an export", p.Go)
		case p.IsBuiltIn() && primsByName[p.Name] != p, p.form == declaredPrim && !c.prims[p]:
			c.breakf("%s is not a known primitive; list it in Program.Prims", p.Name)
		}
		if p.IsDyn() {
			c.dynKind(e)
		} else {
			c.typeArgs(p.Name, e.TypeArgs, len(p.TypeParams))
		}
		c.pops = c.pops || p == Pop
		c.count(p.Name, "arguments", len(e.Args), len(p.Params))
	}
	c.operand(e.Args...)
}

// unaltered reports whether p, if passes know it by its form and not by its identity,
// still has the signature of that form.
func unaltered(p *Prim) bool {
	var model *Prim
	switch {
	case p.IsWith():
		model = withPrim(p.labels)
	case p.IsImport() && len(p.Params) == 0:
		model = Import(p.Go, nil).Prim
	case p.IsImport():
		model = ImportRaising(p.Go, nil, nil).Prim
	case p.IsExport():
		model = Export(p.Go, &Tuple{}).Prim
	case p.IsClosure():
		model = Closure(max(0, len(p.TypeParams)-2))
	case p.IsHandle():
		model = controlNamed(p.Name, len(p.Params))
	case p.IsControl():
		return p == controlNamed(p.Name, len(p.Params))
	default:
		return true
	}
	r := &renaming{typeVars: map[*TypeVar]*TypeVar{}, prims: map[*Prim]*Prim{}}
	return r.primDecl(model, p)
}

// checkLocalRefs keeps thunks out of the first content of local refs. Their
// expansion names support code, and a ref whose content has a variable is not local.
func (c *shapeChecker) checkLocalRefs() {
	for _, b := range c.prog.Bindings {
		if content := LocalRefContent(b); content != nil {
			Inspect(content, func(e Expr) bool {
				op, ok := e.(*Op)
				if ok = ok && op.Prim.IsThunk(); ok {
					outer := c.enter(op.Origin)
					c.errorf("the first content of a local ref cannot make or force a thunk: store that in it afterwards")
					c.pos = outer
				}
				return !ok
			})
		}
	}
}
