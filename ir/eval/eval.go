package eval

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/tilia-ir/tilia/ir"
)

// Options adjust one run. The zero value discards the output.
type Options struct {
	Stdout, Stderr io.Writer // for io.print and io.eprint

	// Funcs holds a Go function for each declared primitive, by its name or Go name,
	// and for each import, by its Go name. Values cross as they do in built Go, but
	// that a parameter or result at a type variable or data type has the type any.
	// A callback may be called only during a call of one of these functions, and
	// never from two goroutines at once.
	Funcs map[string]any

	// Watch, if not nil, is told of each value that an expression gives. A watched
	// run has no tail calls, and keeps every value that it makes.
	Watch func(ir.Expr, Seen)

	MaxSteps  int64 // 0 means no limit
	MaxFrames int   // on the stack at once; 0 means 5,000,000
	MaxBytes  int64 // in any one string or array; 0 means 1 GiB

	_ [0]func() // leaves room for more fields, of any type
}

// ErrLimit is wrapped by the error for a run that passes a limit of its [Options].
var ErrLimit = errors.New("limit exceeded")

// Uncaught is the error for a program that ends with an exception.
type Uncaught struct {
	Name string // of the exception's tag
}

// Error returns the line that a built program would write.
func (e *Uncaught) Error() string { return "uncaught exception " + e.Name }

// Stats describe one run, up to the point where it ended. A cell is the result
// of a constructor that has fields. The heap counts as memory that is never
// freed, and not as a region.
type Stats struct {
	Steps int64 // instructions of the interpreter, and pairs of values compared
	Calls int64 // of functions, tail calls included

	// MaxFrames is the deepest stack, on which a tail call replaces its caller.
	// The top level has a frame too.
	MaxFrames int
	// MaxGoFrames is the deepest stack that built Go would have, on which only a
	// call marked Bounce replaces its caller.
	MaxGoFrames int

	// HeapFrames counts the frames that functions marked Heap have left waiting for
	// a call, and Switches the uses that changed between stack and heap.
	HeapFrames, Switches int64

	// Checks counts the uses of dyn.to and dyn.fits, and KindTests those of dyn.is.
	Checks, KindTests int64

	// Thunks counts those that were delayed, Forces the tests of whether one has run,
	// and Updates those that were overwritten with their outcome.
	Thunks, Forces, Updates int64
	// ReadyThunks and ReadyForces count the uses of ready and of force.ready.
	ReadyThunks, ReadyForces int64

	HeapCells, RegionCells int64 // their sum is Tofte and Talpin's measure 3
	RecycledCells          int64 // the heap cells that refcount.free has freed

	// Collections counts the times that region.collect has copied and freed. The
	// copies are held, but are not allocations.
	Collections, CopiedCells int64

	MaxRegions int   // live at once: measure 1
	Regions    int64 // made in all: measure 2
	MaxCells   int64 // held at once: measure 4
	FinalCells int64 // held at the end: measure 5
}

// String returns a table with one counter on each line.
func (s Stats) String() string {
	var b strings.Builder
	row := func(name string, n int64) { fmt.Fprintf(&b, "%-24s%12d\n", name, n) }
	row("steps", s.Steps)
	row("calls", s.Calls)
	row("deepest stack", int64(s.MaxFrames))
	row("deepest stack in Go", int64(s.MaxGoFrames))
	if s.Switches > 0 {
		row("frames on the heap", s.HeapFrames)
		row("switches of resource", s.Switches)
	}
	if s.Checks+s.KindTests > 0 {
		row("checks", s.Checks)
		row("other tests of kind", s.KindTests)
	}
	if s.Thunks+s.ReadyThunks > 0 {
		row("thunks delayed", s.Thunks)
		row("thunks forced", s.Forces)
		row("thunks updated", s.Updates)
		row("thunks made ready", s.ReadyThunks)
		row("thunks read untested", s.ReadyForces)
	}
	row("deepest region stack", int64(s.MaxRegions))
	row("regions allocated", s.Regions)
	row("cells allocated", s.HeapCells+s.RegionCells)
	row("  on the heap", s.HeapCells)
	row("  in regions", s.RegionCells)
	if s.Collections > 0 {
		row("collections", s.Collections)
		row("  cells copied", s.CopiedCells)
	}
	if s.RecycledCells > 0 {
		row("cells recycled", s.RecycledCells)
	}
	row("most cells held", s.MaxCells)
	row("cells held at the end", s.FinalCells)
	return b.String()
}

// Run checks p and runs it. The error is an [*Uncaught] if p ends with an
// exception, and holds an [*ir.Error] if p is ill-formed or breaks a promise.
// Otherwise it is [ErrLimit], that of ctx or that of a writer.
func Run(ctx context.Context, p *ir.Program, opts Options) (Stats, error) {
	typed := ir.IsTyped(p)
	check := ir.CheckUntyped
	if typed {
		check = ir.Check
	}
	if err := check(p); err != nil {
		return Stats{}, err
	}
	main, globals, err := compile(ir.Explicit(p), typed, opts)
	if err != nil {
		return Stats{}, err
	}
	m := &machine{ctx: ctx, program: p, opts: opts.withDefaults(), globals: globals}
	err = m.run(main)
	return m.stats, err
}

func (o Options) withDefaults() Options {
	if o.Stdout == nil {
		o.Stdout = io.Discard
	}
	if o.Stderr == nil {
		o.Stderr = io.Discard
	}
	o.MaxSteps = cmp.Or(o.MaxSteps, math.MaxInt64)
	o.MaxFrames = cmp.Or(o.MaxFrames, 5_000_000)
	o.MaxBytes = cmp.Or(o.MaxBytes, 1<<30)
	return o
}

// Fold returns the result of a primitive on constants, which is a literal, true
// or false. It reports false if the primitive would raise, has effects, has
// another kind of result or does not take such arguments.
func Fold(prim *ir.Prim, args []ir.Const) (ir.Expr, bool) {
	apply := primitives[prim]
	if apply == nil || prim.Effects != 0 || len(args) == 0 || len(args) != len(prim.Params) {
		return nil, false
	}
	values := make([]value, len(args))
	for i, c := range args {
		if c.Type() == nil {
			return nil, false
		}
		values[i] = constant(c)
	}
	if misfit(prim, values) >= 0 {
		return nil, false
	}
	v, err := apply(&machine{ctx: context.Background(), opts: Options{}.withDefaults()}, values)
	if err != nil {
		return nil, false
	}
	switch v.kind() {
	case ir.IntKind:
		return ir.IntLit(v.int()), true
	case ir.WordKind:
		return ir.WordLit(v.bits), true
	case ir.FloatKind:
		return ir.FloatLit(v.float()), true
	case ir.StringKind:
		return ir.StringLit(v.text()), true
	case ir.BoolKind:
		return ir.BoolLit(v == boolValue(true)), true
	}
	return nil, false
}
