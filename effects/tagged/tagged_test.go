package tagged_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/effects/tagged"
)

// A reader makes types from the text that a Solver prints.
type reader struct {
	*tagged.Solver
	vars   map[string]tagged.Type
	tokens []string
}

func newReader() *reader { return &reader{Solver: new(tagged.Solver), vars: map[string]tagged.Type{}} }

var lexeme = regexp.MustCompile(`'*\w+|->|\S`)

func (r *reader) read(text string) tagged.Type {
	r.tokens = append(lexeme.FindAllString(text, -1), "")
	return r.typ()
}

func (r *reader) next() (token string) {
	token, r.tokens = r.tokens[0], r.tokens[1:]
	return token
}

func (r *reader) accept(token string) bool { return r.tokens[0] == token && r.next() == token }

func (r *reader) typ() tagged.Type {
	t := r.atom()
	if r.accept("->") {
		return r.Func(t, r.typ())
	}
	return t
}

func (r *reader) atom() tagged.Type {
	switch token := r.next(); {
	case token == "(":
		defer r.next()
		return r.typ()
	case token == "{", token == ",":
		label, _, field := r.next(), r.next(), r.typ()
		r.accept("}")
		t, err := r.Prefix(label, field, r.atom())
		if err != nil {
			panic(err)
		}
		return t
	case token == "all":
		return r.TaggedVar(r.atom())
	case token[0] != '\'':
		return r.Named(token)
	default:
		if _, ok := r.vars[token]; !ok {
			r.vars[token] = r.variable(token)
		}
		return r.vars[token]
	}
}

func (r *reader) variable(name string) tagged.Type {
	switch {
	case name[1] == '\'':
		return r.ComparableVar()
	case name == strings.ToLower(name):
		return r.Var()
	case r.accept("^"):
		return r.TaggedVar(r.atom())
	}
	return r.TaggedVar(r.Var())
}

func TestUnify(t *testing.T) {
	for _, test := range []struct{ name, a, b, want string }{
		{
			"the first example of section 2.4",
			"{p: 'psi}{r: b -> 'alpha}'D^(a -> 'x)", "{q: 'delta}{r: 'beta}'T^('x -> 'y -> 'z)",
			"{p: 'a -> 'b -> 'c, q: a -> 'd, r: b -> 'e}'A^(a -> 'a -> 'b)",
		},
		{
			"the second example of section 2.4",
			"'D -> 'T -> {p: a}'D", "'D -> 'T -> {p: a}'T",
			"{p: 'a}'A -> {p: 'b}'A -> {p: a}'A",
		},
		{"order", "{p: a}{q: 'x}'D", "{q: b}{p: 'y}'D", "{p: a, q: b}'A"},
		{"hidden field", "{p: a}{p: b}'D", "{p: 'x}'D", "{p: a}'A"},
		{"one extension", "{p: a}'D", "{q: b}'D", "{p: a, q: b}'A"},
		{"occurrence in a hidden field", "'x", "{p: a}{p: 'x}'D", "{p: a}'A"},
		{"a variable in front of itself", "'D", "{p: a}'D", "{p: a}'A"},
		{"a field expands the extension", "{p: 'D}'D", "{p: {q: a}'T}'U", "{p: {p: 'a, q: a}'A, q: a}'A"},
		{"constant", "{p: 'x}'D", "all(a)", "{p: a}all(a)"},
		{"behind a field a constant is not met", "'D -> {p: a}'D", "'D -> all(a)", "{p: 'a}all(a) -> {p: a}all(a)"},
		{"sorts meet in a constant", "'D^(a -> 'x)", "'T^('y -> b)", "all(a -> b)"},
		{"comparable", "''x -> ''x", "'y -> 'z", "''a -> ''a"},

		{"fields differ", "{p: a}'D", "{p: b}'T", "at label p, a is not b"},
		{"a field is not of the sort", "{p: a}'D", "'T^('x -> 'y)", "at label p, a is not 'a -> 'b"},
		{"sorts differ", "'D^(a -> 'x)", "'T^(b -> 'x)", "a is not b"},
		{"constants differ", "{p: a}all(a)", "all(b)", "at label p, a is not b"},
		{"not tagged", "'D", "a -> a", "'A is not a -> a"},
		{"cycle", "'D", "{p: 'D}'T", "at label p, 'a would be {p: 'a}'A, which contains it"},
		{"not comparable", "''x", "{p: a}'D", "values of type {p: a}'A cannot be compared"},
	} {
		r := newReader()
		a, b := r.read(test.a), r.read(test.b)
		var got string
		if err := r.Unify(a, b); err != nil {
			got = err.Error()
		} else if got = r.Strings(a)[0]; r.Canonical(a) != r.Canonical(b) {
			t.Errorf("%s: the results differ: %q", test.name, r.Strings(a, b))
		}
		if got != test.want {
			t.Errorf("%s:\n got %s\nwant %s", test.name, got, test.want)
		}
	}
}

func TestCanonical(t *testing.T) {
	for want, types := range map[string][]string{
		// Example 1 of section 2.3.
		"'A -> {p: 'a}'A": {
			"{p: 'a}{s: 'c}'D -> {p: 'b}{s: 'c}'D", "{p: 'a}'D -> {p: 'b}'D", "{p: 'a}'D -> 'D",
			"{p: 'b}{s: 'l}'T -> {p: 'w}{s: 'l}'T", "{p: 'b}'T -> {p: 'w}'T", "'T -> {p: 'w}'T",
		},
		"{p: 'a}'A -> 'a":            {"{p: 'a}'D -> 'a", "{q: 'b, p: 'a}'D -> 'a"},
		"{p: 'a, q: 'a}'A":           {"{q: 'b, p: 'b}'D"},
		"{p: 'a}'A -> {p: 'a}'B":     {"{p: 'a}'D -> {p: 'a}'T"},
		"{p: ''a}'A":                 {"{p: ''a}'D"},
		"'A^('a -> 'b)":              {"{p: 'x -> 'y}'D^('a -> 'b)"},
		"{p: 'a -> 'a}'A^('a -> 'b)": {"{p: 'x -> 'x}'D^('a -> 'b)"},
		"{q: b}all(a)":               {"{p: a, q: b}all(a)"},
	} {
		for _, text := range types {
			if r := newReader(); r.Canonical(r.read(text)) != want {
				t.Errorf("%s: got %s, want %s", text, r.Canonical(r.read(text)), want)
			}
		}
	}
}

func TestGeneralize(t *testing.T) {
	r := newReader()
	outer := r.read("'O")
	r.Enter()
	typ := r.read("{p: 'x}'D -> 'y -> {q: 'z}'T")
	if err := r.Unify(r.read("{q: 'z}'T"), outer); err != nil {
		t.Fatal(err)
	}
	r.Leave()
	sc := r.Generalize(typ)
	got := strings.Join(r.Strings(r.Instantiate(sc), r.Instantiate(sc)), "; ")
	if want := "{p: 'a}'A -> 'b -> {q: 'c}'B; {p: 'd}'C -> 'e -> {q: 'c}'B"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestSharedTypesStaySmall(t *testing.T) {
	var s tagged.Solver
	a, b := s.Var(), s.Named("int")
	for range 100 {
		a, b = s.Func(a, a), s.Func(b, b)
	}
	if err := s.Unify(s.Instantiate(s.Generalize(a)), b); err != nil {
		t.Fatal(err)
	}
	if text := s.Canonical(a); !strings.Contains(text, "...") || len(text) > 200_000 {
		t.Errorf("a type of 2^100 parts is printed in %d bytes", len(text))
	}
}
