package main

import (
	"context"
	"crypto/rand"
	"fmt"
	"os"
	"path/filepath"
	"slices"
)

// The contenders of the part "compile", besides Poly/ML.
const (
	emitting = "emit"
	building = "build"
	tiliaRun = "sml run"
	goRun    = "go run"
)

// fresh returns a command whose last argument is a file in dir that no cache has
// seen: it holds text, and then line with a random word for its %s.
func fresh(dir, ext, text, line string, command ...string) func() ([]string, error) {
	return func() ([]string, error) {
		word := rand.Text()
		src := filepath.Join(dir, word+ext)
		return append(slices.Clip(command), src), os.WriteFile(src, fmt.Appendf([]byte(text), line, word), 0o666)
	}
}

const (
	smlLine = `val () = print "%s\n"`
	goLine  = `package main; import "fmt"; func main() { fmt.Println("%s") }`
)

// raceCompilers times the compilation of the program to Go text, to an executable,
// and by Poly/ML to code in memory.
func (s site) raceCompilers(ctx context.Context) (*race, error) {
	j, err := s.newJob(ctx)
	if err != nil {
		return nil, err
	}
	text := s.whole(s.entry) + "\n;"
	r := &race{name: s.name, contenders: []*contender{
		{name: emitting, command: fresh(j.out, ".sml", text, smlLine, s.compiler, "emit", "-o", j.path("main.go"))},
		{name: building, command: fresh(j.out, ".sml", text, smlLine, s.compiler, "build", "-o", j.exe())},
	}}
	if slices.ContainsFunc(s.peers, func(p peer) bool { return p.name == poly }) {
		main, err := j.polyMain()
		if err != nil {
			return nil, err
		}
		src, err := j.write("main.sml", main+"val () = "+terminate+";\n")
		if err != nil {
			return nil, err
		}
		r.contenders = append(r.contenders, &contender{name: poly, command: always("poly", "--script", src)})
	}
	return r, s.race(ctx, r, s.dir(), s.compileTimeout())
}

// raceOneLine times the way from a new one-line program to its output.
func (b *bench) raceOneLine(ctx context.Context) (*race, error) {
	fmt.Fprint(b.progress, "a one-line program: ")
	r := &race{name: "one line", contenders: []*contender{
		{name: tiliaRun, command: fresh(b.scratch, ".sml", "", smlLine, b.compiler, "run")},
		{name: goRun, command: fresh(b.scratch, ".go", "", goLine, "go", "run")},
	}}
	// A first run may have to build Go's library. If it fails, so will the others.
	for _, c := range r.contenders {
		if command, err := c.command(); err == nil {
			b.run(ctx, b.scratch, b.compileTimeout(), command...)
		}
	}
	return r, b.race(ctx, r, b.scratch, b.compileTimeout())
}
