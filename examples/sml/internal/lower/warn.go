package lower

import (
	"slices"
	"strings"

	"github.com/tilia-ir/tilia/examples/sml/internal/syntax"
	"github.com/tilia-ir/tilia/examples/sml/internal/types"
	"github.com/tilia-ir/tilia/ir/pattern"
	"golang.org/x/tools/go/analysis"
)

func (l *lowerer) warn(at syntax.Node, message string) {
	l.warnings = append(l.warnings, analysis.Diagnostic{Pos: at.Pos, Category: "match", Message: message})
}

func (l *lowerer) warnMissing(at syntax.Node, result pattern.Result, chars bool) {
	if result.Missing != nil {
		w := exampleWriter{l, chars}
		l.warn(at, "not every case is matched; one that is missing is "+strings.Join(w.all(result.Missing, len(result.Missing) > 1), " "))
	}
}

// An exampleWriter writes a missing case in Standard ML.
type exampleWriter struct {
	*lowerer
	chars bool // an int may be a character, so it is better left unsaid
}

func (w exampleWriter) all(ps []pattern.Pattern, atomic bool) []string {
	texts := make([]string, len(ps))
	for i, p := range ps {
		texts[i] = w.text(p, atomic)
	}
	return texts
}

func (w exampleWriter) text(p pattern.Pattern, atomic bool) string {
	var text string
	switch p := p.(type) {
	case pattern.Const:
		if w.chars {
			return "_"
		}
		return strings.Replace(p.String(), "-", "~", 1)
	case pattern.Tuple:
		return w.record(p.Elems, p.Labels)
	case pattern.Ref:
		text = "ref " + w.text(p.Contents, true)
	case pattern.Con:
		switch c := w.sources[p.Con]; {
		case c == types.Nil:
			return "[]"
		case c.Arg == nil:
			return c.Name
		case flattened(c) != nil && c == w.cells[strings.Join(flattened(c).Labels, " ")]:
			return w.record(p.Fields, labels(flattened(c)))
		case c == types.Cons:
			text = w.text(p.Fields[0], true) + " :: " + w.text(p.Fields[1], false)
		case flattened(c) == nil:
			text = c.Name + " " + w.text(p.Fields[0], true)
		default:
			text = c.Name + " " + w.record(p.Fields, labels(flattened(c)))
		}
	default:
		return "_"
	}
	if atomic {
		return "(" + text + ")"
	}
	return text
}

func (w exampleWriter) record(elems []pattern.Pattern, labels []string) string {
	texts := w.all(elems, false)
	if !slices.ContainsFunc(texts, func(text string) bool { return text != "_" }) {
		return "_"
	}
	if labels == nil {
		return "(" + strings.Join(texts, ", ") + ")"
	}
	for i, label := range labels {
		texts[i] = label + " = " + texts[i]
	}
	return "{" + strings.Join(texts, ", ") + "}"
}
