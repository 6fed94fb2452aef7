package passtest

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/tilia-ir/tilia/internal/outfile"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"golang.org/x/tools/txtar"
)

// Golden runs the passes on each txtar file that glob matches, as a subtest.
// A file begins with a comment and has these sections:
//
//	input.til   the program
//	want.til    the program after the passes, compared up to renaming
//	remarks     "line:col: pass: message" for each remark
//	stdout      what the program prints
//	stderr      likewise, with "uncaught exception NAME" if it ends in one
//	error       why the passes refuse the program; in place of the four above
//
// A section that is left out is expected to be empty. With go test -update, all
// but the comment and input.til are rewritten, unless a pass crashes or changes
// what the program does.
func Golden(t *testing.T, glob string, pipeline ...passes.Pass) {
	t.Helper()
	GoldenWith(t, GoldenOptions{}, glob, pipeline...)
}

// GoldenOptions adjust [GoldenWith].
type GoldenOptions struct {
	// Funcs evaluates declared primitives and imports, as in eval.Options.
	Funcs map[string]any

	_ [0]func() // leaves room for more fields, of any type
}

// GoldenWith is [Golden] with options.
func GoldenWith(t *testing.T, opts GoldenOptions, glob string, pipeline ...passes.Pass) {
	t.Helper()
	paths, err := goldenFiles(glob)
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range paths {
		t.Run(strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)), func(t *testing.T) {
			if err := opts.check(t.Context(), path, pipeline, updating()); err != nil {
				t.Errorf("%s: %v", path, err)
			}
		})
	}
}

func goldenFiles(glob string) ([]string, error) {
	paths, err := filepath.Glob(glob)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", glob, err)
	}
	if len(paths) == 0 {
		return nil, fmt.Errorf("no golden file matches %s", glob)
	}
	return paths, nil
}

const (
	inputSection   = "input.til"
	wantSection    = "want.til"
	remarksSection = "remarks"
	stdoutSection  = "stdout"
	stderrSection  = "stderr"
	errorSection   = "error"

	goldenSteps = 200_000_000 // after which a program is taken never to end
)

var sectionOrder = []string{inputSection, wantSection, remarksSection, stdoutSection, stderrSection, errorSection}

// A goldenFile is a comment and the text of each section, by name.
type goldenFile struct {
	comment  string
	sections map[string]string
}

func parseGolden(path string, data []byte) (goldenFile, error) {
	data, err := ir.ReadSource(path, data)
	if err != nil {
		return goldenFile{}, err
	}
	archive := txtar.Parse(data)
	g := goldenFile{string(archive.Comment), map[string]string{}}
	for _, f := range archive.Files {
		if !slices.Contains(sectionOrder, f.Name) {
			return g, fmt.Errorf("unknown section %q; the sections are %s", f.Name, strings.Join(sectionOrder, ", "))
		}
		if _, again := g.sections[f.Name]; again {
			return g, fmt.Errorf("section %s appears twice", f.Name)
		}
		g.sections[f.Name] = string(f.Data)
	}
	if _, ok := g.sections[inputSection]; !ok {
		return g, fmt.Errorf("no program: put one after a line -- %s --", inputSection)
	}
	return g, nil
}

func (g goldenFile) format() []byte {
	archive := &txtar.Archive{Comment: []byte(g.comment)}
	for _, name := range sectionOrder {
		if text := g.sections[name]; text != "" || name == inputSection {
			archive.Files = append(archive.Files, txtar.File{Name: name, Data: []byte(text)})
		}
	}
	return txtar.Format(archive)
}

func (g goldenFile) setOutput(out Output) {
	g.sections[stdoutSection], g.sections[stderrSection] = storable(out.Stdout), storable(out.Stderr)
}

