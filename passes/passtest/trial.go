package passtest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/passtest/internal/generate"
	"github.com/tilia-ir/tilia/passes/passtest/internal/reduce"
)

// A trial is one program with the way to test it.
type trial struct {
	seed     uint64
	program  *ir.Program // with its types, which the reducer needs
	pipeline passes.Pipeline
	untyped  bool
	funcs    map[string]any
}

// A finding is the first trial to fail in some way.
type finding struct {
	trial
	*failure
	others []uint64 // the seeds that fail likewise
}

func (o RandomOptions) search(ctx context.Context, pl passes.Pipeline) (findings []*finding, err error) {
	for done := 0; done < o.Count; done += programsPerBuild {
		trials := make([]trial, min(programsPerBuild, o.Count-done))
		for i := range trials {
			if trials[i], err = o.trial(o.Seed+uint64(done+i), pl); err != nil {
				return findings, err
			}
		}
		failures, err := runTrials(ctx, trials, o.Build)
		if err != nil {
			return findings, err
		}
		for i, f := range failures {
			if known := slices.IndexFunc(findings, func(g *finding) bool { return f.like(g.failure) }); known >= 0 {
				findings[known].others = append(findings[known].others, trials[i].seed)
			} else if f != nil {
				findings = append(findings, &finding{trial: trials[i], failure: f})
			}
		}
	}
	return findings, nil
}

func (o RandomOptions) trial(seed uint64, pl passes.Pipeline) (trial, error) {
	program := generate.Program
	if o.Control {
		program = generate.ControlProgram
	}
	if o.Rows {
		program = func(seed uint64) (*ir.Program, error) { return generate.RowProgram(seed, o.Control) }
	}
	p, err := program(seed)
	if o.Subsets {
		needed := map[*passes.Property]bool{passes.Monomorphic: o.Build}
		given := func(prop *passes.Property) bool { return prop == passes.Typed && !o.Untyped }
		pl = subset(rand.New(rand.NewPCG(seed, 0)), pl, needed, given)
	}
	return trial{seed, p, pl, o.Untyped, o.Funcs}, err
}

// subset keeps some of the passes at random, and those that give what is needed
// after them and is not a given of the input.
func subset(r *rand.Rand, pl passes.Pipeline, needed map[*passes.Property]bool, given func(*passes.Property) bool) (kept passes.Pipeline) {
	for _, pass := range slices.Backward(pl) {
		if r.IntN(2) == 0 && !slices.ContainsFunc(pass.Gives, func(p *passes.Property) bool { return needed[p] && !given(p) }) {
			continue
		}
		kept = append(kept, pass)
		for _, p := range pass.Gives {
			needed[p] = false
		}
		for _, p := range pass.Needs {
			needed[p] = true
		}
	}
	slices.Reverse(kept)
	return kept
}

// runTrials returns the failure of each trial, or nil for one that passes. An
// error is about the test itself, such as an impossible pipeline.
func runTrials(ctx context.Context, trials []trial, build bool) ([]*failure, error) {
	failures := make([]*failure, len(trials))
	var subjects []subject
	var indices []int
	for i, tr := range trials {
		s, err := tr.run(ctx)
		if f, ok := err.(*failure); ok {
			failures[i] = f
		} else if err != nil && err != errVoid {
			return nil, err
		} else if err == nil && build {
			subjects, indices = append(subjects, s), append(indices, i)
		}
	}
	built, err := checkBuilt(ctx, subjects)
	for i, f := range built {
		failures[indices[i]] = f
	}
	return failures, err
}

// errVoid is for a trial whose program does not itself run to the end, as may
// be so of one that the reducer has edited.
var errVoid = errors.New("the program does not run to the end")

func (tr trial) input() (*ir.Program, error) {
	if tr.untyped {
		return generate.Erase(tr.program)
	}
	return tr.program, nil
}

// run tests the passes in the interpreter, and returns what they give with what
// that should print. If they are at fault the error is a *failure.
func (tr trial) run(ctx context.Context) (subject, error) {
	input, err := tr.input()
	if err != nil {
		return subject{}, &failure{"erasing types", unprintable, err}
	}
	want, err := interpret(ctx, input, tr.funcs, generate.MaxSteps*2)
	if err != nil {
		return subject{}, cmp.Or(ctx.Err(), errVoid)
	}
	res, stages, err := transform(ctx, input, tr.pipeline)
	// A pass that crashes may be the victim of an earlier one.
	if f := (examiner{ctx, input, want, true, tr.funcs}).examine(stages); f != nil {
		return subject{}, f
	}
	if crash, ok := errors.AsType[*passes.PassError](err); ok {
		return subject{}, &failure{"pass " + crash.Pass, crashed, crash.Err}
	}
	if _, ok := errors.AsType[*ir.Error](err); ok {
		return subject{}, stage{pass: tr.pipeline[len(stages)]}.fail(refused, err)
	}
	if err != nil {
		return subject{}, err
	}
	return subject{res.Program, want.Output}, nil
}

// reduced returns the finding for a smaller program that fails likewise.
func (f finding) reduced(ctx context.Context) finding {
	ctx, cancel := context.WithTimeout(ctx, reductionTime)
	defer cancel()
	build := f.stage == backendStage
	oracle := reduce.Oracle{Batch: 1, First: func(programs []*ir.Program) int {
		trials := make([]trial, len(programs))
		for i, p := range programs {
			trials[i] = trial{f.seed, p, f.pipeline, f.untyped, f.funcs}
		}
		failures, err := runTrials(ctx, trials, build)
		i := slices.IndexFunc(failures, f.like)
		if i < 0 || err != nil || ctx.Err() != nil {
			return -1
		}
		f.trial, f.failure = trials[i], failures[i]
		return i
	}}
	if build {
		oracle.Batch = candidatesPerBuild
	}
	reduce.Program(ctx, f.program, oracle)
	return f
}

func (f finding) report(ctx context.Context) string {
	f = f.reduced(ctx)
	g := goldenFile{
		comment:  fmt.Sprintf("Reduced from seed %d, for the passes %s.\n", f.seed, cmp.Or(strings.Join(passNames(f.pipeline), ", "), "(none)")),
		sections: map[string]string{inputSection: ir.Print(f.program)},
	}
	if input, err := f.input(); err == nil {
		g.sections[inputSection] = ir.Print(input)
		if want, err := interpret(ctx, input, f.funcs, goldenSteps); err == nil {
			g.setOutput(want.Output)
		}
	}
	text := fmt.Sprintf("%v\n\n%s\nTILIA_RANDOM_SEED=%d TILIA_RANDOM_COUNT=1 repeats this.", f.failure, g.format(), f.seed)
	if n := len(f.others); n > 0 {
		text += fmt.Sprintf(" %d more fail likewise, among them seeds %v.", n, f.others[:min(n, seedsShown)])
	}
	return text
}

func passNames(pl passes.Pipeline) (names []string) {
	for _, pass := range pl {
		names = append(names, pass.Name)
	}
	return names
}
