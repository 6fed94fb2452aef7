package passes

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"time"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/expand"
)

// A Pipeline runs passes in order.
type Pipeline []Pass

// Options adjust one run of a pipeline.
type Options struct {
	// Verify checks the program after every pass. The input is always checked.
	Verify bool
	// After, if not nil, is called with each pass's output.
	After func(pass Pass, output *ir.Program)

	_ [0]func() // leaves room for more fields, of any type
}

// A Result is the outcome of a pipeline.
type Result struct {
	Program *ir.Program  // after the last pass
	Remarks []Diagnostic // each with its pass's name as Category
	Steps   []Step       // in the order in which the passes ran
}

// A Step records one pass's run.
type Step struct {
	Pass string
	Time time.Duration // on the wall clock, without that of Options.Verify
	Size int           // of the output, in nodes
}

// A PassError reports that a pass failed, panicked or made an ill-formed
// program. A fault in the user's program is an [*ir.Error] and not a PassError.
type PassError struct {
	Pass  string
	Input *ir.Program // what the pass was given
	Err   error       // what went wrong; for a panic, with its stack
}

// Error returns the name of the pass and the text of e.Err.
func (e *PassError) Error() string { return fmt.Sprintf("pass %s: %v", e.Pass, e.Err) }

// Unwrap returns e.Err.
func (e *PassError) Unwrap() error { return e.Err }

// Run checks prog and runs the passes on it.
func (pl Pipeline) Run(ctx context.Context, prog *ir.Program) (*Result, error) {
	return pl.RunWith(ctx, prog, Options{})
}

// RunWith is Run with options.
func (pl Pipeline) RunWith(ctx context.Context, prog *ir.Program, opts Options) (*Result, error) {
	if err := check(prog, false); err != nil {
		return nil, err
	}
	tooLate, err := pl.plan(prog)
	if err != nil {
		return nil, err
	}
	res := &Result{}
	unit, typed := NewUnit(ctx, settleRefs(ir.Explicit(prog))), false
	unboxAt := pl.unboxAt()
	unit.Verify, unit.checked = opts.Verify, true
	latest := map[string]*ir.Program{} // the output of each pass
	for i, pass := range pl {
		if pass.Again && latest[pass.Name] == unit.Program {
			continue
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		unit.pass, unit.given = pass.Name, append(unit.given, pass.Needs...)
		start := time.Now()
		if i == unboxAt {
			unit = unit.With(expand.Boxes(unit.Program))
		}
		out := unit.Program
		if tooLate[i] != nil {
			unit.Remarkf(0, "not run: the program is already %s", tooLate[i].Name)
		} else if out, err = runPass(pass, unit); err != nil {
			return nil, err
		}
		elapsed := time.Since(start)
		typed = typed || pass.needsTypes() || slices.Contains(pass.Gives, Typed)
		if opts.Verify {
			if err := check(out, typed); err != nil {
				return nil, &PassError{pass.Name, unit.Program, fmt.Errorf("its output is ill-formed:\n%w", err)}
			}
		}
		res.Steps = append(res.Steps, Step{Pass: pass.Name, Time: elapsed, Size: out.Size()})
		if opts.After != nil {
			opts.After(pass, out)
		}
		unit, latest[pass.Name] = unit.With(out), out
		if tooLate[i] == nil {
			unit.given = append(unit.given, pass.Gives...)
		}
	}
	res.Program, res.Remarks = unit.Program, *unit.remarks
	return res, nil
}

func (p Pass) needsTypes() bool {
	return slices.Contains(p.Needs, Typed) || slices.Contains(p.Needs, Monomorphic)
}

// unboxAt returns the number of the pass before which boxes become closures, or -1.
func (pl Pipeline) unboxAt() int {
	at := -1
	for i, pass := range slices.Backward(pl) {
		if pass.Staged {
			break
		}
		if pass.needsTypes() {
			at = i
		}
	}
	return at
}

// check checks as much of p as it has types for.
func check(p *ir.Program, mustBeTyped bool) error {
	if mustBeTyped || ir.IsTyped(p) {
		return ir.Check(p)
	}
	return ir.CheckUntyped(p)
}

// plan validates the order of the passes. For each it returns the property of
// the input, if any, for which the pass comes too late.
func (pl Pipeline) plan(input *ir.Program) ([]*Property, error) {
	tooLate := make([]*Property, len(pl))
	givenBy := map[*Property]string{}
	tested := map[*Property]bool{}
	inInput := func(p *Property) bool {
		if _, ok := tested[p]; !ok {
			tested[p] = p.Holds != nil && p.Holds(input)
		}
		return tested[p]
	}
	for i, pass := range pl {
		if pass.Run == nil {
			return nil, fmt.Errorf("pass %d (%q) has no Run function", i+1, pass.Name)
		}
		for _, p := range pass.Needs {
			if _, ok := givenBy[p]; ok || inInput(p) {
				continue
			}
			if late := slices.IndexFunc(pl[:i], func(earlier Pass) bool { return slices.Contains(earlier.Gives, p) }); late >= 0 {
				return nil, fmt.Errorf("pass %s needs a program that is %s, but %s cannot take one that is already %s", pass.Name, p.Name, pl[late].Name, tooLate[late].Name)
			}
			return nil, fmt.Errorf("pass %s needs a program that is %s: %s before it", pass.Name, p.Name, pl[i+1:].remedy(p))
		}
		for _, p := range pass.Before {
			if giver, ok := givenBy[p]; ok {
				if giver == pass.Name {
					return nil, fmt.Errorf("pass %s can run only once", pass.Name)
				}
				return nil, fmt.Errorf("pass %s cannot take a program that is %s: move it before %s", pass.Name, p.Name, giver)
			}
			if inInput(p) {
				tooLate[i] = p
			}
		}
		if tooLate[i] == nil {
			for _, p := range pass.Gives {
				givenBy[p] = pass.Name
			}
		}
	}
	return tooLate, nil
}

// remedy says how to get p, where pl holds the passes still to come.
func (pl Pipeline) remedy(p *Property) string {
	for _, pass := range pl {
		if slices.Contains(pass.Gives, p) {
			return "move " + pass.Name
		}
	}
	return "add " + p.Pass
}

func runPass(pass Pass, u *Unit) (out *ir.Program, err error) {
	defer func() {
		if r := recover(); r != nil {
			out, err = nil, &PassError{pass.Name, u.Program, fmt.Errorf("panic: %v\n%s", r, debug.Stack())}
		}
	}()
	if pass.Expanded {
		u = u.With(expand.Program(u.Program))
	}
	out, err = pass.Run(u)
	if _, usersFault := errors.AsType[*ir.Error](err); usersFault || err != nil && errors.Is(err, u.Context.Err()) {
		return nil, err
	}
	if err == nil && out == nil {
		err = errors.New("it returned no program")
	}
	if err != nil {
		return nil, &PassError{pass.Name, u.Program, err}
	}
	return out, nil
}
