package tagged

import (
	"slices"
	"strings"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/internal/rows"
)

// A Type is a type of one [Solver]. What it stands for grows more precise as its
// variables are solved.
type Type effects.Var

// A Solver holds types and the substitution found for them so far. The zero Solver
// is ready to use.
type Solver struct {
	store effects.Store
	terms []term // only that of a representative counts
	level int

	implied string // the pattern that is not printed
}

type form uint8

const (
	plainVar      form = iota // α, of sort U
	comparableVar             // of the sort Q of section 3.4
	taggedVar                 // Δ, of sort T(pattern)
	constant                  // ∇, which is pattern at every label
	prefixed                  // parts are one type for each label, and then the rest
	applied                   // name applied to parts
)

type term struct {
	form    form
	name    string
	labels  []string // sorted
	parts   []Type
	pattern Type // closed: its variables occur nowhere else, and are never solved
}

const arrow = "->"

func (t term) isVariable() bool { return t.form <= taggedVar }
func (t term) isTagged() bool   { return taggedVar <= t.form && t.form <= prefixed }

func (s *Solver) add(t term, level int) Type {
	s.terms = append(s.terms, t)
	return Type(s.store.New(level))
}

func (s *Solver) find(t Type) Type   { return Type(s.store.Find(effects.Var(t))) }
func (s *Solver) levelOf(t Type) int { return s.store.Level(effects.Var(t)) }

// merge makes a and b one type, which is to.
func (s *Solver) merge(a, b Type, to term) {
	s.terms[s.store.Unify(effects.Var(a), effects.Var(b))] = to
}

// Var returns a new plain variable, which may stand for any type.
func (s *Solver) Var() Type { return s.add(term{form: plainVar}, s.level) }

// ComparableVar returns a new variable that may stand for any type without a
// function or a tagged type in it.
func (s *Solver) ComparableVar() Type { return s.add(term{form: comparableVar}, s.level) }

// TaggedVar returns a new variable for a tagged type that has an instance of
// pattern at each label. It takes a copy of the pattern, in which every variable is
// generalised. A pattern without variables gives the tagged constant.
func (s *Solver) TaggedVar(pattern Type) Type {
	return s.add(s.extension(s.copyAll(pattern, s.level)), s.level)
}

// extension returns the variable or the constant for a closed pattern.
func (s *Solver) extension(pattern Type) term {
	if s.eachVariable(pattern, func(Type) bool { return false }) {
		return term{form: constant, pattern: pattern}
	}
	return term{form: taggedVar, pattern: pattern}
}

// Named returns a constant, such as int, or a constructor applied to arguments. If
// there are two and the name is punctuation, it is printed between them.
func (s *Solver) Named(name string, args ...Type) Type {
	return s.add(term{form: applied, name: name, parts: slices.Clone(args)}, s.level)
}

// Func returns the type of functions from param to result.
func (s *Solver) Func(param, result Type) Type { return s.Named(arrow, param, result) }

// Prefix returns the tagged type that has t at label, and is like rest elsewhere.
// It fails if rest is not a tagged type and cannot be made one.
func (s *Solver) Prefix(label string, t, rest Type) (Type, error) {
	if !s.terms[s.find(rest)].isTagged() {
		if err := s.Unify(rest, s.TaggedVar(s.Var())); err != nil {
			return rest, err
		}
	}
	return s.add(term{form: prefixed, labels: []string{label}, parts: []Type{t, rest}}, s.level), nil
}

// term returns the term of t in normal form, which it keeps for next time: the
// rest of a prefixed type is then an extension, and so no field is hidden.
func (s *Solver) term(t Type) term {
	t = s.find(t)
	outer := s.terms[t]
	if outer.form != prefixed {
		return outer
	}
	inner := s.term(outer.parts[len(outer.labels)])
	if inner.form != prefixed {
		return outer
	}
	s.terms[t] = prefix(append(outer.fields(), inner.fields()...), inner.parts[len(inner.labels)])
	return s.terms[t]
}

func (t term) fields() []rows.Field[Type] {
	fields := make([]rows.Field[Type], len(t.labels))
	for i, label := range t.labels {
		fields[i] = rows.Field[Type]{Label: label, Type: t.parts[i]}
	}
	return fields
}

// prefix returns the term with the first field of each label in front of rest.
func prefix(fields []rows.Field[Type], rest Type) term {
	slices.SortStableFunc(fields, func(a, b rows.Field[Type]) int { return strings.Compare(a.Label, b.Label) })
	t := term{form: prefixed}
	for _, f := range slices.CompactFunc(fields, func(a, b rows.Field[Type]) bool { return a.Label == b.Label }) {
		t.labels, t.parts = append(t.labels, f.Label), append(t.parts, f.Type)
	}
	t.parts = append(t.parts, rest)
	return t
}

// each calls visit once on each part of the normal form of t, t included, until
// that returns false. It reports whether it came to the end.
func (s *Solver) each(t Type, visit func(Type, term) bool) bool {
	seen := map[Type]bool{}
	var walk func(Type) bool
	walk = func(t Type) bool {
		if t = s.find(t); seen[t] {
			return true
		}
		seen[t] = true
		x := s.term(t)
		return visit(t, x) && !slices.ContainsFunc(x.parts, func(part Type) bool { return !walk(part) })
	}
	return walk(t)
}

// eachVariable is each for the variables alone, which the paper calls V(t).
func (s *Solver) eachVariable(t Type, visit func(Type) bool) bool {
	return s.each(t, func(part Type, x term) bool { return !x.isVariable() || visit(part) })
}
