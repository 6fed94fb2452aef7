package elab

import (
	"go/token"
	"slices"

	"github.com/tilia-ir/tilia/examples/sml/internal/syntax"
	"github.com/tilia-ir/tilia/examples/sml/internal/types"
)

// A signature is its text, and the scope to read it in.
type signature struct {
	syntax.SigBind
	scope *env
}

func (e *Elaborator) signatureDec(s *env, d *syntax.SignatureDec) {
	e.defaults()
	var names nameSet
	scope := s.snapshot(d.Mentions)
	for _, b := range d.Binds {
		names.add(b.Name)
		e.sig(scope, b.Sig)
		s.signatures.set(b.Name.Text, &signature{b, scope})
	}
}

// flexibleFromNow returns the test for the types that signatures specify from now
// on, and that have no definition yet. Sharing, where type and matching all work
// by giving such a type its definition.
func (e *Elaborator) flexibleFromNow() func(*types.TyCon) bool {
	before := len(e.specified)
	return func(c *types.TyCon) bool { return c != nil && c.Def == nil && e.specified[c] > before }
}

func (e *Elaborator) specify(c *types.TyCon) {
	n := len(e.specified) + 1
	e.specified[c] = n
}

// sig returns a new instance of a signature.
func (e *Elaborator) sig(s *env, sig syntax.Sig) *env {
	flexible := e.flexibleFromNow()
	switch sig := sig.(type) {
	case *syntax.NameSig:
		named := signatures.lookup(s, sig.Name)
		defer e.copy(sig.Name, named.Size)()
		return e.sig(named.scope, named.Sig)
	case *syntax.WhereSig:
		instance, name := e.sig(s, sig.Sig), sig.Bind.Name
		c, def := origin(typeNames.lookup(components(instance), name).con), e.abbreviation(s, sig.Bind).Def
		if !flexible(c) {
			syntax.Failf(name.Pos, "type %s has a definition already", name.Text)
		}
		checkArity(name, c, len(def.Params))
		if c.Equality != types.Never && !def.AdmitsEquality() {
			syntax.Failf(name.Pos, "type %s must admit equality", name.Text)
		}
		if to := origin(&types.TyCon{Params: def.Params, Def: def}); c.Cons != nil && (to == nil || to == types.Record || to == types.Arrow) {
			syntax.Failf(name.Pos, "datatype %s can be defined only as another named type", name.Text)
		}
		c.Def = def
		return instance
	}
	instance := s.child()
	for _, spec := range sig.(*syntax.BodySig).Specs {
		if sharing, ok := spec.(*syntax.SharingSpec); ok {
			e.share(components(instance), sharing, flexible)
		} else {
			e.spec(instance, spec)
		}
	}
	return instance
}

// components returns s without its surroundings.
func components(s *env) *env { return &env{values: s.values, types: s.types, structures: s.structures} }

// spec adds a specification to the instance s.
func (e *Elaborator) spec(s *env, spec syntax.Spec) {
	var pos token.Pos
	added := s.child()
	switch spec := spec.(type) {
	case *syntax.ValSpec:
		pos = spec.Name.Pos
		checkRebindable(spec.Name)
		added.values.set(spec.Name.Text, newValue(variable, nil, e.scheme(s, spec.Ty)))
	case *syntax.TypeSpec:
		pos = spec.Binds[0].Name.Pos
		e.typeSpec(added, spec)
	case *syntax.DatatypeDec:
		pos = spec.Binds[0].Name.Pos
		for _, c := range e.datatypes(added, spec) {
			e.specify(c)
		}
	case *syntax.ReplicateDec:
		pos = spec.Name.Pos
		added.bindType(spec.Name.Text, typeNames.lookup(s, spec.Of))
	case *syntax.ExceptionDec:
		pos = spec.Binds[0].Name.Pos
		e.collect(func() { e.exceptions(added, spec) })
	case *syntax.StructureSpec:
		pos = spec.Binds[0].Name.Pos
		var names nameSet
		for _, b := range spec.Binds {
			names.add(b.Name)
			added.structures.set(b.Name.Text, e.sig(s, b.Sig))
		}
	case *syntax.IncludeSpec:
		pos, added = spec.Pos, e.sig(s, spec.Sig)
	}
	extend(pos, &s.values, added.values)
	extend(pos, &s.types, added.types)
	extend(pos, &s.structures, added.structures)
}

func extend[T any](pos token.Pos, t *table[*T], with table[*T]) {
	for _, name := range with.names() {
		if (*t)[name] != nil {
			syntax.Failf(pos, "%s is specified twice", name)
		}
		t.set(name, with[name])
	}
}

func (e *Elaborator) typeSpec(s *env, spec *syntax.TypeSpec) {
	var names nameSet
	for _, b := range spec.Binds {
		names.add(b.Name)
		if b.Ty != nil {
			s.types.set(b.Name.Text, &typeName{con: e.abbreviation(s, b)})
			continue
		}
		c := e.newTyCon(b)
		if e.specify(c); spec.Equality {
			c.Equality = types.IfArgs
		}
		s.types.set(c.Name, &typeName{con: c})
	}
}

// origin returns the type constructor that c is another name for, or nil if it
// abbreviates something more.
func origin(c *types.TyCon) *types.TyCon {
	app, ok := types.Resolve(c.Self()).(*types.App)
	if !ok || !slices.Equal(app.Args, types.AsTypes(c.Params)) {
		return nil
	}
	return app.Con
}

// share equates the types that a specification lists or, for structures, those
// that have the same path in two of them.
func (e *Elaborator) share(s *env, spec *syntax.SharingSpec, flexible func(*types.TyCon) bool) {
	first := map[string]*types.TyCon{}
	for _, name := range spec.Names {
		visit := func(path string, t *typeName) {
			if first[path] == nil {
				first[path] = t.con
				return
			}
			old, c := origin(first[path]), origin(t.con)
			if !flexible(old) || !flexible(c) {
				syntax.Failf(name.Pos, "cannot share type %s%s: only types that this signature leaves open can be shared", name.Text, path)
			}
			checkArity(name, c, len(old.Params))
			if old != c {
				old.Equality, c.Def = max(old.Equality, c.Equality), old.Scheme()
			}
		}
		if spec.Types {
			visit("", typeNames.lookup(s, name))
		} else {
			eachType(structures.lookup(s, name), ".", visit)
		}
	}
}

func eachType(s *env, prefix string, visit func(path string, t *typeName)) {
	for _, name := range s.types.names() {
		visit(prefix+name, s.types[name])
	}
	for _, name := range s.structures.names() {
		eachType(s.structures[name], prefix+name+".", visit)
	}
}

func sameTyCon(a, b *types.TyCon) bool {
	return len(a.Params) == len(b.Params) && types.Unify(a.Self(), b.Of(types.AsTypes(a.Params)...)) == nil
}
