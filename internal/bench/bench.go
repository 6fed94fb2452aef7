package main

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

const module = "github.com/tilia-ir/tilia"

// A bench holds what one invocation measures with.
type bench struct {
	*options
	meter
	peers    []peer // those that were chosen and that work
	progress io.Writer
}

// measure returns what it has measured even if it fails later.
func measure(ctx context.Context, o *options, progress io.Writer) (*report, error) {
	if len(o.paths) == 0 {
		root, err := goCommand(ctx, "list", "-m", "-f", "{{.Dir}}", module)
		if err != nil {
			return nil, err
		}
		o.paths = []string{filepath.Join(root, "examples", "sml", "testdata", "programs", "speed")}
	}
	programs, err := findPrograms(o.paths, o.only)
	if err != nil {
		return nil, err
	}
	if _, err := os.Stat(filepath.Dir(o.chart)); err != nil {
		return nil, fmt.Errorf("cannot write the chart: %w", err)
	}
	scratch, err := os.MkdirTemp("", "tilia-bench-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)

	b, r := &bench{options: o, progress: progress}, &report{options: o}
	if err := b.buildTools(ctx, scratch); err != nil {
		return nil, err
	}
	b.findPeers(ctx, programs, r)
	if o.parts.has("compile") { // first, since it leaves Go's library built
		if r.oneLine, err = b.raceOneLine(ctx); err != nil {
			return nil, err
		}
	}
	for i, p := range programs {
		if err := b.measureProgram(ctx, p, fmt.Sprintf("[%d/%d] %s", i+1, len(programs), p.name), r); err != nil {
			return r, err
		}
	}
	return r, nil
}

func goCommand(ctx context.Context, args ...string) (string, error) {
	var stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, "go", args...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("go %s, which must run in Tilia's module: %w\n%s", args[0], err, bytes.TrimSpace(stderr.Bytes()))
	}
	return strings.TrimSpace(string(out)), nil
}

func (b *bench) buildTools(ctx context.Context, scratch string) (err error) {
	fmt.Fprintln(b.progress, "building the tools")
	if b.scratch, err = filepath.Abs(scratch); err != nil {
		return err
	}
	b.exe = filepath.Join(b.scratch, "meter.exe") // Windows needs the suffix, and others do not mind
	if _, err := goCommand(ctx, "build", "-buildvcs=false", "-o", b.exe, module+"/internal/bench/meter"); err != nil {
		return err
	}
	if b.compiler == "" {
		b.compiler = filepath.Join(b.scratch, "sml.exe")
		_, err = goCommand(ctx, "build", "-buildvcs=false", "-o", b.compiler, module+"/examples/sml")
	} else if b.compiler, err = filepath.Abs(b.compiler); err == nil {
		_, err = exec.LookPath(b.compiler)
	}
	return err
}

// findPeers notes in r the peers that have something to do, and those of them that are missing.
func (b *bench) findPeers(ctx context.Context, programs []program, r *report) {
	for _, p := range peers {
		needed := b.parts.has("systems") && slices.ContainsFunc(programs, p.takes) || b.parts.has("compile") && p.name == poly
		if !needed || !b.systems.has(p.key) {
			continue
		}
		version, err := p.version(ctx)
		if err != nil {
			note := fmt.Sprintf("%s is left out: %v", p.name, err)
			r.missing = append(r.missing, note)
			fmt.Fprintln(b.progress, note)
			continue
		}
		b.peers, r.peers, r.versions = append(b.peers, p), append(r.peers, p.name), append(r.versions, p.name+" "+version)
	}
}

// takes reports whether p has a text of prog to compile.
func (p peer) takes(prog program) bool {
	_, err := os.Stat(prog.twinPath(p.twin))
	return p.twin == "" || err == nil
}

// A site is where one program is built and run.
type site struct {
	*bench
	program
	root string // holds the copy and each job's folder
}

// dir is the copy of the program's folder.
func (s site) dir() string { return filepath.Join(s.root, "copy") }

func (b *bench) measureProgram(ctx context.Context, p program, label string, r *report) error {
	root, err := os.MkdirTemp(b.scratch, "program")
	if err != nil {
		return err
	}
	defer os.RemoveAll(root)
	s := site{b, p, root}
	if err := copyFolder(p.folder, s.dir(), b.scratch); err != nil {
		return err
	}
	if !slices.Equal(b.parts.chosen, []string{"compile"}) {
		fmt.Fprintf(b.progress, "%s: building, ", label)
		runs := &race{name: p.name, contenders: s.buildAll(ctx), checked: true, want: p.want}
		if err := b.race(ctx, runs, s.dir(), b.timeout); err != nil {
			return err
		}
		r.runs = append(r.runs, runs)
	}
	if b.parts.has("compile") {
		fmt.Fprintf(b.progress, "%s: compile time, ", label)
		compilers, err := s.raceCompilers(ctx)
		if err != nil {
			return err
		}
		r.compiles = append(r.compiles, compilers)
	}
	return nil
}

func (b *bench) compileTimeout() time.Duration { return 10 * b.timeout }

// race runs r in dir, and ends a line of progress with the outcome.
func (b *bench) race(ctx context.Context, r *race, dir string, timeout time.Duration) error {
	fmt.Fprint(b.progress, "running ")
	defer fmt.Fprintln(b.progress)
	start := func(command []string) (cost, string, error) { return b.run(ctx, dir, timeout, command...) }
	if err := r.run(ctx, b.runs, start, func() { fmt.Fprint(b.progress, ".") }); err != nil {
		return err
	}
	for _, c := range r.contenders {
		if c.failure != nil {
			fmt.Fprintf(b.progress, " %s (%s)", c.name, c.failure.kind)
		} else if !c.same {
			fmt.Fprintf(b.progress, " %s %.2fs", c.name, c.median(wall))
		}
	}
	return nil
}
