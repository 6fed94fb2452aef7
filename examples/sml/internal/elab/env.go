package elab

import (
	"maps"
	"slices"
	"strings"

	"github.com/tilia-ir/tilia/examples/sml/internal/core"
	"github.com/tilia-ir/tilia/examples/sml/internal/syntax"
	"github.com/tilia-ir/tilia/examples/sml/internal/types"
)

// An env is a scope, a structure or an instance of a signature. The components of
// a structure are its own entries, without those of its parent.
type env struct {
	parent     *env
	values     table[*value]
	types      table[*typeName]
	structures table[*env]
	signatures table[*signature]
	functors   table[*functor]
}

// A table is a map that costs nothing until it has an entry.
type table[T any] map[string]T

func (t *table[T]) set(name string, entry T) {
	if *t == nil {
		*t = table[T]{}
	}
	(*t)[name] = entry
}

func (t *table[T]) include(from table[T]) {
	for name, entry := range from {
		t.set(name, entry)
	}
}

func (t table[T]) names() []string { return slices.Sorted(maps.Keys(t)) }

// A value is a view of a definition. A signature or an alias may give it a less
// general type than the definition has, and no code is needed for that.
type value struct {
	status status
	scheme types.Scheme
	def    core.Def
	args   []types.Type // for the parameters of def, in terms of those of scheme
}

type status int

const (
	variable status = iota
	constructor
	exception
)

func (s status) String() string { return [...]string{"value", "constructor", "exception"}[s] }

func newValue(s status, def core.Def, scheme types.Scheme) *value {
	return &value{status: s, scheme: scheme, def: def, args: types.AsTypes(scheme.Params)}
}

func exceptionValue(x *core.Exn) *value {
	t := types.Exn.Of()
	if x.Arg != nil {
		t = types.Arrow.Of(x.Arg, t)
	}
	return newValue(exception, x, types.Scheme{Body: t})
}

// instance returns a use of v whose type has new metas for its parameters.
func (v *value) instance(at syntax.Node, level int) *core.Use {
	use := &core.Use{Node: at, Def: v.def, Args: v.args, Type: v.scheme.Body, Constructor: v.status != variable}
	if len(v.scheme.Params) > 0 {
		metas := v.scheme.Fresh(level)
		use.Type, use.Args = v.scheme.Apply(metas), make([]types.Type, len(v.args))
		for i, arg := range v.args {
			if i < len(metas) && arg == types.Type(v.scheme.Params[i]) {
				use.Args[i] = metas[i]
			} else {
				use.Args[i] = types.Scheme{Params: v.scheme.Params, Body: arg}.Apply(metas)
			}
		}
	}
	return use
}

// A typeName is what the Definition calls a type structure.
type typeName struct {
	con  *types.TyCon
	cons []namedValue // if it is visibly a datatype
}

type namedValue struct {
	name  string
	value *value
}

func datatypeName(c *types.TyCon) *typeName {
	t := &typeName{con: c}
	for _, con := range c.Cons {
		t.cons = append(t.cons, namedValue{con.Name, newValue(constructor, core.Con{Con: con}, con.Scheme())})
	}
	return t
}

// bindType binds a type and its constructors.
func (s *env) bindType(name string, t *typeName) {
	s.types.set(name, t)
	for _, c := range t.cons {
		s.values.set(c.name, c.value)
	}
}

func (s *env) child() *env { return &env{parent: s} }

// include copies the components of a structure or the bindings of a scope.
func (s *env) include(from *env) {
	s.values.include(from.values)
	s.types.include(from.types)
	s.structures.include(from.structures)
}

// snapshot returns what the names mean now in the top-level scope s.
func (s *env) snapshot(names []string) *env {
	return &env{
		values: pick(s.values, names), types: pick(s.types, names), structures: pick(s.structures, names),
		signatures: pick(s.signatures, names), functors: pick(s.functors, names),
	}
}

func pick[T any](from table[T], names []string) (picked table[T]) {
	for _, name := range names {
		if entry, ok := from[name]; ok {
			picked.set(name, entry)
		}
	}
	return picked
}

// A namespace is one of the tables of an env.
type namespace[T any] struct {
	what string
	in   func(*env) table[*T]
}

var (
	values     = namespace[value]{"variable or constructor", func(s *env) table[*value] { return s.values }}
	typeNames  = namespace[typeName]{"type", func(s *env) table[*typeName] { return s.types }}
	structures = namespace[env]{"structure", func(s *env) table[*env] { return s.structures }}
	signatures = namespace[signature]{"signature", func(s *env) table[*signature] { return s.signatures }}
	functors   = namespace[functor]{"functor", func(s *env) table[*functor] { return s.functors }}
)

// find returns what an unqualified name means, or nil.
func (n namespace[T]) find(s *env, name string) *T {
	for ; s != nil; s = s.parent {
		if entry := n.in(s)[name]; entry != nil {
			return entry
		}
	}
	return nil
}

// lookup returns what a name means, and fails if it is not declared.
func (n namespace[T]) lookup(s *env, name syntax.Name) *T {
	dot := strings.LastIndexByte(name.Text, '.')
	if dot < 0 {
		entry := n.find(s, name.Text)
		if entry == nil {
			syntax.Failf(name.Pos, "%s %s is not declared", n.what, name.Text)
		}
		return entry
	}
	path, last := name.Text[:dot], name.Text[dot+1:]
	entry := n.in(structures.lookup(s, syntax.Name{Node: name.Node, Text: path}))[last]
	if entry == nil {
		syntax.Failf(name.Pos, "structure %s has no %s %s", path, n.what, last)
	}
	return entry
}
