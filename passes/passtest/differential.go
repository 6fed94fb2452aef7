package passtest

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/passtest/internal/generate"
)

// Output is what a program writes. As with a built program, an uncaught
// exception is a last line "uncaught exception NAME" on Stderr.
type Output struct {
	Stdout, Stderr string // all that it wrote to each
}

// A run is what the interpreter saw of a program that came to an end.
type run struct {
	Output
	merged string // both streams, in the order written
	stats  eval.Stats
}

// Funcs returns the evaluators that the programs of [Generate] need, for
// [eval.Options]. The rest of this package always supplies them.
func Funcs() map[string]any { return generate.Funcs() }

func interpret(ctx context.Context, p *ir.Program, funcs map[string]any, maxSteps int64) (run, error) {
	var stdout, stderr, merged strings.Builder
	opts := eval.Options{
		Stdout: io.MultiWriter(&stdout, &merged), Stderr: io.MultiWriter(&stderr, &merged),
		MaxSteps: maxSteps, MaxBytes: 1 << 26, Funcs: Funcs(),
	}
	maps.Copy(opts.Funcs, funcs)
	stats, err := eval.Run(ctx, p, opts)
	if _, uncaught := errors.AsType[*eval.Uncaught](err); uncaught {
		_, err = fmt.Fprintln(opts.Stderr, err)
	}
	return run{Output{stdout.String(), stderr.String()}, merged.String(), stats}, err
}

// A symptom is one way of going wrong. The reducer keeps to the symptom and the
// stage that it started with, so that it does not drift to another bug.
type symptom string

const (
	refused     symptom = "it refuses the program"
	crashed     symptom = "it fails"
	unprintable symptom = "its output does not survive Print and Parse"
	unrunnable  symptom = "its output does not run to the end"
	miscompiled symptom = "it changes what the program does"
	deepened    symptom = "it leaves the stack too deep"
	unformatted symptom = "the Go source is not as gofmt would have it"
	unbuildable symptom = "the Go source does not build"
	unvetted    symptom = "go vet objects to the Go source"
)

// A failure says which stage went wrong on a program, and how.
type failure struct {
	stage   string
	symptom symptom
	detail  error
}

func (f *failure) Error() string { return fmt.Sprintf("%s: %s:\n%v", f.stage, f.symptom, f.detail) }

func (f *failure) like(g *failure) bool {
	return f != nil && g != nil && f.stage == g.stage && f.symptom == g.symptom
}

// A stage is one pass with its output.
type stage struct {
	pass   passes.Pass
	output *ir.Program
}

func (s stage) fail(sym symptom, detail error) *failure {
	return &failure{"pass " + s.pass.Name, sym, detail}
}

// transform runs the passes with Verify, and keeps the output of each.
func transform(ctx context.Context, p *ir.Program, pl passes.Pipeline) (*passes.Result, []stage, error) {
	var stages []stage
	res, err := pl.RunWith(ctx, p, passes.Options{Verify: true, After: func(pass passes.Pass, output *ir.Program) {
		stages = append(stages, stage{pass, output})
	}})
	return res, stages, err
}

// An examiner compares the output of each stage with the program before them.
type examiner struct {
	ctx        context.Context
	input      *ir.Program
	want       run
	watchStack bool
	funcs      map[string]any
}

func (x examiner) examine(stages []stage) *failure {
	before := x.input
	for _, s := range stages {
		bounces := x.watchStack && slices.Contains(s.pass.Gives, passes.Trampolined) && passes.Monomorphic.Holds(s.output)
		if s.output == before && !bounces {
			continue
		}
		before = s.output
		if err := roundTrip(s.output); err != nil {
			return s.fail(unprintable, err)
		}
		got, err := interpret(x.ctx, s.output, x.funcs, 20*x.want.stats.Steps+100_000)
		if err != nil {
			return s.fail(unrunnable, err)
		}
		if err := differ(x.want.Output, got.Output); err != nil {
			return s.fail(miscompiled, err)
		}
		if got.merged != x.want.merged {
			return s.fail(miscompiled, fmt.Errorf("the two streams interleave differently (-want +got):\n%s", diff(x.want.merged, got.merged)))
		}
		if x.watchStack {
			if err := checkStack(x.want.stats, got.stats, bounces); err != nil {
				return s.fail(deepened, err)
			}
		}
	}
	return nil
}

func differ(want, got Output) error {
	switch {
	case got.Stderr != want.Stderr:
		return fmt.Errorf("stderr (-want +got):\n%s", diff(want.Stderr, got.Stderr))
	case got.Stdout != want.Stdout:
		return fmt.Errorf("stdout (-want +got):\n%s", diff(want.Stdout, got.Stdout))
	}
	return nil
}

// checkStack allows a pass to make plain calls of short chains of tail calls,
// and so catches it doing that to a loop, which has some longLoop turns. Once
// tail calls bounce, the same bound holds of Go's stack.
func checkStack(before, after eval.Stats, bounces bool) error {
	limit := 4*before.MaxFrames + 48
	switch {
	case after.MaxFrames > limit:
		return fmt.Errorf("the deepest stack grows from %d frames to %d", before.MaxFrames, after.MaxFrames)
	case bounces && after.MaxGoFrames > limit:
		return fmt.Errorf("the stack in Go reaches %d frames where proper tail calls need %d", after.MaxGoFrames, before.MaxFrames)
	}
	return nil
}

func roundTrip(p *ir.Program) error {
	text := ir.Print(p)
	q, err := parse("printed.til", text)
	if err != nil {
		return fmt.Errorf("%w\nin this text:\n%s", err, text)
	}
	if !ir.Equal(p, q) {
		return fmt.Errorf("it comes back as another program (-printed +parsed):\n%s", diff(text, ir.Print(q)))
	}
	return nil
}
