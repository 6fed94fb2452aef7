// Package passes defines passes over Tilia's IR, the analyses that they share,
// and the pipelines that run them.
//
// A [Pass] is a plain value that maps a program to a program. It states the
// properties that it needs, gives and cannot follow, so that a [Pipeline] can
// refuse an impossible order before anything runs. An [Analysis] computes a typed
// result for a program once, whichever passes ask for it.
package passes

import (
	"context"
	"fmt"
	"go/token"

	"github.com/tilia-ir/tilia/ir"
	"golang.org/x/tools/go/analysis"
)

// A Pass transforms a program.
type Pass struct {
	Name string // as it is written on command lines
	Doc  string // one line

	Needs []*Property // what must hold of its input
	Gives []*Property // what holds of its output, and after every later pass
	// Before lists what must not hold yet. It is an error to put the pass after
	// one that gives any of these. If the pipeline's input already has one, the
	// pass is passed over with a remark.
	Before []*Property
	// Expanded says that the pass takes its input, which must be typed, without
	// derived constructs: the pipeline first applies [expand.Program].
	Expanded bool
	// Again says that the pass repeats an earlier one of its name, and is passed over
	// if the program has not changed since.
	Again bool
	// Staged says that the pass takes boxes as such. Once no such pass is to come,
	// the pipeline applies [expand.Boxes] before the next pass that needs types.
	Staged bool

	// Run returns the new program, or u.Program if there is nothing to do. It
	// reports a fault in the user's program as an [*ir.Error] or [ir.Errors].
	Run func(u *Unit) (*ir.Program, error)
}

// A Diagnostic is a remark or a warning at a position.
type Diagnostic = analysis.Diagnostic

// A Unit is what a pass or an analysis works on: one program, well-formed and
// with the properties that the pass needs.
type Unit struct {
	Context context.Context // that of the run, which long work should heed
	Program *ir.Program
	// Verify says that the pipeline checks each pass's output. A pass that has a
	// checker of its own should then run that too.
	Verify bool

	pass    string
	checked bool        // Program is known to be well-formed
	given   []*Property // are known to hold of it
	results map[analysisKey]cached
	remarks *[]Diagnostic
}

// NewUnit returns a Unit on which to run analyses outside a pipeline.
func NewUnit(ctx context.Context, p *ir.Program) *Unit {
	return &Unit{Context: ctx, Program: p, results: map[analysisKey]cached{}, remarks: new([]Diagnostic)}
}

// With returns a Unit for another program, such as the result of a first phase,
// whose remarks go where those of u go. In a pipeline, p must be well-formed and keep
// the properties that earlier passes gave.
func (u *Unit) With(p *ir.Program) *Unit {
	if p == u.Program {
		return u
	}
	return &Unit{
		Context: u.Context, Program: p, Verify: u.Verify, pass: u.pass, checked: u.checked, given: u.given,
		results: map[analysisKey]cached{}, remarks: u.remarks,
	}
}

// Remarkf tells the user what the pass did or declined to do at pos, and why.
func (u *Unit) Remarkf(pos token.Pos, format string, args ...any) {
	*u.remarks = append(*u.remarks, Diagnostic{Pos: pos, Category: u.pass, Message: fmt.Sprintf(format, args...)})
}
