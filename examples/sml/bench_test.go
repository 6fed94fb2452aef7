//go:build linux

package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"syscall"
	"testing"
	"time"

	"github.com/tilia-ir/tilia/backend"
)

// A contender is one way to run a program, and its times.
type contender struct {
	name    string
	command []string
	seconds []float64
	peakMB  float64
}

func (c *contender) run(b *testing.B, want string) {
	cmd := exec.CommandContext(b.Context(), c.command[0], c.command[1:]...)
	start := time.Now()
	out, err := cmd.Output()
	c.seconds = append(c.seconds, time.Since(start).Seconds())
	if err != nil || string(out) != want {
		b.Fatalf("%s printed %q: %v", c.name, out, err)
	}
	c.peakMB = max(c.peakMB, float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)/1024)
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
	for _, s := range samples(b, "control") {
		if s.name() == "continuations" { // takes no time
			continue
		}
		b.Run(s.name(), func(b *testing.B) {
			tilia, peer := withTilia(b, "tilia", s), withSMLNJ(b, s)
			for b.Loop() {
				if tilia.run(b, s.want); peer != nil {
					peer.run(b, s.want)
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
func BenchmarkPrograms(b *testing.B) {
	for _, s := range samples(b, "sp*") {
		b.Run(s.name(), func(b *testing.B) {
			contenders := []*contender{withTilia(b, "tilia", s), withTilia(b, "no-regions", s, "regions")}
			if poly := withPoly(b, s); poly != nil {
				contenders = append(contenders, poly)
			}
			for b.Loop() {
				for _, c := range contenders {
					c.run(b, s.want)
				}
			}
			tilia := contenders[0]
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(tilia.median(), "s")
			b.ReportMetric(tilia.peakMB, "MB")
			for _, c := range contenders[1:] {
				b.ReportMetric(c.median()/tilia.median(), c.name+"/tilia")
			}
		})
	}
}
