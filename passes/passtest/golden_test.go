package passtest

import (
	"errors"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// This would panic if the package had defined the flag already.
var update = flag.Bool("update", false, "rewrite golden files")

var (
	remark = passes.Pass{Name: "remark", Run: func(u *passes.Unit) (*ir.Program, error) {
		u.Remarkf(u.Program.Bindings[0].Source().Pos, "seen")
		return u.Program, nil
	}}
	refuse = passes.Pass{Name: "refuse", Run: func(u *passes.Unit) (*ir.Program, error) {
		return nil, u.Program.Errorf(u.Program.Bindings[0].Source().Pos, "no")
	}}
	giveUp = passes.Pass{Name: "give-up", Run: func(*passes.Unit) (*ir.Program, error) { return nil, errors.New("sorry") }}
)

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got error %v, want one with %q", err, want)
	}
}

func TestGolden(t *testing.T) { Golden(t, "testdata/*.txtar", commute) }

// golden checks a file with this text, and returns the text afterwards.
func golden(t *testing.T, text string, update bool, pl ...passes.Pass) (string, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "case.txtar")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	verdict := (GoldenOptions{}).check(t.Context(), path, pl, update)
	after, err := os.ReadFile(path)
	if files, _ := os.ReadDir(filepath.Dir(path)); err != nil || len(files) != 1 {
		t.Fatalf("the folder holds %v: %v", files, err)
	}
	return string(after), verdict
}

const (
	input    = "A comment.\n-- input.til --\ndo io.print(int.show(1 + 2))\n"
	complete = input + "-- want.til --\ndo io.print(int.show(2 + 1))\n-- remarks --\n1:1: remark: seen\n-- stdout --\n3\n"
)

func TestGoldenFailures(t *testing.T) {
	for _, test := range []struct{ old, new, want string }{
		{"2 + 1", "1 + 2", "want.til differs"},
		{"2 + 1", "2 +", "want.til:1:"},
		{"seen", "heard", "remarks differs"},
		{"--\n3\n", "--\n4\n", "stdout differs"},
		{"-- stdout --\n3\n", "", "stdout differs"},
		{"-- stdout --", "-- error --", "error differs"},
		{"-- stdout --", "-- output --", `unknown section "output"`},
		{"-- stdout --", "-- remarks --", "appears twice"},
		{"-- input.til --", "", "no program"},
		{"1 + 2", "1 +", "input.til:1:"},
		{"1 + 2", `exn.payload(exn.tag[int]("A"), exn.make(exn.Div(), ()))`, "does not run to the end"},
	} {
		text := strings.Replace(complete, test.old, test.new, 1)
		after, err := golden(t, text, false, remark, commute)
		if wantError(t, err, test.want); after != text {
			t.Errorf("the file changed without -update:\n%s", after)
		}
	}
}

func TestUpdate(t *testing.T) {
	crlf := strings.NewReplacer("\n", "\r\n").Replace
	commented := strings.Replace(complete, "2 + 1))", "2 + 1)) // kept", 1)
	const odd = "-- input.til --\ndo io.print(\"-- error --\\na\\r\\n\\xff\")\n"
	for name, test := range map[string]struct {
		before, after string
		pipeline      passes.Pipeline
	}{
		"new":       {input, complete, passes.Pipeline{remark, commute}},
		"crlf":      {crlf(input), crlf(complete), passes.Pipeline{remark, commute}},
		"own text":  {commented + "stale\n", commented, passes.Pipeline{remark, commute}},
		"refusal":   {complete, input + "-- error --\ninput.til:1:1: no\n", passes.Pipeline{refuse}},
		"own error": {input + "-- error --\npass give-up: sorry\n", input + "-- error --\npass give-up: sorry\n", passes.Pipeline{giveUp}},
		"odd output": {odd, odd + strings.Replace(odd, "input", "want", 1) +
			"-- stdout --\n\"-- error --\"\n\"a\\r\"\n\"\\xff\"\n", nil},
	} {
		t.Run(name, func(t *testing.T) {
			after, err := golden(t, test.before, true, test.pipeline...)
			if diff := cmp.Diff(test.after, after); diff != "" || err != nil {
				t.Errorf("%v (-want +got):\n%s", err, diff)
			}
			if _, err := golden(t, after, false, test.pipeline...); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestUpdateRecordsNoMistake(t *testing.T) {
	const text = "-- input.til --\ndo io.eprint(\"a\") do io.print(\"b\") do 9223372036854775807 + 1\n"
	swap := rewriting("swap", func(b *ir.Block) ir.Expr {
		return ir.Let([]ir.Binding{b.Bindings[1], b.Bindings[0], b.Bindings[2]}, b.Body)
	})
	for want, pass := range map[string]passes.Pass{"sorry": giveUp, "stderr": planted[0].pass, "interleave": swap} {
		after, err := golden(t, text, true, pass)
		if wantError(t, err, want); after != text {
			t.Errorf("%s is recorded:\n%s", pass.Name, after)
		}
	}
}

func TestGlobMustMatch(t *testing.T) {
	_, err := goldenFiles("testdata/*.none")
	wantError(t, err, "no golden file matches")
	_, err = goldenFiles("[")
	wantError(t, err, "syntax error")
}

func TestOwnUpdateFlag(t *testing.T) {
	if *update != updating() {
		t.Errorf("the flag is %v, but Golden takes it to be %v", *update, updating())
	}
	if !*update {
		if out, err := exec.Command(os.Args[0], "-test.run=^TestOwnUpdateFlag$", "-update").CombinedOutput(); err != nil {
			t.Errorf("%v\n%s", err, out)
		}
	}
}

func TestEquateIR(t *testing.T) {
	programs := func(text string) []*ir.Program {
		p, err := parse("p.til", text)
		if err != nil {
			t.Fatal(err)
		}
		return []*ir.Program{p, nil}
	}
	if diff := cmp.Diff(programs("val x = 1"), programs("val y = 1"), EquateIR()); diff != "" {
		t.Errorf("renaming counts:\n%s", diff)
	}
	if diff := cmp.Diff(programs("val x = 1"), programs("val x = 2"), EquateIR()); !strings.Contains(diff, "val x = ") {
		t.Errorf("the text is not shown:\n%s", diff)
	}
}
