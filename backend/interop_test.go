package backend_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"
	"github.com/tilia-ir/tilia/backend"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/standard"
	"golang.org/x/tools/txtar"
)

// TestInterop runs hand-written Go against emitted packages, under the race
// detector if there is a C compiler for it.
func TestInterop(t *testing.T) {
	t.Parallel()
	archive, err := txtar.ParseFile("testdata/interop.txtar")
	if err != nil {
		t.Fatal(err)
	}
	files := map[string]string{}
	for _, f := range archive.Files {
		files[f.Name] = strings.ReplaceAll(string(f.Data), "\r\n", "\n")
	}
	module := fstest.MapFS{"go.mod": {Data: []byte("module program\n\ngo 1.24\n")}, "main.go": {Data: []byte(files["main.go"])}}
	add := func(pkg, source string, pipeline passes.Pipeline, handWritten ...string) {
		src, err := backend.Emit(lower(t, parse(t, source, files[source]), pipeline), backend.Options{Package: pkg})
		if err != nil {
			t.Fatal(err)
		}
		module[pkg+"/emitted.go"] = &fstest.MapFile{Data: src}
		for _, name := range handWritten {
			module[pkg+"/"+name] = &fstest.MapFile{Data: []byte(strings.Replace(files[name], "package lib", "package "+pkg, 1))}
		}
	}
	add("bare", "lib.til", bare, "own.go", "use.go")
	add("full", "lib.til", full, "own.go", "use.go")
	add("again", "again.til", full)
	add("failing", "failing.til", full)
	add("recycled", "recycled.til", standard.Pipeline())
	add("resumed", "resumed.til", standard.Pipeline())
	if !bytes.Contains(module["recycled/emitted.go"].Data, []byte(".retain()")) {
		t.Error("the frames of recycled.til are not counted")
	}
	dir := t.TempDir()
	if err := os.CopyFS(dir, module); err != nil {
		t.Fatal(err)
	}
	goCommand := func(args ...string) string {
		var stderr bytes.Buffer
		cmd := exec.CommandContext(t.Context(), "go", args...)
		cmd.Dir, cmd.Env, cmd.Stderr = dir, append(os.Environ(), "GOWORK=off", "GOFLAGS=-trimpath"), &stderr
		out, err := cmd.Output()
		if err != nil {
			t.Fatalf("go %s: %v\n%s%s", args[0], err, out, &stderr)
		}
		return string(out)
	}
	race := strings.TrimSpace(goCommand("env", "CGO_ENABLED")) == "1"
	if !race {
		t.Log("no cgo, so no race detector")
	}
	got := goCommand("run", fmt.Sprint("-race=", race), ".")
	if diff := cmp.Diff(files["want"]+files["want"]+files["want at the end"], got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
	goCommand("vet", "./bare", "./full")
}

func TestInteropRefusals(t *testing.T) {
	cases := map[string]string{
		"prim f(): int do f()":                               "1:18: primitive f has no Go function",
		"type t fun f(x: t) = x":                             "1:6: type t stands for no Go type",
		`type t = import "map[int]int" fun f(x: t) = x`:      `1:6: "map[int]int" does not name a Go type`,
		`prim f(ref[int]): () = import "f" do f(ref.new(1))`: "1:6: type (ref[int]) -> () cannot cross to Go at f: ref[int] has no Go form",
		"export R = ref.new(1)":                              "1:1: type ref[int] cannot cross to Go at R",
		"export R = {a_b = 1, aB = 2}":                       "two fields of {aB: int, a_b: int} have one name in Go",
		"export lower = 1":                                   `1:1: cannot export "lower"`,
		"export `A() {}` = 1":                                `1:1: cannot export "A() {}"`,
		"export A = 1\nexport A = 2":                         "2:1: export A and export A (t.til:1:1) would both be called A",
		"type t = A\nexport T = A":                           "2:1: export T and type t (t.til:1:6) would both be called T",
		"type t = a | A\nexport X = A":                       "1:6: constructor A and constructor a (t.til:1:6) would both be called TA",

		`type q['a] = import "q" export F = fn(x: q[() -> ()]) => 1`: "q[() -> ()] has no Go form",
		"fun d(x) = (x, x, x, x) export Big = d(d(d(d(d(1)))))":      "more than 1000 parts",
	}
	for _, name := range []string{"f()", "a b", "f\n", "func", "_", "init", "til_f", "os.exit", "os.", ".F", "../x.F", "a//b.F", `a"b.F`, "C.F", "(*T).", "(**T).M", "(T)M", "(T).M()"} {
		cases[fmt.Sprintf("do import[(int) -> ()] %q", name)] = fmt.Sprintf("1:4: %q does not name a Go function", name)
	}
	for src, want := range cases {
		_, err := backend.Emit(lower(t, parse(t, "t.til", src), bare), backend.Options{Package: "p"})
		if fault, ok := errors.AsType[*ir.Error](err); !ok || !fault.Pos.IsValid() || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", src, err, want)
		}
	}
	for _, prefix := range []string{"x", "X_", "_", "_x_", "a b_"} {
		if _, err := backend.Emit(&ir.Program{}, backend.Options{Prefix: prefix}); err == nil {
			t.Errorf("the prefix %q is accepted", prefix)
		}
	}
}
