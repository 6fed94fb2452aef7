package simplify

import (
	"cmp"
	"go/token"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// Options bound the work of the pass and the growth of the program. Sizes count
// nodes. A zero field takes its default.
type Options struct {
	// InlineSize is the size up to which a function is copied to its calls; the
	// default is 24, and each parameter adds 2. If negative, none is copied.
	InlineSize int
	// SpecializeSize is the size up to which a function is copied for the sake
	// of a known function among its arguments; the default is 240. If negative,
	// none is copied.
	SpecializeSize int
	// Rounds is the most rounds of rewriting; the default is 12. There is always one.
	Rounds int

	_ [0]func() // leaves room for more fields, of any type
}

// Pass returns the simplify pass.
func Pass(opts Options) passes.Pass {
	opts.InlineSize = cmp.Or(opts.InlineSize, 24)
	opts.SpecializeSize = cmp.Or(opts.SpecializeSize, 240)
	opts.Rounds = max(1, cmp.Or(opts.Rounds, 12))
	return passes.Pass{
		Name:   "simplify",
		Doc:    "shrink, inline, uncurry, specialise and contify",
		Needs:  []*passes.Property{passes.Typed},
		Before: []*passes.Property{passes.Divided, passes.Unwound, passes.Trampolined},
		Run:    func(u *passes.Unit) (*ir.Program, error) { return run(u, opts) },
	}
}

// A simplifier holds what lasts from round to round.
type simplifier struct {
	Options
	unit *passes.Unit

	// The nodes that may still be copied. With separate budgets, specialisation
	// cannot starve the inlining that it depends on.
	inlineBudget, specializeBudget int

	fieldNames map[field]string // what the source calls the elements of tuples
	remarked   map[remark]bool
}

// A field is one element of the tuple in a variable.
type field struct {
	tuple *ir.Var
	index int
}

type remark struct {
	pos          token.Pos
	name, reason string
}

// A phase rewrites a program, given its census. It reports whether that achieved
// anything, and returns nil if the program and the census can stay as they are.
type phase func(c *census, program []ir.Binding) ([]ir.Binding, bool)

func run(u *passes.Unit, opts Options) (*ir.Program, error) {
	size := u.Program.Size()
	s := &simplifier{
		Options:          opts,
		unit:             u,
		inlineBudget:     10_000 + 3*size,
		specializeBudget: 10_000 + size,
		fieldNames:       map[field]string{},
		remarked:         map[remark]bool{},
	}
	c, program := s.rounds(u.Program.Bindings, s.Rounds, uncurry, reshape, reduce, contify)
	if err := u.Context.Err(); err != nil {
		return nil, err
	}
	// Lifting and peeling leave small wrappers to inline, but specialising would undo it.
	s.SpecializeSize = -1
	c, program = s.rounds(s.peel(lift(c, program)), min(s.Rounds, roundsAfterLifting), reduce)
	if err := u.Context.Err(); err != nil {
		return nil, err
	}
	return u.Program.WithBindings(sink(c, program)), nil
}

const roundsAfterLifting = 3

// rounds runs the phases in turn, at most n times, while they achieve anything.
// It returns the result, tidied, and its census.
func (s *simplifier) rounds(program []ir.Binding, n int, phases ...phase) (*census, []ir.Binding) {
	c, program := s.takeCensus(program)
	for progress := true; progress && n > 0 && s.unit.Context.Err() == nil; n-- {
		progress = false
		for _, rewrite := range phases {
			if next, changed := rewrite(c, program); next != nil {
				c, program = s.takeCensus(next)
				progress = progress || changed || c.progress
			}
		}
	}
	return c, program
}

// takeCensus returns the census of a program, and the tidied program.
func (s *simplifier) takeCensus(program []ir.Binding) (*census, []ir.Binding) {
	c := s.newCensus()
	return c, c.bindings(program)
}

// small reports whether a function of this size is copied to its calls.
func (s *simplifier) small(size, params int) bool {
	return s.InlineSize >= 0 && size <= s.InlineSize+2*params
}

// decline remarks on a call, once however many rounds meet it.
func (s *simplifier) decline(pos token.Pos, name, reason string) {
	if r := (remark{pos, name, reason}); !s.remarked[r] {
		s.remarked[r] = true
		s.unit.Remarkf(pos, "%s is not %s", name, reason)
	}
}
