package tagged

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// maxPrinted is the most parts of a type that are printed. The rest show as "...".
const maxPrinted = 10_000

// Strings returns the text of each type, without its hidden fields and with the
// others sorted. A variable has one name in all of them.
//
//	'a  ''a  'A     a plain, a comparable and a tagged variable
//	{p: int}'A      a field in front of an extension
//	'A^(int -> 'a)  a tagged variable with its pattern, unless that is any type
//	all(int)        a tagged constant
func (s *Solver) Strings(types ...Type) []string {
	p := newPrinter(s)
	texts := make([]string, len(types))
	for i, t := range types {
		p.room = maxPrinted
		texts[i] = p.text(p.tree(t))
	}
	return texts
}

// Imply leaves the pattern of the tagged variable v out of what is printed, for a
// language in which all tagged variables have that sort.
func (s *Solver) Imply(v Type) {
	if x := s.term(v); x.form == taggedVar {
		s.implied = newPrinter(s).text(newPrinter(s).tree(x.pattern))
	}
}

// A tree is a type written out. A tagged one has the term and the identity of its
// extension, and fields.
type tree struct {
	term
	id     Type
	args   []*tree
	fields map[string]*tree
	sort   *tree // of a constant
}

func (t *tree) sortedLabels() []string { return slices.Sorted(maps.Keys(t.fields)) }

type printer struct {
	*Solver
	room          int
	names         map[Type]string
	plain, tagged int // how many variables have names
}

func newPrinter(s *Solver) *printer {
	return &printer{Solver: s, room: maxPrinted, names: map[Type]string{}}
}

func (p *printer) tree(t Type) *tree {
	if p.room--; p.room < 0 {
		return &tree{term: term{form: applied, name: "..."}}
	}
	x := p.term(t)
	out := &tree{term: x, id: p.find(t), fields: map[string]*tree{}}
	switch x.form {
	case prefixed:
		out = p.tree(x.parts[len(x.labels)])
		for i, label := range x.labels {
			if out.fields != nil {
				out.fields[label] = p.tree(x.parts[i])
			}
		}
	case applied:
		for _, part := range x.parts {
			out.args = append(out.args, p.tree(part))
		}
	case constant:
		out.sort = p.tree(x.pattern)
	}
	return out
}

// pattern returns a new copy of the pattern of the tagged type t.
func (p *printer) pattern(t *tree) *tree {
	return newPrinter(p.Solver).tree(p.copyAll(t.pattern, p.level))
}

func (p *printer) text(t *tree) string {
	var out strings.Builder
	p.write(&out, t)
	return out.String()
}

func (p *printer) write(out *strings.Builder, t *tree) {
	switch {
	case t.isInfix():
		p.operand(out, t.args[0], t.name != arrow || t.args[0].name == arrow)
		out.WriteString(" " + t.name + " ")
		p.operand(out, t.args[1], t.name != arrow)
	case t.form == applied:
		out.WriteString(t.name)
		writeList(out, "[", "]", t.args, func(arg *tree) { p.write(out, arg) })
	default:
		writeList(out, "{", "}", t.sortedLabels(), func(label string) {
			out.WriteString(label + ": ")
			p.write(out, t.fields[label])
		})
		out.WriteString(p.atom(t))
	}
}

func (t *tree) isInfix() bool {
	return len(t.args) == 2 && !strings.ContainsFunc(t.name, unicode.IsLetter)
}

func (p *printer) operand(out *strings.Builder, t *tree, enclose bool) {
	if enclose && t.isInfix() {
		out.WriteString("(")
		defer out.WriteString(")")
	}
	p.write(out, t)
}

func writeList[T any](out *strings.Builder, open, closing string, items []T, write func(T)) {
	for _, item := range items {
		out.WriteString(open)
		write(item)
		open = ", "
	}
	if len(items) > 0 {
		out.WriteString(closing)
	}
}

// atom returns the text of a variable or a tagged constant.
func (p *printer) atom(t *tree) string {
	if t.form == constant {
		return "all(" + p.text(t.sort) + ")"
	}
	if p.names[t.id] == "" {
		p.names[t.id] = p.newName(t)
	}
	return p.names[t.id]
}

func (p *printer) newName(t *tree) string {
	switch t.form {
	case plainVar:
		return nextName('a', &p.plain)
	case comparableVar:
		return "'" + nextName('a', &p.plain)
	}
	name := nextName('A', &p.tagged)
	if pattern := newPrinter(p.Solver).text(p.pattern(t)); pattern != "'a" && pattern != p.implied {
		name += "^(" + pattern + ")"
	}
	return name
}

// nextName returns 'a, 'b, ..., 'z, 'a1, 'b1 and so on, as count grows.
func nextName(first rune, count *int) string {
	name := "'" + string(first+rune(*count%26))
	if *count >= 26 {
		name += strconv.Itoa(*count / 26)
	}
	*count++
	return name
}
