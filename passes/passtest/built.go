package passtest

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"testing"
	"time"

	"github.com/tilia-ir/tilia/backend"
	"github.com/tilia-ir/tilia/ir"
)

// RunGo builds monomorphic programs with one go build, runs each in a process of
// its own, and returns what each wrote. It ends the test if the Go source of one
// does not build, is not as gofmt would have it or does not pass go vet, or if
// one crashes or runs for a minute.
func RunGo(t testing.TB, programs ...*ir.Program) []Output {
	t.Helper()
	return runGo(t, programs, backend.Options{})
}

func runGo(t testing.TB, programs []*ir.Program, opts backend.Options) []Output {
	t.Helper()
	results, err := runBuilt(t.Context(), programs, opts, time.Minute)
	if err != nil {
		t.Fatal(err)
	}
	outputs := make([]Output, len(results))
	for i, r := range results {
		if outputs[i] = r.Output; r.failure != nil {
			err = errors.Join(err, fmt.Errorf("%s: %w", describe(programs, i), r.failure))
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	return outputs
}

// CheckGo is [RunGo], and also fails the test unless each program writes just
// what it does in the interpreter. It builds with [backend.Options.Poison].
func CheckGo(t testing.TB, programs ...*ir.Program) {
	t.Helper()
	for i, got := range runGo(t, programs, backend.Options{Poison: true}) {
		want, err := interpret(t.Context(), programs[i], nil, goldenSteps)
		if err == nil {
			err = differ(want.Output, got)
		}
		if err != nil {
			t.Errorf("%s: %v", describe(programs, i), err)
		}
	}
}

func describe(programs []*ir.Program, i int) string {
	text := "program " + strconv.Itoa(i)
	if p := programs[i]; ir.CheckUntyped(p) == nil && len(p.Bindings) > 0 {
		if at := p.Position(p.Bindings[0].Source().Pos); at.Filename != "" {
			text += " (" + at.Filename + ")"
		}
	}
	return text
}

const (
	backendStage = "the backend"
	// randomRunTime is far more than a generated program needs on a busy machine.
	randomRunTime = 10 * time.Second
)

// A subject is a program that is ready for the backend, and what it should write.
type subject struct {
	program *ir.Program
	want    Output
}

// checkBuilt returns the failure of each subject as built Go, or nil.
func checkBuilt(ctx context.Context, subjects []subject) ([]*failure, error) {
	programs := make([]*ir.Program, len(subjects))
	for i, s := range subjects {
		programs[i] = s.program
	}
	results, err := runBuilt(ctx, programs, backend.Options{Poison: true}, randomRunTime)
	if err != nil {
		return nil, err
	}
	failures := make([]*failure, len(subjects))
	for i, r := range results {
		if failures[i] = r.failure; r.failure == nil {
			if err := differ(subjects[i].want, r.Output); err != nil {
				failures[i] = &failure{backendStage, miscompiled, err}
			}
		}
	}
	return failures, nil
}
