package driver

import (
	"go/scanner"
	"go/token"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/tilia-ir/tilia/ir"
)

// A linker finds variables in the texts of a page. Passes copy variables but keep
// their origins and names, so those two identify a variable in every column.
type linker struct{ ids map[identity]int }

type identity struct {
	pos  token.Pos
	name string
}

// A link says that some bytes of a text name the variable id, which is positive.
type link struct{ offset, length, id int }

// An occurrence is a binder or a use.
type occurrence struct {
	v   *ir.Var
	pos token.Pos
}

func occurrences(e ir.Expr) (list []occurrence) {
	ir.Inspect(e, func(e ir.Expr) bool {
		for v := range ir.Binders(e) {
			list = append(list, occurrence{v, v.Pos})
		}
		if use, ok := e.(*ir.Ident); ok {
			list = append(list, occurrence{use.Var, use.Pos})
		}
		return true
	})
	return list
}

func (l *linker) id(v *ir.Var) int {
	key := identity{v.Pos, v.Name}
	if l.ids[key] == 0 {
		l.ids[key] = len(l.ids) + 1
	}
	return l.ids[key]
}

// inSource finds the variables of p, as loaded, in one of its files.
func (l *linker) inSource(p *ir.Program, f File) (links []link) {
	text := string(f.Text)
	for _, o := range occurrences(p.Body()) {
		at := p.Position(o.pos)
		if at.Filename == f.Name && at.Offset < len(text) && strings.HasPrefix(text[at.Offset:], o.v.Name) {
			links = append(links, link{at.Offset, len(o.v.Name), l.id(o.v)})
		}
	}
	return links
}

var printedName = regexp.MustCompile("^(`[^`]*`|[\\pL\\p{Nd}_']+)")

// inIR finds the variables of p in its printed text. Parsing the text gives the
// same tree with positions in that text.
func (l *linker) inIR(p *ir.Program, text string) (links []link) {
	parsed, err := ir.Parse(token.NewFileSet(), "", []byte(text))
	if err != nil {
		return nil
	}
	original, printed := occurrences(p.Body()), occurrences(parsed.Body())
	if len(original) != len(printed) {
		return nil
	}
	for i, o := range printed {
		offset := parsed.Position(o.pos).Offset
		links = append(links, link{offset, len(printedName.FindString(text[offset:])), l.id(original[i].v)})
	}
	return links
}

// inGo finds the variables of p in the Go made from it, which keeps their names.
// The //line directive before a function tells which function of p it is.
func (l *linker) inGo(p *ir.Program, src []byte) (links []link) {
	functions, topLevel := l.scopes(p)
	file := token.NewFileSet().AddFile("", -1, len(src))
	var s scanner.Scanner
	s.Init(file, src, nil, 0)
	var current scope
	for previous := token.ILLEGAL; previous != token.EOF; {
		pos, tok, name := s.Scan()
		if tok == token.FUNC && file.PositionFor(pos, false).Column == 1 && file.Position(pos).Filename != "" {
			if current = functions[lineOf(file.Position(pos))]; current == nil {
				current = topLevel
			}
		}
		if id := current[stem(name)]; tok == token.IDENT && previous != token.PERIOD && id > 0 {
			links = append(links, link{file.Offset(pos), len(name), id})
		}
		previous = tok
	}
	return links
}

// A scope maps the stem of a name to its variable, or to 0 if there are several.
type scope map[string]int

// stem returns name without the suffix that tells equal names apart.
func stem(name string) string { return strings.TrimRight(name, "_'0123456789") }

func lineOf(at token.Position) token.Position {
	return token.Position{Filename: filepath.Base(at.Filename), Line: at.Line}
}

// scopes returns the names that the top-level functions on each line mention, and
// those that the rest of the program does.
func (l *linker) scopes(p *ir.Program) (functions map[token.Position]scope, topLevel scope) {
	functions, topLevel = map[token.Position]scope{}, scope{}
	for _, b := range p.Bindings {
		switch b := b.(type) {
		case *ir.Val:
			l.addTo(topLevel, b.Var, b.Value)
		case *ir.Funs:
			for _, d := range b.Defs {
				at := lineOf(p.Position(d.Lambda.Pos))
				if functions[at] == nil {
					functions[at] = scope{}
				}
				l.addTo(functions[at], d.Var, d.Lambda)
			}
		}
	}
	return functions, topLevel
}

func (l *linker) addTo(names scope, v *ir.Var, value ir.Expr) {
	for _, o := range append(occurrences(value), occurrence{v: v}) {
		if o.v == nil {
			continue
		}
		name, id := stem(o.v.Name), l.id(o.v)
		if other, ok := names[name]; ok && other != id {
			id = 0
		}
		names[name] = id
	}
}
