//go:build linux

package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/backend"
)

// A contender is one way to run a program, and its times.
type contender struct {
	name    string
	command []string
	seconds []float64
	peakMB  float64
}

// A meter is the executable of testdata/measure.
type meter string

func newMeter(b *testing.B) meter {
	exe := filepath.Join(b.TempDir(), "measure")
	if err := backend.Build(b.Context(), sampleText(b, "testdata/measure/main.go"), exe); err != nil {
		b.Fatal(err)
	}
	return meter(exe)
}

func (c *contender) run(b *testing.B, m meter, want string) {
	var stderr bytes.Buffer
	cmd := exec.CommandContext(b.Context(), string(m), c.command...)
	cmd.Stderr, cmd.Env = &stderr, append(cmd.Environ(), "GOGC=100")
	out, err := cmd.Output()
	var seconds, kilobytes float64
	if report := stderr.Bytes(); err == nil {
		_, err = fmt.Sscan(string(report[bytes.LastIndexByte(report, '\n')+1:]), &seconds, &kilobytes)
	}
	if err != nil || string(out) != want {
		b.Fatalf("%s printed %q and %q: %v", c.name, out, &stderr, err)
	}
	c.seconds, c.peakMB = append(c.seconds, seconds), max(c.peakMB, kilobytes/1024)
}

func (c *contender) median() float64 {
	return slices.Sorted(slices.Values(c.seconds))[len(c.seconds)/2]
}

func withTilia(b *testing.B, name string, s sample, skip ...string) *contender {
	exe := filepath.Join(b.TempDir(), name)
	src, err := backend.Emit(s.compile(b, skip...), backend.Options{})
	if err == nil {
		err = backend.Build(b.Context(), src, exe)
	}
	if err != nil {
		b.Fatal(err)
	}
	return &contender{name: name, command: []string{exe}}
}

// withPoly compiles s ahead of time as the body of main, so that Poly/ML's time
// has no compiling in it either. It returns nil if Poly/ML is not installed.
func withPoly(b *testing.B, s sample) *contender {
	if _, err := exec.LookPath("polyc"); err != nil {
		b.Log("polyc is not on PATH; leaving Poly/ML out")
		return nil
	}
	dir := b.TempDir()
	src, exe := filepath.Join(dir, "main.sml"), filepath.Join(dir, "poly")
	// Ending through terminate skips the wait that Poly/ML's exit has.
	text := fmt.Sprintf("fun main () = let\n%s\nin OS.Process.terminate OS.Process.success : unit end\n", sampleText(b, s.path))
	if err := os.WriteFile(src, []byte(text), 0o666); err != nil {
		b.Fatal(err)
	}
	if out, err := exec.CommandContext(b.Context(), "polyc", "-o", exe, src).CombinedOutput(); err != nil {
		b.Fatalf("polyc: %v\n%s", err, out)
	}
	return &contender{name: "poly", command: []string{exe}}
}

// withSMLNJ compiles s ahead of time to a heap image. It returns nil if SML/NJ is
// not installed or does not start, as a 32-bit build does not under some kernels.
func withSMLNJ(b *testing.B, s sample) *contender {
	if out, err := exec.CommandContext(b.Context(), "sml", "@SMLversion").CombinedOutput(); err != nil {
		b.Logf("leaving SML/NJ out: %v %s", err, out)
		return nil
	}
	dir := b.TempDir()
	src, image := filepath.Join(dir, "main.sml"), filepath.Join(dir, "image")
	text := fmt.Sprintf("fun main (_ : string, _ : string list) = let\n%s\nin OS.Process.success end;\nSMLofNJ.exportFn (%q, main);\n", sampleText(b, s.path), image)
	if err := os.WriteFile(src, []byte(text), 0o666); err != nil {
		b.Fatal(err)
	}
	out, err := exec.CommandContext(b.Context(), "sml", src).CombinedOutput()
	if err != nil && bytes.Contains(out, []byte("Exec format error")) {
		b.Logf("leaving SML/NJ out: %s", out)
		return nil
	} else if err != nil {
		b.Fatalf("sml: %v\n%s", err, out)
	}
	return &contender{name: "smlnj", command: []string{"sml", "@SMLload=" + image}}
}

// BenchmarkContinuations runs threads and generators that are written with callcc.
// It reports Tilia's median seconds and peak memory, and how many times as long it
// takes as SML/NJ.
func BenchmarkContinuations(b *testing.B) {
	m := newMeter(b)
	for _, s := range samples(b, "control") {
		if s.name() == "continuations" { // takes no time
			continue
		}
		b.Run(s.name(), func(b *testing.B) {
			tilia, peer := withTilia(b, "tilia", s), withSMLNJ(b, s)
			for b.Loop() {
				if tilia.run(b, m, s.want); peer != nil {
					peer.run(b, m, s.want)
				}
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(tilia.median(), "s")
			b.ReportMetric(tilia.peakMB, "MB")
			if peer != nil {
				b.ReportMetric(tilia.median()/peer.median(), "tilia/smlnj")
			}
		})
	}
}

// BenchmarkPrograms runs each program as a whole process: built by the standard
// pipeline, without regions, and by Poly/ML, in turn. It reports Tilia's median
// seconds and peak memory, and how many times as long each of the others takes.
// Regions should leave no-regions/tilia above 0.91, and MB/allowed at most 1, where
// what is allowed is 1.5 times the peak without them, plus 64 MB.
func BenchmarkPrograms(b *testing.B) {
	m := newMeter(b)
	for _, s := range samples(b, "*") {
		b.Run(s.name(), func(b *testing.B) {
			contenders := []*contender{withTilia(b, "tilia", s), withTilia(b, "no-regions", s, "regions")}
			if strings.HasPrefix(filepath.Base(filepath.Dir(s.path)), "sp") { // speed and space
				if poly := withPoly(b, s); poly != nil {
					contenders = append(contenders, poly)
				}
			}
			for b.Loop() {
				for _, c := range contenders {
					c.run(b, m, s.want)
				}
			}
			tilia := contenders[0]
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(tilia.median(), "s")
			b.ReportMetric(tilia.peakMB, "MB")
			b.ReportMetric(contenders[1].peakMB, "no-regions-MB")
			b.ReportMetric(tilia.peakMB/(1.5*contenders[1].peakMB+64), "MB/allowed")
			for _, c := range contenders[1:] {
				b.ReportMetric(c.median()/tilia.median(), c.name+"/tilia")
			}
		})
	}
}
