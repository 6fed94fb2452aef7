package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"time"
)

// A quantity is one thing that is measured of a run.
type quantity int

const (
	wall quantity = iota // seconds
	cpu                  // seconds
	peak                 // megabytes; 0 where the system does not tell
)

type cost [peak + 1]float64

// A failure is why a contender has no figures.
type failure struct {
	kind   string // short enough for a table
	detail string
}

const (
	doesNotBuild  = "does not build"
	crashes       = "fails"
	timesOut      = "times out"
	overflows     = "stack overflow"
	wrongOutput   = "wrong output"
	outputsDiffer = "outputs differ"
)

func (f *failure) Error() string { return strings.TrimSuffix(f.kind+": "+f.detail, ": ") }

// asFailure gives err a kind unless it has one.
func asFailure(err error, kind string) *failure {
	if f, ok := errors.AsType[*failure](err); ok {
		return f
	}
	return &failure{kind, err.Error()}
}

// A meter starts processes through the executable of package meter.
type meter struct{ exe, scratch string }

// run returns the cost and the standard output of a command, started in dir.
func (m meter) run(ctx context.Context, dir string, timeout time.Duration, command ...string) (c cost, output string, err error) {
	report, err := os.CreateTemp(m.scratch, "cost")
	if err != nil {
		return c, "", err
	}
	defer os.Remove(report.Name())
	defer report.Close()

	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, m.exe, append([]string{report.Name(), timeout.String()}, command...)...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &stdout, &stderr
	// What a killed compiler leaves in its temporary folder goes with the scratch folder.
	cmd.Env = append(slices.DeleteFunc(cmd.Environ(), tunesCollector), "TMPDIR="+m.scratch)
	cmd.Cancel, cmd.WaitDelay = func() error { return cmd.Process.Signal(os.Interrupt) }, 2*time.Second
	switch err := cmd.Run(); {
	case err == nil:
	case cmd.ProcessState.ExitCode() == 124:
		return c, "", &failure{timesOut, "after " + timeout.String()}
	case strings.Contains(stderr.String(), "fatal error: stack overflow"), strings.Contains(stderr.String(), "Stack_overflow"):
		return c, "", &failure{kind: overflows}
	default:
		return c, "", errors.New(complaint(stderr.String() + stdout.String() + "\n" + err.Error()))
	}
	_, err = fmt.Fscan(report, &c[wall], &c[cpu], &c[peak])
	c[peak] /= 1 << 20
	return c, stdout.String(), err
}

func tunesCollector(setting string) bool {
	name, _, _ := strings.Cut(setting, "=")
	return slices.Contains([]string{"GOGC", "GOMEMLIMIT", "OCAMLRUNPARAM", "CAMLRUNPARAM"}, name)
}

// Lines of a failed process's output that may say why, the likeliest first.
var complaints = []*regexp.Regexp{
	regexp.MustCompile(`(?i)\berror:`),
	regexp.MustCompile(`(?i)uncaught|exception.* raised`),
	regexp.MustCompile(`^\S+:\d+: |:\d+:\d+: `),
	regexp.MustCompile(`\S`),
}

func complaint(output string) string {
	for _, pattern := range complaints {
		for line := range strings.Lines(output) {
			if pattern.MatchString(line) && !strings.Contains(line, "warning:") {
				return fmt.Sprintf("%.200s", strings.TrimSpace(line))
			}
		}
	}
	return ""
}
