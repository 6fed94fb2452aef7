package elab

import (
	"fmt"
	"slices"

	"github.com/tilia-ir/tilia/examples/sml/internal/syntax"
	"github.com/tilia-ir/tilia/examples/sml/internal/types"
)

// A matcher matches a structure against a signature (section 5.12 of the
// Definition).
type matcher struct {
	at       syntax.Node
	level    int
	flexible func(*types.TyCon) bool
	realised []*types.TyCon
}

// ascribe returns the view of a structure through sig, which is read in scope.
func (e *Elaborator) ascribe(at syntax.Node, actual, scope *env, sig syntax.Sig, opaque bool) *env {
	m := &matcher{at: at, level: e.level, flexible: e.flexibleFromNow()}
	spec := e.sig(scope, sig)
	m.realise(spec, actual, "")
	view := m.view(spec, actual, "")
	if opaque {
		for _, c := range m.realised {
			c.Def, c.Rep = nil, c.Def
		}
	}
	return view
}

func (m *matcher) failf(format string, args ...any) {
	syntax.Failf(m.at.Pos, "the structure does not match its signature: %s", fmt.Sprintf(format, args...))
}

// realise defines each flexible type of spec as the type that actual has there.
func (m *matcher) realise(spec, actual *env, path string) {
	for _, name := range spec.types.names() {
		want, got := spec.types[name].con, actual.types[name]
		switch {
		case got == nil:
			m.failf("it has no type %s%s", path, name)
		case len(got.con.Params) != len(want.Params):
			m.failf("type %s%s has %d parameters, not %d", path, name, len(got.con.Params), len(want.Params))
		case m.flexible(want):
			if want.Equality != types.Never && spec.types[name].cons == nil && !got.con.Scheme().AdmitsEquality() {
				m.failf("type %s%s does not admit equality", path, name)
			}
			want.Def, m.realised = got.con.Scheme(), append(m.realised, want)
		}
	}
	for _, name := range spec.structures.names() {
		if actual.structures[name] == nil {
			m.failf("it has no structure %s%s", path, name)
		}
		m.realise(spec.structures[name], actual.structures[name], path+name+".")
	}
}

// view checks that actual enriches spec, and returns what spec shows of it.
func (m *matcher) view(spec, actual *env, path string) *env {
	view := &env{}
	for _, name := range spec.types.names() {
		m.checkType(spec.types[name], actual.types[name], path+name)
	}
	for _, name := range spec.values.names() {
		view.values.set(name, m.value(spec.values[name], actual.values[name], path+name))
	}
	for name, want := range spec.types {
		t := &typeName{con: want.con}
		for _, c := range want.cons {
			t.cons = append(t.cons, namedValue{c.name, view.values[c.name]})
		}
		view.types.set(name, t)
	}
	for _, name := range spec.structures.names() {
		view.structures.set(name, m.view(spec.structures[name], actual.structures[name], path+name+"."))
	}
	return view
}

func (m *matcher) checkType(want, got *typeName, name string) {
	if !sameTyCon(want.con, got.con) {
		var p types.Printer
		m.failf("type %s is %s, not %s", name, p.Type(got.con.Self()), p.Type(want.con.Self()))
	}
	if want.cons != nil && !slices.Equal(conNames(want), conNames(got)) {
		m.failf("type %s is not a datatype with just the constructors specified", name)
	}
}

func conNames(t *typeName) []string {
	var names []string
	for _, c := range t.cons {
		names = append(names, c.name)
	}
	slices.Sort(names)
	return names
}

// value checks that got is at least as general as want, whose parameters stand
// for any type since they unify with nothing else.
func (m *matcher) value(want, got *value, name string) *value {
	if got == nil || want.status != variable && got.status != want.status {
		m.failf("it has no %s %s", want.status, name)
	}
	use := got.instance(m.at, m.level+1)
	if types.Unify(use.Type, want.scheme.Body) != nil {
		var p types.Printer
		m.failf("%s has type %s, not %s", name, p.Type(got.scheme.Body), p.Type(want.scheme.Body))
	}
	return &value{status: want.status, scheme: want.scheme, def: use.Def, args: use.Args}
}
