package tagged_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/tilia-ir/tilia/effects/tagged"
)

// The tests here hold the solver to the model of section 2.3, in which a tagged
// monotype is a mapping.

var labels = []string{"p", "q", "r"}

// A monotype is a constant, a function or a mapping. The parts of a mapping are its
// types at each of labels, and last at all other labels.
type monotype struct {
	name  string
	parts []monotype
}

const mapping = "{}"

func (m monotype) with(label int, field monotype) monotype {
	parts := append([]monotype(nil), m.parts...)
	parts[label] = field
	return monotype{mapping, parts}
}

// A sample is a type, with its meaning for given values of the variables.
type sample struct {
	typ     tagged.Type
	meaning func(values []monotype) monotype
}

type variable struct {
	typ       tagged.Type
	tagged    bool
	functions bool // its sort is T(∀αβ. α → β)
}

type world struct {
	tagged.Solver
	*rand.Rand
	vars   []variable
	values []monotype // those for which the samples were made
}

func newWorld(seed uint64) *world {
	return &world{Rand: rand.New(rand.NewPCG(seed, 0))}
}

func (w *world) monotype(depth int) monotype {
	switch n := w.IntN(4); {
	case depth == 0 || n == 0:
		return monotype{name: string(rune('a' + w.IntN(2)))}
	case n == 1:
		return monotype{"->", []monotype{w.monotype(depth - 1), w.monotype(depth - 1)}}
	}
	m := monotype{name: mapping}
	for range labels {
		m.parts = append(m.parts, w.monotype(depth-1))
	}
	return monotype{mapping, append(m.parts, w.monotype(min(depth-1, 1)))}
}

func onlyFunctions(m monotype) bool {
	for _, part := range m.parts {
		if part.name != "->" {
			return false
		}
	}
	return true
}

// variable returns a variable that has the value m, or with noise any old one of the sort.
func (w *world) variable(m monotype, isTagged bool, noise int) sample {
	i := 0
	for i < len(w.vars) && (isTagged && !w.vars[i].tagged || !reflect.DeepEqual(w.values[i], m) && w.IntN(100) >= noise) {
		i++
	}
	if i == len(w.vars) {
		v := variable{w.Var(), isTagged, isTagged && onlyFunctions(m)}
		if v.functions {
			v.typ = w.Func(w.Var(), w.Var())
		}
		if isTagged {
			v.typ = w.TaggedVar(v.typ)
		}
		w.vars, w.values = append(w.vars, v), append(w.values, m)
	}
	return sample{w.vars[i].typ, func(values []monotype) monotype { return values[i] }}
}

// abstract returns a type of which m is an instance, unless there is noise.
func (w *world) abstract(m monotype, noise int) sample {
	switch {
	case w.IntN(5) == 0:
		return w.variable(m, false, noise)
	case m.name == mapping:
		return w.abstractMapping(m, noise)
	case m.name == "->":
		a, b := w.abstract(m.parts[0], noise), w.abstract(m.parts[1], noise)
		return sample{w.Func(a.typ, b.typ), func(values []monotype) monotype {
			return monotype{"->", []monotype{a.meaning(values), b.meaning(values)}}
		}}
	}
	return sample{w.Named(m.name), func([]monotype) monotype { return m }}
}

func (w *world) abstractMapping(m monotype, noise int) sample {
	other := m.parts[len(labels)]
	if all := (monotype{mapping, []monotype{other, other, other, other}}); reflect.DeepEqual(m, all) && w.IntN(2) == 0 {
		return sample{w.ground(m), func([]monotype) monotype { return m }}
	}
	if w.IntN(3) == 0 {
		return w.variable(m, true, noise)
	}
	label := w.IntN(len(labels))
	hidden := []monotype{m.parts[label], other, w.monotype(1)}[w.IntN(3)]
	field, rest := w.abstract(m.parts[label], noise), w.abstractMapping(m.with(label, hidden), noise)
	t, _ := w.Prefix(labels[label], field.typ, rest.typ)
	return sample{t, func(values []monotype) monotype { return rest.meaning(values).with(label, field.meaning(values)) }}
}

