package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
	"time"
)

// The test binary stands in for a program, or for a compiler, that goes wrong.
func TestMain(m *testing.M) {
	switch os.Args[len(os.Args)-1] {
	case "hang":
		time.Sleep(time.Hour)
	case "overflow":
		fmt.Fprintln(os.Stderr, "runtime: goroutine stack exceeds 1000000000-byte limit\nfatal error: stack overflow")
		os.Exit(2)
	case "refuse":
		fmt.Println("[opening a.sml]\na.sml:1.9 Error: int constant too large")
		fmt.Fprintln(os.Stderr, "sml: Fatal error -- Uncaught exception Error")
		os.Exit(1)
	case "settings":
		fmt.Print(os.Getenv("GOGC"), os.Getenv("OTHER"))
	default:
		m.Run()
	}
}

func folderOf(t *testing.T, files map[string]string) string {
	dir := t.TempDir()
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func TestMeter(t *testing.T) {
	t.Setenv("GOGC", "off")
	t.Setenv("OTHER", "kept")
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	b := &bench{options: &options{compiler: self}, progress: t.Output()}
	if err := b.buildTools(t.Context(), t.TempDir()); err != nil {
		t.Fatal(err)
	}

	const held = 128
	ballast := strings.Repeat("x", held<<20)
	c, output, err := b.run(t.Context(), ".", time.Minute, self, "settings")
	if err != nil || output != "kept" || c[wall] <= 0 || c[peak] >= held || runtime.GOOS == "linux" && c[peak] < 1 {
		t.Errorf("got %v, %q, %v from a parent that holds %d MB", c, output, err, held)
	}
	runtime.KeepAlive(ballast)

	for _, test := range []struct {
		does    string
		timeout time.Duration
		want    string
	}{
		{"hang", 10 * time.Millisecond, "times out: after 10ms"},
		{"overflow", time.Minute, "stack overflow"},
		{"refuse", time.Minute, "a.sml:1.9 Error: int constant too large"},
	} {
		if _, _, err := b.run(t.Context(), ".", test.timeout, self, test.does); fmt.Sprint(err) != test.want {
			t.Errorf("%s: got %v, want %s", test.does, err, test.want)
		}
	}
}

func TestCommand(t *testing.T) {
	defer func(probe []string) { peers[0].probe = probe }(peers[0].probe)
	peers[0].probe = []string{"no-such-poly"}
	dir := folderOf(t, map[string]string{
		"echo.sml": `structure Main = struct fun doit name =
			(TextIO.closeOut (TextIO.openOut "litter"); print (TextIO.inputAll (TextIO.openIn name))) end`,
		"echo.out":      "right\n",
		"data/in":       "right\n",
		"twins/echo.go": `package main; import "os"; func main() { os.Stdout.WriteString("wrong\n") }`,
		"refused.sml":   "val x = y",
		"unchosen.sml":  "",
	})
	svg := filepath.Join(t.TempDir(), "chart.svg")
	var stdout, stderr strings.Builder
	status := run(t.Context(), []string{
		"-runs=2", "-systems=poly,go", "-passes=lazy", dir, "-only=echo|refused", "-chart", svg, "-main", `Main.doit "data/in"`,
	}, &stdout, &stderr)
	for _, want := range []string{
		`'echo' \| \d+\.\d\d \| wrong output \|`,
		`'echo' \| \d+\.\d\d \| = \|`,
		`'refused' \| does not build \| – \|`,
		`- Poly/ML is left out: 'no-such-poly' is not on the PATH`,
		`- 'echo', Go: wrong output: line 1 is "wrong", not "right"`,
		`- 'refused', Tilia: does not build: .*refused.sml:1:9: `,
	} {
		if !regexp.MustCompile(strings.ReplaceAll(want, "'", "`")).MatchString(stdout.String()) {
			t.Errorf("no %s in\n%s", want, &stdout)
		}
	}
	if status != 1 || !strings.Contains(stderr.String(), "[2/2] refused") || !strings.HasSuffix(stderr.String(), "results for refused\n") {
		t.Errorf("exit status %d after\n%s", status, &stderr)
	}
	if _, err := os.Stat(filepath.Join(dir, "litter")); err == nil {
		t.Error("the program wrote to its own folder")
	}
	if _, err := os.Stat(svg); err != nil {
		t.Error(err)
	}
}

func TestBadUsage(t *testing.T) {
	dir := folderOf(t, map[string]string{"a.sml": "", "empty/a.txt": ""})
	for _, test := range []struct {
		args   []string
		status int
		want   string
	}{
		{[]string{"-systems=ghc"}, 2, "ghc is not one of poly, smlnj"},
		{[]string{"-passes=mono"}, 2, "mono is not one of"},
		{[]string{"-runs=0"}, 2, "must be positive"},
		{[]string{"-parts="}, 2, "names no part"},
		{[]string{"-parts=compile", "-chart=c.svg"}, 2, "-chart needs"},
		{[]string{"-only=b", dir}, 1, "no program's name matches b"},
		{[]string{filepath.Join(dir, "empty")}, 1, "holds no .sml file"},
		{[]string{filepath.Join(dir, "empty", "a.txt")}, 1, "neither a folder nor"},
		{[]string{"-chart", filepath.Join(dir, "absent", "c.svg"), dir}, 1, "cannot write the chart"},
	} {
		var out strings.Builder
		if status := run(t.Context(), test.args, &out, &out); status != test.status || !strings.Contains(out.String(), test.want) {
			t.Errorf("%q: exit status %d after\n%s", test.args, status, &out)
		}
	}
}

func TestFreshFilesDiffer(t *testing.T) {
	next, seen := fresh(t.TempDir(), ".sml", "val x = 5 (* %d *) ", smlLine, "sml", "run"), map[string]bool{}
	for range 2 {
		command, err := next()
		if err != nil {
			t.Fatal(err)
		}
		text, err := readText(command[2])
		if err != nil || seen[text] || !strings.HasPrefix(text, "val x = 5 (* %d *) val () = print") {
			t.Errorf("got %q, %v after %v", text, err, seen)
		}
		seen[text] = true
	}
}

func TestSpeedProgramsHaveTwins(t *testing.T) {
	programs, err := findPrograms([]string{"../../examples/sml/testdata/programs/speed"}, nil)
	if err != nil {
		t.Fatal(err)
	}
	for _, prog := range programs {
		for _, p := range peers {
			if !p.takes(prog) || prog.want == nil {
				t.Errorf("%s lacks its output or its twin in %s", prog.name, p.name)
			}
		}
	}
}
