package driver

import (
	"go/scanner"
	"go/token"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/tilia-ir/tilia/ir"
)

// A linker finds variables in the texts of a page. Passes copy variables but keep
// their origins and names, so those two identify a variable in every column.
type linker struct {
	ids map[identity]int
	// places has the lines on which the last stage binds or uses each name.
	places map[spelling][]place
}

type identity struct {
	pos  token.Pos
	name string
}

// A spelling is a name in one file, without the suffix that tells it from others.
type spelling struct{ file, stem string }

func spellingOf(name string, at token.Position) spelling {
	return spelling{filepath.Base(at.Filename), strings.TrimRight(name, "_'0123456789")}
}

type place struct{ line, id int }

// A link says that some bytes of a text name the variable id, which is positive.
type link struct{ offset, length, id int }

// An occurrence is a binder or a use.
type occurrence struct {
	v   *ir.Var
	pos token.Pos
}

func occurrences(p *ir.Program) (list []occurrence) {
	ir.Inspect(p.Body(), func(e ir.Expr) bool {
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

func newLinker(last *ir.Program) *linker {
	l := &linker{ids: map[identity]int{}, places: map[spelling][]place{}}
	for _, o := range occurrences(last) {
		at := last.Position(o.pos)
		name := spellingOf(o.v.Name, at)
		l.places[name] = append(l.places[name], place{at.Line, l.id(o.v)})
	}
	for _, places := range l.places {
		slices.SortStableFunc(places, func(a, b place) int { return a.line - b.line })
	}
	return l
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
	for _, o := range occurrences(p) {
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
	original, printed := occurrences(p), occurrences(parsed)
	if len(original) != len(printed) {
		return nil
	}
	for i, o := range printed {
		offset := parsed.Position(o.pos).Offset
		links = append(links, link{offset, len(printedName.FindString(text[offset:])), l.id(original[i].v)})
	}
	return links
}

// inGo finds variables in emitted Go, which keeps their names. Where several have
// one name, the //line directives tell which is nearest.
func (l *linker) inGo(src []byte) (links []link) {
	file := token.NewFileSet().AddFile("", -1, len(src))
	var s scanner.Scanner
	s.Init(file, src, nil, 0)
	for previous := token.ILLEGAL; previous != token.EOF; {
		pos, tok, name := s.Scan()
		if at := file.Position(pos); tok == token.IDENT && previous != token.PERIOD && at.Filename != "" {
			if places := l.places[spellingOf(name, at)]; len(places) > 0 {
				links = append(links, link{file.Offset(pos), len(name), nearest(places, at.Line).id})
			}
		}
		previous = tok
	}
	return links
}

func nearest(places []place, line int) place {
	i, _ := slices.BinarySearchFunc(places, line, func(p place, line int) int { return p.line - line })
	if i == len(places) || i > 0 && line-places[i-1].line < places[i].line-line {
		i--
	}
	return places[i]
}