func (w *world) ground(m monotype) tagged.Type {
	switch m.name {
	case "->":
		return w.Func(w.ground(m.parts[0]), w.ground(m.parts[1]))
	case mapping:
		t := w.TaggedVar(w.ground(m.parts[len(labels)]))
		for i, label := range labels {
			t, _ = w.Prefix(label, w.ground(m.parts[i]), t)
		}
		return t
	}
	return w.Named(m.name)
}

// instance returns an instance of t in which each variable has constants of its own.
func (w *world) instance(t tagged.Type, suffix string) monotype {
	v := w.View(t)
	switch {
	case v.Tagged:
		m := monotype{name: mapping}
		for i := range len(labels) + 1 {
			m.parts = append(m.parts, w.instance(v.Pattern, fmt.Sprint(suffix, "/", v.ID, ".", i)))
		}
		for _, f := range v.Fields {
			m = m.with(int(f.Label[0]-'p'), w.instance(f.Type, suffix))
		}
		return m
	case v.Variable:
		return monotype{name: fmt.Sprint(v.ID, suffix)}
	}
	m := monotype{name: v.Name}
	for _, arg := range v.Args {
		m.parts = append(m.parts, w.instance(arg, suffix))
	}
	return m
}

func TestUnifiersUnify(t *testing.T) {
	const pairs = 3000
	unified := 0
	for seed := range uint64(pairs) {
		w := newWorld(seed)
		m := w.monotype(3)
		a, b := w.abstract(m, 10), w.abstract(m, 10)
		before := w.Strings(a.typ, b.typ)
		if w.Unify(a.typ, b.typ) != nil {
			continue
		}
		unified++
		var values []monotype
		for _, v := range w.vars {
			value := w.instance(v.typ, "")
			if values = append(values, value); v.tagged && value.name != mapping || v.functions && !onlyFunctions(value) {
				t.Fatalf("seed %d: the unifier of %q does not keep to the sort of a variable: %v", seed, before, value)
			}
		}
		if !reflect.DeepEqual(a.meaning(values), b.meaning(values)) {
			t.Fatalf("seed %d: the unifier of %q gives %q", seed, before, w.Strings(a.typ, b.typ))
		}
	}
	if t.Logf("%d of %d pairs unify", unified, pairs); unified < pairs/4 || unified == pairs {
		t.Error("the pairs are not a mix of those that unify and those that do not")
	}
}

// Where some values of the variables make two types equal, they unify, and those
// values are still open to the variables.
func TestUnifiersAreMostGeneral(t *testing.T) {
	for seed := range uint64(3000) {
		w := newWorld(seed)
		m := w.monotype(3)
		a, b := w.abstract(m, 0), w.abstract(m, 0)
		before := w.Strings(a.typ, b.typ)
		if err := w.Unify(a.typ, b.typ); err != nil {
			t.Fatalf("seed %d: %q: %v", seed, before, err)
		}
		for i, v := range w.vars {
			if err := w.Unify(v.typ, w.ground(w.values[i])); err != nil {
				t.Fatalf("seed %d: the unifier of %q is not the most general: %v", seed, before, err)
			}
		}
	}
}

func TestExpansionKeepsTheCanonicalForm(t *testing.T) {
	for seed := range uint64(2000) {
		w := newWorld(seed)
		m := w.monotype(2)
		typ := w.Func(w.abstract(m, 30).typ, w.abstract(m, 30).typ)
		before := w.Canonical(typ)
		for _, v := range w.vars {
			if v.tagged {
				wider, _ := w.Prefix(labels[w.IntN(len(labels))], w.Var(), w.TaggedVar(w.Var()))
				if err := w.Unify(v.typ, wider); err != nil {
					t.Fatal(err)
				}
			}
		}
		if after := w.Canonical(typ); after != before {
			t.Fatalf("seed %d: %s became %s", seed, before, after)
		}
	}
}
