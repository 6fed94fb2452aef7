package passes_test

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

func TestAnAnalysisGetsOnlyWhatItAsksFor(t *testing.T) {
	size := func(u *passes.Unit) (int, error) { return u.Program.Size(), nil }
	tidy := &passes.Property{Name: "tidy", Pass: "sweep", Holds: func(p *ir.Program) bool { return len(p.Bindings) == 1 }}
	needy := &passes.Analysis[int]{Name: "needy", Needs: []*passes.Property{tidy}, Run: size}
	plain := &passes.Analysis[int]{Name: "plain", Expanded: true, Run: size}
	const thunk = "do delay.of[int](fn() => 1)"
	for _, c := range []struct {
		analysis     *passes.Analysis[int]
		src, refusal string
	}{
		{needy, thunk, ""},
		{needy, "do 1 do 2", "sweep"},
		{plain, "do 1 do 2", ""},
		{plain, thunk, "expand"},
	} {
		p := irtest.Parse(t, c.src)
		got, err := c.analysis.Of(passes.NewUnit(t.Context(), p))
		if c.refusal == "" && (err != nil || got != p.Size()) || c.refusal != "" && (err == nil || !strings.Contains(err.Error(), c.refusal)) {
			t.Errorf("%s of %s: got %d, %v; want the refusal %q", c.analysis.Name, c.src, got, err, c.refusal)
		}
	}
}

func TestBoxesLastUntilTheLastStagedPass(t *testing.T) {
	var saw []bool
	look := func(staged bool) passes.Pass {
		return passes.Pass{Name: "look", Needs: []*passes.Property{passes.Typed}, Staged: staged, Run: func(u *passes.Unit) (*ir.Program, error) {
			saw = append(saw, ir.KindOf(u.Program.Bindings[0].(*ir.Val).Var.Type) == ir.BoxKind)
			return idle(u)
		}}
	}
	irtest.Compile(t, "val code: box[int] = box.lift[int](1)", look(false), look(true), look(false))
	if !slices.Equal(saw, []bool{true, true, false}) {
		t.Errorf("the passes saw boxes: %v", saw)
	}
}

func TestStepsAndFailures(t *testing.T) {
	small, large := irtest.Parse(t, "do 1"), irtest.Parse(t, "do (1, 2, 3)")
	grow := passes.Pass{Name: "grow", Run: func(*passes.Unit) (*ir.Program, error) { return large, nil }}
	steps := irtest.Run(t, small, passes.Pass{Name: "idle", Run: idle}, grow).Steps
	if len(steps) != 2 || steps[0].Size != small.Size() || steps[1].Size != large.Size() || steps[1].Pass != "grow" {
		t.Errorf("got the steps %+v", steps)
	}

	tired := errors.New("tired")
	_, err := passes.Pipeline{grow, {Name: "quit", Run: func(*passes.Unit) (*ir.Program, error) { return nil, tired }}}.Run(t.Context(), small)
	if failure, ok := errors.AsType[*passes.PassError](err); !ok || failure.Pass != "quit" || failure.Err != tired || failure.Input != large {
		t.Errorf("got %#v", err)
	}
}

// The clock in the bubble moves only when a pass sleeps.
func TestStepsHaveTheTimeOfTheirPass(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		slow := passes.Pass{Name: "slow", Run: func(u *passes.Unit) (*ir.Program, error) { time.Sleep(time.Hour); return idle(u) }}
		steps := irtest.Run(t, irtest.Parse(t, "do 1"), slow, passes.Pass{Name: "idle", Run: idle}).Steps
		if steps[0].Time != time.Hour || steps[1].Time != 0 {
			t.Errorf("got the steps %+v", steps)
		}
	})
}

func TestUnwoundProgramsAreRecognised(t *testing.T) {
	for src, want := range map[string]bool{
		"do try 1 catch e => 2 end":         false,
		"do try @direct 1 catch e => 2 end": true,
		"fun f @raises () = 1":              true,
		"fun f @bounce(1) () = 1":           false,
	} {
		if passes.Unwound.Holds(irtest.Parse(t, src)) != want {
			t.Errorf("%s: want %v", src, want)
		}
	}
}
