package passtest

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"go/format"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tilia-ir/tilia/backend"
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// A goPackage is one program on its way through the Go tools.
type goPackage struct {
	name    string
	src     []byte
	exports bool
	Output
	failure *failure
}

func (p *goPackage) fail(sym symptom, err error) { p.failure = &failure{backendStage, sym, err} }

// sound returns the packages that have not failed.
func sound(pkgs []*goPackage) (ok []*goPackage) {
	for _, p := range pkgs {
		if p.failure == nil {
			ok = append(ok, p)
		}
	}
	return ok
}

func runBuilt(ctx context.Context, programs []*ir.Program, opts backend.Options, limit time.Duration) ([]*goPackage, error) {
	var pkgs []*goPackage
	for i, p := range programs {
		opts.Package = "p" + strconv.Itoa(i)
		pkgs = append(pkgs, emit(p, opts))
	}
	if len(sound(pkgs)) == 0 {
		return pkgs, nil
	}
	dir, err := os.MkdirTemp("", "passtest-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	exe := filepath.Join(dir, "programs.exe")
	if err := build(ctx, pkgs, exe); err != nil {
		return nil, err
	}
	for _, p := range sound(pkgs) {
		p.run(ctx, exe, limit)
	}
	if err := vet(ctx, sound(pkgs), dir); err != nil {
		return nil, err
	}
	return pkgs, ctx.Err()
}

func emit(program *ir.Program, opts backend.Options) *goPackage {
	src, err := backend.Emit(program, opts)
	p := &goPackage{name: opts.Package, src: src}
	if err == nil {
		p.exports = term.ContainsPrim(program.Body(), (*ir.Prim).IsExport)
	}
	if err != nil {
		p.fail(crashed, err)
	} else if formatted, err := format.Source(src); err != nil {
		p.fail(unbuildable, err)
	} else if !bytes.Equal(src, formatted) {
		p.fail(unformatted, errors.New(diff(string(formatted), string(src))))
	}
	return p
}

// mainSource is completed with imports and the entries of a map. The package to
// run is named by the first argument.
const mainSource = `package main

import (
	"fmt"
	"io"
	"os"
%s)

var programs = map[string]func(stdout, stderr io.Writer) error{
%s}

func main() {
	if err := programs[os.Args[1]](os.Stdout, os.Stderr); err != nil {
		fmt.Fprintln(os.Stderr, err)
	}
}
`

// complaint matches what go build says about one of the packages.
var complaint = regexp.MustCompile(`(?m)^# program/(p\d+)\n((?:[^#].*\n?)*)`)

// build links the sound packages, leaving out those that turn out not to compile.
func build(ctx context.Context, pkgs []*goPackage, exe string) error {
	files := map[string][]byte{}
	var imports, entries strings.Builder
	for _, p := range sound(pkgs) {
		files[p.name+"/"+p.name+".go"] = p.src
		fmt.Fprintf(&imports, "\t%q\n", "program/"+p.name)
		entry := "Run"
		if p.exports {
			entry = "Run_" + p.name
			files[p.name+"/run.go"] = fmt.Appendf(nil, "package %s\n\nvar %s = til_run\n", p.name, entry)
		}
		fmt.Fprintf(&entries, "\t%q: %s.%s,\n", p.name, p.name, entry)
	}
	mainGo := fmt.Appendf(nil, mainSource, &imports, &entries)
	err := backend.Build(ctx, mainGo, exe, backend.BuildOptions{Files: files})
	if err == nil {
		return nil
	}
	before := sound(pkgs)
	for _, match := range complaint.FindAllStringSubmatch(err.Error(), -1) {
		for _, p := range before {
			if p.name == match[1] {
				p.fail(unbuildable, errors.New(match[2]))
			}
		}
	}
	if len(sound(pkgs)) == len(before) {
		return err
	}
	return build(ctx, pkgs, exe)
}

func (p *goPackage) run(ctx context.Context, exe string, limit time.Duration) {
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	var stdout, stderr boundedBuffer
	cmd := exec.CommandContext(ctx, exe, p.name)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	err := cmd.Run()
	p.Output = Output{string(stdout), string(stderr)}
	if ctx.Err() != nil {
		p.fail(unrunnable, fmt.Errorf("it is still running after %v", limit))
	} else if err != nil {
		p.fail(unrunnable, fmt.Errorf("%w\n%.2000s", err, p.Stderr))
	}
}

const maxOutput = 1 << 26 // bytes on one stream

// A boundedBuffer keeps a program that prints for ever from filling the memory.
type boundedBuffer []byte

func (b *boundedBuffer) Write(data []byte) (int, error) {
	if len(*b)+len(data) > maxOutput {
		return 0, fmt.Errorf("more than %d bytes of output", maxOutput)
	}
	*b = append(*b, data...)
	return len(data), nil
}

// vet checks all the packages at once. Positions may name the files of //line
// directives, so it asks for JSON, which says what package each is about.
func vet(ctx context.Context, pkgs []*goPackage, dir string) error {
	err := os.WriteFile(filepath.Join(dir, "go.mod"), []byte("module program\n\ngo 1.22\n"), 0o666)
	for _, p := range pkgs {
		sub := filepath.Join(dir, p.name)
		err = errors.Join(err, os.Mkdir(sub, 0o777), os.WriteFile(filepath.Join(sub, p.name+".go"), p.src, 0o666))
	}
	if err != nil || len(pkgs) == 0 {
		return err
	}
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, "go", "vet", "-trimpath", "-json", "./...")
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOWORK=off", "GOFLAGS=-mod=mod")
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("go vet: %w\n%s", err, &stderr)
	}
	objections := map[string]map[string][]struct{ Posn, Message string }{} // by package and analyzer
	for decoder := json.NewDecoder(&stdout); decoder.More(); {
		if err := decoder.Decode(&objections); err != nil {
			return fmt.Errorf("reading the output of go vet: %w", err)
		}
	}
	for _, p := range pkgs {
		var texts []string
		for _, list := range objections["program/"+p.name] {
			for _, o := range list {
				texts = append(texts, filepath.Base(o.Posn)+": "+o.Message)
			}
		}
		if slices.Sort(texts); len(texts) > 0 {
			p.fail(unvetted, errors.New(strings.Join(texts, "\n")))
		}
	}
	return nil
}
