package passes_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

type runFunc = func(*passes.Unit) (*ir.Program, error)

func idle(u *passes.Unit) (*ir.Program, error) { return u.Program, nil }

func TestImpossiblePipelinesFailBeforeTheyRun(t *testing.T) {
	first := passes.Pass{Name: "first", Run: func(u *passes.Unit) (*ir.Program, error) {
		t.Error("a pass ran")
		return idle(u)
	}}
	placed := []*passes.Property{passes.Placed}
	gives := passes.Pass{Name: "giver", Gives: placed, Before: placed, Run: idle}
	needs := passes.Pass{Name: "needer", Needs: placed, Run: idle}
	early := passes.Pass{Name: "early", Before: placed, Run: idle}
	for want, pipeline := range map[string]passes.Pipeline{
		"pass needer needs a program that is placed in regions: add regions before it":     {first, needs},
		"pass needer needs a program that is placed in regions: move giver before it":      {first, needs, gives},
		"pass early cannot take a program that is placed in regions: move it before giver": {first, gives, early},
		"pass giver can run only once":    {first, gives, gives},
		`pass 2 ("") has no Run function`: {first, {}},
	} {
		if _, err := pipeline.Run(t.Context(), irtest.Parse(t, "do 1")); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}

	res, err := passes.Pipeline{needs, early}.Run(t.Context(), irtest.Parse(t, "type t = A(int) do letregion r: region[t] in 1 end"))
	if err != nil || len(res.Remarks) != 1 || res.Remarks[0].Category != "early" || len(res.Steps) != 2 {
		t.Errorf("on a program that has regions already, got %+v, %v", res, err)
	}

	early.Gives, needs.Needs = []*passes.Property{passes.Unwound}, []*passes.Property{passes.Unwound}
	const want = "pass needer needs a program that is unwound, but early cannot take one that is already placed in regions"
	if _, err := (passes.Pipeline{early, needs}).Run(t.Context(), res.Program); err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestFailuresNameThePass(t *testing.T) {
	input := irtest.Parse(t, "do 1")
	for want, run := range map[string]runFunc{
		"panic: boom":         func(*passes.Unit) (*ir.Program, error) { panic("boom") },
		"it returned no":      func(*passes.Unit) (*ir.Program, error) { return nil, nil },
		"gave up":             func(*passes.Unit) (*ir.Program, error) { return nil, errors.New("gave up") },
		"its output is ill-":  func(*passes.Unit) (*ir.Program, error) { return irtest.Parse(t, "do 1 + true"), nil },
		"its output is ill-f": func(*passes.Unit) (*ir.Program, error) { return irtest.Parse(t, "val x = 1"), nil },
	} {
		pass := passes.Pass{Name: "mine", Needs: []*passes.Property{passes.Typed}, Run: run}
		_, err := passes.Pipeline{pass}.RunWith(t.Context(), input, passes.Options{Verify: true})
		if failure, ok := errors.AsType[*passes.PassError](err); !ok || failure.Input != input || !strings.HasPrefix(err.Error(), "pass mine: "+want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}

	refuses := passes.Pass{Name: "mine", Run: func(u *passes.Unit) (*ir.Program, error) {
		return nil, u.Program.Errorf(u.Program.Bindings[0].Source().Pos, "not allowed")
	}}
	if _, err := (passes.Pipeline{refuses}).Run(t.Context(), input); err == nil || err.Error() != "test.til:1:1: not allowed" {
		t.Errorf("for a fault of the user's, got %v", err)
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancels := passes.Pass{Name: "cancels", Run: func(u *passes.Unit) (*ir.Program, error) { cancel(); return idle(u) }}
	if _, err := (passes.Pipeline{cancels, cancels}).Run(ctx, irtest.Parse(t, "do 1")); err != context.Canceled {
		t.Errorf("got %v", err)
	}
}

func TestAnalysesAreCachedPerProgram(t *testing.T) {
	runs := 0
	size := &passes.Analysis[int]{Name: "size", Run: func(u *passes.Unit) (int, error) { runs++; return u.Program.Size(), nil }}
	var sizes []int
	asks := passes.Pass{Name: "asks", Run: func(u *passes.Unit) (*ir.Program, error) {
		n, err := size.Of(u)
		sizes = append(sizes, n)
		return u.Program, err
	}}
	changes := passes.Pass{Name: "changes", Run: func(*passes.Unit) (*ir.Program, error) { return irtest.Parse(t, "do 1 + 2"), nil }}
	if _, err := (passes.Pipeline{asks, asks, changes, asks}).Run(t.Context(), irtest.Parse(t, "do 1")); err != nil || runs != 2 || sizes[2] != sizes[1]+2 {
		t.Errorf("got %v after %d runs, with sizes %v", err, runs, sizes)
	}

	circular := &passes.Analysis[int]{Name: "circular"}
	circular.Run = circular.Of
	if _, err := circular.Of(passes.NewUnit(t.Context(), irtest.Parse(t, ""))); err == nil {
		t.Error("an analysis may depend on itself")
	}
}
