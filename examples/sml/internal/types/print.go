package types

import "strings"

// A Printer writes types as Standard ML does, and gives each meta the same name
// in all of them. The zero value is ready.
type Printer struct {
	names map[*Meta]string
	room  int // for parts of the type being written
}

// How tightly a place in a type binds.
const (
	anywhere = iota
	leftOfArrow
	inProduct
)

// Type returns the text of t, with ... for the end of a very large one.
func (p *Printer) Type(t Type) string {
	p.room = 100
	return p.text(t, anywhere)
}

func (p *Printer) text(t Type, place int) string {
	if p.room--; p.room < 0 {
		return "..."
	}
	switch t := Resolve(t).(type) {
	case *Var:
		return t.Name
	case *Meta:
		return p.meta(t)
	case *App:
		return p.app(t, place)
	}
	return "?"
}

func (p *Printer) meta(m *Meta) string {
	var parts []string
	switch {
	case m.Class != nil:
		for _, c := range m.Class {
			parts = append(parts, c.Name)
		}
		return strings.Join(parts, "/")
	case m.Fields != nil:
		for _, label := range m.labels() {
			parts = append(parts, label+" : "+p.text(m.Fields[label], anywhere))
		}
		return "{" + strings.Join(append(parts, "..."), ", ") + "}"
	case p.names == nil:
		p.names = map[*Meta]string{}
	}
	if p.names[m] == "" {
		// Capitals keep these apart from the variables that people write.
		p.names[m] = strings.ToUpper(varName(len(p.names), m.Equality))
	}
	return p.names[m]
}

func (p *Printer) app(t *App, place int) string {
	args := func(place int) []string {
		texts := make([]string, len(t.Args))
		for i, arg := range t.Args {
			texts[i] = p.text(arg, place)
		}
		return texts
	}
	bracket := func(from int, text string) string {
		if place >= from {
			return "(" + text + ")"
		}
		return text
	}
	switch n := len(t.Args); {
	case t.Con == Arrow:
		return bracket(leftOfArrow, p.text(t.Args[0], leftOfArrow)+" -> "+p.text(t.Args[1], anywhere))
	case t.Con == Record && n == 0:
		return "unit"
	case t.IsTuple() && n > 1:
		return bracket(inProduct, strings.Join(args(inProduct), " * "))
	case t.Con == Record:
		fields := args(anywhere)
		for i, label := range t.Labels {
			fields[i] = label + " : " + fields[i]
		}
		return "{" + strings.Join(fields, ", ") + "}"
	case n == 0:
		return t.Con.Name
	case n == 1:
		return args(inProduct)[0] + " " + t.Con.Name
	}
	return "(" + strings.Join(args(anywhere), ", ") + ") " + t.Con.Name
}
