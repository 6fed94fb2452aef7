package eval

import (
	"context"
	"errors"
	"fmt"
	"go/token"

	"github.com/tilia-ir/tilia/ir"
)

// A machine is the state of one run.
type machine struct {
	ctx     context.Context
	program *ir.Program
	opts    Options
	globals []value
	stats   Stats

	frame    *frame  // nil once the program has ended
	prompt   *prompt // the innermost effect handler
	spare    []*frame
	scratch  []value
	regions  int // live now
	bypass   *bypass
	tags     map[*ir.Prim]*tag // the predefined ones
	nextPoll int64             // the step at which to look at ctx and MaxSteps

	locals    []localRef
	callbacks int        // under way
	base      int64      // the step at which the innermost of them began, which identifies it
	uncaught  *exception // the last to empty the stack
}

// A frame is one activation of a function. With its callers and the prompts
// below them it is the whole of a continuation.
type frame struct {
	*closure
	pc     int
	slots  []value
	guards *guard
	point
	// shared holds of a frame that a continuation keeps, so only a copy may run.
	// Its callers are marked when it is copied.
	shared bool

	goDepth int
	// raises holds if this function and all those that it replaced by tail calls
	// return their exceptions as results.
	raises bool
}

// A point is where a frame returns to.
type point struct {
	caller *frame // nil at the bottom of the program, or of the body of a handle
	result int    // the caller's slot for it
	depth  int    // of the frame that returns
	pinned bool   // some caller is on the stack, other than the top level
}

const (
	pollEvery = 4096 // steps
	maxSpare  = 1024 // frames kept for reuse
)

// A fault is a broken promise or an ill-typed operation of the current instruction.
type fault string

func (f fault) Error() string { return string(f) }

func faultf(format string, args ...any) error { return fault(fmt.Sprintf(format, args...)) }

func (m *machine) run(main *function) error {
	m.frame = m.newFrame(&closure{code: main})
	m.frame.depth, m.frame.goDepth = 1, 1
	m.stats.MaxFrames, m.stats.MaxGoFrames = 1, 1
	defer func() { m.frame = nil }()
	return m.resume()
}

// resume runs until the stack is empty.
func (m *machine) resume() error {
	for m.frame != nil {
		f := m.frame
		code, pc := f.code, f.pc
		f.pc++
		err := m.step()
		if err == nil {
			err = code.code[pc].exec(m, f)
		}
		if err != nil {
			return m.locate(err, code.pos[pc])
		}
	}
	return nil
}

// locate adds a position to the errors that are about the current instruction.
func (m *machine) locate(err error, pos token.Pos) error {
	if inner, ok := err.(located); ok {
		return inner.error
	}
	if f, ok := err.(fault); ok {
		return m.program.Errorf(pos, "%s", f)
	}
	if at := m.program.Position(pos); at.IsValid() && errors.Is(err, ErrLimit) {
		return fmt.Errorf("%s: %w", at, err)
	}
	return err
}

func (m *machine) step() error {
	if m.stats.Steps++; m.stats.Steps > m.nextPoll {
		return m.poll()
	}
	return nil
}

func (m *machine) poll() error {
	if m.stats.Steps > m.opts.MaxSteps {
		return fmt.Errorf("%w: more than %d steps", ErrLimit, m.opts.MaxSteps)
	}
	m.nextPoll = min(m.stats.Steps+pollEvery, m.opts.MaxSteps)
	return m.ctx.Err()
}

// afford checks the size of a new string or array. Filling a large one takes as
// long as many steps, so the next step polls.
func (m *machine) afford(bytes int64) error {
	if bytes > m.opts.MaxBytes {
		return fmt.Errorf("%w: a string or array of more than %d bytes", ErrLimit, m.opts.MaxBytes)
	}
	if bytes > pollEvery {
		m.nextPoll = 0
	}
	return nil
}

func (m *machine) get(f *frame, o operand) value {
	switch o.place {
	case inFrame:
		return f.slots[o.index]
	case inClosure:
		return f.captured[o.index]
	}
	return m.globals[o.index]
}

// collect returns the values of os in a new slice.
func (m *machine) collect(f *frame, os []operand) []value {
	vs := make([]value, len(os))
	for i, o := range os {
		vs[i] = m.get(f, o)
	}
	return vs
}

// borrow returns the values of os in a slice that the next call overwrites.
func (m *machine) borrow(f *frame, os []operand) []value {
	m.scratch = m.scratch[:0]
	for _, o := range os {
		m.scratch = append(m.scratch, m.get(f, o))
	}
	return m.scratch
}

func (m *machine) newFrame(c *closure) *frame {
	var f *frame
	if n := len(m.spare); n > 0 {
		f, m.spare = m.spare[n-1], m.spare[:n-1]
	} else {
		f = &frame{}
	}
	if cap(f.slots) < c.code.slots {
		f.slots = make([]value, c.code.slots)
	}
	f.closure, f.pc, f.slots, f.raises = c, 0, f.slots[:c.code.slots], c.code.raises
	return f
}

// release recycles a frame that has no guards, so that it keeps nothing alive.
func (m *machine) release(f *frame) {
	if len(m.spare) < maxSpare {
		clear(f.slots)
		f.closure, f.caller = nil, nil
		m.spare = append(m.spare, f)
	}
}

func (m *machine) predefined(prim *ir.Prim) *tag {
	if m.tags[prim] == nil {
		if m.tags == nil {
			m.tags = map[*ir.Prim]*tag{}
		}
		m.tags[prim] = &tag{name: prim.Name[len("exn."):]}
	}
	return m.tags[prim]
}
