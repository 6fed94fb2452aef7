package driver

import (
	"context"
	"go/token"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"golang.org/x/tools/go/analysis"
)

func til() FrontEnd {
	return FrontEnd{Name: "til", Ext: ".til", Load: func(in Input) (*ir.Program, []passes.Diagnostic, error) {
		p, err := ir.Parse(in.Fset, in.Files[0].Name, in.Files[0].Text)
		return p, nil, err
	}}
}

// inFolder moves the test to a new folder, which holds a.til and takes temporary files.
func inFolder(t *testing.T, src string) {
	t.Helper()
	dir := t.TempDir()
	t.Chdir(dir)
	t.Setenv("TMPDIR", dir)
	t.Setenv("TMP", dir)
	if err := os.WriteFile("a.til", []byte(src), 0o666); err != nil {
		t.Fatal(err)
	}
}

func wantFiles(t *testing.T, want ...string) {
	t.Helper()
	entries, err := os.ReadDir(".")
	var got []string
	for _, e := range entries {
		got = append(got, e.Name())
	}
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("the folder holds %q, %v; want %q", got, err, want)
	}
}

func invoke(ctx context.Context, fe FrontEnd, args ...string) (status int, stdout, stderr string) {
	var out, errs strings.Builder
	status = Run(ctx, fe, args, Streams{Stdout: &out, Stderr: &errs})
	return status, out.String(), errs.String()
}

func TestFrontEndGetsDecodedFilesAndMayWarn(t *testing.T) {
	inFolder(t, "\xff\xfea\x00\r\x00\n\x00b\x00")
	fe := FrontEnd{Name: "x", Load: func(in Input) (*ir.Program, []passes.Diagnostic, error) {
		f := in.Fset.AddFile(in.Files[1].Name, -1, len(in.Files[1].Text))
		f.SetLinesForContent(in.Files[1].Text)
		echo := ir.Do(ir.PrintOut.Of(ir.StringLit(string(in.Files[0].Text))))
		return &ir.Program{Bindings: []ir.Binding{echo}}, []analysis.Diagnostic{{Pos: f.Pos(2), Message: "b is unused"}}, nil
	}}
	status, stdout, stderr := invoke(t.Context(), fe, "eval", "a.til", "-verify", "./a.til")
	if status != 0 || stdout != "a\nb" || stderr != "./a.til:2:1: warning: b is unused\n" {
		t.Errorf("got status %d, stdout %q, stderr %q", status, stdout, stderr)
	}
}

func TestFrontEndGivesEvaluators(t *testing.T) {
	inFolder(t, `prim loud(string): string do io.print(loud("a"))`)
	fe := til()
	fe.Funcs = func(Process) map[string]any { return map[string]any{"loud": strings.ToUpper} }
	if status, stdout, stderr := invoke(t.Context(), fe, "eval", "a.til"); status != 0 || stdout != "A" {
		t.Errorf("got status %d, stdout %q, stderr %q", status, stdout, stderr)
	}
	if status, _, stderr := invoke(t.Context(), fe, "emit", "a.til"); status != 1 || !strings.HasPrefix(stderr, "a.til:1:39: primitive loud has no Go function") {
		t.Errorf("got status %d, stderr %q", status, stderr)
	}
}

func TestFrontEndPanic(t *testing.T) {
	inFolder(t, "")
	fe := FrontEnd{Name: "x", Load: func(Input) (*ir.Program, []passes.Diagnostic, error) { panic("oops") }}
	if status, _, stderr := invoke(t.Context(), fe, "opt", "a.til"); status != 1 || !strings.HasPrefix(stderr, "x: internal error: the front end panicked: oops") {
		t.Errorf("got status %d, stderr %q", status, stderr)
	}
}

func TestCrashLeavesReproducer(t *testing.T) {
	inFolder(t, `do io.print("kept")`)
	var stderr strings.Builder
	c := &command{ctx: t.Context(), frontEnd: til(), Streams: Streams{Stderr: &stderr}, fset: token.NewFileSet()}
	if err := c.parse([]string{"opt", "a.til"}); err != nil {
		t.Fatal(err)
	}
	c.pipeline = passes.Pipeline{{Name: "brittle", Run: func(*passes.Unit) (*ir.Program, error) { panic("oops") }}}
	status := c.report(c.execute())
	path := regexp.MustCompile(`tilia opt -verify -passes=brittle (.*)\n$`).FindStringSubmatch(stderr.String())
	if status != 1 || path == nil {
		t.Fatalf("got status %d, stderr %q", status, &stderr)
	}
	if _, stdout, stderr := invoke(t.Context(), til(), "eval", path[1]); stdout != "kept" {
		t.Errorf("the reproducer gives stdout %q, stderr %q", stdout, stderr)
	}
}

