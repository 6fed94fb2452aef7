package eval

import "github.com/tilia-ir/tilia/ir"

// A guard is a Try or a LetRegion whose body is running.
type guard struct {
	catch   *enterTry // nil for a LetRegion
	regions []region
	outer   *guard // in the same frame
}

type enterTry struct {
	slot    int // for the exception
	handler int // address
	try     *ir.Try
}

func (in *enterTry) exec(_ *machine, f *frame) error {
	f.guards = &guard{catch: in, outer: f.guards}
	return nil
}

// leave ends the innermost guard other than by an exception.
type leave struct{}

func (leave) exec(m *machine, f *frame) error {
	g := f.guards
	for b := m.bypass; b.endsAt(f); b = b.outer {
		if g.catch != nil {
			return m.brokenBypass()
		}
		b.guards = g.outer // an exception would free the regions too
	}
	f.guards = g.outer
	m.free(g.regions)
	return nil
}

type raise struct{ x operand }

func (in *raise) exec(m *machine, f *frame) error {
	x := m.get(f, in.x)
	exn, ok := x.object.(*exception)
	if !ok {
		return faultf("cannot raise %s", x.describe())
	}
	return m.raise(exn)
}

// A bypass is the run of a Direct handler that built Go would pass by. Nothing
// may tell the two apart: the run may write nothing, and must end by raising the
// same exception to the stack that was under the handler.
type bypass struct {
	exn    *exception
	try    *ir.Try
	depth  int    // of the handler's frame
	guards *guard // of that frame, outside the try
	outer  *bypass
}

// endsAt reports whether there is a bypass and the stack is as it found it.
func (b *bypass) endsAt(top *frame) bool {
	return b != nil && b.depth == top.depth && b.guards == top.guards
}

func (m *machine) brokenBypass() error {
	return m.program.Errorf(m.bypass.try.Pos,
		"this direct try handles the exception %s, which has left a function that is not marked @raises", m.bypass.exn.tag.name)
}

// raise unwinds the stack to the nearest handler.
func (m *machine) raise(exn *exception) error {
	panicking := false // in built Go
	for f := m.frame; f != nil; f = m.frame {
		for ; m.bypass.endsAt(f); m.bypass = m.bypass.outer {
			if *m.bypass.exn != *exn {
				return m.brokenBypass()
			}
			panicking = true
		}
		g := f.guards
		if g == nil {
			panicking = panicking || !f.raises
			m.unwindTo(f.point)
			m.release(f)
			continue
		}
		f.guards = g.outer
		m.free(g.regions)
		if g.catch != nil {
			if panicking && g.catch.try.Direct {
				m.bypass = &bypass{exn, g.catch.try, f.depth, f.guards, m.bypass}
			}
			f.pc, f.slots[g.catch.slot] = g.catch.handler, value{object: exn}
			return nil
		}
	}
	m.uncaught = exn
	return &Uncaught{Name: exn.tag.name}
}