// storable ends text with a newline, and quotes the lines that a text file
// would not keep or that txtar would take for the start of a section.
func storable(text string) string {
	var b strings.Builder
	for line := range strings.Lines(text) {
		line = strings.TrimSuffix(line, "\n")
		control := func(r rune) bool { return r < ' ' && r != '\t' }
		if strings.HasPrefix(line, "-- ") || !utf8.ValidString(line) || strings.ContainsFunc(line, control) {
			line = strconv.Quote(line)
		}
		b.WriteString(line + "\n")
	}
	return b.String()
}

func (o GoldenOptions) check(ctx context.Context, path string, pl passes.Pipeline, update bool) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	want, err := parseGolden(path, data)
	if err != nil {
		return err
	}
	got, err := want.observe(ctx, pl, o.Funcs)
	if err != nil {
		return err
	}
	if err := want.compare(got); err == nil || !update {
		return err
	}
	updated := got.format()
	if bytes.Contains(data, []byte("\r\n")) {
		updated = bytes.ReplaceAll(updated, []byte("\n"), []byte("\r\n"))
	}
	return outfile.Write(path, updated)
}

// observe returns the file that g would be if it expected what the passes do.
// It fails if no file should expect that.
func (g goldenFile) observe(ctx context.Context, pl passes.Pipeline, funcs map[string]any) (goldenFile, error) {
	got := goldenFile{g.comment, map[string]string{inputSection: g.sections[inputSection]}}
	input, err := parse(inputSection, g.sections[inputSection])
	if err != nil {
		return got, g.refusal(got, err)
	}
	res, stages, err := transform(ctx, input, pl)
	if err != nil {
		return got, g.refusal(got, err)
	}
	before, err := interpret(ctx, input, funcs, goldenSteps)
	if err != nil {
		return got, fmt.Errorf("the input does not run to the end: %w", err)
	}
	if f := (examiner{ctx: ctx, input: input, want: before, funcs: funcs}).examine(stages); f != nil {
		return got, fmt.Errorf("%w\nthe passes give:\n%s", f, ir.Print(res.Program))
	}
	got.setOutput(before.Output)
	got.sections[remarksSection] = storable(formatRemarks(input, res))
	got.sections[wantSection] = ir.Print(res.Program)
	if want, err := parse(wantSection, g.sections[wantSection]); err == nil && ir.CheckUntyped(want) == nil && ir.Equal(want, res.Program) {
		got.sections[wantSection] = g.sections[wantSection]
	}
	return got, nil
}

// refusal records err in got. An error that does not blame the program, such as
// a crash, is returned instead, unless g expects exactly that.
func (g goldenFile) refusal(got goldenFile, err error) error {
	got.sections[errorSection] = storable(err.Error())
	_, crashed := errors.AsType[*passes.PassError](err)
	_, positioned := errors.AsType[*ir.Error](err)
	if positioned && !crashed || got.sections[errorSection] == g.sections[errorSection] {
		return nil
	}
	return err
}

func formatRemarks(p *ir.Program, res *passes.Result) string {
	var b strings.Builder
	for _, r := range res.Remarks {
		if at := p.Position(r.Pos); at.IsValid() {
			fmt.Fprintf(&b, "%d:%d: ", at.Line, at.Column)
		}
		fmt.Fprintf(&b, "%s: %s\n", r.Category, r.Message)
	}
	return b.String()
}

func (g goldenFile) compare(got goldenFile) error {
	if refusal := got.sections[errorSection]; refusal != "" && g.sections[errorSection] == "" {
		return fmt.Errorf("unexpected error (go test -update records it):\n%s", refusal)
	}
	var diffs []error
	if _, err := parse(wantSection, g.sections[wantSection]); err != nil {
		diffs = append(diffs, err)
	}
	for _, name := range sectionOrder {
		want, have := g.sections[name], got.sections[name]
		if want != have && (name == wantSection || strings.TrimRight(want, "\n") != strings.TrimRight(have, "\n")) {
			diffs = append(diffs, fmt.Errorf("%s differs (-want +got):\n%s", name, diff(want, have)))
		}
	}
	if len(diffs) == 0 {
		return nil
	}
	return fmt.Errorf("%w\ngo test -update accepts what the passes give", errors.Join(diffs...))
}