// A cancelWriter cancels a context when anything is written to it.
type cancelWriter context.CancelFunc

func (cancel cancelWriter) Write(p []byte) (int, error) {
	cancel()
	return len(p), nil
}

func TestInterruptStopsProgramAndCleansUp(t *testing.T) {
	for _, verb := range []string{"eval", "run"} {
		inFolder(t, `fun forever() = let do io.print("y\n") in forever() end do forever()`)
		ctx, cancel := context.WithCancel(t.Context())
		if status := Run(ctx, til(), []string{verb, "a.til"}, Streams{Stdout: cancelWriter(cancel)}); status != statusInterrupted {
			t.Errorf("%s: got status %d, want %d", verb, status, statusInterrupted)
		}
		cancel()
		wantFiles(t, "a.til")
	}
}

func TestPageKeepsTextAsText(t *testing.T) {
	tags := func(text string) []string {
		inFolder(t, "")
		fe := FrontEnd{Name: text, Load: func(in Input) (*ir.Program, []passes.Diagnostic, error) {
			p, err := ir.Parse(in.Fset, text, []byte("fun f(x) = x do io.print(f("+strconv.Quote(text)+"))"))
			if err == nil {
				ir.Functions(p.Bindings[0])[0].Var.Name = text
			}
			return p, nil, err
		}}
		if err := os.WriteFile("a.til", []byte("//"+strings.ReplaceAll(text, "\n", "")), 0o666); err != nil {
			t.Fatal(err)
		}
		status, page, stderr := invoke(t.Context(), fe, "explain", "-passes=infer,mono", "-html", "-", "a.til")
		if status != 0 || !utf8.ValidString(page) || strings.Contains(page, "\x00") || strings.Contains(page, "]]>") {
			t.Fatalf("exit status %d: %s%s", status, stderr, page)
		}
		return slices.DeleteFunc(regexp.MustCompile(`<[^\s>]*`).FindAllString(page, -1), func(tag string) bool { return strings.HasSuffix(tag, "var") })
	}
	if got, want := tags("</title></script><!-- ]]> \"'><b \x00\xff\ufeff\n"), tags("plain"); !slices.Equal(got, want) {
		t.Errorf("the page has the tags\n%s\nwant\n%s", got, want)
	}
}

func TestPage(t *testing.T) {
	inFolder(t, `// </section><script>alert(1)</script>
fun first(item, other) = item
fun second(other, item) = item
do io.print(first("<img src=x>", 1) ^ second(2, "&amp;"))
`)
	status, page, stderr := invoke(t.Context(), til(), "explain", "-passes=infer,mono,mono", "-html", "-", "a.til")
	if status != 0 {
		t.Fatalf("exit status %d: %s", status, stderr)
	}
	if strings.Count(page, "<script") != 1 || strings.Contains(page, "<img") || strings.Contains(page, "&#34;&amp;&#34;") {
		t.Error("program text has become markup")
	}
	columns := strings.Split(page, "<details")[1:]
	if len(columns) != 6 {
		t.Fatalf("got %d columns, want the source, the input, three passes and Go", len(columns))
	}
	if !strings.Contains(columns[0], "<b>mono</b> specialised as first[string, int]") {
		t.Error("the source has no remark")
	}
	if !strings.Contains(columns[2], `class="new`) || !strings.Contains(columns[1], `gone"`) {
		t.Error("what infer changed is not marked")
	}
	if strings.HasPrefix(columns[4], " open") {
		t.Error("the idle pass is not folded")
	}

	// There are two variables called item, each bound once and used once.
	items := func(column string) (ids []string) {
		for _, m := range regexp.MustCompile(`<var data-id="(\d+)">item`).FindAllStringSubmatch(column, -1) {
			ids = append(ids, m[1])
		}
		return ids
	}
	want := items(columns[0])
	if len(want) != 4 || want[0] != want[1] || want[1] == want[2] || want[2] != want[3] {
		t.Fatalf("item has the ids %v in the source", want)
	}
	for _, i := range []int{1, 2, 3, 5} {
		if got := items(columns[i]); !slices.Equal(got, want) {
			t.Errorf("item has the ids %v in column %d, want %v", got, i, want)
		}
	}
}
