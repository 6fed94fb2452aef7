package passes

import (
	"fmt"
	"slices"

	"github.com/tilia-ir/tilia/ir/expand"
)

// An Analysis computes a T from a program. Declare it once, at package level:
// its address identifies its results.
type Analysis[T any] struct {
	Name  string      // for error messages
	Needs []*Property // what must hold of the program
	// Expanded says that the analysis has no rules for derived constructs, and
	// refuses a program with any. Its results are about the nodes that it is given,
	// so expanding them is up to the caller: see [Pass.Expanded].
	Expanded bool
	// Run computes the result for u.Program, which is well-formed.
	Run func(u *Unit) (T, error)
}

type analysisKey interface{ isAnalysis() }

func (*Analysis[T]) isAnalysis() {}

// A cached is an *outcome[T], for the T of its analysis.
type cached interface{ isOutcome() }

type outcome[T any] struct {
	value T
	err   error
}

func (*outcome[T]) isOutcome() {}

// Of returns the result of a for u.Program, which it computes at most once.
// Callers share the result and must not change it. A program that is ill-formed, or
// not as a needs it, gives an error.
func (a *Analysis[T]) Of(u *Unit) (T, error) {
	o, ok := u.results[a].(*outcome[T])
	if !ok {
		o = &outcome[T]{err: fmt.Errorf("analysis %s depends on itself", a.Name)}
		u.results[a] = o
		if err := a.refusal(u); err != nil {
			o.err = err
		} else {
			o.value, o.err = a.Run(u)
		}
	}
	return o.value, o.err
}

// refusal says why a cannot take u.Program, if it cannot.
func (a *Analysis[T]) refusal(u *Unit) error {
	if !u.checked {
		if err := check(u.Program, false); err != nil {
			return err
		}
		u.checked = true
	}
	needs := a.Needs
	if a.Expanded && !slices.Contains(needs, Monomorphic) {
		needs = append([]*Property{Typed}, needs...)
	}
	for _, p := range needs {
		if !slices.Contains(u.given, p) && (p.Holds == nil || !p.Holds(u.Program)) {
			return fmt.Errorf("analysis %s needs a program that is %s: run %s first", a.Name, p.Name, p.Pass)
		}
	}
	if a.Expanded && expand.Program(u.Program) != u.Program {
		return fmt.Errorf("analysis %s needs a program without derived constructs, such as thunks: set Pass.Expanded, or apply expand.Program first", a.Name)
	}
	return nil
}
