package driver

import (
	"bytes"
	_ "embed"
	"html/template"
	"slices"
	"strings"

	"github.com/tilia-ir/tilia/ir"
)

//go:embed page.html
var pageTemplate string

// A column is one text of the page.
type column struct {
	Title, Note string
	Folded      bool
	Remarks     []remark // those that have no source line to stand at
	Lines       []line
}

type line struct {
	Pieces  []piece
	New     bool // the stage before does not have it
	Gone    bool // the stage after does not have it
	Remarks []remark
	text    string // without its indentation
}

// A piece is plain text or, if ID is positive, the name of a variable.
type piece struct {
	Text string
	ID   int
}

// page returns the page for explain -html.
func (c *command) page() ([]byte, error) {
	tmpl, err := template.New("page").Parse(pageTemplate)
	if err != nil {
		return nil, err
	}
	l := &linker{ids: map[identity]int{}}
	sources, stages := c.sourceColumns(l), c.stageColumns(l)
	for _, r := range c.remarks() {
		if i := slices.Index(c.paths, r.Pos.Filename); i >= 0 && r.Pos.IsValid() && r.Pos.Line <= len(sources[i].Lines) {
			at := &sources[i].Lines[r.Pos.Line-1]
			at.Remarks = append(at.Remarks, r)
		} else if i := slices.IndexFunc(stages, func(col column) bool { return col.Title == r.Pass }); i >= 0 {
			stages[i].Remarks = append(stages[i].Remarks, r)
		}
	}
	var out bytes.Buffer
	err = tmpl.Execute(&out, struct {
		Title   string
		Columns []column
	}{c.frontEnd.Name + " explain " + strings.Join(c.paths, " "), slices.Concat(sources, stages, []column{c.goColumn(l)})})
	return bytes.ToValidUTF8(out.Bytes(), []byte("\uFFFD")), err
}

func (c *command) sourceColumns(l *linker) (columns []column) {
	for _, f := range c.files {
		columns = append(columns, column{Title: f.Name, Note: "source", Lines: split(string(f.Text), l.inSource(c.stages[0].program, f))})
	}
	return columns
}

// stageColumns leaves the column of an idle pass without a text of its own.
func (c *command) stageColumns(l *linker) (columns []column) {
	var previous []line
	for i, s := range c.stages {
		col := column{Title: s.name, Note: "as the front end gave it"}
		if i > 0 {
			col.Note = effect(c.stages[i-1].program, s.program)
		}
		if col.Folded = col.Note == noChange; !col.Folded {
			text := ir.Print(s.program)
			col.Lines = split(text, l.inIR(s.program, text))
			if i > 0 {
				markChanges(previous, col.Lines)
			}
			previous = col.Lines
		}
		columns = append(columns, col)
	}
	return columns
}

func (c *command) goColumn(l *linker) column {
	src, err := c.goSource()
	if err != nil {
		return column{Title: "Go", Note: err.Error(), Folded: true}
	}
	return column{Title: "Go", Note: "as emitted", Lines: split(string(src), l.inGo(c.result.Program, src))}
}

// split cuts text into lines, and those into pieces at the links.
func split(text string, links []link) (lines []line) {
	slices.SortStableFunc(links, func(a, b link) int { return a.offset - b.offset })
	start := 0
	for whole := range strings.Lines(text) {
		ln := line{text: strings.TrimSpace(whole)}
		at, end := start, start+len(strings.TrimSuffix(whole, "\n"))
		for ; len(links) > 0 && links[0].offset < end; links = links[1:] {
			if k := links[0]; k.offset >= at && k.offset+k.length <= end {
				ln.Pieces = append(ln.Pieces, piece{Text: text[at:k.offset]}, piece{text[k.offset : k.offset+k.length], k.id})
				at = k.offset + k.length
			}
		}
		ln.Pieces = append(ln.Pieces, piece{Text: text[at:end]})
		lines, start = append(lines, ln), start+len(whole)
	}
	return lines
}

// markChanges marks the lines that only one of two stages has. A line that is
// merely moved or indented is no change, and the time is linear.
func markChanges(before, after []line) {
	for _, i := range unmatched(before, after) {
		before[i].Gone = true
	}
	for _, i := range unmatched(after, before) {
		after[i].New = true
	}
}

func unmatched(lines, others []line) (indexes []int) {
	spare := map[string]int{}
	for _, ln := range others {
		spare[ln.text]++
	}
	for i, ln := range lines {
		if spare[ln.text]--; spare[ln.text] < 0 && ln.text != "" {
			indexes = append(indexes, i)
		}
	}
	return indexes
}
